/* dump.c: text dumps. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_format(NASCOM_FORMAT_DUMP, data, size);
    return 0;
}
