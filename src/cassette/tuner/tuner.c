/* tuner.c: reads a passage with as little work as leaves no doubt. The steps are at the end of this
   file, in nascom_tuner_read. Each may replace `best` with something clearer.

   There are two demodulators. The tone demodulator is quick, and a good tape needs no other. The
   coherent demodulator is ten times slower, but reads through far more noise and distortion. */
#include "cassette/tuner/tuner.h"

#include <string.h>

/* Wrong or lost bytes to be expected in a passage. */
#define SERIOUS_DOUBT 0.3F /* worth trying other conditions for */
#define GRAVE_DOUBT 10.0F  /* the signal itself may be the wrong one */

#define LOCK_SECONDS 0.2 /* at the end of a passage, in which there must be bytes */

enum {
    FEWEST_BYTES = 20,    /* from which settings are worth keeping */
    HOPEFUL_PASSAGES = 4, /* that may fail in a row, before other signals are tried less often */
    TURN_PASSAGES = 6,    /* after that, each is tried once in so many */
};

void nascom_tuner_start(tuner_t *tuner, const sound_t *sound) {
    tuner->sound = sound;
    tuner->settings = plain_settings(NASCOM_SIGNAL_1200_BAUD, 0);
    tuner->conditions = (conditions_t){0};
    tuner->locked = false;
    tuner->failed_searches = tuner->failed_passages = 0;
}

static void keep_if_clearer(tuner_t *tuner, const passage_t *passage, const demodulation_t *other) {
    if (nascom_is_clearer(other, &tuner->best, passage)) {
        tuner->best = *other;
    }
}

/* ---- Step 1: the settings of the last passage ---- */

/* Settings that are wrong usually give poor bytes, which the later steps notice. But two kinds give
   no bytes at all: a silent channel, and the Nascom 1's signal when the sound is another. */
static void drop_deaf_settings(tuner_t *tuner, const passage_t *passage) {
    if (!tuner->locked && nascom_signal(tuner->settings.signal)->keyed) {
        nascom_tuner_start(tuner, tuner->sound);
    }
    const size_t *moments = passage->moments_by_channel;
    unsigned *channel = &tuner->settings.channel;
    for (unsigned other = 0; other < MAX_CHANNELS && *channel < MAX_CHANNELS; other++) {
        *channel = moments[other] > 2 * moments[*channel] ? other : *channel;
    }
}

/* ---- Step 3: the speed and the treble ---- */

static bool is_far_from_adapted(const demodulation_t *demodulation) {
    const settings_t *used = &demodulation->settings;
    const settings_t *adapted = &demodulation->adapted;
    return adapted->pause_cost != used->pause_cost ||
           fabsf(adapted->speed / used->speed - 1) > 0.025F ||
           fabsf(logf(adapted->treble / used->treble)) > 0.2F;
}

static void try_adapted_settings(tuner_t *tuner, const passage_t *passage) {
    if (nascom_has_doubt(&tuner->best, passage) && is_far_from_adapted(&tuner->best)) {
        nascom_read_passage(tuner, passage, &tuner->best.adapted, &tuner->trial);
        keep_if_clearer(tuner, passage, &tuner->trial);
    }
}

/* ---- Steps 4 and 5: the coherent demodulator ---- */

static void try_coherently(tuner_t *tuner, const passage_t *passage, settings_t settings,
                           conditions_t conditions) {
    nascom_read_coherently(tuner, passage, &settings, conditions, &tuner->trial);
    keep_if_clearer(tuner, passage, &tuner->trial);
}

/* The conditions of the last passage have been tried already. */
static void try_other_conditions(tuner_t *tuner, const passage_t *passage, settings_t settings) {
    static const conditions_t all[] = {{0}, {.flutter = true}, {.whistle = true}};
    for (size_t i = 0;
         i < COUNT_OF(all) && nascom_count_doubt(&tuner->best, passage) > SERIOUS_DOUBT; i++) {
        if (all[i].flutter != tuner->conditions.flutter ||
            all[i].whistle != tuner->conditions.whistle) {
            try_coherently(tuner, passage, settings, all[i]);
        }
    }
}

/* Whether `best` reads enough of the passage, two thirds, for its signal to be the right one. */
static bool is_right_signal(const tuner_t *tuner, const passage_t *passage) {
    size_t with_signal = 0;
    for (size_t moment = 0; moment < passage->moment_count; moment++) {
        with_signal += passage->has_signal[moment];
    }
    return 3 * nascom_find_settled(&tuner->best, passage).count >= 2 * with_signal;
}

/* The search of step 2 uses the tone demodulator, and so cannot tell the signal of a ruined tape.
   Trying every signal on speech, music or a hopeless tape would be slow and useless, so there they
   take turns. */
static void try_other_signals(tuner_t *tuner, const passage_t *passage) {
    static const nascom_signal_t signals[] = {NASCOM_SIGNAL_1200_BAUD, NASCOM_SIGNAL_300_BAUD,
                                              NASCOM_SIGNAL_2400_BAUD};
    nascom_signal_t tried = tuner->best.settings.signal;
    for (size_t i = 0; i < COUNT_OF(signals) && !is_right_signal(tuner, passage); i++) {
        bool has_turn = tuner->failed_passages < HOPEFUL_PASSAGES ||
                        tuner->failed_passages % TURN_PASSAGES == i;
        if (signals[i] != tried && has_turn) {
            settings_t settings = plain_settings(signals[i], tuner->best.settings.channel);
            try_coherently(tuner, passage, settings, tuner->conditions);
            try_other_conditions(tuner, passage, settings);
        }
    }
}

/* ---- The steps in order ---- */

static void remember_settings(tuner_t *tuner, const passage_t *passage) {
    const demodulation_t *best = &tuner->best;
    time_span_t span = whole_span(passage);
    time_span_t ending = {span.end - LOCK_SECONDS, span.end, 0};
    tuner->locked = count_real(&best->bytes, ending) > 1;
    tuner->failed_passages = is_right_signal(tuner, passage) ? 0 : tuner->failed_passages + 1;
    if (count_real(&best->bytes, span) >= FEWEST_BYTES) {
        tuner->settings = best->adapted;
        tuner->conditions = best->coherent ? best->conditions : tuner->conditions;
    }
}

void nascom_tuner_read(tuner_t *tuner, passage_t *passage) {
    demodulation_t *best = &tuner->best;
    if (!tuner->locked && memchr(passage->has_signal, true, passage->moment_count) == NULL) {
        best->bytes.count = tuner->failed_searches = tuner->failed_passages = 0;
        return;
    }

    /* 1. Read with the settings of the last passage. On a good tape, no later step has any work. */
    drop_deaf_settings(tuner, passage);
    nascom_read_passage(tuner, passage, &tuner->settings, best);

    /* 2. Where that made nothing of the sound, search for another signal or speed. But in the
       middle of a program the cause is more likely damage, so first see what the coherent
       demodulator can read, and search only the rest. */
    moments_t settled = {0};
    bool has_coherent = tuner->locked && nascom_has_doubt(best, passage);
    if (has_coherent) {
        nascom_read_coherently(tuner, passage, &best->adapted, tuner->conditions, &tuner->coherent);
        settled = nascom_find_settled(&tuner->coherent, passage);
    }
    nascom_search_signals(tuner, passage, &settled);

    /* 3. Read again with the speed and the treble that the bytes suggest. */
    try_adapted_settings(tuner, passage);

    /* 4. Use the coherent demodulator, unless step 2 has done so for this signal. */
    if (has_coherent) {
        keep_if_clearer(tuner, passage, &tuner->coherent);
        has_coherent = tuner->coherent.settings.signal == best->settings.signal;
    }
    settings_t settings = best->adapted;
    if (!has_coherent && nascom_has_doubt(best, passage)) {
        try_coherently(tuner, passage, settings, tuner->conditions);
    }

    /* 5. Have it expect flutter or a whistle, and then another signal. */
    try_other_conditions(tuner, passage, settings);
    if (nascom_count_doubt(best, passage) > GRAVE_DOUBT) {
        try_other_signals(tuner, passage);
    }

    /* 6. Fill in from the other channels. */
    if (nascom_has_doubt(best, passage)) {
        nascom_try_channels(tuner, passage);
    }
    remember_settings(tuner, passage);
}
