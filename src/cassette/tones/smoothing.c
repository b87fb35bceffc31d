/* smoothing.c: a tape's speed and level change slowly, so each bit borrows from its neighbours. */
#include "cassette/tones/demodulator.h"

enum {
    LEVEL_REACH = 8
};

/* In ticks, about the sighting of the middle bit and the nominal length of a bit. */
typedef struct {
    float shift, stretch;
} line_t;

/* The straight line through the sightings near one bit, the nearest counting most. */
static line_t fit_line(const tone_bit_t *bits, size_t count, size_t middle, size_t reach) {
    range_t near = range_around(middle, reach, count);
    float taper = 1 / (float)((reach + 1) * (reach + 1));
    float sum = 1e-6F;
    float sum_x = 0;
    float sum_xx = 1e-3F;
    float sum_y = 0;
    float sum_xy = 0;
    float x = -(float)(int)(middle - near.first);
    for (size_t i = near.first; i < near.end; i++) {
        float y = (float)(bits[i].sighting - bits[middle].sighting) - x * TICKS_PER_BIT;
        float weight = bits[i].weight * (1 - x * x * taper);
        sum += weight;
        sum_x += weight * x;
        sum_xx += weight * x * x;
        sum_y += weight * y;
        sum_xy += weight * x * y;
        x++;
    }
    float determinant = sum * sum_xx - sum_x * sum_x;
    return (line_t){
        clamped((sum_y * sum_xx - sum_xy * sum_x) / determinant, -TICKS_PER_BIT, TICKS_PER_BIT),
        clamped((sum_xy * sum - sum_y * sum_x) / determinant, -1, 1)};
}

/* One line serves for several bits, which saves most of the work. */
static void smooth_run(tone_bit_t *bits, size_t count, size_t reach, double last_tick) {
    size_t served = reach / 5;
    for (size_t first = 0; first < count; first += 2 * served + 1) {
        size_t middle = first + served < count ? first + served : count - 1;
        line_t line = fit_line(bits, count, middle, reach);
        for (size_t i = first; i <= middle + served && i < count; i++) {
            double time = bits[middle].sighting + line.shift +
                          ((int)i - (int)middle) * (double)(TICKS_PER_BIT + line.stretch);
            bits[i].time = time < 0 ? 0 : time > last_tick ? last_tick : time;
        }
    }
}

void nascom_smooth_times(demodulator_t *work) {
    for (size_t first = 0, end = 1; first < work->bit_count; end++) {
        if (end == work->bit_count || !work->bits[end].in_step) {
            smooth_run(&work->bits[first], end - first, STEADINESS, (double)work->tick_count - 1);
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
