/* screen.h: the screen as one call of the ROM's output routine has it, and what can be done to it.
   Places on it are cells, numbered from 0 at the top left. */
#ifndef NASCOM_VFC_SCREEN_H
#define NASCOM_VFC_SCREEN_H

#include "firmware/vfc/rom.h"

typedef struct {
    nascom_t *machine;
    uint16_t first_cell; /* its address */
    int cursor, top, last;
} screen_t;

/* Takes the places from the workspace, and puts them back. The second also moves the 6845's cursor.
 */
screen_t nascom_vfc_open_screen(nascom_t *machine, uint16_t base);
void nascom_vfc_close_screen(const screen_t *screen);

static inline uint8_t read_cell(const screen_t *screen, int cell) {
    return read_byte(screen->machine, screen->first_cell + cell);
}

static inline void write_cell(const screen_t *screen, int cell, uint8_t code) {
    write_byte(screen->machine, screen->first_cell + cell, code);
}

static inline int line_start(const screen_t *screen) {
    return screen->cursor - screen->cursor % VFC_COLUMNS;
}

static inline int line_end(const screen_t *screen) {
    return line_start(screen) + VFC_COLUMNS - 1;
}

/* These work on the cells from `first` to `last`. The last two move them by `count`, one way or the
   other, and leave blanks behind. */
void nascom_vfc_blank(const screen_t *screen, int first, int last);
void nascom_vfc_close_up(const screen_t *screen, int first, int last, int count);
void nascom_vfc_open_up(const screen_t *screen, int first, int last, int count);

/* Stores a character at the cursor, and moves on. */
void nascom_vfc_store(screen_t *screen, uint8_t code);

/* Takes a code that follows ESC. */
void nascom_vfc_continue_escape(screen_t *screen, uint8_t code);

/* Cell -1 hides it. */
static inline void show_cursor_at(nascom_t *machine, int cell) {
    write_crtc(machine, CRTC_CURSOR_HIGH, (uint8_t)((VFC_FIRST_CELL + cell) >> 8));
    write_crtc(machine, CRTC_CURSOR_LOW, (uint8_t)(VFC_FIRST_CELL + cell));
}

static inline void ring_bell(const screen_t *screen) {
    nascom_port_write(screen->machine, PORT_VFC_BELL, 0);
}

enum {
    CODE_BELL = 0x07,
    CODE_BACKSPACE = 0x08,
    CODE_LINE_FEED = 0x0A,
    CODE_DELETE_LINE = 0x0B,
    CODE_RETURN = 0x0D,
    CODE_INSERT_LINE = 0x0E,
    CODE_HOME = 0x15,
    CODE_DELETE = 0x16,
    CODE_INSERT = 0x17,
    CODE_CLEAR = 0x1A,
    CODE_ESCAPE = 0x1B,
    CODE_LEFT = 0x1C,
    CODE_RIGHT = 0x1D,
    CODE_UP = 0x1E,
    CODE_DOWN = 0x1F,
};

#endif
