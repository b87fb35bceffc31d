/* demodulator.h: the tone demodulator. It asks only which of the two tones is the stronger, and
   nothing of their phase. So it is quick, and reads sound whose tones are not locked to its bits.

   It works on a whole stretch at once, so it needs no time to lock on. speed.c follows the speed
   and lays out *ticks*, eight to a bit; strengths.c measures the two tones at each tick; framing.c
   finds the likeliest run of UART frames in them. */
#ifndef NASCOM_CASSETTE_DEMODULATOR_H
#define NASCOM_CASSETTE_DEMODULATOR_H

#include "cassette/bits.h"
#include "cassette/sound.h"

enum {
    USUAL_PAUSE_COST = 5,
    HABITUAL_PAUSE_COST = 1 /* where most frames have one */
};

typedef struct {
    nascom_signal_t signal;
    unsigned channel;
    float speed;
    float treble;     /* the gain of the mark tone over the space tone */
    float pause_cost; /* of a pause that is not a second stop bit; a clear bit is worth 8 */
} settings_t;

#define LOWEST_SPEED 0.7F
#define HIGHEST_SPEED 1.35F

static inline settings_t plain_settings(nascom_signal_t signal, unsigned channel) {
    return (settings_t){signal, channel, .speed = 1, .treble = 1, .pause_cost = USUAL_PAUSE_COST};
}

enum {
    MAX_SPAN_SECONDS = 5,
    TICKS_PER_BIT = 8,
    STEADINESS = 12, /* the bits on either side over which the clock is taken to be even */
    MAX_TICKS = MAX_BITS * (TICKS_PER_BIT - 1),
    EXCERPT_GUARD = 96, /* samples at each end, so that any bit can be read a little out of place */
};

/* The tones in one bit's length of sound. */
typedef struct {
    float mark, space;
    float noise; /* the power, in the same bandwidth, of what neither explains */
} tones_t;

typedef struct {
    double time;     /* of its start, in ticks */
    double sighting; /* where it seems to be, taken alone... */
    float weight;    /* ...and how much that counts */
    float margin;    /* above 0 for a 1; about as large as `amplitude` */
    float amplitude;
    float level; /* the amplitude of its neighbourhood */
    float noise;
    uint8_t role;
    bool in_step; /* it follows the bit before with no gap */
} tone_bit_t;

/* What single steps keep while they work. */
typedef struct {
    phasor_t mark, space;
    float power;
} tone_sums_t;

typedef struct {
    float margin;
    float best[ROLE_COUNT]; /* of the paths that have a bit of each role starting here */
} path_scores_t;

/* Room to work in. It holds the last demodulation, and nothing older. */
typedef struct {
    const signal_t *signal;
    settings_t settings;
    int64_t first_sample; /* of the excerpt, in the recording */
    size_t sample_count, tick_count, bit_count;
    phasor_t plain[MAX_SPAN_SECONDS * SOUND_RATE + 2 * EXCERPT_GUARD];
    phasor_t tilted[MAX_SPAN_SECONDS * SOUND_RATE + 2 * EXCERPT_GUARD];
    double ticks[MAX_TICKS + 1]; /* where each starts in the excerpt */
    tones_t tones[MAX_TICKS];    /* of the bit that starts at each tick */
    tone_bit_t bits[MAX_BITS];
    union {
        tone_sums_t sums[MAX_TICKS];
        path_scores_t paths[MAX_TICKS];
        float peaks[MAX_TICKS];
    } scratch;
} demodulator_t;

void nascom_demodulate(demodulator_t *work, const sound_t *sound, time_span_t span,
                       const settings_t *settings, bits_t *bits);

/* The settings of the last demodulation, with the speed and treble that its bytes suggest. */
settings_t nascom_adapt_settings(const demodulator_t *work, const heard_bytes_t *bytes);

/* The treble that would make the two tones equally strong, judged without reading any bits. */
float nascom_guess_treble(demodulator_t *work, const sound_t *sound, time_span_t span,
                          const settings_t *settings);

static inline double frame_seconds(const settings_t *settings) {
    return FRAME_BITS / (nascom_signal(settings->signal)->baud * settings->speed);
}

/* ---- The steps, in order ---- */

void nascom_lay_out_ticks(demodulator_t *work);
void nascom_measure_tones(demodulator_t *work);
void nascom_find_frames(demodulator_t *work, double anchor_tick);

/* Sets each bit's time from the sightings around it, and its level from the amplitudes. */
void nascom_smooth_times(demodulator_t *work);
void nascom_smooth_levels(demodulator_t *work);

/* Of a mark, after as_two_tones. */
static inline int tone_cycles(const signal_t *signal) {
    return signal->mark_cycles > 1 ? signal->mark_cycles : 2;
}

static inline phasor_t tone_sample(const demodulator_t *work, double position) {
    return as_two_tones(work->signal, interpolate(work->tilted, position));
}

/* Where a time in ticks is in the excerpt. */
static inline double position_of(const demodulator_t *work, double tick) {
    const double *start = &work->ticks[(int)tick];
    return start[0] + (tick - (int)tick) * (start[1] - start[0]);
}

#endif
