/* view.h: the screen and the status line, drawn with curses. */
#ifndef APPS_VIEW_H
#define APPS_VIEW_H

#include "session/display.h"
#include "terminal/picture.h"

/* All that is shown, so that a frame in which nothing has changed costs one comparison. */
typedef struct {
    nascom_text_t screen;
    int has_cursor, has_picture, colour;
    panel_t panel; /* takes the screen's place if it has any rows */
    footer_t footer;
} contents_t;

typedef struct {
    character_set_t characters;
    contents_t contents;
    picture_t picture; /* the colour card's */
    unsigned bells;
    uint64_t cursor_lit_at; /* by the machine's clock */
} view_t;

/* `choice` is that of --characters, or 0 to go by the locale and the terminal's type. */
void view_init(view_t *view, unsigned choice);

void view_draw(view_t *view, const session_t *session, bool afresh);

#endif
