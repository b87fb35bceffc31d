/* picture.h: one of the machine's displays, drawn at any size. Only scan lines that have changed
   are scaled again, so an idle window costs next to nothing even with no GPU. */
#ifndef APPS_WINDOW_PICTURE_H
#define APPS_WINDOW_PICTURE_H

#include "session/session.h"

#include <SDL.h>

/* Start with all fields zero. */
typedef struct {
    SDL_Rect place;
    phosphor_t phosphor;
    SDL_Surface *scaled;
    nascom_display_t display; /* as it was last drawn, as are the dots */
    uint8_t dots[NASCOM_MOST_DOTS];
} picture_t;

/* Sets where the picture lies and how it looks. All of it is then drawn anew. */
void picture_set(picture_t *picture, SDL_Rect place, phosphor_t phosphor);

/* Draws where the display differs from what is there, and widens `changed` to take that in. */
void picture_draw(picture_t *picture, const nascom_t *machine, nascom_display_kind_t kind,
                  SDL_Surface *surface, SDL_Rect *changed);

#endif
