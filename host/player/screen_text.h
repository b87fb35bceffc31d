/* screen_text.h: the machine's screen as text. */
#ifndef NASCOM_PLAYER_SCREEN_TEXT_H
#define NASCOM_PLAYER_SCREEN_TEXT_H

#include "nascom.h"

enum {
    SCREEN_TEXT_SIZE = NASCOM_MOST_ROWS * (4 * NASCOM_MOST_COLUMNS + 1) + 1
};

/* Writes UTF-8 lines, without trailing blanks, and returns the length. */
size_t screen_text(const nascom_t *machine, char text[SCREEN_TEXT_SIZE]);

#endif
