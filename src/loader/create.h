/* create.h: changing a machine's ROMs, for installing an image and restoring a snapshot alike. */
#ifndef NASCOM_CREATE_H
#define NASCOM_CREATE_H

#include "machine/machine.h"

bool nascom_check_rom_size(nascom_rom_t rom, size_t size, nascom_error_t *error);

/* Fits an image whose size has been checked, or the native part if `image` is NULL. */
void nascom_fit_rom(nascom_t *machine, nascom_rom_t rom, const uint8_t *image, size_t size);

void nascom_drop_caches(nascom_t *machine);

#endif
