/* long_line.h: BASIC lines that the screen editor cannot take. It reads one row of the screen, so
   of a longer line only the tail would arrive. Such a line goes straight into the program. So does
   one that BASIC's own editor would spoil, under NASBUG or the X command. */
#ifndef NASCOM_PLAYER_LONG_LINE_H
#define NASCOM_PLAYER_LONG_LINE_H

#include "player/player.h"

enum {
    LONGEST_LINE = 8192
};

/* What has been typed at BASIC's prompt, from the start of a row and with no cursor keys. */
typedef struct {
    uint8_t codes[LONGEST_LINE];
    size_t length; /* counts those that did not fit too */
} typed_line_t;

/* Follows a code that the waiting machine is about to be given, and returns the one to give it. If
   it would enter a numbered line that is too long, this stores the line, and returns a code that
   only starts a new row. */
uint8_t follow_typed_line(player_t *player, uint8_t code);

/* Whether the waiting machine is at BASIC's prompt, with the cursor inside a string. */
bool is_typing_string(const player_t *player);

#endif
