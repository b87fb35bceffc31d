/* channel.c: learns the shapes of the carriers and of the pulse by least squares, and from them
   makes a model of what should have been heard. What the model leaves unexplained is the noise. */
#include "cassette/coherent/receiver.h"

#include <string.h>

#define WILD_ERROR 4.0F /* in power; the signal has 1 */

enum {
    NEAR_TAPS = 2 * PULSE_REACH + 1, /* the rest of the pulse is echoes */
    NOISE_REACH = 2,
};

/* Tap `tap` of the pulse of symbol n falls on symbol n + tap - PULSE_REACH. These are the symbols
   on which the tap falls at all. */
static range_t reached_by(const receiver_t *receiver, size_t tap) {
    return tap < PULSE_REACH ? (range_t){0, receiver->count - (PULSE_REACH - tap)}
                             : (range_t){tap - PULSE_REACH, receiver->count};
}

static void add_taps(const receiver_t *receiver, const float *values, range_t taps, wave_t *waves) {
    for (size_t tap = taps.first; tap < taps.end; tap++) {
        range_t reached = reached_by(receiver, tap);
        wave_t pulse = receiver->pulse[tap];
        for (size_t i = reached.first; i < reached.end; i++) {
            add_scaled(waves[i].parts, pulse.parts, values[i + PULSE_REACH - tap], SYMBOL_PARTS);
        }
    }
}

static void make_model(receiver_t *receiver, const float *values) {
    memset(receiver->echoes, 0, receiver->count * sizeof(wave_t));
    if (receiver->has_echoes) {
        add_taps(receiver, values, (range_t){NEAR_TAPS, PULSE_LENGTH}, receiver->echoes);
    }
    for (size_t i = 0; i < receiver->count; i++) {
        receiver->model[i] = receiver->echoes[i];
        add_scaled(receiver->model[i].parts, receiver->carriers.parts, 1, SYMBOL_PARTS);
    }
    add_taps(receiver, values, (range_t){0, NEAR_TAPS}, receiver->model);
}

/* Moves the mean error into the carriers, and leaves the rest, weighted, in `errors`. */
static void fit_carriers(receiver_t *receiver, wave_t *errors) {
    wave_t sum = {0};
    float total = 1e-6F;
    for (size_t i = 0; i < receiver->count; i++) {
        errors[i] = levelled(receiver, i);
        add_scaled(errors[i].parts, receiver->model[i].parts, -1, SYMBOL_PARTS);
        /* The weights are from the last round, so a wild error may not have been seen yet. */
        receiver->weights[i] *= smaller(WILD_ERROR / (wave_power(&errors[i]) + 1e-6F), 1);
        add_scaled(sum.parts, errors[i].parts, receiver->weights[i], SYMBOL_PARTS);
        total += receiver->weights[i];
    }
    add_scaled(receiver->carriers.parts, sum.parts, 1 / total, SYMBOL_PARTS);
    for (size_t i = 0; i < receiver->count; i++) {
        for (int part = 0; part < SYMBOL_PARTS; part++) {
            errors[i].parts[part] =
                receiver->weights[i] * (errors[i].parts[part] - sum.parts[part] / total);
        }
    }
}

/* The left side of the normal equations, factorised. It leaves out the weights, so that it depends
   only on the distance between taps. That makes each correction a little short. */
static void correlate_values(receiver_t *receiver, const float *values, size_t taps) {
    for (size_t lag = 0; lag < taps; lag++) {
        float sum = nascom_sum_of_products(values, values + lag, receiver->count - lag);
        for (size_t row = lag; row < taps; row++) {
            receiver->matrix[row * taps + row - lag] = lag == 0 ? 1.01F * sum + 4 : sum;
        }
    }
    nascom_cholesky(receiver->matrix, taps, taps);
}

/* Corrects the first `taps` of the pulse. Echoes are taken on only if they explain clearly more of
   the errors than so many taps would by chance. */
static void fit_pulse(receiver_t *receiver, const float *values, const wave_t *errors,
                      size_t taps) {
    float corrections[SYMBOL_PARTS][PULSE_LENGTH];
    for (size_t tap = 0; tap < taps; tap++) {
        range_t reached = reached_by(receiver, tap);
        wave_t sum = {0};
        for (size_t i = reached.first; i < reached.end; i++) {
            add_scaled(sum.parts, errors[i].parts, values[i + PULSE_REACH - tap], SYMBOL_PARTS);
        }
        for (int part = 0; part < SYMBOL_PARTS; part++) {
            corrections[part][tap] = sum.parts[part];
        }
    }
    correlate_values(receiver, values, taps);
    float by_echoes = 0;
    for (int part = 0; part < SYMBOL_PARTS; part++) {
        nascom_substitute_forward(receiver->matrix, taps, taps, corrections[part]);
        for (size_t tap = NEAR_TAPS; tap < taps; tap++) {
            by_echoes += squared(corrections[part][tap]);
        }
    }
    float by_chance = 0;
    for (size_t i = 0; i < receiver->count; i++) {
        by_chance += wave_power(&errors[i]) * SYMBOL_SAMPLES * ECHO_REACH / (float)receiver->count;
    }
    receiver->has_echoes |= by_echoes > 2 * by_chance;
    size_t used = receiver->has_echoes ? taps : NEAR_TAPS;
    for (int part = 0; part < SYMBOL_PARTS; part++) {
        nascom_substitute_backward(receiver->matrix, used, taps, corrections[part]);
        for (size_t tap = 0; tap < used; tap++) {
            receiver->pulse[tap].parts[part] += corrections[part][tap];
        }
    }
}

/* Symbols with much more noise than most, in clicks, dropouts and gaps, count for little. */
static void measure_noise(receiver_t *receiver) {
    float *nearby = receiver->floats[0];
    float *sorted = receiver->floats[1];
    for (size_t i = 0; i < receiver->count; i++) {
        wave_t error = levelled(receiver, i);
        add_scaled(error.parts, receiver->model[i].parts, -1, SYMBOL_PARTS);
        receiver->unexplained[i] = wave_power(&error) + 1e-6F;
    }
    nascom_moving_average(receiver->unexplained, receiver->count, NOISE_REACH, nearby);
    memcpy(sorted, nearby, receiver->count * sizeof *sorted);
    float limit = larger(2.5F * nascom_quantile(sorted, receiver->count, 0.4F), 0.1F);
    for (size_t i = 0; i < receiver->count; i++) {
        receiver->weights[i] = squared(smaller(limit / nearby[i], 1));
    }
}

void nascom_learn_channel(receiver_t *receiver, bool look_for_echoes) {
    /* With their mean taken out, the values say nothing of the carriers. */
    float *values = receiver->floats[4];
    float mean = 0;
    for (size_t i = 0; i < receiver->count; i++) {
        mean += receiver->values[i] / (float)receiver->count;
    }
    for (size_t i = 0; i < receiver->count; i++) {
        values[i] = receiver->values[i] - mean;
    }
    bool is_long = receiver->has_echoes || (look_for_echoes && receiver->count > 5 * ECHO_REACH);
    make_model(receiver, values);
    fit_carriers(receiver, receiver->scratch.waves);
    fit_pulse(receiver, values, receiver->scratch.waves, is_long ? PULSE_LENGTH : NEAR_TAPS);
    make_model(receiver, values);
    nascom_follow_gain(receiver);
    measure_noise(receiver);
}
