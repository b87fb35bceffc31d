/* receiver.c: the coherent demodulator's rounds. Better decisions give a better model, timing and
   equaliser, and those give better decisions. It goes round until they settle. */
#include "cassette/coherent/receiver.h"

#include <string.h>

#define BIT_SLIP_COST 3.0F /* of a slow signal's bit being a symbol too long or short */

enum {
    FEWEST_BITS = 100,
    FEWEST_ROUNDS = 3,
    MOST_ROUNDS = 10,
    BLIND_ROUNDS = 2, /* of the equaliser alone, before there is a model */
};

void nascom_sample_symbols(receiver_t *receiver) {
    for (size_t symbol = 0; symbol < receiver->count; symbol++) {
        for (int i = 0; i < SYMBOL_SAMPLES; i++) {
            receiver->heard[symbol].samples[i] =
                interpolate(receiver->sound, sample_position(receiver, symbol, i));
        }
    }
}

/* A slow signal has several symbols to a bit. The outputs are largest where they take in one bit
   and no part of another, and dynamic programming finds the run of such places. */
static void find_bit_starts(receiver_t *receiver) {
    int length = (int)symbols_per_bit(receiver->signal);
    int count = (int)receiver->count;
    int slack = length > 1;
    float *scores = receiver->floats[0];
    float *lengths = receiver->floats[1];
    for (int i = 0; i < count; i++) {
        float size = smaller(fabsf(receiver->outputs[i]), 1.5F);
        scores[i] = i <= length ? size * (float)i : -INFINITY;
        lengths[i] = (float)length;
        for (int tried = length - slack; tried <= length + slack && i > length; tried++) {
            float score = scores[i - tried] + size * (float)tried -
                          (tried == length ? 0 : BIT_SLIP_COST * (float)length);
            if (score > scores[i]) {
                scores[i] = score;
                lengths[i] = (float)tried;
            }
        }
    }
    int last = count - length;
    for (int i = count - 2 * length + 1; i < count - length; i++) {
        last = scores[i] - (float)i > scores[last] - (float)last ? i : last;
    }
    int *first = receiver->bit_starts + MAX_SYMBOLS;
    for (int i = last; i >= 0; i -= (int)lengths[i]) {
        *--first = i;
    }
    receiver->bit_count = (size_t)(receiver->bit_starts + MAX_SYMBOLS - first);
    memmove(receiver->bit_starts, first, receiver->bit_count * sizeof *first);
}

static float mean_gain(const receiver_t *receiver, size_t symbol) {
    float sum = 0;
    for (size_t i = 0; i < SYMBOL_SAMPLES; i++) {
        sum += receiver->gains[symbol * SYMBOL_SAMPLES + i];
    }
    return sum / SYMBOL_SAMPLES;
}

/* Makes bits of the equaliser's outputs, and feeds them back as the symbols' values. Returns how
   many of the values changed sign. */
static size_t decide(receiver_t *receiver, bits_t *bits) {
    size_t length = symbols_per_bit(receiver->signal);
    double half_period = symbol_period(receiver->signal) / 2;
    find_bit_starts(receiver);
    bits->count = receiver->bit_count;
    for (size_t i = 0; i < bits->count; i++) {
        size_t symbol = (size_t)receiver->bit_starts[i];
        float level = mean_gain(receiver, symbol + length / 2);
        bits->at[i] = (bit_t){
            .time = ((double)receiver->first_sample + receiver->centres[symbol] - half_period) /
                    SOUND_RATE,
            .margin = level * receiver->outputs[symbol],
            .level = level,
            .unexplained = level * level * receiver->output_noise[symbol],
        };
    }
    nascom_weigh_bits(bits);
    size_t changes = 0;
    for (size_t i = 0, symbol = 0; i < bits->count; i++) {
        size_t end = i + 1 < bits->count ? (size_t)receiver->bit_starts[i + 1] : receiver->count;
        /* However doubtful a bit is, it is modelled as it seems, so that the doubt can lift. */
        float output = receiver->outputs[receiver->bit_starts[i]];
        float value = copysignf(
            larger(tanhf(fabsf(bits->at[i].odds) / 2), smaller(2 * fabsf(output), 1)), output);
        changes += (value > 0) != (receiver->values[symbol] > 0) && fabsf(output) > 0.3F &&
                   receiver->weights[symbol] > 0.5F;
        for (; symbol < end; symbol++) {
            receiver->values[symbol] = value;
        }
    }
    return changes;
}

static void start_blind(receiver_t *receiver, bits_t *bits) {
    nascom_sample_symbols(receiver);
    nascom_guess_gains(receiver);
    nascom_guess_values(receiver);
    nascom_sample_symbols(receiver);

    receiver->carriers = (wave_t){0};
    receiver->has_echoes = false;
    receiver->equaliser_length = 0;
    memset(receiver->pulse, 0, sizeof receiver->pulse);
    memset(receiver->echoes, 0, receiver->count * sizeof(wave_t));
    size_t length = symbols_per_bit(receiver->signal);
    float size = 1e-9F;
    for (size_t i = 0; i < receiver->count; i++) {
        receiver->weights[i] = receiver->unexplained[i] = receiver->output_noise[i] = 1;
        receiver->outputs[i] = 0;
        for (size_t j = i; j < i + length && j < receiver->count; j++) {
            receiver->outputs[i] += receiver->values[j];
        }
        size += fabsf(receiver->outputs[i]) / (float)receiver->count;
    }
    for (size_t i = 0; i < receiver->count; i++) {
        receiver->outputs[i] /= size;
    }
    decide(receiver, bits);
    for (int round = 0; round < BLIND_ROUNDS; round++) {
        nascom_equalise(receiver);
        decide(receiver, bits);
    }
}

/* At 2400 baud a 1 leaves the wave the same way up, and a 0 turns it over. */
static void decode_differences(bits_t *bits) {
    bits->count--;
    for (bit_t *bit = bits->at; bit < bits->at + bits->count; bit++) {
        float sign = (bit->margin > 0) == (bit[1].margin > 0) ? 1 : -1;
        bit->margin = sign * bit->level *
                      smaller(fabsf(bit->margin) / bit->level, fabsf(bit[1].margin) / bit[1].level);
        bit->odds = sign * smaller(fabsf(bit->odds), fabsf(bit[1].odds));
    }
}

static float mean_unexplained(const receiver_t *receiver) {
    float sum = 0;
    for (size_t i = 0; i < receiver->count; i++) {
        sum += sqrtf(smaller(receiver->unexplained[i], 1));
    }
    return sum / (float)receiver->count;
}

void nascom_receive(receiver_t *receiver, const sound_t *sound, unsigned channel, time_span_t span,
                    const signal_t *signal, conditions_t conditions, bits_t *bits) {
    bits->count = 0;
    double end = fmin(span.end, nascom_sound_seconds(sound));
    double seconds = end - fmax(span.start, 0);
    if (seconds * signal->baud < FEWEST_BITS) {
        return;
    }
    receiver->signal = signal;
    receiver->sample_count =
        (size_t)fmin(seconds * SOUND_RATE + 4 * RECEIVER_GUARD, RECEIVER_SAMPLES);
    receiver->first_sample =
        (int64_t)(end * SOUND_RATE) + 2 * RECEIVER_GUARD - (int64_t)receiver->sample_count;
    nascom_sound_copy(sound, channel, receiver->first_sample, receiver->sample_count,
                      receiver->sound);
    if (conditions.whistle && !nascom_remove_whistles(receiver)) {
        return;
    }
    nascom_track_carriers(receiver, conditions.flutter);
    start_blind(receiver, bits);

    float unexplained = INFINITY;
    bool has_tones = false;
    for (int round = 1; round <= MOST_ROUNDS; round++) {
        nascom_learn_channel(receiver, round == 2);
        nascom_follow_timing(receiver);
        if (round == 1 || has_tones) {
            has_tones = nascom_remove_steady_tones(receiver);
        }
        nascom_sample_symbols(receiver);
        nascom_learn_channel(receiver, false);
        nascom_equalise(receiver);
        size_t changes = decide(receiver, bits);
        float before = unexplained;
        unexplained = mean_unexplained(receiver);
        if (round >= FEWEST_ROUNDS && changes <= bits->count / 1000 &&
            unexplained > 0.95F * before) {
            break;
        }
    }
    if (signal->mark_cycles == 1) {
        decode_differences(bits);
    }
    nascom_assign_roles(bits, span.anchor);
}
