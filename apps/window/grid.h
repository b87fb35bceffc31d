/* grid.h: the window's own words, drawn at any size. Each glyph is scaled once, and only cells that
   have changed are drawn again, so an idle window costs next to nothing even with no GPU. */
#ifndef APPS_GRID_H
#define APPS_GRID_H

#include "session/session.h"

#include <SDL.h>

enum {
    GLYPH_COUNT = 256,
    GLYPH_LINES = 16,
    MOST_GRID_CELLS = 2048,
};

typedef struct {
    uint8_t glyphs[GLYPH_COUNT][GLYPH_LINES];
    int scan_lines; /* that are shown */
} font_t;

/* Start with all fields zero. */
typedef struct {
    int columns, rows;
    SDL_Rect first_cell;
    SDL_Surface *glyphs; /* one above another, each with its inverse on its right */
    int shown[MOST_GRID_CELLS];
} grid_t;

void read_font(const nascom_t *machine, font_t *font);

/* Sets where the grid lies and how it looks. All of it is then drawn anew. */
void grid_set(grid_t *grid, int columns, int rows, SDL_Rect first_cell, const font_t *font,
              phosphor_t phosphor);

/* Draws a row where it differs from what is there, and widens `changed` to take that in. */
void grid_draw_row(grid_t *grid, int row, const uint8_t *codes, bool is_inverse,
                   SDL_Surface *surface, SDL_Rect *changed);

#endif
