/* smoothing.c: a tape's speed and level change slowly, so each bit borrows from its neighbours. */
#include "formats/cassette/demodulator.h"

enum {
    LEVEL_REACH = 8
};

/* Fits a straight line to the sightings near each bit, the nearest counting most. */
static void smooth_run(bit_t *bits, size_t count, size_t reach, double last_tick) {
    float taper = 1 / (float)((reach + 1) * (reach + 1));
    for (size_t i = 0; i < count; i++) {
        range_t near = range_around(i, reach, count);
        float sum = 1e-6F;
        float sum_x = 0;
        float sum_xx = 1e-3F;
        float sum_y = 0;
        float sum_xy = 0;
        float x = -(float)(int)(i - near.first);
        for (size_t j = near.first; j < near.end; j++) {
            float y = (float)(bits[j].sighting - bits[i].sighting) - x * TICKS_PER_BIT;
            float weight = bits[j].weight * (1 - x * x * taper);
            sum += weight;
            sum_x += weight * x;
            sum_xx += weight * x * x;
            sum_y += weight * y;
            sum_xy += weight * x * y;
            x++;
        }
        float shift = (sum_y * sum_xx - sum_xy * sum_x) / (sum * sum_xx - sum_x * sum_x);
        double time = bits[i].sighting + clamped(shift, -TICKS_PER_BIT, TICKS_PER_BIT);
        bits[i].time = time < 0 ? 0 : time > last_tick ? last_tick : time;
    }
}

void nascom_smooth_times(demodulator_t *work) {
    for (size_t first = 0, end = 1; first < work->bit_count; end++) {
        if (end == work->bit_count || !work->bits[end].in_step) {
            smooth_run(&work->bits[first], end - first, work->settings.steadiness,
                       (double)work->tick_count - 1);
            first = end;
        }
    }
}

static float mean_amplitude(const demodulator_t *work, size_t index, size_t reach) {
    range_t near = range_around(index, reach, work->bit_count);
    float sum = 0;
    for (size_t i = near.first; i < near.end; i++) {
        sum += work->bits[i].amplitude;
    }
    return sum / (float)(int)(near.end - near.first);
}

/* A wide mean is the steadier, but at the edge of a dropout only a narrow one is true. */
void nascom_smooth_levels(demodulator_t *work) {
    for (size_t i = 0; i < work->bit_count; i++) {
        float narrow = larger(mean_amplitude(work, i, 1), 1e-7F);
        work->bits[i].level =
            clamped(mean_amplitude(work, i, LEVEL_REACH), narrow * 0.8F, narrow * 1.25F);
    }
}
