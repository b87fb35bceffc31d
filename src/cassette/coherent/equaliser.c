/* equaliser.c: a linear equaliser. It is the weighted sum of the samples around a bit that comes
   nearest, by least squares, to the values last decided. In plain hiss that is the matched filter.
   Otherwise it also undoes smear and dullness, and shuts its ears where interference is loud. */
#include "cassette/coherent/receiver.h"

#include <string.h>

#define RIDGE 1e-3F /* keeps the taps small where the sound does not settle them */

enum {
    WAVES = 2 * EQUALISER_REACH + 1,
    TAPS = WAVES * SYMBOL_PARTS,
    SPARE_WAVES = 2,
};

/* The taps are in order of distance: the bit's own wave, the next, the one before, and so on. */
static int offset_of(size_t wave) {
    return wave % 2 == 1 ? (int)(wave + 1) / 2 : -(int)wave / 2;
}

static size_t neighbour(const receiver_t *receiver, size_t symbol, size_t wave) {
    size_t index = symbol + (size_t)offset_of(wave);
    return index < receiver->count ? index : symbol;
}

static void gather(const receiver_t *receiver, size_t symbol, size_t length, float inputs[TAPS]) {
    for (size_t wave = 0; wave * SYMBOL_PARTS < length; wave++) {
        memcpy(&inputs[wave * SYMBOL_PARTS],
               &receiver->scratch.waves[neighbour(receiver, symbol, wave)], sizeof(wave_t));
    }
}

/* Turns each item into the mean of itself and those after it in the same bit. */
static void average_over_bit(const receiver_t *receiver, float *items, size_t item_size) {
    size_t length = symbols_per_bit(receiver->signal);
    size_t end = receiver->count * item_size;
    for (size_t i = 0; i < end && length > 1; i++) {
        for (size_t j = i + item_size; j < i + length * item_size && j < end; j += item_size) {
            items[i] += items[j];
        }
        items[i] /= (float)length;
    }
}

/* The input is the sound at a steady level, less its echoes. */
static void prepare_input(receiver_t *receiver) {
    wave_t *waves = receiver->scratch.waves;
    for (size_t i = 0; i < receiver->count; i++) {
        waves[i] = levelled(receiver, i);
        add_scaled(waves[i].parts, receiver->echoes[i].parts, -1, SYMBOL_PARTS);
    }
    average_over_bit(receiver, waves->parts, SYMBOL_PARTS);
}

typedef struct {
    float total; /* of the weights */
    float target, inputs[TAPS];
    float products[TAPS]; /* of each input and the target; those of two inputs are in `matrix` */
} sums_t;

/* Leaves the sums as they would be if the means had first been taken from everything. */
static void add_up(receiver_t *receiver, size_t length, sums_t *sums) {
    float *matrix = receiver->matrix;
    memset(matrix, 0, TAPS * TAPS * sizeof *matrix);
    *sums = (sums_t){.total = 1};
    for (size_t bit = 0; bit < receiver->bit_count; bit++) {
        size_t symbol = (size_t)receiver->bit_starts[bit];
        float weight = receiver->weights[symbol] *
                       receiver->weights[neighbour(receiver, symbol, WAVES - 1)] *
                       receiver->weights[neighbour(receiver, symbol, WAVES - 2)];
        float target = receiver->values[symbol] > 0 ? 1 : -1;
        float inputs[TAPS];
        gather(receiver, symbol, length, inputs);
        for (size_t row = 0; row < length; row++) {
            add_scaled(&matrix[row * TAPS], inputs, weight * inputs[row],
                       (row / LANES + 1) * LANES);
        }
        add_scaled(sums->products, inputs, weight * target, length);
        add_scaled(sums->inputs, inputs, weight, length);
        sums->target += weight * target;
        sums->total += weight;
    }
    for (size_t row = 0; row < length; row++) {
        add_scaled(&matrix[row * TAPS], sums->inputs, -sums->inputs[row] / sums->total, length);
        matrix[row * TAPS + row] += RIDGE * sums->total;
    }
    add_scaled(sums->products, sums->inputs, -sums->target / sums->total, length);
}

/* Each tap learns a little of the noise, so a long equaliser is used only where it earns that back.
   Half way through the solution, the square of each element is the error that its tap removes. */
static size_t choose_length(const sums_t *sums, const float *half_solved, size_t longest) {
    float error = sums->total - squared(sums->target) / sums->total;
    float least_error = INFINITY;
    size_t best = SYMBOL_PARTS;
    for (size_t length = SYMBOL_PARTS; length <= longest; length += SYMBOL_PARTS) {
        const float *added = &half_solved[length - SYMBOL_PARTS];
        error -= dot_product(added, added, SYMBOL_PARTS);
        float expected_error = larger(error, 1e-3F) * expf(3 * (float)length / sums->total);
        if (expected_error < least_error) {
            least_error = expected_error;
            best = length;
        }
    }
    return best;
}

/* The noise of each symbol reaches the output by as much as its taps are large. */
static void spread_noise(receiver_t *receiver, const float *taps, size_t length) {
    float *noise = receiver->floats[0];
    memcpy(noise, receiver->unexplained, receiver->count * sizeof *noise);
    average_over_bit(receiver, noise, 1);
    memset(receiver->output_noise, 0, receiver->count * sizeof(float));
    for (size_t wave = 0; wave < length / SYMBOL_PARTS; wave++) {
        const float *own = &taps[wave * SYMBOL_PARTS];
        float share = dot_product(own, own, SYMBOL_PARTS);
        for (size_t i = 0; i < receiver->count; i++) {
            receiver->output_noise[i] += share * noise[neighbour(receiver, i, wave)];
        }
    }
}

void nascom_equalise(receiver_t *receiver) {
    /* Learning takes time with the square of the length, so it tries little more than it needed. */
    size_t longest = receiver->equaliser_length + SPARE_WAVES * SYMBOL_PARTS;
    longest = longest < TAPS && receiver->equaliser_length > 0 ? longest : TAPS;
    sums_t sums;
    prepare_input(receiver);
    add_up(receiver, longest, &sums);
    float *taps = sums.products;
    nascom_cholesky(receiver->matrix, longest, TAPS);
    nascom_substitute_forward(receiver->matrix, longest, TAPS, taps);
    size_t length = receiver->equaliser_length = choose_length(&sums, taps, longest);
    nascom_substitute_backward(receiver->matrix, length, TAPS, taps);

    /* Least squares shrinks the outputs towards the commoner value. Undo that, so that the two
       values come out at +1 and -1. */
    float totals[2] = {1e-3F, 1e-3F};
    float means[2] = {0, 0};
    for (size_t i = 0; i < receiver->count; i++) {
        float inputs[TAPS];
        gather(receiver, i, length, inputs);
        receiver->outputs[i] = dot_product(taps, inputs, length);
    }
    for (size_t bit = 0; bit < receiver->bit_count; bit++) {
        int symbol = receiver->bit_starts[bit];
        totals[receiver->values[symbol] > 0] += receiver->weights[symbol];
        means[receiver->values[symbol] > 0] +=
            receiver->weights[symbol] * receiver->outputs[symbol];
    }
    float low = means[0] / totals[0];
    float high = means[1] / totals[1];
    for (size_t i = 0; i < receiver->count; i++) {
        receiver->outputs[i] = (2 * receiver->outputs[i] - low - high) / larger(high - low, 0.1F);
    }
    spread_noise(receiver, taps, length);
}
