/* picture.c: the VFC's 25 rows of 80 characters, in cells of 8 dots by 10. */
#include "hardware/font.h"
#include "hardware/map80/vfc.h"
#include "machine/machine.h"

#include <string.h>

enum {
    CELL_HEIGHT = 10,
    WIDTH = VFC_COLUMNS * GLYPH_WIDTH,
    FRAME_T_STATES = 80000, /* a fiftieth of a second at 4 MHz */
    CURSOR_LINE_BITS = 0x1F,
    CURSOR_MODE_SHIFT = 5,
};

/* ---- The Nascom's characters, made to fit ---- */

/* In our font a capital has 9 scan lines, and a small letter the lowest 6 of those. */
enum {
    CAPITAL_HEIGHT = 9,
    SMALL_LETTER_TOP = 3,
    LOWEST_DESCENDER = 10,
    SHOWN_HEIGHT = 14,   /* on a Nascom 2 */
    FIRST_SYMBOL = 0xA0, /* the graphics before it are lines and shades that fill the cell */
};

static int count_dots(uint8_t dots) {
    int count = 0;
    for (; dots != 0; dots &= dots - 1) {
        count++;
    }
    return count;
}

/* Takes out the scan line from `first` to `last` that is most like a neighbour. Of two that are
   unlike, the one with fewer dots goes, so that bars and serifs stay. */
static void drop_line(uint8_t glyph[GLYPH_HEIGHT], int first, int last) {
    int chosen = first;
    int least = INT8_MAX;
    for (int line = first; line < last; line++) {
        int difference = count_dots(glyph[line] ^ glyph[line + 1]);
        if (difference < least) {
            least = difference;
            chosen = line + (count_dots(glyph[line + 1]) <= count_dots(glyph[line]));
        }
    }
    memmove(glyph + chosen, glyph + chosen + 1, GLYPH_HEIGHT - 1 - chosen);
}

static bool fills_cell(uint8_t code, const uint8_t glyph[GLYPH_HEIGHT]) {
    return (code >= FIRST_GRAPHIC && code < FIRST_SYMBOL) || glyph[LOWEST_DESCENDER + 1] != 0;
}

static void make_glyph(uint8_t code, uint8_t lines[CELL_HEIGHT]) {
    /* For each line of the cell, the Nascom's. These make the blocks 4, 3 and 3 lines high. */
    static const uint8_t sampled[CELL_HEIGHT] = {0, 1, 2, 3, 6, 7, 8, 11, 12, SHOWN_HEIGHT - 1};
    uint8_t glyph[GLYPH_HEIGHT] = {0};
    if (code != 0) {
        nascom_own_glyph(code, glyph);
    }
    if (code >= FIRST_MOSAIC || fills_cell(code, glyph)) {
        for (int line = 0; line < CELL_HEIGHT; line++) {
            lines[line] = glyph[sampled[line]];
        }
    } else {
        drop_line(glyph, SMALL_LETTER_TOP + 1, CAPITAL_HEIGHT - 1);
        drop_line(glyph, 0, SMALL_LETTER_TOP - (code >= 'a' && code <= 'z'));
        memcpy(lines, glyph, CELL_HEIGHT);
    }
}

/* ---- The display ---- */

static nascom_display_t describe(const nascom_t *machine, const void *state) {
    (void)machine, (void)state;
    return (nascom_display_t){.columns = VFC_COLUMNS,
                              .rows = VFC_ROWS,
                              .width = WIDTH,
                              .height = VFC_ROWS * CELL_HEIGHT,
                              .aspect = 4.0 / 3,
                              .is_shown = true};
}

static bool is_blanked(const nascom_vfc_t *vfc) {
    return vfc->crtc.registers[CRTC_COLUMNS] == 0;
}

/* The 6845's cursor is steady, hidden, or blinks once in 16 or in 32 frames. */
static bool is_cursor_lit(const nascom_t *machine, const nascom_vfc_t *vfc) {
    uint64_t frame = machine->cpu.clock / FRAME_T_STATES;
    const bool in_mode[] = {true, false, frame % 16 < 8, frame % 32 < 16};
    return in_mode[vfc->crtc.registers[CRTC_CURSOR_START] >> CURSOR_MODE_SHIFT & 3];
}

static void read_text(const nascom_t *machine, const void *state, nascom_text_t *text) {
    const nascom_vfc_t *vfc = state;
    for (int cell = 0; cell < VFC_CELLS; cell++) {
        uint8_t code = is_blanked(vfc) || vfc->ram[cell] == 0 ? ' ' : vfc->ram[cell];
        text->codes[cell / VFC_COLUMNS][cell % VFC_COLUMNS] = code;
    }
    text->has_inverse = (vfc->control & VFC_INVERSE) != 0;
    unsigned cursor = crtc_cursor_address(&vfc->crtc) - VFC_FIRST_CELL;
    if (cursor < VFC_CELLS && !is_blanked(vfc)) {
        text->cursor_row = (int)cursor / VFC_COLUMNS;
        text->cursor_column = (int)cursor % VFC_COLUMNS;
        text->cursor_lit = is_cursor_lit(machine, vfc);
    }
}

static uint8_t *dots_of_cell(uint8_t *dots, int row, int column, int line) {
    return dots + (row * CELL_HEIGHT + line) * WIDTH + column * GLYPH_WIDTH;
}

static void draw_cursor(const nascom_vfc_t *vfc, const nascom_text_t *text, uint8_t *dots) {
    int first = vfc->crtc.registers[CRTC_CURSOR_START] & CURSOR_LINE_BITS;
    int last = vfc->crtc.registers[CRTC_CURSOR_END] & CURSOR_LINE_BITS;
    for (int line = first; line <= last && line < CELL_HEIGHT; line++) {
        for (int dot = 0; dot < GLYPH_WIDTH; dot++) {
            dots_of_cell(dots, text->cursor_row, text->cursor_column, line)[dot] ^= 1;
        }
    }
}

static void draw(const nascom_t *machine, const void *state, uint8_t *dots) {
    struct {
        bool is_made;
        uint8_t lines[CELL_HEIGHT];
    } glyphs[UINT8_MAX + 1] = {0};
    nascom_text_t text = {0};
    read_text(machine, state, &text);
    for (int row = 0; row < VFC_ROWS; row++) {
        for (int column = 0; column < VFC_COLUMNS; column++) {
            bool is_inverse = text.has_inverse && text.codes[row][column] >= FIRST_GRAPHIC;
            uint8_t code = text.codes[row][column] - (is_inverse ? FIRST_GRAPHIC : 0);
            if (!glyphs[code].is_made) {
                make_glyph(code, glyphs[code].lines);
                glyphs[code].is_made = true;
            }
            for (int line = 0; line < CELL_HEIGHT; line++) {
                spread_dots(glyphs[code].lines[line] ^ (is_inverse ? 0xFF : 0),
                            dots_of_cell(dots, row, column, line));
            }
        }
    }
    if (text.cursor_lit) {
        draw_cursor(state, &text, dots);
    }
}

const nascom_video_t nascom_vfc_video = {
    .describe = describe, .draw = draw, .read_text = read_text};
