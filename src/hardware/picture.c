/* picture.c: what the video circuit makes of video RAM. */
#include "hardware/font.h"
#include "machine/machine.h"

#include <string.h>

enum {
    NASCOM_2_CELL_HEIGHT = 14
};

void nascom_glyph(const nascom_t *machine, uint8_t code, uint8_t scan_lines[16]) {
    if (machine->options.model == NASCOM_MODEL_1) {
        code %= FIRST_GRAPHIC; /* bit 7 does not reach its one character ROM */
    }
    if (code < machine->font_size / GLYPH_HEIGHT) {
        memcpy(scan_lines, &machine->font[code * GLYPH_HEIGHT], GLYPH_HEIGHT);
    } else {
        nascom_own_glyph(code, scan_lines);
    }
}

static int cell_height(const nascom_t *machine) {
    return machine->options.model == NASCOM_MODEL_1 ? GLYPH_HEIGHT : NASCOM_2_CELL_HEIGHT;
}

int nascom_picture_height(const nascom_t *machine) {
    return NASCOM_SCREEN_ROWS * cell_height(machine);
}

void nascom_draw_picture(const nascom_t *machine, uint32_t *pixels, uint32_t ink, uint32_t paper) {
    nascom_screen_t screen;
    nascom_read_screen(machine, &screen);
    if (screen.cursor_lit && screen.cursor_row >= 0) {
        screen.codes[screen.cursor_row][screen.cursor_column] = '_';
    }
    for (int row = 0; row < NASCOM_SCREEN_ROWS; row++) {
        uint8_t glyphs[NASCOM_SCREEN_COLUMNS][GLYPH_HEIGHT];
        for (int column = 0; column < NASCOM_SCREEN_COLUMNS; column++) {
            nascom_glyph(machine, screen.codes[row][column], glyphs[column]);
        }
        for (int line = 0; line < cell_height(machine); line++) {
            for (int x = 0; x < NASCOM_PICTURE_WIDTH; x++) {
                *pixels++ = glyphs[x / GLYPH_WIDTH][line] << x % GLYPH_WIDTH & 0x80 ? ink : paper;
            }
        }
    }
}
