/* probes.h: what the host is told of NAS-SYS, native or not. */
#ifndef NASCOM_PROBES_H
#define NASCOM_PROBES_H

#include "machine/firmware.h"

enum {
    PROBE_COUNT = 8
};

extern const nascom_entry_t nascom_nas_sys_3_probes[PROBE_COUNT];
extern const nascom_entry_t nascom_nas_sys_1_probes[PROBE_COUNT];

#endif
