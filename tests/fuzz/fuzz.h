/* fuzz.h: what the fuzz targets share. */
#ifndef NASCOM_FUZZ_H
#define NASCOM_FUZZ_H

#include "nascom.h"

#include <stdio.h>
#include <stdlib.h>

/* Each target defines this. It must survive any bytes. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A finding, as a crash is one, if `holds` is false. */
static inline void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "finding: it is not so that %s\n", what);
        abort();
    }
}

/* Requires that an error or a warning can be shown. It is a nascom_warn_t. */
void check_message(void *context, const nascom_error_t *error);

/* Requires that whatever can be written from a file reads back the same, and frees it. If there is
   no file, checks the error. `choice` is any number; it picks the format to write. */
void check_file(nascom_file_t *file, const nascom_error_t *error, size_t choice);

/* Reads bytes as `format`, for check_file. */
void fuzz_format(nascom_format_t format, const uint8_t *data, size_t size);

enum {
    IN_BASIC = 0x01, /* it waits at BASIC's first `Ok`, and not at the monitor's prompt */
    MODEL_1 = 0x02,
    WAIT_STATE = 0x04,
    LITTLE_RAM = 0x08,
    MACHINE_KINDS = 0x10,
};

/* A machine that has just started, of the kind that those bits give. It lasts until the next call.
 */
nascom_t *fresh_machine(unsigned kind);

/* Runs until the time is up or there is nothing left to do, then uses all that looks inside a
   machine, and requires that its snapshot can be restored. */
void run_and_inspect(nascom_t *machine, uint64_t t_states);

#endif
