/* ports.h: INP, OUT and WAIT go through three bytes of code in the workspace, which programs patch.
   The port's number is the second. */
#ifndef NASCOM_BASIC_PORTS_H
#define NASCOM_BASIC_PORTS_H

#include "firmware/basic/rom/steps.h"

/* Each does what that code would. If it has been patched, it returns false and must be called. */
bool nascom_read_port_directly(nascom_t *machine, uint8_t *value);
bool nascom_write_port_directly(nascom_t *machine, uint8_t value);

#endif
