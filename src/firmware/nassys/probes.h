/* probes.h: what the host is told of a monitor, native or not. */
#ifndef NASCOM_PROBES_H
#define NASCOM_PROBES_H

#include "machine/machine.h"

extern const nascom_entry_t nascom_nas_sys_3_probes[8];

const char *nascom_explain_monitor_fault(const nascom_t *machine, uint16_t address);

extern const nascom_firmware_t nascom_nas_sys_1_firmware;

/* Any image that is no other monitor's is taken for NAS-SYS 3. */
bool nascom_is_nas_sys_3(const uint8_t *image, size_t size);

#endif
