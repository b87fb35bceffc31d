#include "window/grid.h"

enum {
    GLYPH_DOTS = 8,
    NOT_SHOWN = -1,
};

void read_font(const nascom_t *machine, font_t *font) {
    for (int code = 0; code < GLYPH_COUNT; code++) {
        uint8_t lines[GLYPH_LINES];
        nascom_glyph(machine, (uint8_t)code, lines);
        /* A line lower, or capitals would touch the top of a highlighted row. */
        font->glyphs[code][0] = 0;
        SDL_memcpy(font->glyphs[code] + 1, lines, GLYPH_LINES - 1);
    }
    nascom_display_t display = nascom_describe_display(machine, NASCOM_DISPLAY_TEXT);
    font->scan_lines = display.height / display.rows;
}

/* `pixels` pixels span `dots` dots. How much of one pixel lies on one dot, in 1/dots of a pixel. */
static int overlap(int pixel, int pixels, int dot, int dots) {
    return SDL_min((pixel + 1) * dots, (dot + 1) * pixels) - SDL_max(pixel * dots, dot * pixels);
}

/* A pixel is lit by as much of it as lit dots cover. So all strokes are equally thick at any size,
   and an edge is never softer than one pixel. */
static int coverage(const uint8_t *glyph, int lines, int x, int y, const SDL_Rect *cell) {
    int covered = 0;
    for (int line = y * lines / cell->h; line * cell->h < (y + 1) * lines; line++) {
        for (int dot = x * GLYPH_DOTS / cell->w; dot * cell->w < (x + 1) * GLYPH_DOTS; dot++) {
            if (glyph[line] << dot & 0x80) {
                covered += overlap(y, cell->h, line, lines) * overlap(x, cell->w, dot, GLYPH_DOTS);
            }
        }
    }
    return covered;
}

/* Light adds up, but pixel values go roughly as its square root. */
static uint32_t blend(phosphor_t phosphor, int part, int whole) {
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        int ink = (int)(phosphor.ink >> shift & 0xFF);
        int paper = (int)(phosphor.paper >> shift & 0xFF);
        double light = (double)(ink * ink * part + paper * paper * (whole - part)) / whole;
        colour |= (uint32_t)SDL_sqrt(light) << shift;
    }
    return colour;
}

static SDL_Surface *scale_font(const font_t *font, const SDL_Rect *cell, phosphor_t phosphor) {
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormat(0, 2 * cell->w, cell->h * GLYPH_COUNT, 32,
                                                          SDL_PIXELFORMAT_RGB888);
    if (surface == NULL) {
        return NULL;
    }
    uint32_t shades[GLYPH_DOTS * GLYPH_LINES + 1] = {0};
    for (int part = 0; part <= GLYPH_DOTS * font->scan_lines; part++) {
        shades[part] = blend(phosphor, part, GLYPH_DOTS * font->scan_lines);
    }
    for (int y = 0; y < surface->h; y++) {
        uint32_t *pixels = (uint32_t *)surface->pixels + y * (surface->pitch / 4);
        for (int x = 0; x < cell->w; x++) {
            int part = coverage(font->glyphs[y / cell->h], font->scan_lines, x, y % cell->h, cell);
            pixels[x] = shades[part];
            pixels[cell->w + x] = shades[GLYPH_DOTS * font->scan_lines - part];
        }
    }
    return surface;
}

void grid_set(grid_t *grid, int columns, int rows, SDL_Rect first_cell, const font_t *font,
              phosphor_t phosphor) {
    SDL_FreeSurface(grid->glyphs);
    *grid = (grid_t){.columns = columns, .rows = rows, .first_cell = first_cell};
    grid->glyphs = scale_font(font, &first_cell, phosphor);
    for (int i = 0; i < columns * rows; i++) {
        grid->shown[i] = NOT_SHOWN;
    }
}

void grid_draw_row(grid_t *grid, int row, const uint8_t *codes, bool is_inverse,
                   SDL_Surface *surface, SDL_Rect *changed) {
    const SDL_Rect *first = &grid->first_cell;
    int *shown = &grid->shown[row * grid->columns];
    for (int column = 0; column < grid->columns; column++) {
        int look = codes[column] + is_inverse * GLYPH_COUNT;
        if (shown[column] == look) {
            continue;
        }
        shown[column] = look;
        SDL_Rect glyph = {is_inverse * first->w, codes[column] * first->h, first->w, first->h};
        SDL_Rect cell = {first->x + column * first->w, first->y + row * first->h, 0, 0};
        if (SDL_BlitSurface(grid->glyphs, &glyph, surface, &cell) == 0) {
            SDL_UnionRect(changed, &cell, changed);
        }
    }
}
