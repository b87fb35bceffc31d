/* nascom/display.h: what the machine shows, as characters and as dots. */
#ifndef NASCOM_API_DISPLAY_H
#define NASCOM_API_DISPLAY_H

#include "base.h"

/* ---- The screen ---- */

enum {
    NASCOM_SCREEN_COLUMNS = 48,
    NASCOM_SCREEN_ROWS = 16
};

typedef struct {
    uint8_t codes[NASCOM_SCREEN_ROWS][NASCOM_SCREEN_COLUMNS]; /* top row first, with no cursor */
    int cursor_row, cursor_column; /* where the monitor's cursor is; -1 if it is off the screen */
    bool cursor_lit;               /* video RAM holds the blinking underline there just now */
} nascom_screen_t;

NASCOM_API void nascom_read_screen(const nascom_t *machine, nascom_screen_t *screen);

/* ---- Characters and the picture ---- */

/* The nearest Unicode character to a screen code, one terminal cell wide. */
NASCOM_API uint32_t nascom_unicode_of(uint8_t code);

/* The 16 scan lines of a character, top first, with bit 7 on the left: from the owner's font
   image if there is one, and otherwise from our own font. */
NASCOM_API void nascom_glyph(const nascom_t *machine, uint8_t code, uint8_t scan_lines[16]);

enum {
    NASCOM_PICTURE_WIDTH = 384,
    NASCOM_PICTURE_MAX_HEIGHT = 256
};

/* 224 scan lines on a Nascom 2, and 256 on a Nascom 1. A monitor shows either at about 4:3. */
NASCOM_API int nascom_picture_height(const nascom_t *machine);

/* Draws video RAM as it is now, blinking cursor included. `pixels` has room for the picture's
   height in rows of NASCOM_PICTURE_WIDTH; each is set to `ink` or to `paper`. */
NASCOM_API void nascom_draw_picture(const nascom_t *machine, uint32_t *pixels, uint32_t ink,
                                    uint32_t paper);

#endif
