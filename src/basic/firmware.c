#include "basic/basic.h"

#include <stdlib.h>

const nascom_firmware_t nascom_basic_firmware = {.base = 0xE000, .size = 0x2000};

struct nascom_basic *nascom_basic_create(void) {
    return malloc(1);
}

void nascom_basic_destroy(struct nascom_basic *basic) {
    free(basic);
}
