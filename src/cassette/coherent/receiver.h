/* receiver.h: the coherent demodulator, for sound that the tone demodulator leaves in doubt.

   A Nascom makes its tones and its bits from one clock. Call a cycle of the lower tone a *symbol*,
   worth +1 in a mark and -1 in a space. Then the sound is two steady carriers plus one fixed pulse
   for each symbol, multiplied by its value. Whatever a head, an amplifier or a room does to the
   sound only changes the shapes of the carriers and the pulse, and those can be learnt.

   At 2400 baud a symbol is one bit long, and its value is which way up the wave is. */
#ifndef NASCOM_CASSETTE_RECEIVER_H
#define NASCOM_CASSETTE_RECEIVER_H

#include "cassette/bits.h"
#include "cassette/numerics.h"
#include "cassette/sound.h"

enum {
    RECEIVER_SAMPLES = 1 << 16, /* the most sound that it takes: about four seconds */
    RECEIVER_GUARD = 64,        /* samples at each end that no symbol is centred in */
    MAX_SYMBOLS = MAX_BITS,
    SYMBOL_SAMPLES = 4,
    SYMBOL_PARTS = 2 * SYMBOL_SAMPLES,

    PULSE_REACH = 5,     /* symbols on each side of its own that a pulse may spread into */
    ECHO_REACH = 190,    /* symbols after it in which its echoes are looked for */
    EQUALISER_REACH = 4, /* symbols on each side that help to decide one */
    PULSE_LENGTH = PULSE_REACH + 1 + ECHO_REACH,

    /* The grid that carrier.c searches. */
    STEP_SYMBOLS = 4,
    MAX_STEPS = MAX_SYMBOLS / STEP_SYMBOLS,
    CARRIER_PHASES = 16,
    CARRIER_SPEEDS = 37,
};

/* One symbol's length of sound, as complex samples or as a plain vector. */
typedef union {
    phasor_t samples[SYMBOL_SAMPLES];
    float parts[SYMBOL_PARTS];
} wave_t;

/* An array of waves may be cast to one long run of samples. */
_Static_assert(sizeof(wave_t) == SYMBOL_SAMPLES * sizeof(phasor_t), "waves leave no gaps");

/* What to expect of the sound. The wrong choice costs accuracy, and nothing else. */
typedef struct {
    bool flutter; /* the speed changes within milliseconds */
    bool whistle; /* another tone is as loud as the carriers */
} conditions_t;

typedef struct {
    phasor_t space[CARRIER_SPEEDS], mark[CARRIER_SPEEDS];
    float scores[CARRIER_SPEEDS][CARRIER_PHASES];
    float best_score;
    int advance; /* of the phase along the best path */
    bool jump;
} carrier_step_t;

typedef struct {
    double seen;
    float variance; /* of `seen` */
    double position, period;
    float position_variance, covariance, period_variance;
} clock_estimate_t;

/* Room to work in. Nothing in it lasts from one call to the next. */
typedef struct {
    const signal_t *signal;
    int64_t first_sample; /* of `sound`, in the recording */
    size_t sample_count;
    phasor_t sound[RECEIVER_SAMPLES];

    size_t count;                /* of symbols */
    double centres[MAX_SYMBOLS]; /* where each is in `sound` */
    bool jumps[MAX_SYMBOLS];     /* the clock is broken here, as by a splice */
    wave_t heard[MAX_SYMBOLS];
    float values[MAX_SYMBOLS]; /* as last decided: nearer to 0 the less sure */

    /* The channel: `heard` should be `gains` times `model`, which includes `echoes`. */
    wave_t carriers, pulse[PULSE_LENGTH];
    bool has_echoes;
    wave_t model[MAX_SYMBOLS], echoes[MAX_SYMBOLS];
    float gains[MAX_SYMBOLS * SYMBOL_SAMPLES];
    float unexplained[MAX_SYMBOLS]; /* the power of what the model leaves, over the gain's square */
    float weights[MAX_SYMBOLS];     /* from 0 to 1: how much each symbol counts in learning */

    /* The equaliser's verdict on a bit that starts at each symbol, and where bits do start. */
    float outputs[MAX_SYMBOLS], output_noise[MAX_SYMBOLS];
    size_t equaliser_length; /* the taps that it used last; 0 before the first round */
    size_t bit_count;
    int bit_starts[MAX_SYMBOLS];

    float floats[5][MAX_SYMBOLS * SYMBOL_SAMPLES];
    union {
        carrier_step_t steps[MAX_STEPS];
        clock_estimate_t clock[MAX_SYMBOLS];
        phasor_t spectrum[RECEIVER_SAMPLES];
        wave_t waves[MAX_SYMBOLS];
    } scratch;
    float matrix[PULSE_LENGTH * PULSE_LENGTH];
} receiver_t;

/* Demodulates `span`, or as much of its end as there is room for. */
void nascom_receive(receiver_t *receiver, const sound_t *sound, unsigned channel, time_span_t span,
                    const signal_t *signal, conditions_t conditions, bits_t *bits);

/* ---- The stages ---- */

/* carrier.c: sets `count`, `centres` and `jumps`, knowing nothing of the data. */
void nascom_track_carriers(receiver_t *receiver, bool flutter);

/* first_guess.c: moves `centres` onto the bits, and sets `values` roughly. */
void nascom_guess_values(receiver_t *receiver);

/* channel.c: improves the model from `values`; then `gains`, `unexplained` and `weights`. */
void nascom_learn_channel(receiver_t *receiver, bool look_for_echoes);

/* gain.c */
void nascom_guess_gains(receiver_t *receiver);
void nascom_follow_gain(receiver_t *receiver);

/* timing.c: improves `centres` from the model. */
void nascom_follow_timing(receiver_t *receiver);

/* interference.c: takes steady tones out of `sound`: loud ones before there is a model, and then
   any that it leaves unexplained. They return whether there were any. */
bool nascom_remove_whistles(receiver_t *receiver);
bool nascom_remove_steady_tones(receiver_t *receiver);

/* equaliser.c: learns from `values` and `bit_starts`, and sets `outputs` and `output_noise`. */
void nascom_equalise(receiver_t *receiver);

/* receiver.c: sets `heard` from `sound` and `centres`. */
void nascom_sample_symbols(receiver_t *receiver);

static inline size_t symbols_per_bit(const signal_t *signal) {
    return signal->mark_cycles > 1 ? (size_t)signal->mark_cycles / 2 : 1;
}

/* In samples of `sound`, at the right speed. */
static inline double symbol_period(const signal_t *signal) {
    return SOUND_RATE / (signal->baud * (double)symbols_per_bit(signal));
}

/* Where one of a symbol's samples is in `sound`. */
static inline double sample_position(const receiver_t *receiver, size_t symbol, int sample) {
    const double *centre = &receiver->centres[symbol];
    double offset = (sample + 0.5) / SYMBOL_SAMPLES - 0.5;
    bool looks_back = symbol + 1 == receiver->count || (symbol > 0 && offset < 0);
    double position = *centre + offset * (looks_back ? *centre - centre[-1] : centre[1] - *centre);
    double last = (double)receiver->sample_count - 3;
    return position > 1 ? (position < last ? position : last) : 1;
}

static inline float wave_power(const wave_t *wave) {
    return dot_product(wave->parts, wave->parts, SYMBOL_PARTS) / SYMBOL_SAMPLES;
}

/* What was heard of a symbol, as it would be at a steady level. */
static inline wave_t levelled(const receiver_t *receiver, size_t symbol) {
    wave_t wave;
    for (int i = 0; i < SYMBOL_SAMPLES; i++) {
        wave.samples[i] = scaled(receiver->heard[symbol].samples[i],
                                 1 / receiver->gains[symbol * SYMBOL_SAMPLES + i]);
    }
    return wave;
}

#endif
