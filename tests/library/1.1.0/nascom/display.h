/* nascom/display.h: what the machine shows, as characters and as dots. */
#ifndef NASCOM_API_DISPLAY_H
#define NASCOM_API_DISPLAY_H

#include "base.h"

/* ---- Displays ----

   What a machine shows depends on its parts, and can change as it runs, so ask for each frame. */

typedef enum {
    NASCOM_DISPLAY_SHOWN,  /* whichever the machine is sending to its monitor */
    NASCOM_DISPLAY_TEXT,   /* the one with characters, which every machine has */
    NASCOM_DISPLAY_COLOUR, /* the colour card's */
} nascom_display_kind_t;

/* No display is larger than this. */
enum {
    NASCOM_MOST_COLUMNS = 128,
    NASCOM_MOST_ROWS = 32,
    NASCOM_MOST_DOTS = 1024 * 512,
};

typedef struct {
    int columns, rows; /* of characters; 0 if it has none */
    int width, height; /* in dots; 0 if the machine has no such display */
    double aspect;     /* its width over its height, on a monitor */
    bool has_colour;
    bool is_shown;
    uint32_t reserved[8];
} nascom_display_t;

NASCOM_API nascom_display_t nascom_describe_display(const nascom_t *machine,
                                                    nascom_display_kind_t kind);

/* Sets a byte for each dot, row by row from the top left, with the cursor as it is just now. In
   colour a dot is red + 2 * green + 4 * blue; otherwise it is 1 if it is lit. */
NASCOM_API void nascom_draw_display(const nascom_t *machine, nascom_display_kind_t kind,
                                    uint8_t *dots);

typedef struct {
    int columns, rows;
    uint8_t codes[NASCOM_MOST_ROWS][NASCOM_MOST_COLUMNS]; /* top row first, with no cursor */
    int cursor_row, cursor_column;                        /* -1 if it is off the screen */
    bool cursor_lit;                                      /* it shows just now */
    bool has_inverse; /* codes from 80 up stand for those below 80, dark on light */
    uint8_t reserved[34];
} nascom_text_t;

/* The characters on the text display. */
NASCOM_API void nascom_read_text(const nascom_t *machine, nascom_text_t *text);

/* ---- The Nascom's own screen ----

   These are simpler, and serve a machine with no cards. Of a larger text display they give the top
   left corner. */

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
