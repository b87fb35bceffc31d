/* pictures.h: PNG files, written through libpng. */
#ifndef APPS_PICTURES_H
#define APPS_PICTURES_H

#include "nascom.h"

/* `pixels` are 0xRRGGBB, top row first; the top byte of each is ignored. */
bool write_png(const char *path, const uint32_t *pixels, unsigned width, unsigned height,
               nascom_error_t *error);

/* The machine's screen, in the 4:3 shape that a monitor gives it. */
bool write_screenshot(const char *path, const nascom_t *machine, uint32_t ink, uint32_t paper,
                      nascom_error_t *error);

#endif
