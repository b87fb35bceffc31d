/* judging.c: the two measures of a demodulation. Its *doubt* is how many of its bytes are expected
   to be wrong or lost, and says whether to try anything else. Its *clarity* is how much it tells,
   and says which of two is the better. Both come from the odds of the bits alone. */
#include "cassette/tuner/tuner.h"

#include <string.h>

#define HARMLESS_DOUBT 0.005F /* in a passage */
#define LONGEST_DROPOUT 1.0   /* seconds; a longer gap is a pause between two recordings */
#define LIKELY_ODDS 1.0F
#define SETTLED_SHARE 0.6F    /* of a moment, that likely bytes fill */
#define COHERENT_FAVOUR 1.02F /* it sees more kinds of damage, so its doubts are worth having */

/* ---- Doubt ---- */

static bool is_amid_signal(const passage_t *passage, size_t moment) {
    range_t near = range_around(moment, 1, passage->moment_count);
    return memchr(&passage->has_signal[near.first], false, near.end - near.first) == NULL;
}

/* A gap between two real bytes is either steady tone, or a dropout in which bytes were lost. `gap`
   is the time since the last real byte began. */
static bool follows_dropout(const heard_byte_t *byte, double gap) {
    return gap > 1.5 * byte->seconds && gap < LONGEST_DROPOUT &&
           (!byte[-1].real || !byte->after_tone);
}

float nascom_count_doubt(const demodulation_t *demodulation, const passage_t *passage) {
    const heard_bytes_t *bytes = &demodulation->bytes;
    float doubt = 0;
    double last_real = -INFINITY;
    for (const heard_byte_t *byte = bytes->at; byte < bytes->at + bytes->count; byte++) {
        size_t moment = moment_of(passage, byte);
        if (moment < passage->moment_count && byte->real) {
            doubt += expf(-weakest_odds(&byte->soft));
            doubt += follows_dropout(byte, byte->time - last_real);
        } else if (moment < passage->moment_count) {
            /* What is made out of the hiss between two recordings is no loss. */
            doubt += is_amid_signal(passage, moment);
        }
        last_real = byte->real ? byte->time : last_real;
    }
    return doubt;
}

bool nascom_has_doubt(const demodulation_t *demodulation, const passage_t *passage) {
    return nascom_count_doubt(demodulation, passage) > HARMLESS_DOUBT;
}

moments_t nascom_find_settled(const demodulation_t *demodulation, const passage_t *passage) {
    const heard_bytes_t *bytes = &demodulation->bytes;
    float seconds[PASSAGE_MOMENTS + 1] = {0};
    for (const heard_byte_t *byte = bytes->at; byte < bytes->at + bytes->count; byte++) {
        if (byte->real && weakest_odds(&byte->soft) > LIKELY_ODDS) {
            seconds[moment_of(passage, byte)] += byte->seconds;
        }
    }
    moments_t settled = {0};
    for (size_t moment = 0; moment < passage->moment_count; moment++) {
        settled.has[moment] = seconds[moment] * NASCOM_MOMENTS_PER_SECOND > SETTLED_SHARE;
        settled.count += settled.has[moment];
    }
    return settled;
}

/* ---- Clarity ---- */

static float clarity_in(const demodulation_t *demodulation, const passage_t *passage) {
    range_t range = bytes_within(&demodulation->bytes, whole_span(passage));
    float sum = 0;
    for (size_t i = range.first; i < range.end; i++) {
        sum += clarity_of(&demodulation->bytes.at[i]);
    }
    return demodulation->coherent ? COHERENT_FAVOUR * sum : sum;
}

bool nascom_is_clearer(const demodulation_t *one, const demodulation_t *other,
                       const passage_t *passage) {
    return clarity_in(one, passage) > clarity_in(other, passage);
}
