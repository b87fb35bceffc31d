/* pictures.h: PNG files, written through libpng. */
#ifndef APPS_PICTURES_H
#define APPS_PICTURES_H

#include "nascom.h"

/* `pixels` are 0xRRGGBB, top row first; the top byte of each is ignored. */
bool write_png(const char *path, const uint32_t *pixels, unsigned width, unsigned height,
               nascom_error_t *error);

#endif
