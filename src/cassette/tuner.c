#include "cassette/tuner.h"

#include <string.h>

#define SLIGHT_MERIT 0.05F /* for a second of sound */

enum {
    MOMENT_SAMPLES = SOUND_RATE / NASCOM_MOMENTS_PER_SECOND,
    TONE_LAG = 13, /* samples in which both tones come round to about the same phase */
    LOWEST_PITCH = 850,
    PROBE_FRAMES = 20,
    OVERLAP_FRAMES = 8,
    PUZZLE_MOMENTS = 3,
    GAP_MOMENTS = 2, /* between two recordings, at least */
    MOST_SEARCHES = 5,
    FEWEST_BYTES = 3, /* that can show what the signal is */ /* in one passage */
};

void nascom_tuner_start(tuner_t *tuner, const sound_t *sound) {
    tuner->sound = sound;
    tuner->settings = (settings_t){
        .speed = 1, .treble = 1, .steadiness = USUAL_STEADINESS, .pause_cost = USUAL_PAUSE_COST};
}

/* Hiss does not repeat itself, and its power varies as much as its mean. Any signal is unlike it in
   one of these ways. So is hum or rumble, but that changes too slowly from sample to sample. */
float nascom_survey_moment(tuner_t *tuner, size_t moment, bool *lively) {
    phasor_t *samples = tuner->demodulator.plain;
    float loudest = 0;
    *lively = false;
    for (unsigned channel = 0; channel < nascom_sound_channels(tuner->sound); channel++) {
        nascom_sound_copy(tuner->sound, channel, (int64_t)moment * MOMENT_SAMPLES,
                          MOMENT_SAMPLES + TONE_LAG, samples);
        phasor_t echo = {0, 0};
        float sum = 0;
        float sum_of_squares = 0;
        float count = 0;
        phasor_t turn = {0, 0};
        for (size_t i = 0; i < MOMENT_SAMPLES; i += 3) {
            float power = power_of(samples[i]);
            echo = plus(echo, against(samples[i + TONE_LAG], samples[i]));
            phasor_t back = scaled(samples[i + 1], -1);
            turn =
                plus(turn, against(plus(samples[i + 2], back), scaled(plus(samples[i], back), -1)));
            sum += power;
            sum_of_squares += power * power;
            count++;
        }
        bool orderly =
            power_of(echo) > 0.04F * sum * sum || sum_of_squares * count < 1.7F * sum * sum;
        *lively |= orderly && atan2f(turn.im, turn.re) > TAU * LOWEST_PITCH / SOUND_RATE;
        loudest = larger(loudest, sqrtf(sum / count / 2));
    }
    return loudest;
}

size_t nascom_list_channels(const sound_t *sound, unsigned channels[MAX_CHANNELS]) {
    size_t count = 0;
    for (; count < nascom_sound_channels(sound); count++) {
        channels[count] = (unsigned)count;
    }
    if (count == 2) {
        channels[count++] = CHANNEL_SUM;
        channels[count++] = CHANNEL_DIFFERENCE;
    }
    return count;
}

static void copy_reading(demodulation_t *to, const demodulation_t *from) {
    memcpy(to, from, offsetof(demodulation_t, bytes) + from->count * sizeof from->bytes[0]);
}

static double time_of(const passage_t *passage, size_t moment) {
    return passage->start + (double)moment / NASCOM_MOMENTS_PER_SECOND;
}

static void read_passage(tuner_t *tuner, const passage_t *passage, const settings_t *settings,
                         demodulation_t *reading) {
    double overlap =
        OVERLAP_FRAMES * fmax(frame_seconds(settings), frame_seconds(&tuner->settings));
    time_span_t span = {passage->start - overlap, time_of(passage, passage->moment_count) + overlap,
                        passage->last_byte};
    nascom_demodulate(&tuner->demodulator, tuner->sound, span, settings, reading);
}

static void try_settings(tuner_t *tuner, const passage_t *passage, settings_t settings) {
    read_passage(tuner, passage, &settings, &tuner->trial);
    if (tuner->trial.merit > tuner->best.merit) {
        copy_reading(&tuner->best, &tuner->trial);
    }
}

/* Looks, from moment `from`, for lively sound in which the best reading finds poor bytes for some
   time. After a gap the settings are unproved: then any bytes are a puzzle, however few. */
static range_t find_puzzle(const tuner_t *tuner, const passage_t *passage, size_t from,
                           bool proved) {
    int good[PASSAGE_MOMENTS] = {0};
    int poor[PASSAGE_MOMENTS] = {0};
    for (size_t i = 0; i < tuner->best.count; i++) {
        const heard_byte_t *byte = &tuner->best.bytes[i];
        double moment = (byte->time - passage->start) * NASCOM_MOMENTS_PER_SECOND;
        if (moment >= 0 && moment < PASSAGE_MOMENTS && passage->lively[(int)moment]) {
            (byte->eye < EYE_OF_SIGNAL ? poor : good)[(int)moment]++;
        }
    }
    size_t last_good = from;
    for (size_t first = from, end; first < passage->moment_count; first = end + 1) {
        proved = proved && first <= last_good + GAP_MOMENTS;
        for (end = first;
             end < passage->moment_count && poor[end] > (proved ? good[end] : -good[end]);) {
            end++;
        }
        if (end - first >= (proved && end < passage->moment_count ? PUZZLE_MOMENTS : 1)) {
            /* Steady tone at the wrong pitch is a puzzle too, so a long one is taken in parts: but
               not when it has gone on for so long that it must be speech or music. */
            bool whole = proved || tuner->vain_searches > 2 * MOST_SEARCHES ||
                         end - first < 3 * PUZZLE_MOMENTS;
            return (range_t){first, whole ? end : first + 2 * PUZZLE_MOMENTS};
        }
        last_good = end < passage->moment_count && good[end] > 0 ? end : last_good;
    }
    return (range_t){0, 0};
}

/* Some bytes of a slow signal are also good bytes of a faster one, so the slower is favoured. */
static float favour(const settings_t *settings) {
    return powf(1200 / (float)nascom_signal(settings->signal)->baud, 0.2F);
}

/* Reads a few frames from the middle of `span`. Returns their worth for each second of it. */
static float probe(tuner_t *tuner, time_span_t span, settings_t *settings) {
    double seconds = PROBE_FRAMES * frame_seconds(settings);
    double middle = (span.start + span.end) / 2;
    nascom_demodulate(&tuner->demodulator, tuner->sound,
                      (time_span_t){middle - seconds / 2, middle + seconds / 2, 0}, settings,
                      &tuner->trial);
    *settings = tuner->trial.adapted;
    return favour(settings) * tuner->trial.merit / (float)fmin(seconds, span.end - span.start);
}

/* The best speed and channel for one signal. */
static float probe_signal(tuner_t *tuner, time_span_t span, nascom_signal_t signal,
                          settings_t *best) {
    static const float speeds[] = {1, 0.91F, 1.1F, 0.82F, 1.21F};
    double time = (span.start + span.end) / 2;
    float best_merit = 0;
    for (unsigned channel = 0; channel < nascom_sound_channels(tuner->sound); channel++) {
        settings_t plain = {signal, channel,          METHOD_TONES,    1,
                            1,      USUAL_STEADINESS, USUAL_PAUSE_COST};
        plain.treble = nascom_guess_treble(&tuner->demodulator, tuner->sound,
                                           (time_span_t){time - 0.1, time + 0.1, 0}, &plain);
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

static size_t count_real(const demodulation_t *reading, double start, double end) {
    size_t count = 0;
    for (const heard_byte_t *byte = reading->bytes; byte < reading->bytes + reading->count;
         byte++) {
        count += byte->real && byte->time >= start && byte->time < end;
    }
    return count;
}

static float worth_in(const demodulation_t *reading, time_span_t span) {
    float merit = 0;
    for (const heard_byte_t *byte = reading->bytes; byte < reading->bytes + reading->count;
         byte++) {
        merit += byte->time >= span.start && byte->time < span.end ? byte->merit : 0;
    }
    return favour(&reading->settings) * merit / (float)(span.end - span.start);
}

/* Just the part of some moments that has bytes in it. A CSAVE's name is over in a small part of
 * one. */
static time_span_t span_of_bytes(const demodulation_t *reading, const passage_t *passage,
                                 range_t moments) {
    double start = time_of(passage, moments.first);
    double end = time_of(passage, moments.end);
    time_span_t span = {end, start, 0};
    for (const heard_byte_t *byte = reading->bytes; byte < reading->bytes + reading->count;
         byte++) {
        if (byte->time >= start - 0.02 && byte->time < end + 0.02) {
            span.start = fmin(span.start, byte->time - 0.005);
            span.end = fmax(span.end, byte->time + frame_seconds(&byte->settings));
        }
    }
    return span;
}

/* Returns whether other settings make more of the puzzle. Their reading is left in `rival`. */
static bool search(tuner_t *tuner, const passage_t *passage, time_span_t puzzle) {
    settings_t candidates[SIGNAL_COUNT] = {0};
    float merits[SIGNAL_COUNT];
    float best_merit = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        merits[signal] = probe_signal(tuner, puzzle, signal, &candidates[signal]);
        best_merit = larger(best_merit, merits[signal]);
    }
    float to_beat = 1.1F * worth_in(&tuner->best, puzzle) + SLIGHT_MERIT;
    bool beaten = false;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (merits[signal] > larger(larger(2 * SLIGHT_MERIT, 0.6F * best_merit), 0.8F * to_beat)) {
            read_passage(tuner, passage, &candidates[signal], &tuner->trial);
            float merit = worth_in(&tuner->trial, puzzle);
            if (merit > to_beat &&
                count_real(&tuner->trial, puzzle.start - 0.05, puzzle.end) >= FEWEST_BYTES) {
                copy_reading(&tuner->rival, &tuner->trial);
                to_beat = merit;
                beaten = true;
            }
        }
    }
    return beaten;
}

/* What the present settings read well is not given up for what comes after it. And a puzzle that
   has only just begun is left for the next passage, which will see more of it. */
static void solve_puzzles(tuner_t *tuner, passage_t *passage) {
    range_t puzzle = {0, 0};
    bool proved = tuner->locked;
    for (int i = 0; i < MOST_SEARCHES; i++) {
        puzzle = find_puzzle(tuner, passage, puzzle.end, proved);
        if (puzzle.end == 0) {
            return;
        }
        range_t before = {0, puzzle.first > GAP_MOMENTS ? puzzle.first - GAP_MOMENTS : 0};
        if (puzzle.end == PASSAGE_MOMENTS && puzzle.first > PASSAGE_MOMENTS * 2 / 3) {
            passage->moment_count = before.end;
            return;
        }
        time_span_t span = span_of_bytes(&tuner->best, passage, puzzle);
        if (search(tuner, passage, span)) {
            time_span_t earlier = {passage->start, time_of(passage, before.end), 0};
            if (before.end > 0 && count_real(&tuner->best, earlier.start, earlier.end) > 0 &&
                worth_in(&tuner->best, earlier) > worth_in(&tuner->rival, earlier)) {
                passage->moment_count = before.end;
                return;
            }
            copy_reading(&tuner->best, &tuner->rival);
        }
        proved = worth_in(&tuner->best, span) > 4 * SLIGHT_MERIT;
        tuner->vain_searches = proved ? 0 : tuner->vain_searches + 1;
    }
}

/* To the settings of a keyed signal, other signals may seem to be no bytes at all. So they are kept
   only as far as the first gap. */
static void stop_at_gap(const demodulation_t *reading, passage_t *passage) {
    size_t quiet = 0;
    bool heard = false;
    for (size_t moment = 0; moment < passage->moment_count; moment++) {
        quiet = count_real(reading, time_of(passage, moment), time_of(passage, moment + 1)) > 0
                    ? 0
                    : quiet + 1;
        heard = heard || quiet == 0;
        if (heard && quiet > GAP_MOMENTS) {
            passage->moment_count = moment + 1;
        }
    }
}

static float share_below(const demodulation_t *reading, float eye) {
    float count = 0;
    for (size_t i = 0; i < reading->count; i++) {
        count += reading->bytes[i].eye < eye;
    }
    return count / (float)(reading->count + 1);
}

static bool is_in_doubt(const demodulation_t *reading) {
    return reading->merit > SLIGHT_MERIT && share_below(reading, EYE_BEYOND_DOUBT) > 0.125F;
}

static bool wants_adapting(const demodulation_t *reading) {
    float tolerance = is_in_doubt(reading) ? 1 : 2;
    return reading->adapted.pause_cost != reading->settings.pause_cost ||
           fabsf(reading->adapted.speed / reading->settings.speed - 1) > 0.025F * tolerance ||
           fabsf(logf(reading->adapted.treble / reading->settings.treble)) > 0.2F * tolerance;
}

static void polish(tuner_t *tuner, const passage_t *passage) {
    const demodulation_t *best = &tuner->best;
    if (wants_adapting(best)) {
        try_settings(tuner, passage, best->adapted);
    }
    settings_t settings = best->adapted;
    unsigned channels[MAX_CHANNELS];
    size_t count = nascom_list_channels(tuner->sound, channels);
    unsigned tried = settings.channel;
    for (size_t i = 0; i < count && is_in_doubt(best); i++) {
        settings.channel = channels[i];
        if (settings.channel != tried) {
            try_settings(tuner, passage, settings);
        }
    }
    if (is_in_doubt(best) && best->settings.method == METHOD_TONES) {
        settings = best->adapted;
        settings.method = METHOD_COHERENT;
        try_settings(tuner, passage, settings);
    }
}

void nascom_tuner_read(tuner_t *tuner, passage_t *passage) {
    tuner->best.count = 0;
    if (memchr(passage->lively, true, passage->moment_count) == NULL && !tuner->locked) {
        tuner->vain_searches = 0;
        return;
    }
    if (!tuner->locked && nascom_signal(tuner->settings.signal)->keyed) {
        nascom_tuner_start(tuner, tuner->sound);
    }
    read_passage(tuner, passage, &tuner->settings, &tuner->best);
    size_t whole = passage->moment_count;
    solve_puzzles(tuner, passage);
    if (nascom_signal(tuner->best.settings.signal)->keyed) {
        stop_at_gap(&tuner->best, passage);
    }
    double end = time_of(passage, passage->moment_count);
    if (passage->moment_count < whole) {
        read_passage(tuner, passage, &tuner->best.settings, &tuner->trial);
        copy_reading(&tuner->best, &tuner->trial);
    }
    polish(tuner, passage);

    tuner->locked = count_real(&tuner->best, end - 0.2, end) > 1;
    if (count_real(&tuner->best, passage->start, end) >= PROBE_FRAMES) {
        tuner->settings = tuner->best.adapted;
        /* The slower method is kept only for as long as it may be needed. */
        if (share_below(&tuner->best, 1.3F * EYE_BEYOND_DOUBT) < 0.5F) {
            tuner->settings.method = METHOD_TONES;
        }
    }
}
