/* footer.h: the status line and the message, laid out in the rows that are free below the screen.

   Neither ever covers the screen. If there are too few rows for both, they take turns: the message
   a part at a time, and then the status line. */
#ifndef APPS_FOOTER_H
#define APPS_FOOTER_H

#include "player/player.h"

enum {
    MOST_FOOTER_ROWS = 8
};

typedef struct {
    int count;
    int status_row; /* -1 while it is the message's turn */
    char rows[MOST_FOOTER_ROWS][PLAYER_LINE_SIZE];
} footer_t;

/* `age` is how many seconds the message has been up. */
void lay_out_footer(const char *status, const char *message, double age, int columns, int rows,
                    footer_t *footer);

#endif
