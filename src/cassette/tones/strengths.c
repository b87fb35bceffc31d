/* strengths.c: the strength of each tone in a window one bit long, moved along a tick at a time. */
#include "cassette/tones/demodulator.h"

enum {
    TURN = 4,               /* samples in a cycle of the mark tone */
    MOST_STEADY_CYCLES = 4, /* over which a tone keeps its phase, even when the speed is 5% out */
    HALF_BIT = TICKS_PER_BIT / 2,
    KEYED_REACH = 11, /* half bits; there is a mark within so many of any place in a frame */
};

static int samples_per_tick(const signal_t *signal) {
    return tone_cycles(signal) * TURN / TICKS_PER_BIT;
}

static void mix_down(demodulator_t *work) {
    phasor_t phases[2 * TURN];
    for (int i = 0; i < 2 * TURN; i++) {
        phases[i] = phasor_at(i / (2.0 * TURN));
    }
    int samples = samples_per_tick(work->signal);
    double share = 1.0 / samples;
    unsigned phase = 0;
    for (size_t tick = 0; tick < work->tick_count; tick++) {
        tone_sums_t sums = {0};
        double step = (work->ticks[tick + 1] - work->ticks[tick]) * share;
        for (int i = 0; i < samples; i++, phase++) {
            phasor_t sample = tone_sample(work, work->ticks[tick] + (i + 0.5) * step);
            sums.power += power_of(sample);
            sums.mark = plus(sums.mark, against(sample, phases[2 * phase % (2 * TURN)]));
            sums.space = plus(sums.space, against(sample, phases[phase % (2 * TURN)]));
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

/* Where a space is silence, pretends that it is a tone, as strong as the marks nearby are not. The
   least of the nearby peaks is a level that bridges the spaces and yet follows a sudden fall. */
static void imagine_spaces(demodulator_t *work) {
    tones_t *tones = work->tones;
    float *peaks = work->scratch.peaks;
    size_t count = (work->tick_count + HALF_BIT - 1) / HALF_BIT;
    for (size_t half = 0; half < count; half++) {
        range_t near = range_around(half * HALF_BIT, KEYED_REACH * HALF_BIT, work->tick_count);
        peaks[half] = 0;
        for (size_t tick = near.first; tick < near.end; tick++) {
            peaks[half] = larger(peaks[half], tones[tick].mark);
        }
    }
    for (size_t tick = 0; tick < work->tick_count; tick++) {
        range_t near = range_around(tick / HALF_BIT, KEYED_REACH, count);
        float level = INFINITY;
        for (size_t half = near.first; half < near.end; half++) {
            level = smaller(level, peaks[half]);
        }
        /* At the right speed the marks of 300 baud are just like a Nascom 1's, but its spaces are
           not silent. They count as neither. */
        tones_t *here = &tones[tick];
        bool sounding = here->space > 0.7F * level && here->space * here->space > 8 * here->noise;
        /* Nor is a buzz, or anything else that comes and goes, a mark unless it has the pitch. */
        bool tuneless = 2 * here->mark > level && here->mark * here->mark < 3 * here->noise;
        here->space = sounding || tuneless ? here->mark : larger(level - here->mark, 0);
    }
}

void nascom_measure_tones(demodulator_t *work) {
    const signal_t *signal = work->signal;
    bool in_halves = signal->mark_cycles > MOST_STEADY_CYCLES;
    mix_down(work);
    widen(work, 1);
    widen(work, 2);
    if (in_halves) {
        work->tick_count -= HALF_BIT;
    } else {
        widen(work, HALF_BIT);
    }

    float per_sample = 1 / (float)(samples_per_tick(signal) * TICKS_PER_BIT);
    /* The band has room for about two tones for each cycle of a mark. One of them is the signal. */
    float noise_scale = 1 / (float)(2 * tone_cycles(signal) - 1);
    for (size_t tick = 0; tick < work->tick_count; tick++) {
        const tone_sums_t *sums = &work->scratch.sums[tick];
        float mark = power_of(sums->mark);
        float space = power_of(sums->space);
        float power = sums->power;
        if (in_halves) {
            mark = 2 * (mark + power_of(sums[HALF_BIT].mark));
            space = 2 * (space + power_of(sums[HALF_BIT].space));
            power += sums[HALF_BIT].power;
        }
        power *= per_sample;
        float scale = per_sample * per_sample;
        float rest = larger(power - larger(mark, space) * scale, 0);
        work->tones[tick] =
            (tones_t){sqrtf(mark * scale), sqrtf(space * scale), rest * noise_scale};
    }
    if (signal->keyed) {
        imagine_spaces(work);
    }
}
