#include "window/canvas.h"

#include <string.h>

enum {
    PIXEL_BYTES = 4
};

/* Whoever names a renderer in SDL_RENDER_DRIVER gets it under X too. */
void canvas_open(canvas_t *canvas, SDL_Window *window) {
    *canvas = (canvas_t){.window = window};
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0) {
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
        if (SDL_GetHint(SDL_HINT_RENDER_DRIVER) == NULL) {
            return;
        }
    }
    canvas->renderer = SDL_CreateRenderer(window, -1, 0);
}

SDL_Surface *canvas_surface(canvas_t *canvas) {
    int width, height;
    if (canvas->renderer == NULL) {
        return SDL_GetWindowSurface(canvas->window);
    }
    if (SDL_GetRendererOutputSize(canvas->renderer, &width, &height) != 0) {
        return NULL;
    }
    if (canvas->surface == NULL || canvas->surface->w != width || canvas->surface->h != height) {
        SDL_FreeSurface(canvas->surface);
        if (canvas->texture != NULL) {
            SDL_DestroyTexture(canvas->texture);
        }
        canvas->surface = SDL_CreateRGBSurfaceWithFormat(0, width, height, 8 * PIXEL_BYTES,
                                                         SDL_PIXELFORMAT_RGB888);
        canvas->texture = SDL_CreateTexture(canvas->renderer, SDL_PIXELFORMAT_RGB888,
                                            SDL_TEXTUREACCESS_STREAMING, width, height);
    }
    return canvas->surface;
}

void canvas_show(canvas_t *canvas, const SDL_Rect *changed) {
    if (canvas->renderer == NULL) {
        SDL_UpdateWindowSurfaceRects(canvas->window, changed, 1);
        return;
    }
    const SDL_Surface *surface = canvas->surface;
    const uint8_t *row = (const uint8_t *)surface->pixels + changed->y * surface->pitch;
    SDL_UpdateTexture(canvas->texture, changed, row + changed->x * PIXEL_BYTES, surface->pitch);
    SDL_RenderCopy(canvas->renderer, canvas->texture, NULL, NULL);
    SDL_RenderPresent(canvas->renderer);
}
