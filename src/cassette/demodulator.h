/* demodulator.h: from a stretch of sound to bytes, each bit with its odds of being right.

   It works on the whole stretch at once, so it needs no time to lock on, and what follows a flaw
   helps as much as what went before. speed.c follows the speed; tones.c measures the two tones;
   framing.c finds the likeliest run of UART frames in them; waveform.c, if asked, learns what each
   bit looks like on this tape and decides again; grading.c says how sure the result is. None of
   them knows of checksums. */
#ifndef NASCOM_CASSETTE_DEMODULATOR_H
#define NASCOM_CASSETTE_DEMODULATOR_H

#include "cassette/sound.h"

typedef enum {
    METHOD_TONES,    /* which tone is stronger; asks nothing of their phase */
    METHOD_COHERENT, /* uses the phase too: better in noise, and where bits smear together */
    METHOD_COHERENT_EQUALISED, /* the same after `treble`, for noise as dull as the signal */
    METHOD_LIMITED,            /* by the phase alone, for sudden dips in level */
} method_t;

enum {
    USUAL_PAUSE_COST = 5,
    HABITUAL_PAUSE_COST = 1 /* where most frames have one */
};

typedef struct {
    nascom_signal_t signal;
    unsigned channel;
    method_t method;
    float speed;
    float treble;     /* the gain of the mark tone over the space tone */
    int steadiness;   /* the bits on either side over which the clock is taken to be even */
    float pause_cost; /* of a pause that is not a second stop bit; a clear bit is worth 8 */
} settings_t;

/* In seconds. If `anchor` is not 0, a frame is known to start there. */
typedef struct {
    double start, end, anchor;
} time_span_t;

enum {
    ODDS_SCALE = 4 /* what log odds are multiplied by, to keep them in a byte */
};

/* An eye is the mean of the bits' margins over their spread. Noise has about 1.5. */
#define EYE_OF_SIGNAL 2.7F
#define EYE_BEYOND_DOUBT 5.5F

typedef struct {
    double time;
    settings_t settings;
    float speed; /* as measured here */
    float merit;
    float eye;
    int8_t odds[8]; /* for each bit, the log of the odds that it is 1 */
    uint8_t value;
    bool real; /* it was recorded, rather than made out of noise */
} heard_byte_t;

enum {
    MAX_SPAN_SECONDS = 17,
    TICKS_PER_BIT = 8,
    MAX_BITS = 12000,
    MAX_TICKS = MAX_BITS * (TICKS_PER_BIT - 1),
    MAX_READING = MAX_BITS / FRAME_BITS,
    EXCERPT_GUARD = 96, /* samples at each end, so that any bit can be read a little out of place */
};

typedef struct {
    settings_t settings;
    settings_t adapted; /* with the speed and the treble that the bytes suggest */
    float merit;        /* compares readings of one span, whatever their settings */
    size_t count;
    heard_byte_t bytes[MAX_READING];
} demodulation_t;

/* The tones in one bit's length of sound. */
typedef struct {
    float mark, space;
    float noise; /* the power, in the same bandwidth, of what neither explains */
} tones_t;

enum {
    ROLE_START = 0,
    ROLE_STOP = FRAME_BITS - 1,
    ROLE_SECOND_STOP,
    ROLE_IDLE
};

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
} bit_t;

/* What single steps keep while they work. */
typedef struct {
    phasor_t mark, space;
    float power;
} tone_sums_t;

typedef struct {
    float margin;
    float best[ROLE_IDLE + 1]; /* of the paths that have a bit of each role starting here */
} path_scores_t;

enum {
    SHAPE_SAMPLES = 4,
    SHAPE_STATES = 16
};

typedef struct {
    phasor_t samples[SHAPE_SAMPLES];
    float fits[SHAPE_STATES];    /* with the template of each context */
    float forward[SHAPE_STATES]; /* the best score of a path into each state */
    float trust;                 /* how much it counts in learning */
    float sign;
    uint8_t context;
} bit_shape_t;

typedef struct {
    const bit_t *bits;
    float mean, mean_square, least; /* of the margins, signed so that agreement is positive */
    bool misplaced;                 /* a bit that should be a start or stop bit is not */
    bool clear;
} uart_frame_t;

/* Room to work in. Nothing in it lasts from one reading to the next. */
typedef struct {
    const signal_t *signal;
    settings_t settings;
    int64_t first_sample; /* of the excerpt, in the recording */
    size_t sample_count, tick_count, bit_count;
    phasor_t plain[MAX_SPAN_SECONDS * SOUND_RATE + 2 * EXCERPT_GUARD];
    phasor_t equalised[MAX_SPAN_SECONDS * SOUND_RATE + 2 * EXCERPT_GUARD];
    double ticks[MAX_TICKS + 1]; /* where each starts in the excerpt */
    tones_t tones[MAX_TICKS];    /* of the bit that starts at each tick */
    bit_t bits[MAX_BITS];
    union {
        tone_sums_t sums[MAX_TICKS];
        path_scores_t paths[MAX_TICKS];
        bit_shape_t shapes[MAX_BITS];
        uart_frame_t frames[MAX_READING];
        float peaks[MAX_TICKS];
    } scratch;
} demodulator_t;

void nascom_demodulate(demodulator_t *demodulator, const sound_t *sound, time_span_t span,
                       const settings_t *settings, demodulation_t *reading);

/* The treble that would make the two tones equally strong, judged without reading any bits. */
float nascom_guess_treble(demodulator_t *demodulator, const sound_t *sound, time_span_t span,
                          const settings_t *settings);

static inline double frame_seconds(const settings_t *settings) {
    return FRAME_BITS / (nascom_signal(settings->signal)->baud * settings->speed);
}

/* ---- The steps, in order ---- */

void nascom_lay_out_ticks(demodulator_t *work);
void nascom_measure_tones(demodulator_t *work);
void nascom_find_frames(demodulator_t *work, double anchor_tick);
void nascom_match_waveforms(demodulator_t *work);
void nascom_grade_bytes(demodulator_t *work, demodulation_t *reading);

/* Sets each bit's time from the sightings around it, and its level from the amplitudes. */
void nascom_smooth_times(demodulator_t *work);
void nascom_smooth_levels(demodulator_t *work);

/* At 2400 baud, half a cycle of one tone and a whole one of the other are too alike to tell apart.
   With the phase doubled they are the one and two cycles of 1200 baud. */
static inline int tone_cycles(const signal_t *signal) {
    return signal->mark_cycles > 1 ? signal->mark_cycles : 2;
}

static inline phasor_t tone_sample(const demodulator_t *work, double position) {
    phasor_t sample = interpolate(work->equalised, position);
    if (work->signal->mark_cycles > 1) {
        return sample;
    }
    return scaled(times(sample, sample), 1 / sqrtf(power_of(sample) + 1e-14F));
}

/* Where a time in ticks is in the excerpt. */
static inline double position_of(const demodulator_t *work, double tick) {
    const double *start = &work->ticks[(int)tick];
    return start[0] + (tick - (int)tick) * (start[1] - start[0]);
}

/* Framing fixes all but the data bits. */
static inline bool is_one(const bit_t *bit) {
    return bit->role != ROLE_START && (bit->role >= ROLE_STOP || bit->margin > 0);
}

#endif
