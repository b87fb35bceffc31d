/* tuner.c: reads a passage with as little work as leaves no doubt. In order:

   1. The tone demodulator reads it with the settings of the last passage.
   2. If that leaves doubt, the coherent demodulator reads it, taking the signal to be the same.
   3. Where neither has made anything of it, search.c looks for another signal or speed.
   4. If there is still doubt, the coherent demodulator tries other conditions and signals.
   5. So do the other channels, whose clear bytes fill in for doubtful ones.

   A good tape gets no further than step 1. */
#include "cassette/tuner/tuner.h"

#include <string.h>

#define HARMLESS_DOUBT 0.005F /* wrong bytes to be expected in a passage */
#define LONGEST_DROPOUT 1.0   /* seconds */
#define SERIOUS_DOUBT 0.3F
#define CLEAR_ODDS 8.0F
#define COHERENT_FAVOUR 1.02F /* it sees more kinds of damage, so its doubts are worth having */

enum {
    OVERLAP_FRAMES = 8,
    FEWEST_BYTES = 20,     /* from which settings are worth keeping */
    LEARNING_MOMENTS = 20, /* that the coherent demodulator should have */
};

void nascom_tuner_start(tuner_t *tuner, const sound_t *sound) {
    tuner->sound = sound;
    tuner->settings = (settings_t){.speed = 1, .treble = 1, .pause_cost = USUAL_PAUSE_COST};
    tuner->conditions = (conditions_t){0};
    tuner->locked = false;
    tuner->failed_searches = tuner->failed_passages = 0;
}

/* ---- Reading ---- */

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
    return clamped(sum / count, 0.7F, 1.35F);
}

/* A short passage that carries on from the last is read with some of that, to learn from. */
static void read_coherently(tuner_t *tuner, const passage_t *passage, const settings_t *settings,
                            conditions_t conditions, demodulation_t *result) {
    double context = (double)CONTEXT_MOMENTS / NASCOM_MOMENTS_PER_SECOND;
    time_span_t span = whole_span(passage);
    if (tuner->locked) {
        span.start =
            fmin(span.start, span.end - (double)LEARNING_MOMENTS / NASCOM_MOMENTS_PER_SECOND);
    }
    nascom_receive(&tuner->receiver, tuner->sound, settings->channel,
                   (time_span_t){span.start - context, span.end + context / 2, passage->last_byte},
                   nascom_signal(settings->signal), conditions, &tuner->bits);
    nascom_grade_bytes(&tuner->bits, &result->bytes);
    result->settings = result->adapted = *settings;
    result->adapted.speed = mean_speed(result);
    result->coherent = true;
    result->conditions = conditions;
}

/* ---- Judging ---- */

static float clarity_in(const demodulation_t *demodulation, const passage_t *passage) {
    range_t range = bytes_within(&demodulation->bytes, whole_span(passage));
    float sum = 0;
    for (size_t i = range.first; i < range.end; i++) {
        sum += clarity_of(&demodulation->bytes.at[i]);
    }
    return demodulation->coherent ? COHERENT_FAVOUR * sum : sum;
}

static bool is_amid_signal(const passage_t *passage, size_t moment) {
    range_t near = range_around(moment, 1, passage->moment_count);
    return memchr(&passage->has_signal[near.first], false, near.end - near.first) == NULL;
}

/* How many bytes are expected to be wrong or lost. Those made out of the hiss between two
   recordings do not count. */
static float doubt_in(const demodulation_t *demodulation, const passage_t *passage) {
    const heard_bytes_t *bytes = &demodulation->bytes;
    float doubt = 0;
    double last_real = -INFINITY;
    for (size_t i = 0; i < bytes->count; i++) {
        const heard_byte_t *byte = &bytes->at[i];
        size_t moment = moment_of(passage, byte);
        if (moment < passage->moment_count && (byte->real || is_amid_signal(passage, moment))) {
            doubt += byte->real ? expf(-weakest_odds(&byte->soft)) : 1;
            /* What lies between two real bytes is either steady tone or a dropout. */
            doubt += byte->real && i > 0 && (!byte[-1].real || !byte->after_tone) &&
                     byte->time - last_real > 1.5 * byte->seconds &&
                     byte->time - last_real < LONGEST_DROPOUT;
        }
        last_real = byte->real ? byte->time : last_real;
    }
    return doubt;
}

/* A moment is settled if it is nearly full of bytes that are likely to be right. */
static size_t find_settled(const heard_bytes_t *bytes, const passage_t *passage,
                           bool settled[PASSAGE_MOMENTS + 1]) {
    float seconds[PASSAGE_MOMENTS + 1] = {0};
    for (const heard_byte_t *byte = bytes->at; byte < bytes->at + bytes->count; byte++) {
        if (byte->real && weakest_odds(&byte->soft) > 1) {
            seconds[moment_of(passage, byte)] += byte->seconds;
        }
    }
    size_t count = 0;
    for (size_t moment = 0; moment < passage->moment_count; moment++) {
        settled[moment] = seconds[moment] * NASCOM_MOMENTS_PER_SECOND > 0.6F;
        count += settled[moment];
    }
    return count;
}

/* Whether `best` reads enough of the passage for its signal to be the right one. */
static bool is_right_signal(const tuner_t *tuner, const passage_t *passage) {
    bool settled[PASSAGE_MOMENTS + 1];
    size_t with_signal = 0;
    for (size_t moment = 0; moment < passage->moment_count; moment++) {
        with_signal += passage->has_signal[moment];
    }
    return 3 * find_settled(&tuner->best.bytes, passage, settled) >= 2 * with_signal;
}

static void keep_if_clearer(tuner_t *tuner, const passage_t *passage, const demodulation_t *other) {
    if (clarity_in(other, passage) > clarity_in(&tuner->best, passage)) {
        tuner->best = *other;
    }
}

/* ---- Step 4: other conditions and signals ---- */

static bool is_same(conditions_t a, conditions_t b) {
    return a.flutter == b.flutter && a.whistle == b.whistle;
}

/* Tries the conditions of the last passage, unless they are `tried`, and then the others. */
static void try_conditions(tuner_t *tuner, const passage_t *passage, settings_t settings,
                           bool tried) {
    static const conditions_t others[] = {{0}, {.flutter = true}, {.whistle = true}};
    if (!tried) {
        read_coherently(tuner, passage, &settings, tuner->conditions, &tuner->trial);
        keep_if_clearer(tuner, passage, &tuner->trial);
    }
    for (size_t i = 0; i < COUNT_OF(others) && doubt_in(&tuner->best, passage) > SERIOUS_DOUBT;
         i++) {
        if (!is_same(others[i], tuner->conditions)) {
            read_coherently(tuner, passage, &settings, others[i], &tuner->trial);
            keep_if_clearer(tuner, passage, &tuner->trial);
        }
    }
}

/* The search uses the tone demodulator, and so cannot tell the signal of a ruined tape. In speech
   or music, trying them all would be slow and vain, so there they take turns. */
static void try_signals(tuner_t *tuner, const passage_t *passage, nascom_signal_t tried) {
    static const nascom_signal_t signals[] = {NASCOM_SIGNAL_1200_BAUD, NASCOM_SIGNAL_300_BAUD,
                                              NASCOM_SIGNAL_2400_BAUD};
    for (size_t i = 0; i < COUNT_OF(signals) && !is_right_signal(tuner, passage); i++) {
        bool has_turn = tuner->failed_passages < 4 || tuner->failed_passages % 3 == i;
        if (signals[i] != tried && has_turn) {
            settings_t settings = {signals[i], tuner->best.settings.channel, 1, 1,
                                   USUAL_PAUSE_COST};
            try_conditions(tuner, passage, settings, false);
        }
    }
}

/* ---- Step 5: other channels ---- */

static bool is_clear(const heard_byte_t *byte) {
    return byte->real && weakest_odds(&byte->soft) >= CLEAR_ODDS;
}

/* Makes `mended` of `bytes`, with the clear bytes of `other` wherever `bytes` has no clear one. */
static void borrow_bytes(const heard_bytes_t *bytes, const heard_bytes_t *other,
                         heard_bytes_t *mended) {
    size_t next = 0;
    mended->count = 0;
    for (const heard_byte_t *offer = other->at; offer < other->at + other->count; offer++) {
        if (!is_clear(offer)) {
            continue;
        }
        for (; next < bytes->count && bytes->at[next].time < offer->time - offer->seconds / 2;
             next++) {
            mended->at[mended->count] = bytes->at[next];
            mended->count += mended->count + 1 < MAX_BYTES;
        }
        heard_byte_t chosen = *offer;
        chosen.borrowed = true;
        for (; next < bytes->count && bytes->at[next].time < offer->time + offer->seconds / 2;
             next++) {
            chosen = is_clear(&bytes->at[next]) ? bytes->at[next] : chosen;
        }
        mended->at[mended->count] = chosen;
        mended->count += mended->count + 1 < MAX_BYTES;
    }
    for (; next < bytes->count && mended->count < MAX_BYTES; next++) {
        mended->at[mended->count++] = bytes->at[next];
    }
}

/* A flaw in the tape seldom covers the whole track, so channels may mend each other. */
static void try_channels(tuner_t *tuner, const passage_t *passage) {
    demodulation_t *best = &tuner->best;
    unsigned channels[MAX_CHANNELS];
    size_t count = nascom_list_channels(
        tuner->sound, (size_t)lround(passage->start * NASCOM_MOMENTS_PER_SECOND), channels);
    unsigned tried = best->settings.channel;
    for (size_t i = 0; i < count && doubt_in(best, passage) > HARMLESS_DOUBT; i++) {
        settings_t settings = best->adapted;
        settings.channel = channels[i];
        if (settings.channel == tried) {
            continue;
        }
        demodulation_t *other = &tuner->trial;
        nascom_read_passage(tuner, passage, &settings, other);
        if (doubt_in(other, passage) > HARMLESS_DOUBT) {
            conditions_t conditions = best->coherent ? best->conditions : tuner->conditions;
            read_coherently(tuner, passage, &settings, conditions, &tuner->coherent);
            if (clarity_in(&tuner->coherent, passage) > clarity_in(other, passage)) {
                other = &tuner->coherent;
            }
        }
        tuner->rival = *best;
        keep_if_clearer(tuner, passage, other);
        if (best->settings.channel == settings.channel) {
            borrow_bytes(&other->bytes, &tuner->rival.bytes, &best->bytes);
        } else {
            borrow_bytes(&tuner->rival.bytes, &other->bytes, &best->bytes);
        }
    }
}

/* ---- The steps ---- */

static bool is_far_from_adapted(const demodulation_t *demodulation) {
    const settings_t *used = &demodulation->settings;
    const settings_t *adapted = &demodulation->adapted;
    return adapted->pause_cost != used->pause_cost ||
           fabsf(adapted->speed / used->speed - 1) > 0.025F ||
           fabsf(logf(adapted->treble / used->treble)) > 0.2F;
}

/* A silent channel gives no bytes at all, so nothing else would show that it is the wrong one. */
static void leave_silent_channel(settings_t *settings, const passage_t *passage) {
    const size_t *moments = passage->moments_by_channel;
    for (unsigned other = 0; other < MAX_CHANNELS && settings->channel < MAX_CHANNELS; other++) {
        settings->channel =
            moments[other] > 2 * moments[settings->channel] ? other : settings->channel;
    }
}

static void remember_settings(tuner_t *tuner, const passage_t *passage) {
    const demodulation_t *best = &tuner->best;
    time_span_t span = whole_span(passage);
    tuner->locked = count_real(&best->bytes, (time_span_t){span.end - 0.2, span.end, 0}) > 1;
    tuner->failed_passages++;
    if (count_real(&best->bytes, span) >= FEWEST_BYTES) {
        tuner->settings = best->adapted;
        tuner->conditions = best->coherent ? best->conditions : tuner->conditions;
        tuner->failed_passages = 0;
    }
}

void nascom_tuner_read(tuner_t *tuner, passage_t *passage) {
    demodulation_t *best = &tuner->best;
    if (!tuner->locked && memchr(passage->has_signal, true, passage->moment_count) == NULL) {
        best->bytes.count = tuner->failed_searches = tuner->failed_passages = 0;
        return;
    }
    if (!tuner->locked && nascom_signal(tuner->settings.signal)->keyed) {
        nascom_tuner_start(tuner, tuner->sound); /* they would not notice another signal */
    }
    leave_silent_channel(&tuner->settings, passage);
    nascom_read_passage(tuner, passage, &tuner->settings, best);

    bool settled[PASSAGE_MOMENTS + 1] = {0};
    bool has_coherent = tuner->locked && doubt_in(best, passage) > HARMLESS_DOUBT;
    if (has_coherent) {
        read_coherently(tuner, passage, &best->adapted, tuner->conditions, &tuner->coherent);
        find_settled(&tuner->coherent.bytes, passage, settled);
    }

    nascom_search_signals(tuner, passage, settled);
    if (doubt_in(best, passage) > HARMLESS_DOUBT && is_far_from_adapted(best)) {
        nascom_read_passage(tuner, passage, &best->adapted, &tuner->trial);
        keep_if_clearer(tuner, passage, &tuner->trial);
    }
    if (has_coherent) {
        keep_if_clearer(tuner, passage, &tuner->coherent);
    }

    if (doubt_in(best, passage) > HARMLESS_DOUBT) {
        nascom_signal_t signal = best->settings.signal;
        try_conditions(tuner, passage, best->adapted,
                       has_coherent && tuner->coherent.settings.signal == signal);
        if (doubt_in(best, passage) > FEWEST_BYTES / 2.0F) {
            try_signals(tuner, passage, signal);
        }
        try_channels(tuner, passage);
    }
    remember_settings(tuner, passage);
}
