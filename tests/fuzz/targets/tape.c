/* tape.c: tapes. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_format(NASCOM_FORMAT_TAPE, data, size);
    return 0;
}
