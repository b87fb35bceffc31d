/* sound.h: the last few seconds of a recording, in the form that the demodulator wants: at one
   rate, without hum or hiss beyond the band of the tones, and analytic, so that each sample has a
   size and a phase. */
#ifndef NASCOM_CASSETTE_SOUND_H
#define NASCOM_CASSETTE_SOUND_H

#include "cassette/signal.h"

enum {
    SOUND_RATE = 16000,
    SOUND_SECONDS_KEPT = 6, /* a passage, and what is read around it */
    MAX_CHANNELS = 16,
};

/* Of a stereo recording, these may be asked for as if they were channels. */
enum {
    CHANNEL_SUM = MAX_CHANNELS,
    CHANNEL_DIFFERENCE
};

typedef struct sound sound_t;

sound_t *nascom_sound_create(uint32_t frames_per_second, unsigned channels);
void nascom_sound_destroy(sound_t *sound);

/* Takes at most a small fraction of a second, and returns how many frames that was. */
size_t nascom_sound_add(sound_t *sound, const float *frames, size_t count);

/* Brings out what is still inside the filter. */
void nascom_sound_flush(sound_t *sound);

unsigned nascom_sound_channels(const sound_t *sound);
double nascom_sound_seconds(const sound_t *sound);

/* Copies `count` samples from sample number `first`. What is not kept reads as silence. */
void nascom_sound_copy(const sound_t *sound, unsigned channel, int64_t first, size_t count,
                       phasor_t *samples);

/* clicks.c: mends all of `samples` but a margin at each end, which it needs for comparison. It
   takes up to an eighth of a second. */
void nascom_remove_clicks(float *samples, size_t count, uint32_t rate);
size_t nascom_click_margin(uint32_t rate);

/* The cubic through the four samples around `position`, which is at least 1. */
static inline phasor_t interpolate(const phasor_t *samples, double position) {
    int whole = (int)position;
    float t = (float)(position - whole);
    const phasor_t *at = &samples[whole];
    float outer = t * (t - 1) * (1.0F / 6);
    float inner = (t + 1) * (t - 2) * 0.5F;
    return plus(plus(scaled(at[-1], outer * (2 - t)), scaled(at[0], inner * (t - 1))),
                plus(scaled(at[1], inner * -t), scaled(at[2], outer * (t + 1))));
}

#endif
