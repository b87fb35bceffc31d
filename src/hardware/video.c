/* video.c: the Nascom's own screen: 16 rows of 48 characters, in the 1K of RAM at 0800. */
#include "hardware/font.h"
#include "hardware/keyboard.h"
#include "hardware/standard_parts.h"
#include "machine/machine.h"

#include <string.h>

enum {
    ROW_BYTES = 64,
    LEFT_MARGIN = 10,
    CURSOR_CODE = '_',
    NASCOM_2_CELL_HEIGHT = 14,
};

/* The last row in memory is the top one on the screen. */
static uint16_t row_address(int row) {
    int row_in_memory = (row + NASCOM_SCREEN_ROWS - 1) % NASCOM_SCREEN_ROWS;
    return VIDEO_RAM + row_in_memory * ROW_BYTES + LEFT_MARGIN;
}

static int cell_height(const nascom_t *machine) {
    return machine->options.model == NASCOM_MODEL_1 ? GLYPH_HEIGHT : NASCOM_2_CELL_HEIGHT;
}

int nascom_picture_height(const nascom_t *machine) {
    return NASCOM_SCREEN_ROWS * cell_height(machine);
}

static nascom_display_t describe(const nascom_t *machine, const void *state) {
    (void)state;
    return (nascom_display_t){.columns = NASCOM_SCREEN_COLUMNS,
                              .rows = NASCOM_SCREEN_ROWS,
                              .width = NASCOM_PICTURE_WIDTH,
                              .height = nascom_picture_height(machine),
                              .aspect = 4.0 / 3,
                              .is_shown = true};
}

/* The hardware has no cursor. A monitor makes one by putting an underline in video RAM, and
   PolyDos by putting there whatever character its user has chosen. */
static void read_text(const nascom_t *machine, const void *state, nascom_text_t *text) {
    (void)state;
    const nascom_monitor_t *monitor = machine->monitor;
    bool blinking = nascom_key_wait_lasts(machine, WAIT_BLINKING);
    int cursor = blinking ? machine->blink_address : read_word(machine, monitor->cursor_pointer);
    for (int row = 0; row < NASCOM_SCREEN_ROWS; row++) {
        memcpy(text->codes[row], &machine->bus.memory[row_address(row)], NASCOM_SCREEN_COLUMNS);
        int column = cursor - row_address(row);
        if (column < 0 || column >= NASCOM_SCREEN_COLUMNS) {
            continue;
        }
        text->cursor_row = row;
        text->cursor_column = column;
        uint8_t code = text->codes[row][column];
        if (blinking ? code == CURSOR_CODE || code != machine->under_cursor
                     : monitor->has_steady_cursor && code == CURSOR_CODE) {
            text->codes[row][column] = blinking ? machine->under_cursor : ' ';
            text->cursor_lit = true;
        }
    }
}

/* Sets the dots of one row of characters: a scan line of NASCOM_PICTURE_WIDTH after another. */
static void draw_row(const nascom_t *machine, const uint8_t *codes, uint8_t *dots) {
    int height = cell_height(machine);
    uint8_t glyph[GLYPH_HEIGHT];
    for (int column = 0; column < NASCOM_SCREEN_COLUMNS; column++) {
        if (column == 0 || codes[column] != codes[column - 1]) {
            nascom_glyph(machine, codes[column], glyph);
        }
        for (int line = 0; line < height; line++) {
            spread_dots(glyph[line], dots + line * NASCOM_PICTURE_WIDTH + column * GLYPH_WIDTH);
        }
    }
}

static void draw(const nascom_t *machine, const void *state, uint8_t *dots) {
    (void)state;
    for (int row = 0; row < NASCOM_SCREEN_ROWS; row++) {
        draw_row(machine, &machine->bus.memory[row_address(row)],
                 dots + row * cell_height(machine) * NASCOM_PICTURE_WIDTH);
    }
}

void nascom_draw_picture(const nascom_t *machine, uint32_t *pixels, uint32_t ink, uint32_t paper) {
    nascom_screen_t screen;
    nascom_read_screen(machine, &screen);
    if (screen.cursor_lit) {
        screen.codes[screen.cursor_row][screen.cursor_column] = CURSOR_CODE;
    }
    for (int row = 0; row < NASCOM_SCREEN_ROWS; row++) {
        uint8_t dots[GLYPH_HEIGHT * NASCOM_PICTURE_WIDTH] = {0};
        draw_row(machine, screen.codes[row], dots);
        for (int i = 0; i < cell_height(machine) * NASCOM_PICTURE_WIDTH; i++) {
            *pixels++ = dots[i] ? ink : paper;
        }
    }
}

static const nascom_video_t video = {.describe = describe, .draw = draw, .read_text = read_text};

const nascom_part_t nascom_video_part = {
    .name = "video", .slots = SLOT_SCREEN, .is_standard = true, .video = &video};
