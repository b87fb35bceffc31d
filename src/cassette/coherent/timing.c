/* timing.c: follows wow and flutter closely. Comparing each symbol with the model shows how early
   or late it is, and a Kalman smoother draws a curve through those sightings. How freely the curve
   may bend is chosen by which freedom predicts the sightings best. So a steady deck in much hiss
   gets a stiff clock, and a fluttering one a supple clock. */
#include "cassette/coherent/receiver.h"

/* The variance of the change of period from one symbol to the next, in periods. */
#define STIFFEST 1e-11
#define STEP_OF_FREEDOM 10.0
#define MOST_SHIFT 0.15F /* of a period; a larger error is not measured truly */

enum {
    FREEDOMS = 9,
    NOISE_REACH = 3,
};

/* The model's rate of change for each sample. It is taken about the middle of the band, since the
   samples are too far apart for plain differences. */
static phasor_t slope_at(const receiver_t *receiver, size_t index, float turns, phasor_t turn) {
    const phasor_t *model = (const phasor_t *)receiver->model + index;
    phasor_t slope = times(*model, (phasor_t){0, (float)TAU * turns});
    if (index == 0 || index + 1 == receiver->count * SYMBOL_SAMPLES) {
        return slope;
    }
    return plus(slope, scaled(minus(against(model[1], turn), times(model[-1], turn)), 0.5F));
}

/* Sets where each symbol seems to be, in periods, and the variance of that. */
static void sight_symbols(receiver_t *receiver, double period) {
    float turns = (receiver->signal->mark_cycles == 1 ? 0.75F : 1.5F) / SYMBOL_SAMPLES;
    phasor_t turn = phasor_at(turns);
    float *noise = receiver->floats[0];
    nascom_moving_average(receiver->unexplained, receiver->count, NOISE_REACH, noise);
    for (size_t symbol = 0; symbol < receiver->count; symbol++) {
        wave_t heard = levelled(receiver, symbol);
        float lead = 0;
        float steepness = 1e-3F;
        for (size_t i = 0; i < SYMBOL_SAMPLES; i++) {
            phasor_t slope = scaled(slope_at(receiver, symbol * SYMBOL_SAMPLES + i, turns, turn),
                                    SYMBOL_SAMPLES);
            lead += against(minus(heard.samples[i], receiver->model[symbol].samples[i]), slope).re;
            steepness += power_of(slope);
        }
        clock_estimate_t *estimate = &receiver->scratch.clock[symbol];
        estimate->seen =
            receiver->centres[symbol] / period - clamped(lead / steepness, -MOST_SHIFT, MOST_SHIFT);
        estimate->variance = (larger(noise[symbol], receiver->unexplained[symbol] / 2) + 0.003F) /
                             (steepness * sqrtf(receiver->weights[symbol]) + 1e-3F);
    }
}

/* One symbol later, before it is sighted. */
static clock_estimate_t predict(clock_estimate_t clock, float freedom, bool jump) {
    clock.position += clock.period;
    clock.position_variance += 2 * clock.covariance + clock.period_variance + (jump ? 0.02F : 0);
    clock.covariance += clock.period_variance;
    clock.period_variance += freedom + (jump ? 1e-5F : 0);
    return clock;
}

/* The forward pass. Returns how badly it predicted the sightings, as a negative log likelihood. The
   errors count by their size rather than their square, so that a few wild ones do not decide. */
static float filter(receiver_t *receiver, float freedom) {
    clock_estimate_t *estimates = receiver->scratch.clock;
    clock_estimate_t clock = {.position = estimates->seen - 1,
                              .period = 1,
                              .position_variance = 0.1F,
                              .period_variance = 0.01F};
    float errors = 1e-6F;
    float widening = 0;
    float total = 0;
    for (size_t i = 0; i < receiver->count; i++) {
        clock = predict(clock, freedom, receiver->jumps[i]);
        clock.seen = estimates[i].seen;
        clock.variance = estimates[i].variance;
        float error = (float)(clock.seen - clock.position);
        float precision = 1 / (clock.position_variance + clock.variance);
        float kept = clock.variance * precision;
        errors += receiver->weights[i] * fabsf(error) * sqrtf(precision);
        widening -= receiver->weights[i] * logf(kept) / 2;
        total += receiver->weights[i];
        clock.position += clock.position_variance * precision * error;
        clock.period += clock.covariance * precision * error;
        clock.period_variance -= squared(clock.covariance) * precision;
        clock.position_variance *= kept;
        clock.covariance *= kept;
        estimates[i] = clock;
    }
    return widening + total * logf(errors);
}

/* The backward pass of Rauch, Tung and Striebel, which lets later sightings count too. */
static void smooth(receiver_t *receiver, float freedom) {
    for (size_t i = receiver->count - 1; i-- > 0;) {
        clock_estimate_t *clock = &receiver->scratch.clock[i];
        clock_estimate_t next = predict(*clock, freedom, receiver->jumps[i + 1]);
        double late = clock[1].position - next.position;
        double slow = clock[1].period - next.period;
        double determinant = (double)next.position_variance * next.period_variance -
                             (double)next.covariance * next.covariance;
        if (determinant > 0) {
            double push = (next.period_variance * late - next.covariance * slow) / determinant;
            double turn = (next.position_variance * slow - next.covariance * late) / determinant;
            clock->position += clock->position_variance * push + clock->covariance * (push + turn);
            clock->period += clock->covariance * push + clock->period_variance * (push + turn);
        }
    }
}

void nascom_follow_timing(receiver_t *receiver) {
    double period = symbol_period(receiver->signal);
    sight_symbols(receiver, period);
    float best_freedom = 0;
    float least_cost = INFINITY;
    for (int i = 0; i < FREEDOMS; i++) {
        float freedom = (float)(STIFFEST * pow(STEP_OF_FREEDOM, i));
        float cost = filter(receiver, freedom);
        if (cost < least_cost) {
            least_cost = cost;
            best_freedom = freedom;
        }
    }
    filter(receiver, best_freedom);
    smooth(receiver, best_freedom);
    for (size_t i = 0; i < receiver->count; i++) {
        double shift = receiver->scratch.clock[i].position - receiver->centres[i] / period;
        receiver->centres[i] += clamped((float)shift, -0.3F, 0.3F) * period;
    }
}
