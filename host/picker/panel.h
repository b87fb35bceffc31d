/* panel.h: text that a front end shows in place of the machine's screen: the help or the picker. */
#ifndef APPS_PANEL_H
#define APPS_PANEL_H

#include "unicode.h"

enum {
    MOST_PANEL_COLUMNS = 76,
    MOST_PANEL_ROWS = 28,
    PANEL_ROW_SIZE = UTF8_LONGEST * MOST_PANEL_COLUMNS + 1,
    NO_ROW = -1,
};

typedef struct {
    int columns, rows;
    int highlighted;                            /* a row, or NO_ROW */
    char text[MOST_PANEL_ROWS][PANEL_ROW_SIZE]; /* UTF-8 that is safe to show */
} panel_t;

#endif
