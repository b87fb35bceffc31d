/* layout.h: what NAS-SYS kept of NASBUG's workspace and screen, and the control codes of NAS-SYS,
   in which the host speaks to every monitor. */
#ifndef NASCOM_COMMON_LAYOUT_H
#define NASCOM_COMMON_LAYOUT_H

#include "nascom/display.h"

enum {
    PORT0 = 0x0C00, /* a copy of the latch */
    KMAP = 0x0C01,  /* row 0 as last read, then the keys known to be down in rows 1-7 and 0 */
    ARGC = 0x0C0A,  /* the command's letter, or the routine that NAS-SYS's SCALJ calls */
    ARGN = 0x0C0B,  /* how many arguments were typed */
    ARG1 = 0x0C0C,
    ARG2 = 0x0C0E,
    ARG3 = 0x0C10,
    USER_STACK = 0x1000,
};

/* The title line is shown at the top, and does not scroll. */
enum {
    ROW = 0x40,
    LEFT_MARGIN = 0x0A,
    FIRST_LINE = 0x080A,
    BOTTOM_LINE = 0x0B8A,
    SCROLLING_END = BOTTOM_LINE + NASCOM_SCREEN_COLUMNS,
    TITLE_LINE = 0x0BCA,
    SCREEN_END = TITLE_LINE + NASCOM_SCREEN_COLUMNS,
    CURSOR_SHAPE = '_',
};

enum {
    BACKSPACE = 0x08,
    LINE_FEED = 0x0A,
    CLEAR_SCREEN = 0x0C,
    ENTER = 0x0D,
    CURSOR_LEFT = 0x11,
    CURSOR_RIGHT = 0x12,
    CURSOR_UP = 0x13,
    CURSOR_DOWN = 0x14,
    DELETE_CHARACTER = 0x15,
    INSERT_SPACE = 0x16,
    CURSOR_HOME = 0x17,
    FRESH_LINE = 0x18,
    ESCAPE = 0x1B,
};

/* The bits of the K command's value. */
enum {
    OPTION_SMALL_LETTERS = 0x01,
    OPTION_SHOW_CODES = 0x02, /* NASBUG only */
    OPTION_GRAPHICS = 0x04,
};

/* The bits of the X command's value. */
enum {
    ODD_PARITY = 0x01,
    PROGRAM_ECHOES = 0x02, /* NAS-SYS 3 only */
    NO_LINE_FEED = 0x10,
    NO_ECHO = 0x20,
    SUPPRESS_NEXT = 0x80,
};

#endif
