#include "keymap.h"

#include <string.h>

enum {
    KEYBOARD_OPTIONS = 0x0C27,
    OPTION_SMALL_LETTERS = 0x01,
    OPTION_GRAPHICS = 0x04,
};

/* Each table has a string for a row of the matrix and a character for a key; ~ marks none. */
typedef char matrix_t[8][8];

static const matrix_t codes_alone = {
    "\b\r-~~~\x17", "HB5FXT\x13", "JN6DZY\x11", "KM7ESU\x14",
    "L,8WAI\x12",   ";.93QO~",    ":/021P[",    "GV4C R]",
};

static const matrix_t codes_shifted = {
    "\f\x1B=~~@\n", "~~%~~~~", "~~&~~~\x15", "~~'~~~~",
    "~<(~~~\x16",   "+>)#~~~", "*?^\"!~\\",  "~~$~~~_",
};

/* The Nascom has @ after P, and ; : CH after L, so those take the host's keys in the same places.
   The two brackets end its top row. */
static const matrix_t positions = {
    "\b\r-\x02\x01[\\", "hb5fxt\x13", "jn6dzy\x11", "km7esu\x14",
    "l,8wai\x12",       ";.93qo\x03", "'/021p=",    "gv4c r]",
};

static int find(const matrix_t matrix, uint8_t character) {
    if (character == 0 || character == '~') {
        return NO_KEY;
    }
    const char *found = memchr(matrix, character, sizeof(matrix_t));
    return found ? (int)(found - (const char *)matrix) : NO_KEY;
}

static bool has_option(const nascom_t *machine, uint8_t option) {
    return nascom_peek(machine, KEYBOARD_OPTIONS) & option;
}

/* For the codes that need neither CTRL nor GRAPH. */
static chord_t plain_chord(const nascom_t *machine, uint8_t code) {
    uint8_t capital = code & ~0x20;
    if (capital >= 'A' && capital <= 'Z') {
        bool shift = keymap_letter(machine, (char)capital, true) == code;
        return (chord_t){find(codes_alone, capital), shift ? key_bit(KEY_SHIFT) : 0};
    }
    int key = find(codes_alone, code);
    return key != NO_KEY ? (chord_t){key, 0}
                         : (chord_t){find(codes_shifted, code), key_bit(KEY_SHIFT)};
}

chord_t keymap_chord(const nascom_t *machine, uint8_t code) {
    chord_t chord = plain_chord(machine, code & 0x7F);
    if (chord.key == NO_KEY) {
        chord = plain_chord(machine, (code & 0x7F) ^ 0x40);
        chord.modifiers |= key_bit(KEY_CONTROL);
    }
    if ((code >= 0x80) != has_option(machine, OPTION_GRAPHICS)) {
        chord.modifiers |= key_bit(KEY_GRAPH);
    }
    return chord;
}

uint8_t keymap_letter(const nascom_t *machine, char capital, bool shift) {
    return (uint8_t)(shift != has_option(machine, OPTION_SMALL_LETTERS) ? capital | 0x20 : capital);
}

int keymap_key_at(uint8_t position) {
    switch (position) {
    case '\t': /* beside Q, like GRAPH */
        return KEY_GRAPH;
    case 0x17: /* Home */
        return find(codes_alone, position);
    default:
        return find(positions, position);
    }
}

uint8_t keymap_position_of(uint32_t character) {
    static const char shifted[] = "!@#$%^&*()_+{}|:\"<>?~";
    static const char alone[] = "1234567890-=[]\\;',./`";
    if (character == 0 || character >= 0x7F) {
        return 0;
    }
    if (character >= 'A' && character <= 'Z') {
        return (uint8_t)(character | 0x20);
    }
    const char *found = strchr(shifted, (int)character);
    return found ? (uint8_t)alone[found - shifted] : (uint8_t)character;
}
