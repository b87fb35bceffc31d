/* canvas.h: the pixels that the window is drawn on, one for each of the display's own.

   On a dense display a window's size is in points, of several pixels each, and before SDL 2.28 so
   is its surface. There the drawing goes through a renderer, which has the real size. X has no
   points, and takes changed cells as they are, where a renderer would send it the whole window. */
#ifndef APPS_WINDOW_CANVAS_H
#define APPS_WINDOW_CANVAS_H

#include <SDL.h>
#include <stdbool.h>

typedef struct {
    SDL_Window *window;
    SDL_Renderer *renderer; /* NULL if the window's own surface is drawn on */
    SDL_Texture *texture;
    SDL_Surface *surface;
} canvas_t;

void canvas_open(canvas_t *canvas, SDL_Window *window);

/* What to draw on, which is blank after a change of size; or NULL. */
SDL_Surface *canvas_surface(canvas_t *canvas);

void canvas_show(canvas_t *canvas, const SDL_Rect *changed);

#endif
