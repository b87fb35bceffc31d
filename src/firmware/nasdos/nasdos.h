/* nasdos.h: NAS-DOS 1.4, as the rest of the core sees it. */
#ifndef NASCOM_NASDOS_H
#define NASCOM_NASDOS_H

#include "machine/machine.h"

extern const nascom_part_t nascom_nasdos_part;

#endif
