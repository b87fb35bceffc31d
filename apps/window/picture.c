#include "window/picture.h"

#include "player/palette.h"

#include <math.h>
#include <string.h>

enum {
    CHANNELS = 3,
    WIDEST_DISPLAY = 1024,
};

/* A pixel is lit by as much of it as lit dots cover. So all strokes are equally thick at any size,
   and an edge is never softer than one pixel. Light adds up, but pixel values go roughly as its
   square root. */
typedef struct {
    float of[CHANNELS];
} light_t;

static light_t light_of(uint32_t colour) {
    light_t light;
    for (int i = 0; i < CHANNELS; i++) {
        float value = (float)(colour >> 8 * i & 0xFF);
        light.of[i] = value * value;
    }
    return light;
}

static uint32_t colour_of(light_t light) {
    uint32_t colour = 0;
    for (int i = 0; i < CHANNELS; i++) {
        colour |= (uint32_t)sqrtf(light.of[i] + 0.5F) << 8 * i;
    }
    return colour;
}

static void add_light(light_t *sum, light_t light, float share) {
    for (int i = 0; i < CHANNELS; i++) {
        sum->of[i] += light.of[i] * share;
    }
}

/* In one direction, `pixels` pixels span `dots` dots. */
typedef struct {
    int pixels, dots;
} scale_t;

static int first_dot(scale_t scale, int pixel) {
    return pixel * scale.dots / scale.pixels;
}

static int last_dot(scale_t scale, int pixel) {
    return ((pixel + 1) * scale.dots - 1) / scale.pixels;
}

/* How much of a pixel lies on a dot. */
static float share_of(scale_t scale, int pixel, int dot) {
    int overlap = SDL_min((pixel + 1) * scale.dots, (dot + 1) * scale.pixels) -
                  SDL_max(pixel * scale.dots, dot * scale.pixels);
    return (float)overlap / (float)scale.dots;
}

static uint32_t *row_of(const picture_t *picture, int y) {
    return (uint32_t *)picture->scaled->pixels + y * (picture->scaled->pitch / 4);
}

/* Mixes the scan lines that a row of pixels covers, and then the dots that each pixel covers. */
static void scale_row(const picture_t *picture, const light_t *lights, int y) {
    scale_t across = {picture->place.w, picture->display.width};
    scale_t down = {picture->place.h, picture->display.height};
    light_t mixed[WIDEST_DISPLAY] = {0};
    for (int line = first_dot(down, y); line <= last_dot(down, y); line++) {
        const uint8_t *dots = picture->dots + line * across.dots;
        float share = share_of(down, y, line);
        for (int dot = 0; dot < across.dots; dot++) {
            add_light(&mixed[dot], lights[dots[dot]], share);
        }
    }
    uint32_t *pixels = row_of(picture, y);
    for (int x = 0; x < across.pixels; x++) {
        light_t light = {0};
        for (int dot = first_dot(across, x); dot <= last_dot(across, x); dot++) {
            add_light(&light, mixed[dot], share_of(across, x, dot));
        }
        pixels[x] = colour_of(light);
    }
}

void picture_set(picture_t *picture, SDL_Rect place, phosphor_t phosphor) {
    SDL_FreeSurface(picture->scaled);
    picture->scaled =
        SDL_CreateRGBSurfaceWithFormat(0, place.w, place.h, 32, SDL_PIXELFORMAT_RGB888);
    picture->place = place;
    picture->phosphor = phosphor;
    picture->display = (nascom_display_t){0};
}

/* Takes the display's dots, and finds the rows of pixels that they change. */
static SDL_Rect take_dots(picture_t *picture, const nascom_t *machine, nascom_display_kind_t kind) {
    static uint8_t dots[NASCOM_MOST_DOTS];
    nascom_display_t display = nascom_describe_display(machine, kind);
    bool is_alike = display.width == picture->display.width &&
                    display.height == picture->display.height &&
                    display.has_colour == picture->display.has_colour;
    picture->display = display;
    nascom_draw_display(machine, kind, dots);

    scale_t up = {display.height, picture->place.h}; /* from scan lines to rows of pixels */
    SDL_Rect rows = {0};
    for (int line = 0; line < display.height; line++) {
        size_t at = (size_t)line * display.width;
        if (!is_alike || memcmp(picture->dots + at, dots + at, display.width) != 0) {
            memcpy(picture->dots + at, dots + at, display.width);
            int top = first_dot(up, line);
            SDL_UnionRect(
                &rows, &(SDL_Rect){0, top, picture->place.w, last_dot(up, line) + 1 - top}, &rows);
        }
    }
    return rows;
}

void picture_draw(picture_t *picture, const nascom_t *machine, nascom_display_kind_t kind,
                  SDL_Surface *surface, SDL_Rect *changed) {
    SDL_Rect rows = picture->scaled != NULL ? take_dots(picture, machine, kind) : (SDL_Rect){0};
    if (SDL_RectEmpty(&rows)) {
        return;
    }
    light_t lights[DOT_VALUES];
    for (int dot = 0; dot < DOT_VALUES; dot++) {
        lights[dot] = light_of(colour_of_dot(&picture->display, (uint8_t)dot, picture->phosphor.ink,
                                             picture->phosphor.paper));
    }
    scale_t down = {picture->place.h, picture->display.height};
    for (int y = rows.y; y < rows.y + rows.h; y++) {
        bool is_repeat = y > rows.y && first_dot(down, y - 1) == last_dot(down, y);
        if (is_repeat) {
            memcpy(row_of(picture, y), row_of(picture, y - 1), sizeof(uint32_t) * rows.w);
        } else {
            scale_row(picture, lights, y);
        }
    }
    SDL_Rect place = {picture->place.x, picture->place.y + rows.y, 0, 0};
    if (SDL_BlitSurface(picture->scaled, &rows, surface, &place) == 0) {
        SDL_UnionRect(changed, &place, changed);
    }
}
