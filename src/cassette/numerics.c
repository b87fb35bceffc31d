#include "cassette/numerics.h"

void nascom_moving_average(const float *values, size_t count, size_t reach, float *means) {
    double sum = 0;
    size_t summed = 0;
    for (; summed < reach && summed < count; summed++) {
        sum += values[summed];
    }
    for (size_t i = 0; i < count; i++) {
        bool gains_one = i + reach < count;
        bool loses_one = i > reach;
        sum +=
            (double)(gains_one ? values[i + reach] : 0) - (loses_one ? values[i - reach - 1] : 0);
        summed += (size_t)gains_one - loses_one;
        means[i] = (float)sum / (float)(int)summed;
    }
}

/* Each value becomes the greatest within `reach` of it, or with a `sign` of -1 the least. Each pass
   triples the width that has been looked at, so a few are enough. */
static void widen_peaks(float *values, size_t count, size_t reach, float sign, float *scratch) {
    for (size_t done = 0, step; done < reach; done += step) {
        step = 2 * done + 1 < reach - done ? 2 * done + 1 : reach - done;
        for (size_t i = 0; i < count; i++) {
            scratch[i] = sign * values[i];
        }
        for (size_t i = 0; i < count; i++) {
            range_t near = range_around(i, step, count);
            values[i] =
                sign * larger(scratch[i], larger(scratch[near.first], scratch[near.end - 1]));
        }
    }
}

void nascom_flatten(float *values, size_t count, size_t reach, float sign, float *scratch) {
    widen_peaks(values, count, reach, sign, scratch);
    widen_peaks(values, count, reach, -sign, scratch);
}

/* Hoare's selection. */
float nascom_quantile(float *values, size_t count, float share) {
    if (count == 0) {
        return 0;
    }
    int wanted = (int)(share * (float)(count - 1));
    for (int first = 0, last = (int)count - 1; first < last;) {
        float pivot = values[wanted];
        int low = first;
        int high = last;
        while (low <= high) {
            while (values[low] < pivot) {
                low++;
            }
            while (values[high] > pivot) {
                high--;
            }
            if (low <= high) {
                float moved = values[low];
                values[low++] = values[high];
                values[high--] = moved;
            }
        }
        first = high < wanted ? low : first;
        last = wanted < low ? high : last;
    }
    return values[wanted];
}

float nascom_sum_of_products(const float *a, const float *b, size_t count) {
    size_t whole = count - count % LANES;
    float sum = dot_product(a, b, whole);
    for (size_t i = whole; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

void nascom_cholesky(float *matrix, size_t size, size_t stride) {
    for (size_t i = 0; i < size; i++) {
        float *row = &matrix[i * stride];
        nascom_substitute_forward(matrix, i, stride, row);
        /* A row that rounding has made a mixture of the earlier ones must not divide by zero. */
        row[i] =
            sqrtf(larger(row[i] - nascom_sum_of_products(row, row, i), 1e-5F * row[i] + 1e-12F));
    }
}

void nascom_substitute_forward(const float *factor, size_t size, size_t stride, float *vector) {
    for (size_t i = 0; i < size; i++) {
        const float *row = &factor[i * stride];
        vector[i] = (vector[i] - nascom_sum_of_products(row, vector, i)) / row[i];
    }
}

void nascom_substitute_backward(const float *factor, size_t size, size_t stride, float *vector) {
    for (size_t i = size; i-- > 0;) {
        const float *row = &factor[i * stride];
        vector[i] /= row[i];
        for (size_t j = 0; j < i; j++) {
            vector[j] -= row[j] * vector[i];
        }
    }
}

static void reverse_index_bits(phasor_t *values, size_t count) {
    for (size_t i = 1, reversed = 0; i < count; i++) {
        size_t bit = count / 2;
        for (; reversed & bit; bit /= 2) {
            reversed ^= bit;
        }
        reversed |= bit;
        if (i < reversed) {
            phasor_t moved = values[i];
            values[i] = values[reversed];
            values[reversed] = moved;
        }
    }
}

void nascom_fourier(phasor_t *values, size_t count, bool inverse) {
    enum {
        BATCH = 64 /* twiddle factors made at once, so that memory is passed through in order */
    };
    reverse_index_bits(values, count);
    for (size_t half = 1; half < count; half *= 2) {
        double turn = (inverse ? 0.5 : -0.5) / (double)half;
        size_t batch = half < BATCH ? half : BATCH;
        phasor_t fine[BATCH];
        for (size_t i = 0; i < batch; i++) {
            fine[i] = phasor_at(turn * (double)i);
        }
        for (size_t first = 0; first < half; first += batch) {
            phasor_t coarse = phasor_at(turn * (double)first);
            phasor_t twiddles[BATCH];
            for (size_t i = 0; i < batch; i++) {
                twiddles[i] = times(coarse, fine[i]);
            }
            for (phasor_t *even = values + first; even < values + count; even += 2 * half) {
                for (size_t i = 0; i < batch; i++) {
                    phasor_t odd = times(even[half + i], twiddles[i]);
                    even[half + i] = minus(even[i], odd);
                    even[i] = plus(even[i], odd);
                }
            }
        }
    }
}
