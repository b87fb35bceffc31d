/* worn_tape.h: a simulated deck and tape, which shares no code with the modulator. */
#ifndef NASCOM_WORN_TAPE_H
#define NASCOM_WORN_TAPE_H

#include "test.h"

#include "nascom.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TURN 6.283185307179586

/* Zero means none, or the usual. */
typedef struct {
    const char *name;
    nascom_signal_t signal;
    bool inverted;
    bool square;
    double extra_stop_bits;
    double speed_error;
    double wow;      /* peak speed error at 0.7 Hz; half as much again at 11 Hz */
    double flutter;  /* peak speed error at 60 Hz */
    double cutoff;   /* of a two-pole low-pass, in Hz */
    double all_pass; /* the frequency, in Hz, that is turned by a quarter of a cycle */
    double noise;    /* RMS for each 1200 Hz of bandwidth; a tone's RMS is 0.7 */
    double hum;
    double whistle;   /* at 3300 Hz */
    double dip_level; /* for 30 ms in every 0.9 s */
    double clicks;    /* a second */
} wear_t;

typedef struct {
    unsigned rate;
    uint64_t seed;
    size_t count;
    float *samples;
} track_t;

static inline double uniform(uint64_t *seed) {
    return (next_random(seed) + 0.5) / 4294967296.0;
}

static inline double gaussian(uint64_t *seed) {
    double radius = sqrt(-2 * log(uniform(seed)));
    return radius * cos(TURN * uniform(seed));
}

static inline double hiss(track_t *track, double noise) {
    return noise * sqrt(track->rate / 2400.0) * gaussian(&track->seed);
}

static inline double tone(double height, double pitch, double time) {
    return height != 0 ? height * sin(TURN * pitch * time) : 0;
}

static inline void add_sample(track_t *track, double value) {
    if ((track->count & (track->count - 1)) == 0) {
        float *grown = realloc(track->samples, (2 * track->count + 1) * sizeof(float));
        if (grown == NULL) {
            abort();
        }
        track->samples = grown;
    }
    track->samples[track->count++] = (float)(0.1 * value);
}

static inline void record_hiss(track_t *track, double seconds, double noise) {
    for (int i = 0; i < seconds * track->rate; i++) {
        add_sample(track, hiss(track, noise));
    }
}

/* The bytes, with half a second of steady tone on each side. */
static inline void record(track_t *track, const wear_t *wear, const uint8_t *bytes, size_t size) {
    static const double bauds[] = {1200, 300, 2400, 1953.125 / 8, 1953.125 / 4};
    bool keyed = wear->signal >= NASCOM_SIGNAL_NASCOM_1;
    double baud = bauds[wear->signal];
    double mark_cycles = (keyed ? 1953.125 : 2400) / baud;
    double frame = 10 + wear->extra_stop_bits;
    double lead = floor(baud / 2);
    double smoothing = wear->cutoff > 0 ? 1 - exp(-TURN * wear->cutoff / track->rate) : 1;
    double turning = tan(TURN / 2 * wear->all_pass / track->rate);
    double low[2] = {0};
    double delayed = 0;
    double click = 0;
    double space_bits = 0; /* wholly past */
    double last_bit = -1;
    bool was_mark = true;
    for (double position = -lead; position < (double)size * frame + lead;) {
        double time = (double)track->count / track->rate;
        double within = position < 0 ? frame : fmod(position, frame);
        size_t index = position < 0 ? size : (size_t)(position / frame);
        bool mark =
            index >= size || within >= 9 || (within >= 1 && bytes[index] >> ((int)within - 1) & 1);
        if (floor(within) != last_bit) {
            space_bits += !was_mark;
            last_bit = floor(within);
            was_mark = mark;
        }
        double slowed = space_bits + (mark ? 0 : within - floor(within));
        double value = keyed && !mark ? 0 : sin(TURN * mark_cycles * (position - slowed / 2));
        value = wear->square ? tanh(8 * value) : value;
        low[0] += smoothing * (value - low[0]);
        low[1] += smoothing * (low[0] - low[1]);
        value = low[1];
        if (wear->all_pass > 0) {
            double gain = (turning - 1) / (turning + 1);
            double turned = gain * value + delayed;
            delayed = value - gain * turned;
            value = turned;
        }
        value *= wear->dip_level > 0 && fmod(time, 0.9) > 0.87 ? wear->dip_level : 1;
        click *= exp(-4000.0 / track->rate);
        if (uniform(&track->seed) < wear->clicks / track->rate) {
            click = 2 * gaussian(&track->seed);
        }
        value += hiss(track, wear->noise) + click + tone(wear->hum, 50, time);
        value += tone(wear->whistle, 3300, time);
        add_sample(track, wear->inverted ? -value : value);
        double wow = tone(wear->wow, 0.7, time) + tone(wear->wow / 2, 11, time) +
                     tone(wear->flutter, 60, time);
        position += baud / track->rate * (1 + wear->speed_error) * (1 + wow);
    }
}

enum {
    TAPE_LEADER = 32,
    BLOCK_BYTES = 4 + 5 + 256 + 1,
    BLOCK_PITCH = 1 + BLOCK_BYTES + 10,
};

static inline uint8_t *block_in(uint8_t *tape, size_t index) {
    return tape + TAPE_LEADER + index * BLOCK_PITCH + 1;
}

static inline void sum_block(uint8_t *block) {
    block[8] = (uint8_t)(block[4] + block[5] + block[6] + block[7]);
    block[BLOCK_BYTES - 1] = 0;
    for (int i = 9; i < BLOCK_BYTES - 1; i++) {
        block[BLOCK_BYTES - 1] += block[i];
    }
}

/* What CSAVE writes, with random data in which some bytes come in long runs. Returns its size. */
static inline size_t make_tape(uint8_t *tape, size_t blocks, uint64_t *seed) {
    size_t size = TAPE_LEADER + blocks * BLOCK_PITCH;
    memset(tape, 0, size);
    memset(tape, 0xD3, 3);
    tape[3] = 'A';
    for (size_t n = 0; n < blocks; n++) {
        uint8_t *block = block_in(tape, n);
        memset(block, 0xFF, 4);
        block[5] = (uint8_t)(0x10 + n);
        block[7] = (uint8_t)(blocks - 1 - n);
        for (int i = 9, run = 0; i < BLOCK_BYTES - 1; i++) {
            block[i] = run-- > 0 ? block[i - 1] : (uint8_t)next_random(seed);
            run = next_random(seed) % 256 == 0 ? 60 : run;
        }
        sum_block(block);
    }
    return size;
}

static inline bool decode_track(const track_t *track, nascom_recording_t *recording) {
    nascom_decoder_t *decoder = nascom_decoder_create(track->rate, 1, NULL);
    nascom_decoder_feed(decoder, track->samples, track->count);
    *recording = (nascom_recording_t){0};
    bool heard = nascom_decoder_finish(decoder, recording, NULL);
    nascom_decoder_destroy(decoder);
    return heard;
}

/* ---- For tests ---- */

enum {
    RATE = 11025,
    TAPE_ROOM = TAPE_LEADER + 8 * BLOCK_PITCH,
};

/* Decodes and frees the track. */
static inline nascom_recording_t play(track_t *track) {
    nascom_recording_t recording;
    assert_true(decode_track(track, &recording));
    free(track->samples);
    return recording;
}

static inline void assert_bytes(const nascom_recording_t *recording, const uint8_t *bytes,
                                size_t size) {
    assert_int_equal(recording->size, size);
    assert_memory_equal(recording->bytes, bytes, size);
}

/* `healths` has a letter for each block: Good, Repaired or Bad. */
static inline void assert_healths(const nascom_recording_t *recording, const char *healths) {
    char letters[32] = {0};
    for (size_t i = 0; i < recording->block_count && i + 1 < sizeof letters; i++) {
        letters[i] = "GRB"[recording->blocks[i].health];
    }
    assert_string_equal(letters, healths);
}

/* The time of a byte that `record` put on an empty track at 1200 baud. */
static inline double time_of(size_t offset) {
    return 0.5 + (double)offset / 120;
}

static inline double time_in_block(size_t block, size_t place) {
    return time_of(TAPE_LEADER + block * BLOCK_PITCH + 1 + place);
}

static inline void wipe(track_t *track, double start, double seconds) {
    for (size_t i = (size_t)(start * track->rate); i < (size_t)((start + seconds) * track->rate);
         i++) {
        track->samples[i] = (float)(0.1 * hiss(track, 0.02));
    }
}

#endif
