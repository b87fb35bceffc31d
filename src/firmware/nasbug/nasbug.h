/* nasbug.h: NASBUG, as the rest of the core sees it. */
#ifndef NASCOM_NASBUG_H
#define NASCOM_NASBUG_H

#include "machine/part.h"

extern const nascom_part_t nascom_nasbug_part;

#endif
