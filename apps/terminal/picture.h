/* picture.h: the colour card's picture, drawn with curses. */
#ifndef APPS_TERMINAL_PICTURE_H
#define APPS_TERMINAL_PICTURE_H

#include "nascom.h"
#include "terminal/characters.h"

typedef struct {
    nascom_display_t display;
    uint8_t dots[NASCOM_MOST_DOTS];
} picture_t;

/* In characters. */
typedef struct {
    int top, left, rows, columns;
} area_t;

/* Takes the picture as it is now, and returns whether it has changed. */
bool picture_update(picture_t *picture, const nascom_t *machine);

/* The largest area of the picture's shape that fits in the middle of `room`. */
area_t picture_fit(const picture_t *picture, area_t room);

void picture_draw(const picture_t *picture, area_t area, character_set_t set);

#endif
