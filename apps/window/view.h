/* view.h: the window, with the picture above and the status and messages below. */
#ifndef APPS_WINDOW_VIEW_H
#define APPS_WINDOW_VIEW_H

#include "session/display.h"
#include "window/canvas.h"
#include "window/grid.h"
#include "window/picture.h"

/* What the window was last laid out for. */
typedef struct {
    int width, height;
    phosphor_t phosphor;
    double aspect, second_aspect;  /* the second is 0 while there is no second monitor */
    int panel_columns, panel_rows; /* 0 while the screen is shown */
} look_t;

typedef struct {
    SDL_Window *window;
    canvas_t canvas;
    SDL_Rect usual_place; /* to go back to, if it has made itself fill the display */
    look_t look;
    picture_t picture, second_picture;
    bool was_widened; /* for the second monitor */
    grid_t panel, status, message;
    font_t own_font; /* for our words, since the machine's may be an owner's chessmen */
    bool is_spoilt;  /* the window system has lost what was drawn */
} view_t;

/* On failure, SDL_GetError says why. */
bool view_open(view_t *view, bool full_screen);

void view_draw(view_t *view, const session_t *session);

/* The screen, or what has taken its place, as UTF-8 lines. */
void view_text(const session_t *session, char text[PLAYER_SCREEN_TEXT_SIZE]);

void view_toggle_full_screen(view_t *view);

#endif
