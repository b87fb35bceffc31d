/* rom_images.h: knowing a monitor, BASIC or character ROM by its content. */
#ifndef NASCOM_ROM_IMAGES_H
#define NASCOM_ROM_IMAGES_H

#include "nascom/files.h"

/* For bytes that a file puts at an address. */
bool nascom_is_rom_at(const nascom_range_t *range, nascom_rom_t *rom);

/* For a whole file of raw bytes, which then belong at `address`. */
bool nascom_is_raw_rom(const uint8_t *bytes, size_t size, uint16_t *address);

#endif
