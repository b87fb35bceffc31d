/* monitor.h: NAS-SYS, as the rest of the core sees it. */
#ifndef NASCOM_MONITOR_H
#define NASCOM_MONITOR_H

#include "machine/machine.h"

extern const nascom_part_t nascom_nas_sys_3_part, nascom_nas_sys_1_part;
extern const nascom_firmware_t nascom_monitor_firmware, nascom_nas_sys_1_firmware;

/* Does all that RST 30 would, time included, if that needs no Z80 code: the monitor is native and
   its tables lead straight to the screen. Leaves the registers alone. Otherwise does nothing and
   returns false, and the caller has to call 0030. */
bool nascom_monitor_print_directly(nascom_t *machine, uint8_t code);

/* Whether that would succeed. */
bool nascom_monitor_prints_directly(const nascom_t *machine);

#endif
