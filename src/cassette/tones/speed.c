/* speed.c: follows wow and flutter by the pitch of the tones, and lays the ticks out to match. In a
   long run of like bits there are no edges, and only the pitch can say how many bits there are. */
#include "cassette/tones/demodulator.h"

#include <stdlib.h>

/* A window is one cycle of the space tone, or two of the mark. */
enum {
    WINDOW = 4, /* samples */
    WINDOWS_PER_STEP = 4,
    STEP = WINDOWS_PER_STEP * WINDOW
};

typedef struct {
    phasor_t mark, space;
    float mark_power, space_power;
} window_t;

/* A window that holds some of each tone would pull the pitch towards the middle. */
static float purity(float wanted, float unwanted) {
    return larger(1 - 3 * unwanted / (wanted + 1e-14F), 0);
}

/* If the pitch is right, each tone has the same phase in one window as in the one before. */
static void add_turns(tone_sums_t *turns, const window_t *now, const window_t *then) {
    float mark = purity(smaller(now->mark_power, then->mark_power),
                        larger(now->space_power, then->space_power));
    float space = purity(smaller(now->space_power, then->space_power),
                         larger(now->mark_power, then->mark_power));
    turns->mark = plus(turns->mark, scaled(against(now->mark, then->mark), mark));
    turns->space = plus(turns->space, scaled(against(now->space, then->space), space));
    turns->power += now->mark_power + now->space_power;
}

/* Windows overlap by half. Each half is two samples, over which the mark makes a whole turn and the
   space half of one. */
static size_t measure_turns(demodulator_t *work, double spacing) {
    size_t steps = (size_t)((double)(work->sample_count - 2 * EXCERPT_GUARD) / (spacing * STEP));
    steps = steps < MAX_TICKS ? steps : MAX_TICKS;
    phasor_t last_mark = {0, 0};
    phasor_t last_space = {0, 0};
    window_t earlier[2] = {0};
    double position = EXCERPT_GUARD + WINDOW * spacing;
    for (size_t step = 0; step < steps; step++) {
        tone_sums_t turns = {0};
        for (int half = 0; half < 2 * WINDOWS_PER_STEP; half++, position += 2 * spacing) {
            phasor_t first = tone_sample(work, position);
            phasor_t second = tone_sample(work, position + spacing);
            phasor_t mark = plus(first, scaled(second, -1));
            phasor_t space = plus(first, (phasor_t){second.im, -second.re});
            window_t now = {.mark = plus(last_mark, mark),
                            .space = plus(last_space, scaled(space, -1))};
            now.mark_power = power_of(now.mark);
            now.space_power = power_of(now.space);
            add_turns(&turns, &now, &earlier[half % 2]);
            earlier[half % 2] = now;
            last_mark = mark;
            last_space = space;
        }
        work->scratch.sums[step] = turns;
    }
    return steps;
}

/* Relative to the speed in the settings, to which it falls back where there is no clear pitch. */
static float speed_at(const demodulator_t *work, size_t step, size_t steps, size_t reach) {
    range_t near = range_around(step, reach, steps);
    tone_sums_t turns = {0};
    for (size_t i = near.first; i < near.end; i++) {
        float weight = (float)((int)reach + 1 - abs((int)i - (int)step));
        turns.mark = plus(turns.mark, scaled(work->scratch.sums[i].mark, weight));
        turns.space = plus(turns.space, scaled(work->scratch.sums[i].space, weight));
        turns.power += work->scratch.sums[i].power * weight;
    }
    float mark = sqrtf(power_of(turns.mark));
    float space = sqrtf(power_of(turns.space));
    float angle = mark * atan2f(turns.mark.im, turns.mark.re) +
                  space * atan2f(turns.space.im, turns.space.re);
    return 1 + clamped(angle / (2 * mark + space + 0.02F * turns.power + 1e-14F) / (float)TAU,
                       -0.2F, 0.2F);
}

void nascom_lay_out_ticks(demodulator_t *work) {
    double tick = SOUND_RATE / (work->signal->baud * work->settings.speed * TICKS_PER_BIT);
    double spacing = tick * TICKS_PER_BIT * 2 / (tone_cycles(work->signal) * WINDOW);
    size_t steps = measure_turns(work, spacing);
    size_t reach = (size_t)(STEADINESS * (work->signal->mark_cycles == 2 ? 1 : 2)) / 3 + 1;

    double position = EXCERPT_GUARD;
    size_t count = 0;
    for (size_t step = 0; step < steps; step++) {
        double end = EXCERPT_GUARD + (double)(step + 1) * STEP * spacing;
        double length = tick / speed_at(work, step, steps, reach);
        for (; position < end && count < MAX_TICKS; position += length) {
            work->ticks[count++] = position;
        }
    }
    work->ticks[count] = position;
    work->tick_count = count;
}
