/* parts.h: the catalogue of parts. */
#ifndef NASCOM_PARTS_H
#define NASCOM_PARTS_H

#include "machine/part.h"

/* Every part, then NULL. */
extern const nascom_part_t *const nascom_catalogue[];

#endif
