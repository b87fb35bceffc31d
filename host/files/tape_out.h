/* tape_out.h: the file that --tape-out names. Like a real tape, it keeps what it has: each
   recording goes after the last, whichever machine made that. A name that ends in .wav gives sound,
   for a real Nascom. */
#ifndef APPS_TAPE_OUT_H
#define APPS_TAPE_OUT_H

#include "files/byte_log.h"

typedef struct {
    const char *path;
    byte_log_t unwritten;
} tape_out_t;

/* Creates nothing yet. Refuses a file that is there already, unless it is a tape to add to. */
bool open_tape_out(tape_out_t *out, const char *path, nascom_error_t *error);

/* Adds bytes to the file as it is now. If that fails, they are kept for the next try. */
bool add_to_tape_out(tape_out_t *out, const uint8_t *bytes, size_t size, nascom_error_t *error);

void close_tape_out(tape_out_t *out);

#endif
