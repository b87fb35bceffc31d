/* nasdos.h: NAS-DOS 1.4, as the rest of the core sees it. */
#ifndef NASCOM_NASDOS_H
#define NASCOM_NASDOS_H

#include "machine/machine.h"

extern const nascom_part_t nascom_nasdos_part;

/* NAS-DOS saves a BASIC program with BASIC's workspace, from 1000. This adds to the built-in
   BASIC's workspace what the original BASIC needs to find there. Any other is left alone. */
void nascom_complete_basic_workspace(nascom_t *machine);

#endif
