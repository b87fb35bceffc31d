/* snapshot.h: what the snapshot code shares with the migration from format 1. */
#ifndef NASCOM_SNAPSHOT_H
#define NASCOM_SNAPSHOT_H

#include "machine/codec.h"

/* The names of the chunks that hold the owner's images, by nascom_rom_t. */
extern const char *const nascom_image_chunks[];

/* Turns the rest of `body` into chunks, and sets it to read those. Returns their bytes, which the
   caller frees, or NULL on failure. */
uint8_t *nascom_migrate_format_1(nascom_codec_t *body, nascom_error_t *error);

#endif
