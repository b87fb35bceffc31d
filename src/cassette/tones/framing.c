/* framing.c: finds the bits. Of all the ways to lay UART frames end to end over the tones, with
   bits a tick longer or shorter and with pauses between frames, dynamic programming picks the one
   that agrees with them best. That follows wow and flutter, and takes any number of stop bits. */
#include "cassette/tones/demodulator.h"

#include <string.h>

/* A clear bit in the right place scores TICKS_PER_BIT. */
#define STRETCH_COST 2.5F
#define SECOND_STOP_COST 1.0F
#define ANCHOR_BONUS 16.0F

enum {
    SHORTEST = TICKS_PER_BIT - 1,
    LONGEST = TICKS_PER_BIT + 1,
    LEVEL_REACH = 2 * TICKS_PER_BIT,
    MOST_IDLE_BITS_IN_STEP = 2,
};

/* Margins from about -1 for a clear space to 1 for a clear mark, however loud the sound is. */
static void find_margins(demodulator_t *work) {
    const tones_t *tones = work->tones;
    const float contrast = 1.15F;
    double sum = 0;
    range_t summed = {0, 0};
    for (size_t tick = 0; tick < work->tick_count; tick++) {
        range_t near = range_around(tick, LEVEL_REACH, work->tick_count);
        for (; summed.end < near.end; summed.end++) {
            sum += tones[summed.end].mark + tones[summed.end].space;
        }
        for (; summed.first < near.first; summed.first++) {
            sum -= tones[summed.first].mark + tones[summed.first].space;
        }
        work->scratch.paths[tick].margin = contrast * (tones[tick].mark - tones[tick].space) *
                                           (float)(int)(near.end - near.first) /
                                           ((float)sum + 1e-6F);
    }
}

static float step_score(float agreement, int length) {
    return agreement * (float)length - (length == TICKS_PER_BIT ? 0 : STRETCH_COST);
}

/* How the best path that is free to begin a frame after this tick has got here. */
static int role_before_start(const path_scores_t *path) {
    int role = path->best[ROLE_SECOND_STOP] > path->best[ROLE_STOP] ? ROLE_SECOND_STOP : ROLE_STOP;
    return path->best[ROLE_IDLE] > path->best[role] ? ROLE_IDLE : role;
}

static float best_before(const path_scores_t *path, int role) {
    const float *best = path->best;
    return role == ROLE_START
               ? larger(larger(best[ROLE_STOP], best[ROLE_SECOND_STOP]), best[ROLE_IDLE])
               : best[role - 1];
}

static float agreement_with(float margin, int role) {
    return role == ROLE_START ? -margin : role >= ROLE_STOP ? margin : fabsf(margin);
}

static inline float best_step(const path_scores_t *path, int role, float agreement) {
    return larger(best_before(path - TICKS_PER_BIT, role) + step_score(agreement, TICKS_PER_BIT),
                  larger(best_before(path - SHORTEST, role) + step_score(agreement, SHORTEST),
                         best_before(path - LONGEST, role) + step_score(agreement, LONGEST)));
}

static void score_paths(demodulator_t *work, double anchor) {
    path_scores_t *paths = work->scratch.paths;
    for (size_t tick = 0; tick < LONGEST; tick++) {
        for (int role = 0; role <= ROLE_IDLE; role++) {
            paths[tick].best[role] = (float)tick * fabsf(paths[tick].margin);
        }
    }
    for (int tick = LONGEST; tick < (int)work->tick_count; tick++) {
        path_scores_t *path = &paths[tick];
        float margin = path->margin;
        float bonus = fabs(tick - anchor) < 2 ? ANCHOR_BONUS : 0;
        path->best[ROLE_START] = best_step(path, ROLE_START, -margin) + bonus;
        for (int role = ROLE_START + 1; role < ROLE_STOP; role++) {
            path->best[role] = best_step(path, role, fabsf(margin));
        }
        path->best[ROLE_STOP] = best_step(path, ROLE_STOP, margin);
        path->best[ROLE_SECOND_STOP] = best_step(path, ROLE_SECOND_STOP, margin) - SECOND_STOP_COST;
        path->best[ROLE_IDLE] =
            larger(path[-1].best[ROLE_STOP] - work->settings.pause_cost, path[-1].best[ROLE_IDLE]) +
            margin;
    }
}

static int best_length(const path_scores_t *path, int role) {
    float agreement = agreement_with(path->margin, role);
    int best = TICKS_PER_BIT;
    for (int length = SHORTEST; length <= LONGEST; length++) {
        if (best_before(path - length, role) + step_score(agreement, length) >
            best_before(path - best, role) + step_score(agreement, best)) {
            best = length;
        }
    }
    return best;
}

/* Puts idle bits in the pause between the stop bit at `stop` and the bit `next`, going backwards.
   A pause of whole bits keeps the clock running; after any other it starts afresh. */
static tone_bit_t *fill_pause(tone_bit_t *next, int stop) {
    double gap = (next->sighting - stop) / TICKS_PER_BIT - 1;
    long idle = lround(gap);
    next->in_step = idle <= MOST_IDLE_BITS_IN_STEP && fabs(gap - (double)idle) < 0.3;
    for (long i = idle <= MOST_IDLE_BITS_IN_STEP ? idle : 1; i > 0; i--) {
        *--next = (tone_bit_t){.sighting = stop + (double)i * TICKS_PER_BIT,
                               .role = i == 1 ? ROLE_SECOND_STOP : ROLE_IDLE,
                               .in_step = true};
    }
    return next;
}

/* Walks the best path from its end, and keeps the whole frames on it. */
static void trace_path(demodulator_t *work) {
    const path_scores_t *paths = work->scratch.paths;
    int last = (int)work->tick_count - 1;
    int tick = last;
    int role = ROLE_IDLE;
    for (int end = last - SHORTEST; end <= last; end++) {
        for (int end_role = 0; end_role <= ROLE_IDLE; end_role++) {
            if (paths[end].best[end_role] > paths[tick].best[role]) {
                tick = end;
                role = end_role;
            }
        }
    }

    tone_bit_t *end = &work->bits[MAX_BITS];
    tone_bit_t *bit = end;
    while (tick >= LONGEST && bit > &work->bits[MOST_IDLE_BITS_IN_STEP]) {
        if (role == ROLE_IDLE) {
            tick--;
            role = paths[tick].best[ROLE_STOP] - work->settings.pause_cost >
                           paths[tick].best[ROLE_IDLE]
                       ? ROLE_STOP
                       : ROLE_IDLE;
            continue;
        }
        if (role == ROLE_STOP && bit < end) {
            bit = fill_pause(bit, tick);
        }
        /* A second stop bit is left for fill_pause. */
        if (role == ROLE_STOP || (role < ROLE_STOP && bit < end)) {
            *--bit = (tone_bit_t){.sighting = tick, .weight = 1, .role = role, .in_step = true};
        }
        tick -= best_length(&paths[tick], role);
        role = role == ROLE_START ? role_before_start(&paths[tick]) : role - 1;
    }
    while (bit < end && bit->role != ROLE_START) {
        bit++;
    }
    work->bit_count = (size_t)(end - bit);
    memmove(work->bits, bit, work->bit_count * sizeof *bit);
}

static tones_t tones_at(const demodulator_t *work, double tick) {
    const tones_t *before = &work->tones[(int)tick];
    const tones_t *after = before + ((size_t)tick + 1 < work->tick_count);
    float part = (float)(tick - (int)tick);
    return (tones_t){before->mark + part * (after->mark - before->mark),
                     before->space + part * (after->space - before->space), before->noise};
}

static void sample_bits(demodulator_t *work) {
    for (size_t i = 0; i < work->bit_count; i++) {
        tone_bit_t *bit = &work->bits[i];
        tones_t tones = tones_at(work, bit->time);
        bit->margin = tones.mark - tones.space;
        bit->amplitude = larger(tones.mark, tones.space);
        bit->noise = tones.noise;
    }
}

/* Half way between unlike bits the tones should be equal. That places them to a part of a tick. */
static void sight_edges(demodulator_t *work) {
    for (size_t i = 0; i < work->bit_count; i++) {
        tone_bit_t *bit = &work->bits[i];
        bit->sighting = bit->time;
        bit->weight = 0.05F;
        if (i > 0 && bit->in_step && (bit->margin > 0) != (bit[-1].margin > 0)) {
            tones_t edge = tones_at(work, (bit->time + bit[-1].time) / 2);
            float late = (edge.mark - edge.space) / (bit->margin - bit[-1].margin);
            bit->sighting -= clamped(late * TICKS_PER_BIT * 0.7F, -2, 2);
            bit->weight = 1;
        }
    }
}

void nascom_find_frames(demodulator_t *work, double anchor_tick) {
    find_margins(work);
    score_paths(work, anchor_tick);
    trace_path(work);
    nascom_smooth_times(work);
    sample_bits(work);
    sight_edges(work);
    nascom_smooth_times(work);
    sample_bits(work);
    nascom_smooth_levels(work);
}
