#include "keymap.h"

#include <string.h>

/* A string for each row of the matrix, with a character for each key. */
typedef char matrix_t[8][8];

/* The Nascom has @ after P, and ; : CH after L, so those take the host's keys in the same places.
   The two brackets end its top row. */
static const matrix_t positions = {
    "\b\r-\x02\x01[\\", "hb5fxt\x13", "jn6dzy\x11", "km7esu\x14",
    "l,8wai\x12",       ";.93qo\x03", "'/021p=",    "gv4c r]",
};

static int find(const matrix_t matrix, uint8_t character) {
    if (character == 0) {
        return NO_KEY;
    }
    const char *found = memchr(matrix, character, sizeof(matrix_t));
    return found ? (int)(found - (const char *)matrix) : NO_KEY;
}

int keymap_key_at(uint8_t position) {
    switch (position) {
    case '\t': /* beside Q, like GRAPH */
        return KEY_GRAPH;
    case 0x17: /* Home */
        return nascom_find_key("CH");
    default:
        return find(positions, position);
    }
}
