/* basic.h: ROM BASIC 4.7, as the rest of the core sees it. */
#ifndef NASCOM_BASIC_H
#define NASCOM_BASIC_H

#include "machine/machine.h"

enum {
    BASIC_ROM = 0xE000,
    BASIC_ROM_SIZE = 0x2000,
};

extern const nascom_part_t nascom_basic_part;
extern const nascom_firmware_t nascom_basic_firmware;

/* For machine->cache. Returns NULL if there is no memory. */
struct nascom_basic *nascom_basic_create(void);
void nascom_basic_destroy(struct nascom_basic *basic);

#endif
