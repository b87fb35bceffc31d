/* tuner.h: decides how each part of a recording is demodulated, much as a person tunes a radio: it
   leaves the knobs alone while the sound is clear, and tries others when it is not.

   A *passage* is up to three seconds that are read in one go, and a *moment* is a tenth of a
   second. A *demodulation* is one attempt at a passage: the settings, and the bytes that they gave.

   Every choice goes by how clear the bits are. So the tuner serves bytes in any format, and however
   many attempts it makes, the checksum of a block is still an independent test of the one it picks.

   Start at tuner.c, which has the steps in order. */
#ifndef NASCOM_CASSETTE_TUNER_H
#define NASCOM_CASSETTE_TUNER_H

#include "cassette/coherent/receiver.h"
#include "cassette/tones/demodulator.h"

enum {
    PASSAGE_MOMENTS = 30
};

typedef struct {
    double start;
    size_t moment_count;
    double last_byte; /* the time of the last one taken before the passage; 0 if there is none */

    /* From the survey. */
    bool has_signal[PASSAGE_MOMENTS];        /* the sound is more than hiss or hum */
    size_t moments_by_channel[MAX_CHANNELS]; /* in which each channel has such a signal */
} passage_t;

/* A set of a passage's moments. The extra one, for all that is outside the passage, is never set.
 */
typedef struct {
    bool has[PASSAGE_MOMENTS + 1];
    size_t count;
} moments_t;

typedef struct {
    settings_t settings;
    settings_t adapted;      /* with the speed and the treble that the bytes suggest */
    bool coherent;           /* the coherent demodulator made it, not the tone demodulator... */
    conditions_t conditions; /* ...and was told to expect these */
    heard_bytes_t bytes;
} demodulation_t;

typedef struct {
    const sound_t *sound;

    /* Carried from one passage to the next. */
    settings_t settings;
    conditions_t conditions;
    bool locked;            /* the settings were giving bytes at the end of the last passage */
    size_t failed_searches; /* in a row */
    size_t failed_passages; /* likewise: they had some signal, but little of it was read */

    demodulation_t best;     /* so far, of this passage */
    demodulation_t trial;    /* the latest attempt, which the next overwrites */
    demodulation_t rival;    /* one that is kept while a step makes more attempts */
    demodulation_t coherent; /* the coherent demodulator's, kept likewise */

    /* Room for the demodulators to work in. */
    bits_t bits;
    demodulator_t demodulator;
    receiver_t receiver;
} tuner_t;

/* `tuner` may be used before, or all zeros. */
void nascom_tuner_start(tuner_t *tuner, const sound_t *sound);

/* Leaves the result in `best`, which reaches a little beyond the passage at both ends. If another
   recording begins within the passage, the passage is cut short. */
void nascom_tuner_read(tuner_t *tuner, passage_t *passage);

/* ---- survey.c: a quick look at the sound, before any demodulation ---- */

/* Notes where the passage has a signal, and gives each moment's level in its loudest channel.
   `first_moment` is counted from the start of the sound. */
void nascom_survey_passage(const sound_t *sound, size_t first_moment, passage_t *passage,
                           float levels[PASSAGE_MOMENTS]);

/* Lists the channels that are worth hearing at a moment, a mixture included. */
size_t nascom_list_channels(const sound_t *sound, size_t moment, unsigned channels[MAX_CHANNELS]);

/* ---- attempts.c: making a demodulation ---- */

/* With the tone demodulator, of any span or of a passage. */
void nascom_read_tones(tuner_t *tuner, time_span_t span, const settings_t *settings,
                       demodulation_t *result);
void nascom_read_passage(tuner_t *tuner, const passage_t *passage, const settings_t *settings,
                         demodulation_t *result);

void nascom_read_coherently(tuner_t *tuner, const passage_t *passage, const settings_t *settings,
                            conditions_t conditions, demodulation_t *result);

/* ---- judging.c: how good a demodulation is ---- */

/* Whether any byte of the passage may be wrong or lost. If not, no more attempts are needed. */
bool nascom_has_doubt(const demodulation_t *demodulation, const passage_t *passage);

/* How many bytes are expected to be wrong or lost. */
float nascom_count_doubt(const demodulation_t *demodulation, const passage_t *passage);

/* The moments that are nearly full of bytes that are likely to be right. */
moments_t nascom_find_settled(const demodulation_t *demodulation, const passage_t *passage);

bool nascom_is_clearer(const demodulation_t *one, const demodulation_t *other,
                       const passage_t *passage);

/* ---- The steps that have files of their own ---- */

/* search.c: where `best` makes nothing of the sound, looks for another signal or speed that does.
   Either that replaces `best`, or the passage is cut short before it. The moments that are
   `settled` are left alone. */
void nascom_search_signals(tuner_t *tuner, passage_t *passage, const moments_t *settled);

/* channels.c: reads the other channels, makes the clearest `best`, and mends it from the rest. */
void nascom_try_channels(tuner_t *tuner, const passage_t *passage);

/* ---- Passages and bytes ---- */

static inline time_span_t span_of(const passage_t *passage, range_t moments) {
    return (time_span_t){passage->start + (double)moments.first / NASCOM_MOMENTS_PER_SECOND,
                         passage->start + (double)moments.end / NASCOM_MOMENTS_PER_SECOND, 0};
}

static inline time_span_t whole_span(const passage_t *passage) {
    return span_of(passage, (range_t){0, passage->moment_count});
}

/* The moment in which a byte starts, or `moment_count` if that is outside the passage. */
static inline size_t moment_of(const passage_t *passage, const heard_byte_t *byte) {
    double moment = (byte->time - passage->start) * NASCOM_MOMENTS_PER_SECOND;
    return moment >= 0 && moment < (double)passage->moment_count ? (size_t)moment
                                                                 : passage->moment_count;
}

/* The indexes of the bytes that start within `span`. */
static inline range_t bytes_within(const heard_bytes_t *bytes, time_span_t span) {
    range_t range = {0, 0};
    for (; range.end < bytes->count && bytes->at[range.end].time < span.end; range.end++) {
        range.first += bytes->at[range.end].time < span.start;
    }
    return range;
}

static inline size_t count_real(const heard_bytes_t *bytes, time_span_t span) {
    range_t range = bytes_within(bytes, span);
    size_t count = 0;
    for (size_t i = range.first; i < range.end; i++) {
        count += bytes->at[i].real;
    }
    return count;
}

#endif
