/* odds.c: how sure is each bit? Whether a block is believed rests on this, so it errs low.

   In Gaussian noise the odds are 2 * margin * level / variance. The variance is measured from how
   the margins scatter, and is raised wherever there is any sign that something else is going on:
   more unexplained sound than usual, a burst of it, a margin that is out of line, or a brief change
   of level. */
#include "cassette/bits.h"
#include "cassette/numerics.h"

#define TINY 1e-16F
#define LEAKAGE 0.06F /* of a step in level, into the margin of the fainter bit */
#define MOST_LEAKAGE 0.3F
#define BURST_POWER 6.0F /* times the background, which hiss all but never reaches */
#define BURST_WEIGHT 2.5F
#define EYE_OF_DATA 1.7F /* over a wide window, where noise is never so lucky */

enum {
    WIDE_REACH = 24, /* bits on each side */
    NOISE_REACH = 8,
    FRAME_REACH = FRAME_BITS / 2,
    FEWEST_TYPICAL = 30,   /* bits, from which to learn what is usual */
    FEWEST_FOR_TAIL = 600, /* likewise, for the rarest half per cent */
};

/* A margin's error, in units of the root of its bit's noise, is taken to be a part that never
   exceeds `bound`, as with crosstalk, plus a Gaussian part. This is the dual-Dirac model. */
typedef struct {
    float bound, deviation;
} error_model_t;

static float error_of(const bit_t *bit) {
    return fabsf(bit->margin) - bit->level;
}

/* Sets `typical` to 1 for bits in the midst of data, and to 0 in hiss, silence and steady tone. */
static void find_typical_bits(bits_t *bits, float *typical) {
    float *values = bits->scratch[3];
    float *mean = bits->scratch[4];
    float *mean_square = bits->scratch[5];
    for (size_t i = 0; i < bits->count; i++) {
        values[i] = bits->at[i].margin < 0;
    }
    nascom_moving_average(values, bits->count, WIDE_REACH, typical);
    for (size_t i = 0; i < bits->count; i++) {
        values[i] = smaller(fabsf(bits->at[i].margin) / bits->at[i].level, 3);
    }
    nascom_moving_average(values, bits->count, WIDE_REACH, mean);
    for (size_t i = 0; i < bits->count; i++) {
        values[i] *= values[i];
    }
    nascom_moving_average(values, bits->count, WIDE_REACH, mean_square);
    size_t count = 0;
    for (size_t i = 0; i < bits->count; i++) {
        float variance = mean_square[i] - squared(mean[i]);
        typical[i] = typical[i] > 0.07F && squared(mean[i]) > squared(EYE_OF_DATA) * variance;
        count += typical[i] > 0;
    }
    for (size_t i = 0; i < bits->count && count < FEWEST_TYPICAL; i++) {
        typical[i] = 1;
    }
}

/* The mean unexplained power near each bit. Where the level changes quickly, it matters whether the
   noise is steady or goes with the level, as it does behind an automatic gain control. The wrong
   guess makes the mean larger, so the smaller is taken. */
static void average_unexplained(bits_t *bits, size_t reach, float *means) {
    float *values = bits->scratch[3];
    float *relative_means = bits->scratch[5];
    for (size_t i = 0; i < bits->count; i++) {
        values[i] = bits->at[i].unexplained;
    }
    nascom_moving_average(values, bits->count, reach, means);
    for (size_t i = 0; i < bits->count; i++) {
        values[i] /= squared(bits->at[i].level);
    }
    nascom_moving_average(values, bits->count, reach, relative_means);
    for (size_t i = 0; i < bits->count; i++) {
        means[i] = smaller(means[i], 1.3F * relative_means[i] * squared(bits->at[i].level));
    }
}

/* Sets each bit's `noise`, and returns the usual noise. None is put lower than that, because what
   is left in a dropout may be crosstalk, which by itself looks like a perfect signal. */
static float measure_noise(bits_t *bits, const float *typical, float *noise) {
    float *values = bits->scratch[3];
    float *nearby = bits->scratch[4];
    average_unexplained(bits, NOISE_REACH, nearby);
    average_unexplained(bits, 1, noise);
    size_t count = 0;
    for (size_t i = 0; i < bits->count; i++) {
        if (typical[i] > 0) {
            values[count++] = nearby[i];
        }
    }
    float usual = 1.15F * nascom_quantile(values, count, 0.2F) + TINY;
    /* The narrower a measurement, the further it strays by chance. */
    for (size_t i = 0; i < bits->count; i++) {
        noise[i] = larger(larger(usual, nearby[i] / 1.3F),
                          larger(noise[i] / 1.8F, bits->at[i].unexplained / 2.5F));
    }
    return usual;
}

/* Only errors towards zero can turn a bit over, so the model is fitted to that tail. */
static error_model_t fit_errors(bits_t *bits, const float *typical, const float *noise) {
    float *shortfalls = bits->scratch[3];
    size_t count = 0;
    size_t faint = 0;
    float sum_of_squares = 0;
    for (size_t i = 0; i < bits->count; i++) {
        const bit_t *bit = &bits->at[i];
        if (typical[i] > 0) {
            shortfalls[count++] = -error_of(bit) / sqrtf(noise[i]);
            faint += fabsf(bit->margin) < 0.2F * bit->level;
        }
    }
    float outlier = 2 * nascom_quantile(shortfalls, count, 0.977F);
    for (size_t i = 0; i < count; i++) {
        sum_of_squares += squared(smaller(fabsf(shortfalls[i]), outlier));
    }
    float deviation = larger(sqrtf(sum_of_squares / (float)count), outlier / 4.4F);
    error_model_t gaussian = {0, deviation * (1 + 5 / (float)count)};
    if (count < FEWEST_FOR_TAIL || faint > count / 400) {
        return gaussian;
    }
    /* In a Gaussian tail, these two quantiles lie 1.28 and 2.58 deviations out. */
    float near = nascom_quantile(shortfalls, count, 0.9F);
    float far = nascom_quantile(shortfalls, count, 0.995F);
    deviation = larger((far - near) / 1.3F, 0.2F * gaussian.deviation);
    return deviation < 0.8F * gaussian.deviation
               ? (error_model_t){larger(far - 2.58F * deviation, 0), deviation}
               : gaussian;
}

/* A long change of level has start and stop bits in it, which show whether it is still the signal.
   A shorter one has no such witness: it may be a pinhole with a whistle behind it, or a burst of
   one of the tones. So the change itself is counted as noise. And at any steep edge, some of the
   loud bit leaks into the faint one. */
static void find_brief_changes(bits_t *bits, float *variances) {
    float *filled = bits->scratch[3];
    float *cut = bits->scratch[4];
    for (size_t i = 0; i < bits->count; i++) {
        filled[i] = cut[i] = bits->at[i].level;
    }
    nascom_flatten(filled, bits->count, FRAME_REACH, 1, bits->scratch[5]);
    nascom_flatten(cut, bits->count, FRAME_REACH, -1, bits->scratch[5]);
    for (size_t i = 0; i < bits->count; i++) {
        float level = bits->at[i].level;
        range_t near = range_around(i, 1, bits->count);
        float beside = larger(bits->at[near.first].level, bits->at[near.end - 1].level);
        variances[i] = squared(larger(0.5F * filled[i] - level, 0)) +
                       squared(larger(level - 1.4F * cut[i], 0)) +
                       squared(LEAKAGE * larger(beside - level, 0));
    }
}

/* Hiss is spread over all pitches, so only a small, known share of it falls on the tones. A tick
   may ring at any pitch, and what it adds to a tone is not seen as unexplained at all. So where the
   unexplained sound leaps for a few bits, the odds are held to what a much larger error would
   allow. What a louder neighbour may have leaked into the bit is no such burst. */
static void doubt_bursts(bits_t *bits, error_model_t model, float usual_noise) {
    float *background = bits->scratch[4];
    average_unexplained(bits, NOISE_REACH, background);
    nascom_flatten(background, bits->count, NOISE_REACH + FRAME_REACH, -1, bits->scratch[5]);
    for (size_t i = 0; i < bits->count; i++) {
        bit_t *bit = &bits->at[i];
        float leap = bit->unexplained - BURST_POWER * larger(background[i], usual_noise);
        if (leap <= 0) {
            continue;
        }
        range_t near = range_around(i, 2, bits->count);
        float loudest = 0;
        for (size_t j = near.first; j < near.end; j++) {
            loudest = larger(loudest, bits->at[j].level);
        }
        float error = (model.deviation + model.bound / 2) * sqrtf(leap);
        error = BURST_WEIGHT * larger(error - MOST_LEAKAGE * (loudest - bit->level), 0);
        float most =
            2 * smaller(fabsf(bit->margin), bit->level) * bit->level / (squared(error) + TINY);
        bit->odds = clamped(bit->odds, -most, most);
    }
}

static float typical_level(bits_t *bits, const float *typical) {
    float *levels = bits->scratch[3];
    size_t count = 0;
    for (size_t i = 0; i < bits->count; i++) {
        if (typical[i] > 0) {
            levels[count++] = bits->at[i].level;
        }
    }
    return nascom_quantile(levels, count, 0.5F);
}

void nascom_weigh_bits(bits_t *bits) {
    if (bits->count == 0) {
        return;
    }
    float *typical = bits->scratch[0];
    float *noise = bits->scratch[1];
    float *changes = bits->scratch[2];
    find_typical_bits(bits, typical);
    float usual_noise = measure_noise(bits, typical, noise);
    error_model_t model = fit_errors(bits, typical, noise);
    float usual_deviation = model.deviation * sqrtf(usual_noise);
    float usual_level = typical_level(bits, typical);
    find_brief_changes(bits, changes);

    for (size_t i = 0; i < bits->count; i++) {
        bit_t *bit = &bits->at[i];
        float bound = model.bound * sqrtf(noise[i]);
        float deviation = model.deviation * sqrtf(noise[i]);
        float surprise = squared(larger(fabsf(error_of(bit)) - bound - 4 * deviation, 0));
        float variance = squared(deviation) + surprise + changes[i] + TINY;
        /* Where the signal has faded, what was measured as its level may be only noise. */
        float fading = clamped(3 - 4 * bit->level / usual_level, 0, 1);
        float level = larger(bit->level - bound - 2 * fading * usual_deviation, 0);
        float odds = 2 * fabsf(bit->margin) * level / variance;
        /* Unusual noise is of unknown size and shape, so it is given the long tails of Student's
           distribution. */
        if (variance > 2 * squared(usual_deviation)) {
            odds = 4 * logf(1 + odds / 4);
        }
        bit->odds = copysignf(odds, bit->margin);
    }
    doubt_bursts(bits, model, usual_noise);
}
