/* dead_keys.h: starts SDL's video so that a dead key loses nothing. */
#ifndef APPS_DEAD_KEYS_H
#define APPS_DEAD_KEYS_H

#include <stdbool.h>

/* SDL_Init(SDL_INIT_VIDEO). Returns whether that worked. */
bool init_video_with_dead_keys(void);

#endif
