/* listing.c: BASIC listings, and text that is pasted. */
#include "fuzz.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_format(NASCOM_FORMAT_LISTING, data, size);
    uint8_t *codes = size > 0 ? malloc(size) : NULL;
    if (codes != NULL) {
        require(nascom_codes_of_text(data, size, codes) <= size, "text does not grow");
    }
    free(codes);
    return 0;
}
