/* first_guess.c: rough values for the symbols, from which the channel can begin to be learnt. The
   carriers have given the symbols' rate, but not where one ends and the next begins. */
#include "cassette/coherent/receiver.h"

enum {
    MOST_LAG = 4 * SYMBOL_SAMPLES, /* by which the channel may delay one tone behind the other */
};

static phasor_t sample_at(const receiver_t *receiver, size_t index) {
    return scaled(receiver->heard[index / SYMBOL_SAMPLES].samples[index % SYMBOL_SAMPLES],
                  1 / receiver->gains[index]);
}

/* For a symbol starting at each sample, how far a tone is above its mean strength. */
static void measure_tone(const receiver_t *receiver, int harmonic, float *strengths) {
    size_t count = receiver->count * SYMBOL_SAMPLES;
    phasor_t turns[SYMBOL_SAMPLES];
    for (int i = 0; i < SYMBOL_SAMPLES; i++) {
        turns[i] = phasor_at((double)(i * harmonic) / SYMBOL_SAMPLES);
    }
    phasor_t carrier = {1e-9F, 0};
    for (size_t i = 0; i < count; i++) {
        carrier = plus(carrier, against(sample_at(receiver, i), turns[i % SYMBOL_SAMPLES]));
    }
    float size = sqrtf(power_of(carrier));
    for (size_t i = 0; i < count; i++) {
        phasor_t expected = times(carrier, turns[i % SYMBOL_SAMPLES]);
        strengths[i] = against(sample_at(receiver, i), expected).re / size - size / (float)count;
    }
    for (size_t i = 0; i + SYMBOL_SAMPLES <= count; i++) {
        for (size_t j = 1; j < SYMBOL_SAMPLES; j++) {
            strengths[i] += strengths[i + j];
        }
    }
}

/* One tone is there when the other is not, so the right lag is where they are most opposed. */
static int find_lag(const float *space, const float *mark, size_t count) {
    size_t length = count - 2 * MOST_LAG;
    int best = 0;
    float best_opposition = 0;
    for (int lag = -MOST_LAG; lag <= MOST_LAG; lag++) {
        float opposition = -nascom_sum_of_products(space + MOST_LAG, mark + MOST_LAG + lag, length);
        if (opposition > best_opposition) {
            best_opposition = opposition;
            best = lag;
        }
    }
    return best;
}

/* Sets `guesses` for a symbol starting at each sample: the mark's strength less the space's. */
static void compare_tones(receiver_t *receiver, float *guesses) {
    size_t count = receiver->count * SYMBOL_SAMPLES;
    float *space = receiver->floats[1];
    float *mark = receiver->floats[2];
    measure_tone(receiver, 1, space);
    measure_tone(receiver, 2, mark);
    int lag = receiver->signal->keyed ? 0 : find_lag(space, mark, count);
    for (size_t i = 0; i < count; i++) {
        size_t lagged = i + (size_t)lag;
        guesses[i] = (lagged < count ? mark[lagged] : 0) - space[i];
    }
}

/* At 2400 baud the wave crosses zero at every bit's edge, upwards or downwards. The phases there
   lie along one axis, which squaring shows. */
static void compare_slopes(receiver_t *receiver, float *guesses) {
    size_t count = receiver->count * SYMBOL_SAMPLES;
    for (size_t offset = 0; offset < SYMBOL_SAMPLES; offset++) {
        phasor_t squares = {0, 0};
        for (size_t i = offset; i < count; i += SYMBOL_SAMPLES) {
            squares = plus(squares, times(sample_at(receiver, i), sample_at(receiver, i)));
        }
        phasor_t axis = phasor_at(atan2f(squares.im, squares.re) / (2 * TAU));
        for (size_t i = offset; i < count; i += SYMBOL_SAMPLES) {
            guesses[i] = against(sample_at(receiver, i), axis).re;
        }
    }
}

/* Guesses are largest when they are made of one symbol, and not of parts of two. */
static size_t find_offset(const float *guesses, size_t count) {
    float sizes[SYMBOL_SAMPLES] = {0};
    for (size_t i = 0; i < count; i++) {
        sizes[i % SYMBOL_SAMPLES] += fabsf(guesses[i]);
    }
    size_t best = 0;
    for (size_t offset = 1; offset < SYMBOL_SAMPLES; offset++) {
        best = sizes[offset] > sizes[best] ? offset : best;
    }
    return best;
}

void nascom_guess_values(receiver_t *receiver) {
    float *guesses = receiver->floats[0];
    if (receiver->signal->mark_cycles == 1) {
        compare_slopes(receiver, guesses);
    } else {
        compare_tones(receiver, guesses);
    }
    size_t offset = find_offset(guesses, receiver->count * SYMBOL_SAMPLES);
    receiver->count--;
    for (size_t i = 0; i < receiver->count; i++) {
        double *centre = &receiver->centres[i];
        *centre += (centre[1] - *centre) * (double)offset / SYMBOL_SAMPLES;
        receiver->values[i] = guesses[i * SYMBOL_SAMPLES + offset];
    }
}
