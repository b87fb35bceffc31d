/* waveform.c: decides the bits again, by their shapes.

   Heads and amplifiers shift the phase of each tone and smear each bit into its neighbours, but
   they do so in the same way all along a tape. So the mean shape of a bit in each context is learnt
   from the first decisions, and then the run of bits is found whose shapes are nearest to the
   sound. Polarity, phase and dullness need no settings: they are in the shapes. */
#include "cassette/demodulator.h"

#include <string.h>

/* A context is four bits: the two before, this one, and the next, which is the lowest. A state is
   the first three of those, and whether the wave is upside down. */
enum {
    CONTEXTS = 16,
    NEXT_BIT = 1,
    THIS_BIT = 2,
    STATE_BITS = 7,
    INVERTED = 8,
    ROUNDS = 3,
};

#define IMPOSSIBLE (-1e9F)

/* In units of the energy of a bit. After a pause, a deck's wave may start either way up. */
#define INVERSION_COST 1.5F

typedef struct {
    phasor_t samples[CONTEXTS][SHAPE_SAMPLES];
    float energy[CONTEXTS];
    float mean_energy;
} templates_t;

static phasor_t fit_of(const phasor_t *samples, const phasor_t *template) {
    phasor_t sum = {0, 0};
    for (int i = 0; i < SHAPE_SAMPLES; i++) {
        sum = plus(sum, against(samples[i], template[i]));
    }
    return sum;
}

/* At 2400 baud a space is half a cycle, and so turns over all that follows. */
static bool inverts(const demodulator_t *work, unsigned context) {
    return work->signal->mark_cycles == 1 && !(context & THIS_BIT);
}

static void take_shapes(demodulator_t *work) {
    const phasor_t *sound =
        work->settings.method == METHOD_COHERENT_EQUALISED ? work->equalised : work->plain;
    const double step = (double)TICKS_PER_BIT / SHAPE_SAMPLES;
    for (size_t i = 0; i < work->bit_count; i++) {

        for (int j = 0; j < SHAPE_SAMPLES; j++) {
            work->scratch.shapes[i].samples[j] =
                interpolate(sound, position_of(work, work->bits[i].time + (j + 0.5) * step));
        }
    }
}

/* Notes the contexts as the bits now stand. Bits are trusted as far as those around them are clear.
 */
static void take_contexts(demodulator_t *work) {
    const bit_t *bits = work->bits;
    unsigned context = 6;
    float mean = 0;
    float mean_square = 1;
    for (size_t i = 0; i < work->bit_count; i++) {
        context = (context << 1 | (i + 1 == work->bit_count || is_one(&bits[i + 1]))) % CONTEXTS;
        float margin = (is_one(&bits[i]) ? bits[i].margin : -bits[i].margin) / bits[i].level;
        mean += (margin - mean) / 32;
        mean_square += (margin * margin - mean_square) / 32;
        work->scratch.shapes[i].context = context;
        work->scratch.shapes[i].trust =
            clamped(10 * (mean * mean / (mean_square + 1e-6F) - 0.7F), 0.01F, 1);
    }
}

/* Which way up each bit is, before there are templates to say: as the signal's rule has it, until
   the bits begin to disagree with those that went before. */
static void guess_signs(demodulator_t *work) {
    phasor_t means[2][SHAPE_SAMPLES] = {0};
    float sign = 1;
    float agreement = 0;
    for (size_t i = 0; i < work->bit_count; i++) {
        bit_shape_t *shape = &work->scratch.shapes[i];
        phasor_t *mean = means[is_one(&work->bits[i])];
        phasor_t fit = fit_of(shape->samples, mean);
        agreement = 0.6F * agreement + sign * fit.re / (sqrtf(power_of(fit)) + 1e-20F);
        if (agreement < 0) {
            sign = -sign;
            agreement = -agreement;
        }
        shape->sign = sign;
        for (int j = 0; j < SHAPE_SAMPLES; j++) {
            mean[j] = plus(mean[j], scaled(shape->samples[j], sign * shape->trust));
        }
        sign = inverts(work, shape->context) ? -sign : sign;
    }
}

/* A rare context leans on the shorter ones that it is a case of. */
static void learn_templates(const demodulator_t *work, templates_t *templates) {
    static const unsigned masks[] = {THIS_BIT, CONTEXTS / 2 - 1, CONTEXTS - 1};
    const float prior = 2;
    phasor_t sums[CONTEXTS][SHAPE_SAMPLES] = {0};
    float counts[CONTEXTS] = {0};
    for (size_t i = 0; i < work->bit_count; i++) {
        const bit_shape_t *shape = &work->scratch.shapes[i];
        counts[shape->context] += shape->trust;
        for (int j = 0; j < SHAPE_SAMPLES; j++) {
            sums[shape->context][j] = plus(sums[shape->context][j],
                                           scaled(shape->samples[j], shape->sign * shape->trust));
        }
    }
    *templates = (templates_t){.mean_energy = 1e-14F};
    for (unsigned context = 0; context < CONTEXTS; context++) {
        phasor_t *template = templates->samples[context];
        for (size_t m = 0; m < COUNT_OF(masks); m++) {
            float count = 1;
            for (unsigned other = 0; other < CONTEXTS; other++) {
                if (((other ^ context) & masks[m]) == 0) {
                    count += counts[other] / prior;
                    for (int j = 0; j < SHAPE_SAMPLES; j++) {
                        template[j] = plus(template[j], scaled(sums[other][j], 1 / prior));
                    }
                }
            }
            for (int j = 0; j < SHAPE_SAMPLES; j++) {
                template[j] = scaled(template[j], 1 / count);
            }
        }
        templates->energy[context] = fit_of(template, template).re + 1e-14F;
        templates->mean_energy += templates->energy[context] / CONTEXTS;
    }
}

/* The angle between a bit and its template tells how late it is, far better than its edges do. */
static void follow_phase(demodulator_t *work, const templates_t *templates) {
    for (size_t i = 0; i < work->bit_count; i++) {
        bit_t *bit = &work->bits[i];
        const bit_shape_t *shape = &work->scratch.shapes[i];
        phasor_t fit = scaled(fit_of(shape->samples, templates->samples[shape->context]),
                              shape->sign / templates->mean_energy);
        float size = sqrtf(power_of(fit)) + 1e-9F;
        float cycles = (float)work->signal->mark_cycles * (shape->context & THIS_BIT ? 1 : 0.5F);
        bit->sighting = bit->time - fit.im / size * TICKS_PER_BIT / (TAU * cycles);
        bit->weight = size * cycles * cycles;
    }
    nascom_smooth_times(work);
    take_shapes(work);
}

/* The power that the template does not explain even if the level may change at every sample. Half
   of any noise passes for such changes, hence the 2. */
static float phase_noise(const bit_shape_t *shape, const phasor_t *template) {
    float sum = 0;
    for (int i = 0; i < SHAPE_SAMPLES; i++) {
        phasor_t fit = scaled(against(shape->samples[i], template[i]), shape->sign);
        sum += (fit.re > 0 ? fit.im * fit.im : power_of(fit)) / (power_of(template[i]) + 1e-14F);
    }
    return 2 * sum;
}

/* From here on a bit's amplitude is relative to the templates. */
static void fit_templates(demodulator_t *work, const templates_t *templates) {
    for (size_t i = 0; i < work->bit_count; i++) {
        bit_t *bit = &work->bits[i];
        bit_shape_t *shape = &work->scratch.shapes[i];
        for (int context = 0; context < CONTEXTS; context++) {
            shape->fits[context] =
                fit_of(shape->samples, templates->samples[context]).re / templates->mean_energy;
        }
        float fit = fabsf(shape->fits[shape->context]);
        float energy = templates->energy[shape->context] / templates->mean_energy;
        float power = fit_of(shape->samples, shape->samples).re / templates->mean_energy;
        bit->amplitude = fit / energy;
        float rest =
            work->settings.method == METHOD_LIMITED
                ? phase_noise(shape, templates->samples[shape->context]) / templates->mean_energy
                : larger(power - fit * fit / energy, 0);
        bit->noise = rest / (2 * (float)work->signal->mark_cycles - 0.5F);
    }
    nascom_smooth_levels(work);
}

/* How well bit `index` fits each context, either way up. Higher is better. */
static void score_branches(const demodulator_t *work, const templates_t *templates, size_t index,
                           float scores[2][CONTEXTS]) {
    const bit_t *bit = &work->bits[index];
    const bit_shape_t *shape = &work->scratch.shapes[index];
    for (int context = 0; context < CONTEXTS; context++) {
        float cost = bit->level * templates->energy[context] / (2 * templates->mean_energy);
        scores[0][context] = (shape->fits[context] - cost) * bit->level;
        scores[1][context] = (-shape->fits[context] - cost) * bit->level;
    }
}

static unsigned next_state(const demodulator_t *work, unsigned state, unsigned context) {
    return ((state & INVERTED) ^ (inverts(work, context) ? INVERTED : 0)) | (context & STATE_BITS);
}

static void allow_inversion(const bit_t *bit, float scores[SHAPE_STATES]) {
    float cost = bit->in_step ? INVERSION_COST * bit->level * bit->level : 0;
    for (unsigned state = 0; state < INVERTED; state++) {
        float upright = scores[state];
        scores[state] = larger(upright, scores[state | INVERTED] - cost);
        scores[state | INVERTED] = larger(scores[state | INVERTED], upright - cost);
    }
}

static void rebase(float scores[SHAPE_STATES]) {
    float base = scores[0];
    for (unsigned state = 0; state < SHAPE_STATES; state++) {
        scores[state] -= base;
    }
}

/* A bit's margin is how much better the best path is with it as 1 than with it as 0. Start and stop
   bits are judged like the rest, so that a wrong frame shows. */
static void decide(demodulator_t *work, const templates_t *templates) {
    float branches[2][CONTEXTS];
    float scores[SHAPE_STATES] = {0};
    for (size_t i = 0; i < work->bit_count; i++) {
        float *forward = work->scratch.shapes[i].forward;
        if (work->bits[i].role == ROLE_START) {
            allow_inversion(&work->bits[i], scores);
        }
        rebase(scores);
        memcpy(forward, scores, sizeof scores);
        score_branches(work, templates, i, branches);
        for (unsigned state = 0; state < SHAPE_STATES; state++) {
            /* Two contexts lead here, which differ in their oldest bit. */
            unsigned context = state & STATE_BITS;
            unsigned inverted = next_state(work, state, context) & INVERTED;
            const float *branch = branches[inverted != 0];
            unsigned older = context | CONTEXTS / 2;
            scores[state] = larger(forward[inverted | context >> 1] + branch[context],
                                   forward[inverted | older >> 1] + branch[older]);
        }
    }

    float backward[SHAPE_STATES] = {0};
    for (size_t i = work->bit_count; i-- > 0;) {
        bit_t *bit = &work->bits[i];
        bit_shape_t *shape = &work->scratch.shapes[i];
        float best[2][2] = {{IMPOSSIBLE, IMPOSSIBLE},
                            {IMPOSSIBLE, IMPOSSIBLE}}; /* by way up, and bit */
        score_branches(work, templates, i, branches);
        for (unsigned state = 0; state < SHAPE_STATES; state++) {
            unsigned context = (state & STATE_BITS) << 1;
            const float *branch = &branches[state / INVERTED][context];
            const float *after = &backward[next_state(work, state, context)];
            scores[state] = larger(branch[0] + after[0], branch[NEXT_BIT] + after[NEXT_BIT]);
            float *best_here = &best[state / INVERTED][state & 1];
            *best_here = larger(*best_here, shape->forward[state] + scores[state]);
        }
        bit->margin =
            (larger(best[0][1], best[1][1]) - larger(best[0][0], best[1][0])) / bit->level;
        shape->sign = best[0][bit->margin > 0] >= best[1][bit->margin > 0] ? 1 : -1;
        if (bit->role == ROLE_START) {
            allow_inversion(bit, scores);
        }
        rebase(scores);
        memcpy(backward, scores, sizeof scores);
    }
}

void nascom_match_waveforms(demodulator_t *work) {
    templates_t templates;
    take_shapes(work);
    take_contexts(work);
    guess_signs(work);
    for (int round = 0; round < ROUNDS; round++) {
        learn_templates(work, &templates);
        follow_phase(work, &templates);
        learn_templates(work, &templates);
        fit_templates(work, &templates);
        decide(work, &templates);
        take_contexts(work);
    }
}
