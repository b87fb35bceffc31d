/* carrier.c: recovers the clock from the two carriers, before any bit is known.

   The sound is cut into steps of four symbols. For each step, every speed and phase on a grid is
   scored by how much of the two tones it finds. The Viterbi algorithm then picks the best path
   through the whole stretch, paying for each change of speed and each jump of phase. Unlike a
   phase-locked loop it needs no time to lock, and it bridges a dropout from both sides. */
#include "cassette/coherent/receiver.h"

#include <stdlib.h>
#include <string.h>

/* A step of clean signal scores 1. */
#define STEADY_COST 0.15F /* of moving to the next speed */
#define FLUTTER_COST 0.03F
#define JUMP_COST 2.0F

enum {
    STEP_SAMPLES = STEP_SYMBOLS * SYMBOL_SAMPLES,
    /* In a step at the right speed the phase moves on by this many places of the grid. Each faster
       speed adds one more, so the speeds are 1.6% apart and reach 28% either way. */
    RIGHT_ADVANCE = STEP_SYMBOLS * CARRIER_PHASES,
    LEAST_ADVANCE = RIGHT_ADVANCE - CARRIER_SPEEDS / 2,
    TRIED_ANGLES = 3,
    LEVEL_REACH = 10, /* steps */
};

typedef struct {
    int speed, phase; /* the phase is the lower tone's, at the end of the step */
} state_t;

/* A tone over one step, arranged so that two dot products correlate the sound with it. */
typedef struct {
    phasor_t in_phase[STEP_SAMPLES], quadrature[STEP_SAMPLES];
} reference_t;

static void make_reference(reference_t *reference, int speed, int harmonic) {
    double cycles = harmonic * (double)(LEAST_ADVANCE + speed) / CARRIER_PHASES;
    for (int i = 0; i < STEP_SAMPLES; i++) {
        double turns = cycles * ((i + 0.5) / STEP_SAMPLES - 1);
        reference->in_phase[i] = scaled(phasor_at(turns), 1.0F / STEP_SAMPLES);
        reference->quadrature[i] = times(reference->in_phase[i], (phasor_t){0, 1});
    }
}

static phasor_t correlate(const phasor_t *samples, const reference_t *reference) {
    return (phasor_t){dot_product(&samples->re, &reference->in_phase->re, 2 * STEP_SAMPLES),
                      dot_product(&samples->re, &reference->quadrature->re, 2 * STEP_SAMPLES)};
}

/* Each step is scaled to the same loudness, so that a click cannot pull the path; but not one that
   is much quieter than its neighbours, so that the noise in a dropout cannot either. */
static void measure_tones(receiver_t *receiver, size_t count) {
    reference_t references[CARRIER_SPEEDS][2];
    for (int speed = 0; speed < CARRIER_SPEEDS; speed++) {
        make_reference(&references[speed][0], speed, 1);
        make_reference(&references[speed][1], speed, 2);
    }
    float *powers = receiver->floats[0];
    float *nearby = receiver->floats[1];
    phasor_t *samples = (phasor_t *)receiver->heard;
    double spacing = symbol_period(receiver->signal) / SYMBOL_SAMPLES;
    for (size_t step = 0; step < count; step++) {
        powers[step] = 1e-14F;
        for (size_t i = step * STEP_SAMPLES; i < (step + 1) * STEP_SAMPLES; i++) {
            double position = RECEIVER_GUARD + ((double)i + 0.5) * spacing;
            samples[i] = as_two_tones(receiver->signal, interpolate(receiver->sound, position));
            powers[step] += power_of(samples[i]) / STEP_SAMPLES;
        }
    }
    nascom_moving_average(powers, count, LEVEL_REACH, nearby);
    for (size_t step = 0; step < count; step++) {
        float scale = 1 / sqrtf(larger(powers[step], 0.5F * nearby[step]));
        carrier_step_t *tones = &receiver->scratch.steps[step];
        const phasor_t *own = &samples[step * STEP_SAMPLES];
        for (int speed = 0; speed < CARRIER_SPEEDS; speed++) {
            tones->space[speed] = scaled(correlate(own, &references[speed][0]), scale);
            tones->mark[speed] = scaled(correlate(own, &references[speed][1]), scale);
        }
    }
}

/* Lets each speed be reached from any other, at `cost` for each place between them. */
static void spread_speeds(float scores[CARRIER_SPEEDS][CARRIER_PHASES], float cost) {
    for (int speed = 1; speed < CARRIER_SPEEDS; speed++) {
        for (int phase = 0; phase < CARRIER_PHASES; phase++) {
            scores[speed][phase] = larger(scores[speed][phase], scores[speed - 1][phase] - cost);
        }
    }
    for (int speed = CARRIER_SPEEDS - 2; speed >= 0; speed--) {
        for (int phase = 0; phase < CARRIER_PHASES; phase++) {
            scores[speed][phase] = larger(scores[speed][phase], scores[speed + 1][phase] - cost);
        }
    }
}

static int phase_before(state_t state) {
    return (state.phase + 2 * RIGHT_ADVANCE - LEAST_ADVANCE - state.speed) % CARRIER_PHASES;
}

static void score_paths(carrier_step_t *steps, size_t count, float speed_cost,
                        phasor_t mark_angle) {
    float cosines[2][CARRIER_PHASES];
    float sines[2][CARRIER_PHASES];
    for (int i = 0; i < 2 * CARRIER_PHASES; i++) {
        int tone = i / CARRIER_PHASES;
        phasor_t turn = phasor_at((double)(i * (tone + 1)) / CARRIER_PHASES);
        cosines[tone][i % CARRIER_PHASES] = turn.re;
        sines[tone][i % CARRIER_PHASES] = turn.im;
    }
    float before[CARRIER_SPEEDS][CARRIER_PHASES] = {0};
    float after_jump = 0;
    for (carrier_step_t *step = steps; step < steps + count; step++) {
        float best[CARRIER_PHASES] = {0};
        for (int speed = 0; speed < CARRIER_SPEEDS; speed++) {
            float twice[2 * CARRIER_PHASES]; /* so that the row can be read from any phase on */
            memcpy(twice, before[speed], sizeof before[speed]);
            memcpy(twice + CARRIER_PHASES, before[speed], sizeof before[speed]);
            const float *from = &twice[phase_before((state_t){speed, 0})];
            phasor_t space = step->space[speed];
            phasor_t mark = against(step->mark[speed], mark_angle);
            for (int phase = 0; phase < CARRIER_PHASES; phase++) {
                float score = larger(from[phase], after_jump) + space.re * cosines[0][phase] +
                              space.im * sines[0][phase] + mark.re * cosines[1][phase] +
                              mark.im * sines[1][phase];
                step->scores[speed][phase] = score;
                best[phase] = larger(best[phase], score);
            }
        }
        step->best_score = 0;
        for (int phase = 0; phase < CARRIER_PHASES; phase++) {
            step->best_score = larger(step->best_score, best[phase]);
        }
        after_jump = step->best_score - JUMP_COST;
        memcpy(before, step->scores, sizeof before);
        spread_speeds(before, speed_cost);
    }
}

/* The channel turns each tone by its own angle, so the mark's phase is twice the space's plus some
   constant. Paths are scored for a few values of that, and their scores point to the best. */
static phasor_t find_mark_angle(carrier_step_t *steps, size_t count, float speed_cost) {
    phasor_t sum = {1e-6F, 0};
    for (int i = 0; i < TRIED_ANGLES; i++) {
        phasor_t angle = phasor_at((double)i / TRIED_ANGLES);
        score_paths(steps, count, speed_cost, angle);
        sum = plus(sum, scaled(angle, steps[count - 1].best_score));
    }
    return scaled(sum, 1 / sqrtf(power_of(sum) + 1e-20F));
}

static state_t best_state(const carrier_step_t *step) {
    state_t best = {0, 0};
    for (int speed = 0; speed < CARRIER_SPEEDS; speed++) {
        for (int phase = 0; phase < CARRIER_PHASES; phase++) {
            if (step->scores[speed][phase] > step->scores[best.speed][best.phase]) {
                best = (state_t){speed, phase};
            }
        }
    }
    return best;
}

/* Walks the best path from its end, noting each step's advance. Returns the phase at its start. */
static int trace_path(carrier_step_t *steps, size_t count, float speed_cost) {
    state_t state = best_state(&steps[count - 1]);
    for (size_t i = count - 1; i > 0; i--) {
        state_t earlier = {0, phase_before(state)};
        float best = -INFINITY;
        for (int speed = 0; speed < CARRIER_SPEEDS; speed++) {
            float score = steps[i - 1].scores[speed][earlier.phase] -
                          speed_cost * (float)abs(speed - state.speed);
            if (score > best) {
                best = score;
                earlier.speed = speed;
            }
        }
        steps[i].jump = best < steps[i - 1].best_score - JUMP_COST;
        earlier = steps[i].jump ? best_state(&steps[i - 1]) : earlier;
        int leap = (phase_before(state) - earlier.phase + CARRIER_PHASES * 3 / 2) % CARRIER_PHASES -
                   CARRIER_PHASES / 2;
        steps[i].advance = LEAST_ADVANCE + state.speed + leap;
        state = earlier;
    }
    steps[0].jump = false;
    steps[0].advance = LEAST_ADVANCE + state.speed;
    return phase_before(state);
}

void nascom_track_carriers(receiver_t *receiver, bool flutter) {
    carrier_step_t *steps = receiver->scratch.steps;
    double step_length = STEP_SYMBOLS * symbol_period(receiver->signal);
    size_t count = (size_t)((double)(receiver->sample_count - 2 * RECEIVER_GUARD) / step_length);
    float speed_cost = flutter ? FLUTTER_COST : STEADY_COST;
    measure_tones(receiver, count);
    score_paths(steps, count, speed_cost, find_mark_angle(steps, count, speed_cost));

    /* A symbol is centred wherever the phase comes round to zero. */
    int next = CARRIER_PHASES - trace_path(steps, count, speed_cost);
    receiver->count = 0;
    for (size_t i = 0; i < count; next -= steps[i++].advance) {
        for (; next < steps[i].advance && receiver->count < MAX_SYMBOLS; next += CARRIER_PHASES) {
            receiver->jumps[receiver->count] =
                steps[i].jump || (i + 1 < count && steps[i + 1].jump);
            receiver->centres[receiver->count++] =
                RECEIVER_GUARD + ((double)i + (double)next / steps[i].advance) * step_length;
        }
    }
}
