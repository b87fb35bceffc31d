/* keyboard.h: the key matrix on port 0. */
#ifndef NASCOM_KEYBOARD_H
#define NASCOM_KEYBOARD_H

#include <stdint.h>

enum {
    KEYBOARD_ROWS = 8
};

typedef struct {
    uint8_t keys_down[KEYBOARD_ROWS]; /* a set bit is a key held down */
    uint8_t row;                      /* the row that the next read returns */
} nascom_keyboard_t;

#endif
