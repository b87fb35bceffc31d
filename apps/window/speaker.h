/* speaker.h: the player's sound, through SDL. The device is opened only when there is some. */
#ifndef APPS_SPEAKER_H
#define APPS_SPEAKER_H

#include "player/player.h"

#include <SDL.h>

enum {
    SAMPLE_RATE = 48000
};

/* Start with all fields zero. */
typedef struct {
    SDL_AudioDeviceID device;
    bool was_tried;
} speaker_t;

void speaker_play(speaker_t *speaker, player_t *player);
void speaker_close(speaker_t *speaker);

#endif
