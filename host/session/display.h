/* display.h: all that a front end shows besides the machine's screen. */
#ifndef APPS_SESSION_DISPLAY_H
#define APPS_SESSION_DISPLAY_H

#include "session/footer.h"
#include "session/session.h"

/* Fills `panel` with the picker, in the size that is given, or with the help page. If neither is
   up, it is left with no rows. */
void session_panel(const session_t *session, player_host_t host, int columns, int rows,
                   panel_t *panel);

/* The status line, in `status_columns`, and the message, in an area of `columns` by `rows`. */
void session_footer(const session_t *session, int status_columns, int columns, int rows,
                    footer_t *footer);

void session_title(const session_t *session, char title[PLAYER_LINE_SIZE]);

#endif
