/* clicks.c: takes out ticks and clicks at the recording's own rate, before any filter has spread
   them over several bits. A click bends the wave far more sharply than anything near it. It is
   replaced by a straight line, which favours neither tone, so a bit can be made fainter here but
   is never made up. */
#include "cassette/numerics.h"
#include "cassette/sound.h"

#include <string.h>

#define STANDS_OUT 2.3F /* times the sharpest bend nearby */

/* The sound is looked at in cells of a quarter of a millisecond. */
enum {
    CELLS_PER_SECOND = 4000,
    CLICK_REACH = 1,  /* cells on each side of its peak that a click may take */
    QUIET_REACH = 12, /* cells on each side that it is compared with */
    WINDOW = 2 * QUIET_REACH + 1,
    MOST_CELLS = CELLS_PER_SECOND / 8,
    MARK_PITCH = 2400,
};

static size_t cell_size(uint32_t rate) {
    return rate / CELLS_PER_SECOND + 1;
}

size_t nascom_click_margin(uint32_t rate) {
    return (QUIET_REACH + 2) * cell_size(rate);
}

static float bend_at(const float *sample) {
    return fabsf(sample[-1] - 2 * sample[0] + sample[1]);
}

static float sharpest_bend(const float *samples, size_t count) {
    float sharpest = 0;
    for (size_t i = 0; i < count; i++) {
        sharpest = larger(sharpest, bend_at(&samples[i]));
    }
    return sharpest;
}

/* The first and last bends that are sharper than `usual` are at the good samples on either side. */
static void bridge(float *samples, size_t count, float usual, size_t longest) {
    size_t first = 0;
    size_t last = count - 1;
    while (bend_at(&samples[first]) <= usual) {
        first++;
    }
    while (bend_at(&samples[last]) <= usual) {
        last--;
    }
    /* A step, as in mains buzz or a square wave, does not go out and come back. */
    float middle = (samples[first] + samples[last]) / 2;
    float least_height = fabsf(samples[last] - samples[first]) + usual;
    bool is_spike = false;
    for (size_t i = first + 1; i < last && last - first <= longest; i++) {
        is_spike |= fabsf(samples[i] - middle) > least_height;
    }
    for (size_t i = first + 1; i < last && is_spike; i++) {
        float part = (float)(i - first) / (float)(last - first);
        samples[i] = samples[first] + part * (samples[last] - samples[first]);
    }
}

/* The sharpest bend that the signal itself could make, going by its size. A lone mark among spaces
   stands out too, but stays within this. */
static float sharpest_in_signal(const float *samples, size_t count, uint32_t rate) {
    float mean = 0;
    float deviation = 0;
    for (size_t i = 0; i < count; i++) {
        mean += samples[i] / (float)count;
    }
    for (size_t i = 0; i < count; i++) {
        deviation += fabsf(samples[i] - mean) / (float)count;
    }
    float amplitude = deviation * (float)TAU / 4;
    float turn = (float)TAU * MARK_PITCH / (float)rate; /* radians from sample to sample */
    return 1.7F * amplitude * larger(turn, 1.7F * turn * turn);
}

/* `peaks` has the sharpest bend of each cell in the window, and `samples` has the window's sound.
 */
static void mend_middle(float *samples, const float peaks[WINDOW], uint32_t rate) {
    size_t size = cell_size(rate);
    float sorted[WINDOW];
    memcpy(sorted, peaks, sizeof sorted);
    float usual = nascom_quantile(sorted, WINDOW, 0.8F); /* there may be a second click */
    float *around = &samples[(QUIET_REACH - CLICK_REACH) * size];
    size_t length = (2 * CLICK_REACH + 1) * size;
    /* It may have gone already, with the cell before. */
    float sharpest = sharpest_bend(&samples[QUIET_REACH * size], size);
    if (sharpest > STANDS_OUT * usual &&
        sharpest > sharpest_in_signal(samples, WINDOW * size, rate)) {
        bridge(around, length, larger(1.4F * usual, sharpest / 40), size > 4 ? size : 4);
    }
}

void nascom_remove_clicks(float *samples, size_t count, uint32_t rate) {
    size_t size = cell_size(rate);
    size_t cells = (count - 2) / size;
    float peaks[MOST_CELLS];
    float means[MOST_CELLS];
    cells = cells < MOST_CELLS ? cells : MOST_CELLS;
    for (size_t cell = 0; cell < cells; cell++) {
        peaks[cell] = sharpest_bend(&samples[1 + cell * size], size);
    }
    nascom_moving_average(peaks, cells, QUIET_REACH, means);
    for (size_t first = 0; first + WINDOW <= cells; first++) {
        if (peaks[first + QUIET_REACH] > STANDS_OUT * means[first + QUIET_REACH]) {
            mend_middle(&samples[1 + first * size], &peaks[first], rate);
        }
    }
}
