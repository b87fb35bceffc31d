/* survey.c: a quick look at the sound itself, before any demodulation. */
#include "cassette/tuner/tuner.h"

enum {
    MOMENT_SAMPLES = SOUND_RATE / NASCOM_MOMENTS_PER_SECOND,
    TONE_LAG = 13,      /* samples in which both tones come round to about the same phase */
    LOWEST_PITCH = 850, /* Hz */
    STRIDE = 3,         /* neighbouring samples say much the same */
};

/* Hiss does not repeat itself, and its power varies as much as its mean. Any signal is unlike it in
   one of these ways. So is hum or rumble, but its pitch is too low. Returns the level. */
static float survey_channel(const phasor_t *samples, bool *has_signal) {
    phasor_t repetition = {0, 0};
    phasor_t turn = {0, 0}; /* from one difference to the next: its angle is the mean pitch */
    float sum = 0;
    float sum_of_squares = 0;
    float count = 0;
    for (const phasor_t *at = samples; at < samples + MOMENT_SAMPLES; at += STRIDE) {
        repetition = plus(repetition, against(at[TONE_LAG], at[0]));
        turn = plus(turn, against(minus(at[2], at[1]), minus(at[1], at[0])));
        sum += power_of(*at);
        sum_of_squares += squared(power_of(*at));
        count++;
    }
    bool repeats = power_of(repetition) > squared(0.2F * sum);
    bool is_even = sum_of_squares * count < 1.7F * sum * sum; /* for hiss the factor is 2 */
    *has_signal =
        (repeats || is_even) && atan2f(turn.im, turn.re) > TAU * LOWEST_PITCH / SOUND_RATE;
    return sqrtf(sum / count / 2);
}

void nascom_survey_passage(const sound_t *sound, size_t first_moment, passage_t *passage,
                           float levels[PASSAGE_MOMENTS]) {
    phasor_t samples[MOMENT_SAMPLES + TONE_LAG];
    for (size_t i = 0; i < passage->moment_count; i++) {
        levels[i] = 0;
        for (unsigned channel = 0; channel < nascom_sound_channels(sound); channel++) {
            bool has_signal;
            nascom_sound_copy(sound, channel, (int64_t)(first_moment + i) * MOMENT_SAMPLES,
                              COUNT_OF(samples), samples);
            levels[i] = larger(levels[i], survey_channel(samples, &has_signal));
            passage->has_signal[i] |= has_signal;
            passage->moments_by_channel[channel] += has_signal;
        }
    }
}

/* From -1 to 1, over a passage. */
static float stereo_correlation(const sound_t *sound, size_t first_moment) {
    phasor_t sides[2][MOMENT_SAMPLES];
    float product = 0;
    float powers[2] = {1e-12F, 1e-12F};
    for (size_t moment = first_moment; moment < first_moment + PASSAGE_MOMENTS; moment++) {
        for (unsigned side = 0; side < 2; side++) {
            nascom_sound_copy(sound, side, (int64_t)moment * MOMENT_SAMPLES, MOMENT_SAMPLES,
                              sides[side]);
            powers[side] += dot_product(&sides[side]->re, &sides[side]->re, 2 * MOMENT_SAMPLES);
        }
        product += dot_product(&sides[0]->re, &sides[1]->re, 2 * MOMENT_SAMPLES);
    }
    return product / sqrtf(powers[0] * powers[1]);
}

size_t nascom_list_channels(const sound_t *sound, size_t moment, unsigned channels[MAX_CHANNELS]) {
    size_t count = 0;
    for (; count < nascom_sound_channels(sound); count++) {
        channels[count] = (unsigned)count;
    }
    if (count != 2) {
        return count;
    }
    float correlation = stereo_correlation(sound, moment);
    if (fabsf(correlation) > 0.9999F) { /* mono, saved as stereo */
        return 0;
    }
    channels[count] = correlation > 0 ? CHANNEL_SUM : CHANNEL_DIFFERENCE;
    return count + 1;
}
