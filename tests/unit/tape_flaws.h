/* tape_flaws.h: brief damage to a simulated tape, of the kinds that can turn a bit over and leave
   little sign of it. Two such bits may cancel in a checksum. */
#ifndef NASCOM_TAPE_FLAWS_H
#define NASCOM_TAPE_FLAWS_H

#include "worn_tape.h"

#define TONE_HEIGHT 0.1 /* in a track's samples */

typedef enum {
    FLAW_TICK,
    FLAW_MUTE,
    FLAW_TREBLE_DROPOUT,
    FLAW_TONE_BURST,
    FLAW_SPLICE,
    FLAW_DROPOUT_OVER_CROSSTALK,
    FLAW_KINDS
} flaw_t;

static inline const char *flaw_name(flaw_t flaw) {
    static const char *const names[] = {"ticks",       "mutes",   "treble dropouts",
                                        "tone bursts", "splices", "dropouts over crosstalk"};
    return names[flaw];
}

/* As likely to be in any octave of the range as in any other. */
static inline double between(double least, double most, uint64_t *seed) {
    return least * pow(most / least, uniform(seed));
}

/* Some samples of a track. */
typedef struct {
    track_t *track;
    float *samples;
    size_t count;
} stretch_t;

static inline stretch_t stretch_at(track_t *track, double start, double seconds) {
    size_t first = (size_t)(start * track->rate);
    size_t count = (size_t)(seconds * track->rate) + 1;
    return (stretch_t){track, track->samples + first,
                       count < track->count - first ? count : track->count - first};
}

static inline void add_tick(stretch_t stretch) {
    uint64_t *seed = &stretch.track->seed;
    double height = TONE_HEIGHT * between(1, 20, seed) * (next_random(seed) % 2 == 0 ? 1 : -1);
    double decay = exp(-1 / (between(5e-5, 1e-3, seed) * stretch.track->rate));
    double ringing = next_random(seed) % 2 == 0 ? 0 : between(800, 4000, seed);
    for (size_t i = 0; i < stretch.count; i++) {
        stretch.samples[i] +=
            (float)(height * cos(TURN * ringing * (double)i / stretch.track->rate));
        height *= decay;
    }
}

static inline void mute(stretch_t stretch) {
    double left = between(0.001, 0.3, &stretch.track->seed);
    for (size_t i = 0; i < stretch.count; i++) {
        stretch.samples[i] *= (float)left;
    }
}

/* The tape lifts from the head, which loses the higher tone first. */
static inline void lose_treble(stretch_t stretch) {
    double cutoff = between(300, 1500, &stretch.track->seed);
    double smoothing = 1 - exp(-TURN * cutoff / stretch.track->rate);
    double low[2] = {0};
    for (size_t i = 0; i < stretch.count; i++) {
        low[0] += smoothing * (stretch.samples[i] - low[0]);
        low[1] += smoothing * (low[0] - low[1]);
        stretch.samples[i] = (float)low[1];
    }
}

static inline void add_tone_burst(stretch_t stretch) {
    uint64_t *seed = &stretch.track->seed;
    const double pitches[] = {1200, 2400, between(600, 4000, seed)};
    double turns = pitches[next_random(seed) % COUNT_OF(pitches)] / stretch.track->rate;
    double height = TONE_HEIGHT * between(0.7, 5, seed);
    double phase = uniform(seed);
    for (size_t i = 0; i < stretch.count; i++) {
        stretch.samples[i] += (float)(height * sin(TURN * (phase + turns * (double)i)));
    }
}

static inline void cut_out(stretch_t stretch) {
    track_t *track = stretch.track;
    track->count -= stretch.count;
    memmove(stretch.samples, stretch.samples + stretch.count,
            (track->count - (size_t)(stretch.samples - track->samples)) * sizeof(float));
}

/* What is left is a faint but perfect signal of other data, here taken from earlier on the tape. */
static inline void leave_crosstalk(stretch_t stretch) {
    uint64_t *seed = &stretch.track->seed;
    size_t earlier = (size_t)(between(0.05, 0.45, seed) * stretch.track->rate);
    double level = between(0.03, 0.4, seed);
    for (size_t i = 0; i < stretch.count; i++) {
        stretch.samples[i] = (float)(level * (stretch.samples - earlier)[i]);
    }
}

/* The stretch is at least half a second in. A splice moves all that follows it, so several flaws
   are made from the last to the first. */
static inline void spoil(stretch_t stretch, flaw_t flaw) {
    static void (*const spoilers[])(stretch_t) = {
        [FLAW_TICK] = add_tick,
        [FLAW_MUTE] = mute,
        [FLAW_TREBLE_DROPOUT] = lose_treble,
        [FLAW_TONE_BURST] = add_tone_burst,
        [FLAW_SPLICE] = cut_out,
        [FLAW_DROPOUT_OVER_CROSSTALK] = leave_crosstalk,
    };
    spoilers[flaw](stretch);
}

static inline void add_flaw(track_t *track, flaw_t flaw, double start, double bit_seconds) {
    double bits = flaw == FLAW_TICK     ? 8
                  : flaw == FLAW_SPLICE ? between(0.3, 150, &track->seed)
                                        : between(0.4, 30, &track->seed);
    spoil(stretch_at(track, start, bits * bit_seconds), flaw);
}

enum {
    FLAWED_BLOCKS = 8, /* on a tape */
    MOST_FLAWS = 3,    /* in a block */
};

typedef struct {
    size_t right, wrong; /* blocks whose sums hold */
} score_t;

/* Reads the bytes as a Nascom would, with no help from the decoder's list of blocks. */
static inline score_t score_blocks(const nascom_recording_t *recording, uint8_t *tape,
                                   size_t block_count) {
    score_t score = {0};
    for (size_t at = 0; at + 9 < recording->size; at++) {
        const uint8_t *block = recording->bytes + at;
        size_t size = 9 + (uint8_t)(block[6] - 1) + 2;
        if (memcmp(block, "\xFF\xFF\xFF\xFF", 4) != 0 || at + size > recording->size ||
            (uint8_t)(block[4] + block[5] + block[6] + block[7]) != block[8]) {
            continue;
        }
        uint8_t sum = 0;
        for (size_t i = 9; i + 1 < size; i++) {
            sum += block[i];
        }
        if (sum == block[size - 1]) {
            const uint8_t *recorded = block_in(tape, block_count - 1 - block[7] % block_count);
            ++*(memcmp(block, recorded, size) == 0 ? &score.right : &score.wrong);
            at += size - 1;
        }
    }
    return score;
}

/* Makes a tape that has one kind of flaw in every block, and decodes it. All else about the tape
   comes from the seed. One tape in four has its program saved twice. */
static inline score_t play_flawed_tape(flaw_t flaw, uint64_t seed) {
    static const struct {
        nascom_signal_t signal;
        double baud;
    } signals[] = {{NASCOM_SIGNAL_300_BAUD, 300},
                   {NASCOM_SIGNAL_2400_BAUD, 2400},
                   {NASCOM_SIGNAL_1200_BAUD, 1200}};
    track_t track = {.seed = seed};
    track.rate = next_random(&track.seed) % 4 == 0 ? 22050 : 11025;
    size_t choice = next_random(&track.seed) % 64;
    choice = choice == 0 ? 0 : choice < 8 ? 1 : 2;
    size_t copies = next_random(&track.seed) % 4 == 0 ? 2 : 1;
    wear_t wear = {.signal = signals[choice].signal};
    wear.noise = between(0.002, 0.1, &track.seed);
    wear.speed_error = 0.08 * (uniform(&track.seed) - 0.5);
    wear.wow = between(0.0005, 0.01, &track.seed);

    uint8_t tape[2 * TAPE_LEADER + FLAWED_BLOCKS * BLOCK_PITCH];
    size_t blocks = FLAWED_BLOCKS / copies;
    size_t size = make_tape(tape, blocks, &track.seed);
    memcpy(tape + size, tape, (copies - 1) * size);
    record(&track, &wear, tape, copies * size);

    double bit_seconds = 1 / (signals[choice].baud * (1 + wear.speed_error));
    for (size_t block = FLAWED_BLOCKS; block-- > 0;) {
        size_t first = block / blocks * size + (size_t)(block_in(tape, block % blocks) - tape);
        double place = BLOCK_BYTES;
        for (size_t left = 1 + next_random(&track.seed) % MOST_FLAWS; left > 0; left--) {
            place *= pow(uniform(&track.seed), 1.0 / (double)left); /* the last of those left */
            add_flaw(&track, flaw,
                     (signals[choice].baud / 2 + 10 * ((double)first + place)) * bit_seconds,
                     bit_seconds);
        }
    }
    nascom_recording_t recording;
    decode_track(&track, &recording);
    score_t score = score_blocks(&recording, tape, blocks);
    nascom_free_recording(&recording);
    free(track.samples);
    return score;
}

#endif
