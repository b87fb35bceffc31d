/* font.h: the character generator that is used when the owner gives no image of their own. */
#ifndef NASCOM_FONT_H
#define NASCOM_FONT_H

#include "support.h"

enum {
    GLYPH_WIDTH = 8,
    GLYPH_HEIGHT = 16,
    FIRST_GRAPHIC = 0x80,
    FIRST_MOSAIC = 0xC0
};

void nascom_own_glyph(uint8_t code, uint8_t scan_lines[GLYPH_HEIGHT]);

#endif
