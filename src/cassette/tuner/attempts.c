/* attempts.c: runs one of the two demodulators over a passage, and makes bytes of its bits. Each
   reads a little beyond both ends, so that no frame is lost between one passage and the next. */
#include "cassette/tuner/tuner.h"

/* For the coherent demodulator, in seconds. */
#define SECONDS_BEFORE 0.4
#define SECONDS_AFTER 0.2
#define SECONDS_TO_LEARN_FROM 2.0

enum {
    OVERLAP_FRAMES = 8 /* for the tone demodulator */
};

void nascom_read_tones(tuner_t *tuner, time_span_t span, const settings_t *settings,
                       demodulation_t *result) {
    nascom_demodulate(&tuner->demodulator, tuner->sound, span, settings, &tuner->bits);
    nascom_grade_bytes(&tuner->bits, &result->bytes);
    result->settings = *settings;
    result->adapted = nascom_adapt_settings(&tuner->demodulator, &result->bytes);
    result->coherent = false;
}

void nascom_read_passage(tuner_t *tuner, const passage_t *passage, const settings_t *settings,
                         demodulation_t *result) {
    double overlap =
        OVERLAP_FRAMES * fmax(frame_seconds(settings), frame_seconds(&tuner->settings));
    time_span_t span = whole_span(passage);
    nascom_read_tones(tuner,
                      (time_span_t){span.start - overlap, span.end + overlap, passage->last_byte},
                      settings, result);
}

static float mean_speed(const demodulation_t *demodulation) {
    const heard_bytes_t *bytes = &demodulation->bytes;
    float sum = demodulation->settings.speed;
    float count = 1;
    for (const heard_byte_t *byte = bytes->at; byte < bytes->at + bytes->count; byte++) {
        sum += byte->real ? speed_of(byte, nascom_signal(demodulation->settings.signal)) : 0;
        count += byte->real;
    }
    return clamped(sum / count, LOWEST_SPEED, HIGHEST_SPEED);
}

void nascom_read_coherently(tuner_t *tuner, const passage_t *passage, const settings_t *settings,
                            conditions_t conditions, demodulation_t *result) {
    time_span_t span = whole_span(passage);
    /* A short passage that carries on from the last is read with some of that, to learn from. */
    if (tuner->locked) {
        span.start = fmin(span.start, span.end - SECONDS_TO_LEARN_FROM);
    }
    span = (time_span_t){span.start - SECONDS_BEFORE, span.end + SECONDS_AFTER, passage->last_byte};
    nascom_receive(&tuner->receiver, tuner->sound, settings->channel, span,
                   nascom_signal(settings->signal), conditions, &tuner->bits);
    nascom_grade_bytes(&tuner->bits, &result->bytes);
    result->settings = result->adapted = *settings;
    result->adapted.speed = mean_speed(result);
    result->coherent = true;
    result->conditions = conditions;
}
