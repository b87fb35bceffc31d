#include "terminal/characters.h"

#include "nascom.h"

enum {
    FIRST_GRAPHIC = 0x80,
    FIRST_MAN = 0xB5,
    LAST_MAN = 0xB7,
    FIRST_BLOCKS = 0xC0,
    SMILING_FACE = 0x263A,
    FIRST_BRAILLE = 0x2800,
};

/* By which thirds of the cell are lit, top first, and then by which halves. */
static char ascii_blocks(unsigned bits) {
    static const char one_half[] = " '-'.:,|";
    static const char both_halves[] = " \"=*_=m#";
    unsigned left = bits & 7;
    unsigned right = bits >> 3;
    return (left != 0 && right != 0 ? both_halves : one_half)[left | right];
}

static char ascii_for(uint8_t code) {
    static const char controls[] = "#rLJ/Xv&<>=vV<XO"
                                   "HOOOOvn]8!?O####";
    static const char graphics[] = "%%\\/####/\\\\/H=##"
                                   "++++|+++-++/\\\"#8"
                                   " 423abgdupAE=~+/"
                                   "><v^Y&&&o*@@SHDC";
    if (code < ' ') {
        return controls[code];
    }
    if (code < FIRST_GRAPHIC) {
        return code == 0x7F ? '%' : (char)code;
    }
    return code < FIRST_BLOCKS ? graphics[code - FIRST_GRAPHIC] : ascii_blocks(code - FIRST_BLOCKS);
}

/* Latin, Greek, arrows, a few signs, lines, shapes and suits. */
static bool is_common(uint32_t character) {
    return character < 0x400 || (character >= 0x2190 && character <= 0x2193) ||
           character == 0x221A || character == 0x221E || character == 0x2248 ||
           character == 0x2260 || character == 0x2261 ||
           (character >= 0x2500 && character <= 0x25E5) ||
           (character >= 0x2660 && character <= 0x2666) ||
           (character >= FIRST_BRAILLE && character <= 0x28FF);
}

uint32_t character_for(uint8_t code, character_set_t set) {
    uint32_t nearest = nascom_unicode_of(code);
    if (set == CHARACTERS_UNICODE || (set == CHARACTERS_PLAIN && is_common(nearest))) {
        return nearest;
    }
    if (set == CHARACTERS_PLAIN && code >= FIRST_BLOCKS) {
        return FIRST_BRAILLE + code - FIRST_BLOCKS; /* which numbers its six dots just so */
    }
    if (set == CHARACTERS_PLAIN && code >= FIRST_MAN && code <= LAST_MAN) {
        return SMILING_FACE;
    }
    return (uint32_t)ascii_for(code);
}
