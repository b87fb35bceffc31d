/* hex.c: Intel HEX. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_format(NASCOM_FORMAT_HEX, data, size);
    return 0;
}
