/* takes.h: what the readers of files need of the decoder, beyond the public API. */
#ifndef NASCOM_CASSETTE_TAKES_H
#define NASCOM_CASSETTE_TAKES_H

#include "nascom/cassette.h"

/* Fills the bytes and blocks of `recording`. `doubts` gets an array that has, for each of the bytes
   that is in a bad block, a mask of its doubtful bits. The caller frees both, even on failure. */
bool nascom_merge_takes(nascom_takes_t *takes, nascom_recording_t *recording, uint8_t **doubts,
                        nascom_error_t *error);

#endif
