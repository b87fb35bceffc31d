#include "sound.h"

#include <string.h>

enum {
    AMPLITUDE = 9000, /* for each of the three bits, so their sum with the bell cannot overflow */
    BELL_T_STATES = 500000,
    BELL_HALF_CYCLE = 2500, /* 800 Hz */
    /* Gaps between notes are kept as samples, to keep the rhythm. A longer silence is not. */
    MOST_QUIET_SAMPLES = 12000,
};

static const double SETTLING_RATE = 0.003; /* a high-pass filter at about 20 Hz */

static int level_of(const sound_t *sound) {
    return sound->port_0_level + sound->pio_level;
}

void sound_restart(sound_t *sound, double sample_length, uint64_t clock) {
    sound->sample_length = sample_length;
    sound->clock = clock;
    sound->filled = sound->area = sound->bell_left = 0;
    sound->rest = level_of(sound);
    sound->quiet_samples = MOST_QUIET_SAMPLES;
}

static void add_sample(sound_t *sound, double level) {
    if (sound->bell_left > 0) {
        level += (int)sound->bell_left / BELL_HALF_CYCLE % 2 ? 0.5 : -0.5;
        sound->bell_left -= sound->sample_length;
        sound->quiet_samples = 0;
    }
    sound->rest += (level - sound->rest) * SETTLING_RATE;
    if (sound->count < SOUND_CAPACITY) {
        sound->samples[sound->count++] = (int16_t)((level - sound->rest) * AMPLITUDE);
    }
    sound->quiet_samples++;
}

/* Each sample is the mean level over its span, which keeps high notes from aliasing badly. */
void sound_advance(sound_t *sound, uint64_t clock) {
    double left = clock > sound->clock ? (double)(clock - sound->clock) : 0;
    sound->clock = clock;
    while (sound->sample_length > 0 && sound->quiet_samples < MOST_QUIET_SAMPLES) {
        double room = sound->sample_length - sound->filled;
        if (left < room) {
            sound->filled += left;
            sound->area += level_of(sound) * left;
            return;
        }
        add_sample(sound, (sound->area + level_of(sound) * room) / sound->sample_length);
        sound->filled = sound->area = 0;
        left -= room;
    }
}

void sound_write_port(sound_t *sound, uint8_t latch, uint64_t clock) {
    int level = (latch >> 2 & 1) + (latch >> 5 & 1);
    if (level != sound->port_0_level) {
        sound_advance(sound, clock);
        sound->port_0_level = level;
        sound->quiet_samples = 0;
    }
}

void sound_take(sound_t *sound, nascom_sound_t what, uint64_t clock) {
    sound_advance(sound, clock);
    if (what == NASCOM_SOUND_BELL) {
        sound->bell_left = BELL_T_STATES;
    } else {
        sound->pio_level = what == NASCOM_SOUND_PIO_HIGH;
    }
    sound->quiet_samples = 0;
}

size_t sound_read(sound_t *sound, int16_t *samples, size_t capacity) {
    size_t count = sound->count < capacity ? sound->count : capacity;
    memcpy(samples, sound->samples, count * sizeof *samples);
    sound->count -= count;
    memmove(sound->samples, sound->samples + count, sound->count * sizeof *samples);
    return count;
}
