/* polydos.h: the PolyDos boot ROM, as the rest of the core sees it. */
#ifndef NASCOM_POLYDOS_H
#define NASCOM_POLYDOS_H

#include "machine/machine.h"

/* The versions differ only in their cards and their disks. */
extern const nascom_part_t nascom_polydos_2_part, nascom_polydos_3_part, nascom_polydos_4_part;

#endif
