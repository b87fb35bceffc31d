/* search.c: finds which signal a recording uses, and at what speed. One tape may hold several.

   The search starts from the settings that read the last passage. An *undecoded span* is a run of
   moments that have some signal, but in which those settings give poor bytes. A few frames of it
   are probed with every signal at five speeds, and the most promising settings then read the whole
   passage.

   Settings are compared by their *merit*: the mean over time of how far the eye (see bits.h) is
   above that of noise. Clarity would not do, since odds are learnt from the bits around, and a
   probe has too few. */
#include "cassette/tuner/tuner.h"

#define SLIGHT_MERIT 0.05F  /* noise may reach this */
#define SURE_MERIT 0.2F     /* only the right signal reaches this */
#define CLEARLY_BETTER 1.1F /* times the merit of `best`, that a rival must have */

/* A probe is short, so its merit is rough. It is followed up if it has these shares of the best
   probe's merit, and of the merit to beat. */
#define SHARE_OF_BEST_PROBE 0.6F
#define SHARE_OF_TARGET 0.8F

enum {
    PROBE_FRAMES = 20,
    FEWEST_BYTES = 3,  /* that can show what the signal is */
    SHORTEST_SPAN = 3, /* moments; a shorter one in the midst of good bytes is just a flaw */
    GAP_MOMENTS = 2,   /* between two recordings, at least */
    MOST_SEARCHES = 5, /* in one passage */
    PATIENCE = 10,     /* failed searches, after which the sound is taken for speech or music */
};

static float merit_in(const demodulation_t *demodulation, time_span_t span) {
    const signal_t *signal = nascom_signal(demodulation->settings.signal);
    range_t range = bytes_within(&demodulation->bytes, span);
    float sum = 0;
    for (size_t i = range.first; i < range.end; i++) {
        const heard_byte_t *byte = &demodulation->bytes.at[i];
        /* Any flaw in a steady tone looks like a keyed byte, and a clear one too. */
        if (byte->real || !signal->keyed) {
            sum += byte->seconds * logf(larger(byte->eye / EYE_OF_NOISE, 1));
        }
    }
    /* Some bytes of a slow signal are good bytes of a faster one too, so favour the slower. */
    return powf(1200 / (float)signal->baud, 0.2F) * sum / (float)(span.end - span.start);
}

/* ---- Finding what is undecoded ---- */

typedef struct {
    int good, poor; /* bytes that start in a moment */
} tally_t;

static void tally_bytes(const heard_bytes_t *bytes, const passage_t *passage,
                        const moments_t *settled, tally_t tallies[PASSAGE_MOMENTS + 1]) {
    for (const heard_byte_t *byte = bytes->at; byte < bytes->at + bytes->count; byte++) {
        size_t moment = moment_of(passage, byte);
        if (moment < passage->moment_count && passage->has_signal[moment]) {
            bool is_good = settled->has[moment] || byte->eye >= EYE_OF_SIGNAL;
            tallies[moment].good += is_good;
            tallies[moment].poor += !is_good;
        }
    }
}

/* Settings are `trusted` while they give good bytes with no gap. After a gap, another recording may
   have begun, so then even good bytes are checked against the other signals. */
static bool is_undecoded(tally_t tally, bool trusted) {
    return trusted ? tally.poor > tally.good : tally.poor + tally.good > 0;
}

/* Looks from moment `from` on. Returns an empty range if there is none. */
static range_t find_undecoded_span(const tuner_t *tuner, const passage_t *passage,
                                   const moments_t *settled, size_t from, bool trusted) {
    tally_t tallies[PASSAGE_MOMENTS + 1] = {0};
    tally_bytes(&tuner->best.bytes, passage, settled, tallies);
    size_t last_good = from;
    for (size_t first = from, end; first < passage->moment_count; first = end + 1) {
        trusted = trusted && first <= last_good + GAP_MOMENTS;
        for (end = first; !settled->has[end] && is_undecoded(tallies[end], trusted);) {
            end++;
        }
        /* Now the moments from `first` to `end` are undecoded, and `end` itself is not. */
        size_t shortest = trusted && end < passage->moment_count ? SHORTEST_SPAN : 1;
        if (end - first >= shortest) {
            /* A leader tone at another pitch gives poor bytes too, and a probe of it tells nothing.
               So a long span is taken in parts, to come upon the data that follows. */
            bool in_parts =
                !trusted && tuner->failed_searches <= PATIENCE && end - first >= 3 * SHORTEST_SPAN;
            return (range_t){first, in_parts ? first + 2 * SHORTEST_SPAN : end};
        }
        last_good = tallies[end].good > 0 ? end : last_good;
    }
    return (range_t){0, 0};
}

/* Just the part of some moments that has bytes in it. A CSAVE's name takes only 30 ms. */
static time_span_t trim_to_bytes(const heard_bytes_t *bytes, time_span_t span) {
    range_t range = bytes_within(bytes, (time_span_t){span.start - 0.02, span.end + 0.02, 0});
    if (range.first == range.end) {
        return span;
    }
    const heard_byte_t *last = &bytes->at[range.end - 1];
    return (time_span_t){bytes->at[range.first].time - 0.005, last->time + last->seconds, 0};
}

/* ---- Trying other settings ---- */

/* Reads a few frames from the middle of `span`, adapts `settings` to them, and gives the merit. */
static float probe(tuner_t *tuner, time_span_t span, settings_t *settings) {
    double seconds = PROBE_FRAMES * frame_seconds(settings);
    double middle = (span.start + span.end) / 2;
    time_span_t probed = {middle - seconds / 2, middle + seconds / 2, 0};
    nascom_read_tones(tuner, probed, settings, &tuner->trial);
    *settings = tuner->trial.adapted;
    return merit_in(&tuner->trial, probed) * (float)fmax(seconds / (span.end - span.start), 1);
}

/* Finds the best speed and channel for one signal, and returns their merit. */
static float probe_signal(tuner_t *tuner, time_span_t span, nascom_signal_t signal,
                          settings_t *best) {
    static const float speeds[] = {1, 0.91F, 1.1F, 0.82F, 1.21F};
    double middle = (span.start + span.end) / 2;
    float best_merit = 0;
    for (unsigned channel = 0; channel < nascom_sound_channels(tuner->sound); channel++) {
        settings_t plain = plain_settings(signal, channel);
        plain.treble = nascom_guess_treble(&tuner->demodulator, tuner->sound,
                                           (time_span_t){middle - 0.1, middle + 0.1, 0}, &plain);
        for (size_t i = 0; i < COUNT_OF(speeds); i++) {
            settings_t settings = plain;
            settings.speed = speeds[i];
            float merit = probe(tuner, span, &settings);
            if (merit > best_merit) {
                best_merit = merit;
                *best = settings;
            }
        }
    }
    return best_merit > 0 ? larger(best_merit, probe(tuner, span, best)) : 0;
}

/* Returns whether other settings make clearly more of `span` than `best` does. If so, what they
   make of the whole passage is left in `rival`. */
static bool find_rival(tuner_t *tuner, const passage_t *passage, time_span_t span) {
    settings_t candidates[SIGNAL_COUNT] = {0};
    float merits[SIGNAL_COUNT];
    float promising = 2 * SLIGHT_MERIT;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        merits[signal] = probe_signal(tuner, span, signal, &candidates[signal]);
        promising = larger(promising, SHARE_OF_BEST_PROBE * merits[signal]);
    }
    float to_beat = CLEARLY_BETTER * merit_in(&tuner->best, span) + SLIGHT_MERIT;
    bool found = false;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (merits[signal] <= larger(promising, SHARE_OF_TARGET * to_beat)) {
            continue;
        }
        nascom_read_passage(tuner, passage, &candidates[signal], &tuner->trial);
        float merit = merit_in(&tuner->trial, span);
        time_span_t widened = {span.start - 0.05, span.end, 0};
        if (merit > to_beat && count_real(&tuner->trial.bytes, widened) >= FEWEST_BYTES) {
            tuner->rival = tuner->trial;
            to_beat = merit;
            found = true;
        }
    }
    return found;
}

/* Whether the passage starts with bytes that would be lost by changing to `rival`. */
static bool is_better_before(const tuner_t *tuner, const passage_t *passage, size_t end) {
    time_span_t span = span_of(passage, (range_t){0, end});
    return end > 0 && count_real(&tuner->best.bytes, span) > 0 &&
           merit_in(&tuner->best, span) > merit_in(&tuner->rival, span);
}

/* Takes each undecoded span in turn. One passage is read with one set of settings, so where an
   earlier part needs the old ones, the passage ends there and the next begins with the new. */
static void search_spans(tuner_t *tuner, passage_t *passage, const moments_t *settled) {
    range_t moments = {0, 0};
    bool trusted = tuner->locked;
    for (int i = 0; i < MOST_SEARCHES; i++) {
        moments = find_undecoded_span(tuner, passage, settled, moments.end, trusted);
        if (moments.end == 0) {
            return;
        }
        size_t cut = moments.first > GAP_MOMENTS ? moments.first - GAP_MOMENTS : 0;
        /* A span that has only just begun is left for the next passage, which will see more. */
        if (moments.end == PASSAGE_MOMENTS && moments.first > PASSAGE_MOMENTS * 2 / 3) {
            passage->moment_count = cut;
            return;
        }
        time_span_t span = trim_to_bytes(&tuner->best.bytes, span_of(passage, moments));
        if (find_rival(tuner, passage, span)) {
            if (is_better_before(tuner, passage, cut)) {
                passage->moment_count = cut;
                return;
            }
            tuner->best = tuner->rival;
        }
        trusted = merit_in(&tuner->best, span) > SURE_MERIT;
        tuner->failed_searches = trusted ? 0 : tuner->failed_searches + 1;
    }
}

/* To the settings of a keyed signal, other signals may seem to be no bytes at all, and so leave no
   undecoded span. So they are kept only as far as the first gap. */
static void stop_at_gap(const heard_bytes_t *bytes, passage_t *passage) {
    size_t quiet = 0;
    bool heard = false;
    for (size_t moment = 0; moment < passage->moment_count; moment++) {
        bool has_bytes = count_real(bytes, span_of(passage, (range_t){moment, moment + 1})) > 0;
        quiet = has_bytes ? 0 : quiet + 1;
        heard = heard || has_bytes;
        if (heard && quiet > GAP_MOMENTS) {
            passage->moment_count = moment + 1;
        }
    }
}

void nascom_search_signals(tuner_t *tuner, passage_t *passage, const moments_t *settled) {
    size_t whole = passage->moment_count;
    search_spans(tuner, passage, settled);
    if (nascom_signal(tuner->best.settings.signal)->keyed) {
        stop_at_gap(&tuner->best.bytes, passage);
    }
    if (passage->moment_count < whole) {
        settings_t settings = tuner->best.settings;
        nascom_read_passage(tuner, passage, &settings, &tuner->best);
    }
}
