/* recording.c: WAV files, through the cassette decoder to the tape reader. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_format(NASCOM_FORMAT_RECORDING, data, size);
    return 0;
}
