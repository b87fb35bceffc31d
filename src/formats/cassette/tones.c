/* tones.c: the strength of each tone in a window one bit long, moved along a tick at a time. */
#include "formats/cassette/demodulator.h"

enum {
    TURN = 16,              /* steps in the table of phases */
    MOST_STEADY_CYCLES = 4, /* over which a tone keeps its phase, even when the speed is 5% out */
    KEYED_REACH = 6,        /* bits; there is a mark within so many of any place in a frame */
};

static int samples_per_tick(const signal_t *signal) {
    return signal->mark_cycles > 2 ? signal->mark_cycles / 2 : 1;
}

static void mix_down(demodulator_t *work) {
    phasor_t phases[TURN];
    for (int i = 0; i < TURN; i++) {
        phases[i] = phasor_at((double)i / TURN);
    }
    int samples = samples_per_tick(work->signal);
    unsigned space_step = TURN * work->signal->mark_cycles / (2 * samples * TICKS_PER_BIT);
    double step = work->tick_length / samples;
    work->tick_zero = EXCERPT_GUARD + step * (samples * TICKS_PER_BIT - 1) / 2;

    double position = EXCERPT_GUARD;
    unsigned phase = 0;
    for (size_t tick = 0; tick < work->tick_count; tick++) {
        tone_sums_t sums = {{0, 0}, {0, 0}, 0};
        for (int i = 0; i < samples; i++, position += step, phase += space_step) {
            phasor_t sample = interpolate(work->equalised, position);
            sums.mark = plus(sums.mark, against(sample, phases[2 * phase % TURN]));
            sums.space = plus(sums.space, against(sample, phases[phase % TURN]));
            sums.power += power_of(sample);
        }
        work->scratch.sums[tick] = sums;
    }
}

/* Turns sums over `width` ticks into sums over twice as many. */
static void widen(demodulator_t *work, size_t width) {
    tone_sums_t *sums = work->scratch.sums;
    work->tick_count -= width;
    for (size_t tick = 0; tick < work->tick_count; tick++) {
        sums[tick].mark = plus(sums[tick].mark, sums[tick + width].mark);
        sums[tick].space = plus(sums[tick].space, sums[tick + width].space);
        sums[tick].power += sums[tick + width].power;
    }
}

/* Where a space is silence, pretends that it is a tone, as strong as the marks nearby are not. */
static void imagine_spaces(demodulator_t *work) {
    tones_t *tones = work->tones;
    float level = 0;
    for (size_t tick = 0; tick < work->tick_count; tick++) {
        if (tick % (TICKS_PER_BIT / 2) == 0) {
            range_t near = range_around(tick, KEYED_REACH * TICKS_PER_BIT, work->tick_count);
            level = 0;
            for (size_t i = near.first; i < near.end; i++) {
                level = larger(level, tones[i].mark);
            }
        }
        tones[tick].space = level - tones[tick].mark;
    }
}

void nascom_measure_tones(demodulator_t *work) {
    const signal_t *signal = work->signal;
    bool in_halves =
        signal->mark_cycles > MOST_STEADY_CYCLES && work->settings.method == METHOD_TONES;
    mix_down(work);
    widen(work, 1);
    widen(work, 2);
    if (in_halves) {
        work->tick_count -= TICKS_PER_BIT / 2;
    } else {
        widen(work, TICKS_PER_BIT / 2);
    }

    float samples = (float)(samples_per_tick(signal) * TICKS_PER_BIT);
    float tone_scale = (in_halves ? 2 : 1) / (samples * samples);
    /* The band has room for about two tones for each cycle of a mark. One of them is the signal. */
    float noise_scale = 1 / (float)(2 * signal->mark_cycles - 1);
    for (size_t tick = 0; tick < work->tick_count; tick++) {
        const tone_sums_t *sums = &work->scratch.sums[tick];
        float mark = power_of(sums->mark);
        float space = power_of(sums->space);
        float power = sums->power;
        if (in_halves) {
            mark += power_of(sums[TICKS_PER_BIT / 2].mark);
            space += power_of(sums[TICKS_PER_BIT / 2].space);
            power += sums[TICKS_PER_BIT / 2].power;
        }
        float rest = power / samples - larger(mark, space) * tone_scale;
        work->tones[tick] = (tones_t){sqrtf(mark * tone_scale), sqrtf(space * tone_scale),
                                      larger(rest, 0) * noise_scale};
    }
    if (signal->keyed) {
        imagine_spaces(work);
    }
}
