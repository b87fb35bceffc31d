/* tuner.h: finds the settings that read a passage best, and follows them along the tape. It goes by
   how clear the bits are, so it serves bytes in any format, and cannot be fooled by a checksum. */
#ifndef NASCOM_CASSETTE_TUNER_H
#define NASCOM_CASSETTE_TUNER_H

#include "cassette/demodulator.h"

enum {
    PASSAGE_MOMENTS = 30,

    USUAL_STEADINESS = 12,
};

/* A few seconds of the recording, that are read in one go. */
typedef struct {
    double start;
    size_t moment_count;
    bool lively[PASSAGE_MOMENTS]; /* the sound is more than hiss */
    double last_byte;             /* the time of the last one taken; 0 if there is none */
} passage_t;

typedef struct {
    const sound_t *sound;
    settings_t settings;
    bool locked;          /* the settings were giving bytes at the end of the last passage */
    size_t vain_searches; /* in a row */
    demodulation_t best, trial, rival;
    demodulator_t demodulator;
} tuner_t;

/* `tuner` starts as zeros. */
void nascom_tuner_start(tuner_t *tuner, const sound_t *sound);

/* Returns the level of a moment, in its loudest channel. */
float nascom_survey_moment(tuner_t *tuner, size_t moment, bool *lively);

/* Leaves the result in `best`, which reaches a little beyond the passage at both ends. If another
   recording begins within the passage, the passage is cut short. */
void nascom_tuner_read(tuner_t *tuner, passage_t *passage);

/* The channels that are worth trying, mixtures included. Returns how many. */
size_t nascom_list_channels(const sound_t *sound, unsigned channels[MAX_CHANNELS]);

#endif
