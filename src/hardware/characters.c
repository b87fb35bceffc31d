/* characters.c: the screen's codes as Unicode. */
#include "hardware/font.h"
#include "nascom/display.h"

static const uint16_t control_pictures[' '] = {
    0x25A1, 0x2308, 0x22A5, 0x230B, 0x2301, 0x22A0, 0x2713, 0x237E, /* 00 */
    0x21B0, 0x2192, 0x2261, 0x2193, 0x21A1, 0x2190, 0x2297, 0x2299, /* 08 */
    0x229F, 0x25F7, 0x25F6, 0x25F5, 0x25F4, 0x237B, 0x238D, 0x22A3, /* 10 */
    0x29D6, 0x237F, 0x2E2E, 0x2296, 0x25F0, 0x25F1, 0x25F2, 0x25F3, /* 18 */
};

static const uint32_t graphics[FIRST_MOSAIC - FIRST_GRAPHIC] = {
    0x2592, 0x259A, 0x2572, 0x2571, 0x25E5, 0x25E4,  0x25E3,  0x25E2,  /* 80 */
    0x280A, 0x2811, 0x2884, 0x2860, 0x2016, 0x2550,  0x25E9,  0x2B14,  /* 88 */
    0x250C, 0x2510, 0x2514, 0x2518, 0x2502, 0x251C,  0x253C,  0x2524,  /* 90 */
    0x2500, 0x2534, 0x252C, 0x2320, 0x231D, 0x2594,  0x0023,  0x221E,  /* 98 */
    0x0020, 0x00BC, 0x00BD, 0x00BE, 0x03B1, 0x03B2,  0x03B3,  0x03B4,  /* A0 */
    0x03BC, 0x03C0, 0x0394, 0x03A3, 0x2260, 0x2248,  0x00B1,  0x00F7,  /* A8 */
    0x00BB, 0x00AB, 0x221A, 0x005E, 0x00A5, 0x1FBC7, 0x1FBC8, 0x1FBC5, /* B0 */
    0x25CB, 0x25CF, 0x25D8, 0x25D9, 0x2660, 0x2665,  0x2666,  0x2663,  /* B8 */
};

/* The Nascom numbers a mosaic's six blocks down the columns, and Unicode along the rows. Unicode's
   sextants leave out the four patterns that it already had. */
static uint32_t unicode_of_mosaic(uint8_t code) {
    enum {
        LEFT_HALF = 21,
        RIGHT_HALF = 42,
        FULL = 63
    };
    unsigned pattern = 0;
    for (int row = 0; row < 3; row++) {
        pattern |= (code >> row & 1U) << 2 * row | (code >> (row + 3) & 1U) << (2 * row + 1);
    }
    switch (pattern) {
    case 0:
        return ' ';
    case LEFT_HALF:
        return 0x258C;
    case RIGHT_HALF:
        return 0x2590;
    case FULL:
        return 0x2588;
    default:
        return 0x1FB00 + pattern - 1 - (pattern > LEFT_HALF) - (pattern > RIGHT_HALF);
    }
}

uint32_t nascom_unicode_of(uint8_t code) {
    if (code >= FIRST_MOSAIC) {
        return unicode_of_mosaic(code);
    }
    if (code >= FIRST_GRAPHIC) {
        return graphics[code - FIRST_GRAPHIC];
    }
    if (code < ' ') {
        return control_pictures[code];
    }
    switch (code) {
    case '#':
        return 0x00A3; /* pound sign */
    case '^':
        return 0x2191; /* up arrow */
    case '|':
        return 0x00A6; /* broken bar */
    case '~':
        return 0x203E; /* overline */
    case 0x7F:
        return 0x25A8; /* striped square */
    default:
        return code;
    }
}
