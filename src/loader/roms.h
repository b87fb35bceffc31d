/* roms.h: ROM images that are named beside a program, or packed with it. */
#ifndef NASCOM_LOADER_ROMS_H
#define NASCOM_LOADER_ROMS_H

#include "loader/load.h"

/* Fits a file that `is_rom`. It is the user's own choice, so it stays. */
bool nascom_fit_rom_file(nascom_t *machine, const nascom_file_t *file, nascom_error_t *error);

/* Fits the images that were packed with the file, unless the user has chosen their own. They stay
   only until the next file is started. "its own character ROM" is added to `names`. */
bool nascom_lend_packed_roms(const load_t *load, char *names, size_t size);

#endif
