/* disk.c: disk images. An input is the start of one: a NAS-DOS image has a fixed size, which is too
   big to mutate well. */
#include "fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static uint8_t whole[655360];
    fuzz_format(NASCOM_FORMAT_POLYDOS, data, size);
    if (size > 0 && size <= sizeof whole &&
        nascom_detect_format(data, size) != NASCOM_FORMAT_POLYDOS) {
        memcpy(whole, data, size);
        fuzz_format(NASCOM_FORMAT_NASDOS, whole, sizeof whole);
        memset(whole, 0, size);
    }
    return 0;
}
