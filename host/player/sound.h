/* sound.h: a loudspeaker on bits 2 and 5 of port 0, the two that are spare, and on bit 0 of the
   PIO. It also sounds the bell. */
#ifndef NASCOM_PLAYER_SOUND_H
#define NASCOM_PLAYER_SOUND_H

#include "nascom.h"

enum {
    SOUND_CAPACITY = 16384
};

typedef struct {
    double sample_length;        /* in T-states; 0 while muted */
    uint64_t clock;              /* up to which sound has been made */
    int port_0_level, pio_level; /* how many of their bits are high */
    double bell_left;            /* in T-states */

    double filled, area; /* of the sample being made: its T-states so far, and level times those */
    double rest;         /* where the cone settles: a steady level makes no sound */
    size_t quiet_samples;

    int16_t samples[SOUND_CAPACITY];
    size_t count;
} sound_t;

/* Goes on from `clock` with samples of this many T-states, or with none if that is 0. */
void sound_restart(sound_t *sound, double sample_length, uint64_t clock);

void sound_write_port(sound_t *sound, uint8_t latch, uint64_t clock);
void sound_take(sound_t *sound, nascom_sound_t what, uint64_t clock);
void sound_advance(sound_t *sound, uint64_t clock);
size_t sound_read(sound_t *sound, int16_t *samples, size_t capacity);

#endif
