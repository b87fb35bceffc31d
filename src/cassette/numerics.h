/* numerics.h: the textbook arithmetic that the decoder's stages share. */
#ifndef NASCOM_CASSETTE_NUMERICS_H
#define NASCOM_CASSETTE_NUMERICS_H

#include "cassette/signal.h"

enum {
    LANES = 8 /* sums kept apart, so that the compiler can use vectors */
};

/* `count` is a multiple of LANES. */
static inline float dot_product(const float *a, const float *b, size_t count) {
    float low[LANES / 2] = {0};
    float high[LANES / 2] = {0};
    for (; count > 0; count -= LANES, a += LANES, b += LANES) {
        for (int lane = 0; lane < LANES / 2; lane++) {
            low[lane] += a[lane] * b[lane];
            high[lane] += a[LANES / 2 + lane] * b[LANES / 2 + lane];
        }
    }
    return (low[0] + high[0]) + (low[1] + high[1]) + ((low[2] + high[2]) + (low[3] + high[3]));
}

/* Adds `factor` times `values` to `sums`. `count` is a multiple of LANES. */
static inline void add_scaled(float *restrict sums, const float *restrict values, float factor,
                              size_t count) {
    for (; count > 0; count -= LANES, sums += LANES, values += LANES) {
        UNROLLED
        for (int lane = 0; lane < LANES; lane++) {
            sums[lane] += factor * values[lane];
        }
    }
}

static inline float squared(float value) {
    return value * value;
}

/* dot_product, for any count. */
float nascom_sum_of_products(const float *a, const float *b, size_t count);

/* Sets each of `means` to the mean of the values within `reach` of it. */
void nascom_moving_average(const float *values, size_t count, size_t reach, float *means);

/* With a `sign` of 1, fills in the troughs that are no more than 2 * `reach` values long. With -1,
   cuts off such peaks. In image processing these are called closing and opening. */
void nascom_flatten(float *values, size_t count, size_t reach, float sign, float *scratch);

/* The value that `share` of the values lie below, or 0 if there are none. It reorders them. */
float nascom_quantile(float *values, size_t count, float share);

/* The Cholesky factorisation, for least squares. It replaces the lower triangle of a symmetric
   matrix A, whose rows are `stride` apart, with L such that L L' = A. Then A x = b is solved in
   place by the forward and then the backward substitution. */
void nascom_cholesky(float *matrix, size_t size, size_t stride);
void nascom_substitute_forward(const float *factor, size_t size, size_t stride, float *vector);
void nascom_substitute_backward(const float *factor, size_t size, size_t stride, float *vector);

/* The fast Fourier transform, in place and unscaled. `count` is a power of two. */
void nascom_fourier(phasor_t *values, size_t count, bool inverse);

#endif
