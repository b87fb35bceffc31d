/* basic.h: ROM BASIC 4.7, as the rest of the core sees it. */
#ifndef NASCOM_BASIC_H
#define NASCOM_BASIC_H

#include "machine/machine.h"

extern const nascom_part_t nascom_basic_part;
extern const nascom_firmware_t nascom_basic_firmware;

/* For machine->basic. Returns NULL if there is no memory. */
struct nascom_basic *nascom_basic_create(void);
void nascom_basic_destroy(struct nascom_basic *basic);

#endif
