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

/* Reads bytes as `format`, and if they are accepted requires that whatever can be written from them
   reads back the same. */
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
