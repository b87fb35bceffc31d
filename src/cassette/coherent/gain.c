/* gain.c: follows the level of the signal through dips and the pumping of an automatic control. */
#include "cassette/coherent/receiver.h"

#define SIGNIFICANT 4.0F /* standard deviations */
#define LEAST_GAIN 1e-6F

enum {
    GUESS_REACH = 12 * SYMBOL_SAMPLES,
    NOISE_REACH = 4 * SYMBOL_SAMPLES,
};

void nascom_guess_gains(receiver_t *receiver) {
    size_t count = receiver->count * SYMBOL_SAMPLES;
    float *powers = receiver->floats[0];
    for (size_t i = 0; i < count; i++) {
        powers[i] = power_of(receiver->heard[i / SYMBOL_SAMPLES].samples[i % SYMBOL_SAMPLES]);
    }
    nascom_moving_average(powers, count, GUESS_REACH * symbols_per_bit(receiver->signal),
                          receiver->gains);
    for (size_t i = 0; i < count; i++) {
        receiver->gains[i] = sqrtf(larger(receiver->gains[i], squared(LEAST_GAIN)));
    }
}

/* The noise is measured at right angles to the model, where no change of gain can show. Just after
   a fall in gain, the noise before the fall must not count, so the quieter side is believed. */
static void measure_noise(receiver_t *receiver, const float *across, float *noise) {
    size_t count = receiver->count * SYMBOL_SAMPLES;
    float *means = receiver->floats[4];
    nascom_moving_average(across, count, NOISE_REACH, means);
    for (size_t i = 0; i < count; i++) {
        range_t near = range_around(i, NOISE_REACH, count);
        noise[i] = smaller(means[i], 3 * smaller(means[near.first], means[near.end - 1]));
    }
}

/* A wide window gives the steadiest gain, but only a narrow one is true at the edge of a dip. So
   each narrower window overrules the wider where they differ by more than noise would explain. */
void nascom_follow_gain(receiver_t *receiver) {
    static const size_t reaches[] = {160, 40, 12, 4, 1};
    size_t count = receiver->count * SYMBOL_SAMPLES;
    float *fits = receiver->floats[0];
    float *powers = receiver->floats[1];
    float *noise = receiver->floats[2];
    float *across = receiver->floats[3];
    for (size_t i = 0; i < count; i++) {
        phasor_t model = receiver->model[i / SYMBOL_SAMPLES].samples[i % SYMBOL_SAMPLES];
        phasor_t heard = receiver->heard[i / SYMBOL_SAMPLES].samples[i % SYMBOL_SAMPLES];
        phasor_t fit = against(heard, model);
        fits[i] = fit.re;
        powers[i] = power_of(model) + 1e-6F;
        across[i] = squared(fit.im) / powers[i];
    }
    measure_noise(receiver, across, noise);

    float *mean_fits = receiver->floats[3];
    float *mean_powers = receiver->floats[4];
    for (size_t pass = 0; pass < COUNT_OF(reaches); pass++) {
        nascom_moving_average(fits, count, reaches[pass], mean_fits);
        nascom_moving_average(powers, count, reaches[pass], mean_powers);
        /* Neighbouring samples share their noise, so a window is worth half its length. */
        float tolerance = squared(SIGNIFICANT) / ((float)reaches[pass] + 0.5F);
        for (size_t i = 0; i < count; i++) {
            float gain = mean_fits[i] / mean_powers[i];
            float change = squared(gain - receiver->gains[i]) * mean_powers[i];
            bool overrules = change > tolerance * noise[i] && mean_powers[i] > 0.1F;
            receiver->gains[i] = pass == 0 || overrules ? gain : receiver->gains[i];
        }
    }
    /* A change that lasts only a bit or two is more likely a flaw, or a wrong decision. */
    size_t bit_length = SYMBOL_SAMPLES * symbols_per_bit(receiver->signal);
    nascom_flatten(receiver->gains, count, bit_length, 1, fits);
    nascom_flatten(receiver->gains, count, bit_length, -1, fits);
    /* Where there is only noise, dividing by the gain must not make it enormous. */
    for (size_t i = 0; i < count; i++) {
        receiver->gains[i] =
            larger(receiver->gains[i], sqrtf(larger(0.25F * noise[i], squared(LEAST_GAIN))));
    }
}
