#include "formats/cassette/tuner.h"

#include <string.h>

enum {
    MOMENT_SAMPLES = SOUND_RATE / NASCOM_MOMENTS_PER_SECOND,
    TONE_LAG = 13, /* samples in which both tones come round to about the same phase */
    PROBE_FRAMES = 20,
    OVERLAP_FRAMES = 8,
};

void nascom_tuner_start(tuner_t *tuner, const sound_t *sound) {
    tuner->sound = sound;
    tuner->settings = (settings_t){.speed = 1, .treble = 1, .steadiness = USUAL_STEADINESS};
}

/* Hiss does not repeat itself, and its power varies as much as its mean. Any signal is unlike it in
   one of these ways. */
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
        for (size_t i = 0; i < MOMENT_SAMPLES; i += 3) {
            float power = power_of(samples[i]);
            echo = plus(echo, against(samples[i + TONE_LAG], samples[i]));
            sum += power;
            sum_of_squares += power * power;
            count++;
        }
        *lively |= power_of(echo) > 0.04F * sum * sum || sum_of_squares * count < 1.7F * sum * sum;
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

static void copy_reading(reading_t *to, const reading_t *from) {
    memcpy(to, from, offsetof(reading_t, bytes) + from->count * sizeof from->bytes[0]);
}

static double time_of(const passage_t *passage, size_t moment) {
    return passage->start + (double)moment / NASCOM_MOMENTS_PER_SECOND;
}

static void read_passage(tuner_t *tuner, const passage_t *passage, const settings_t *settings,
                         reading_t *reading) {
    double overlap =
        OVERLAP_FRAMES * fmax(frame_seconds(settings), frame_seconds(&tuner->settings));
    span_t span = {passage->start - overlap, time_of(passage, passage->moment_count) + overlap,
                   passage->last_byte};
    nascom_demodulate(&tuner->demodulator, tuner->sound, span, settings, reading);
}

static void try_settings(tuner_t *tuner, const passage_t *passage, settings_t settings) {
    read_passage(tuner, passage, &settings, &tuner->trial);
    if (tuner->trial.merit > tuner->best.merit) {
        copy_reading(&tuner->best, &tuner->trial);
    }
}

/* Looks for the longest stretch of lively sound in which the best reading finds poor bytes. Before
   the settings have proved themselves, any bytes will do. */
static range_t find_puzzle(const tuner_t *tuner, const passage_t *passage) {
    int poor[PASSAGE_MOMENTS] = {0};
    for (size_t i = 0; i < tuner->best.count; i++) {
        const heard_byte_t *byte = &tuner->best.bytes[i];
        double moment = (byte->time - passage->start) * NASCOM_MOMENTS_PER_SECOND;
        if (moment >= 0 && moment < PASSAGE_MOMENTS) {
            poor[(int)moment] += !tuner->locked || byte->eye < EYE_OF_SIGNAL ? 1 : -1;
        }
    }
    range_t longest = {0, 0};
    for (size_t first = 0, moment = 0; moment < passage->moment_count; moment++) {
        if (!passage->lively[moment] || poor[moment] <= 0) {
            first = moment + 1;
        } else if (moment + 1 - first > longest.end - longest.first) {
            longest = (range_t){first, moment + 1};
        }
    }
    return longest;
}

/* Reads a few frames around `time`. Returns the merit for each second. */
static float probe(tuner_t *tuner, double time, settings_t *settings) {
    double seconds = PROBE_FRAMES * frame_seconds(settings);
    span_t span = {time - seconds / 2, time + seconds / 2, 0};
    nascom_demodulate(&tuner->demodulator, tuner->sound, span, settings, &tuner->trial);
    *settings = tuner->trial.adapted;
    return tuner->trial.merit / (float)seconds;
}

/* The best speed and channel for one signal. */
static float probe_signal(tuner_t *tuner, double time, nascom_signal_t signal, settings_t *best) {
    static const float speeds[] = {1, 0.91F, 1.1F, 0.82F, 1.21F};
    float best_merit = 0;
    for (unsigned channel = 0; channel < nascom_sound_channels(tuner->sound); channel++) {
        settings_t plain = {signal, channel, METHOD_TONES, 1, 1, USUAL_STEADINESS};
        plain.treble = nascom_guess_treble(&tuner->demodulator, tuner->sound,
                                           (span_t){time - 0.1, time + 0.1, 0}, &plain);
        for (size_t i = 0; i < COUNT_OF(speeds); i++) {
            settings_t settings = plain;
            settings.speed = speeds[i];
            float merit = probe(tuner, time, &settings);
            if (merit > best_merit) {
                best_merit = merit;
                *best = settings;
            }
        }
    }
    return best_merit > 0 ? larger(best_merit, probe(tuner, time, best)) : 0;
}

static void search(tuner_t *tuner, const passage_t *passage, range_t puzzle) {
    const float least_merit = 0.1F;
    double time = (time_of(passage, puzzle.first) + time_of(passage, puzzle.end)) / 2;
    settings_t candidates[SIGNAL_COUNT];
    float merits[SIGNAL_COUNT];
    float best_merit = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        merits[signal] = probe_signal(tuner, time, signal, &candidates[signal]);
        best_merit = larger(best_merit, merits[signal]);
    }
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (merits[signal] > larger(least_merit, 0.6F * best_merit)) {
            try_settings(tuner, passage, candidates[signal]);
        }
    }
}

static float share_below(const reading_t *reading, float eye) {
    float count = 0;
    for (size_t i = 0; i < reading->count; i++) {
        count += reading->bytes[i].eye < eye;
    }
    return count / (float)(reading->count + 1);
}

static bool is_in_doubt(const reading_t *reading) {
    return reading->merit > 0.02F && share_below(reading, EYE_BEYOND_DOUBT) > 0.125F;
}

static bool wants_adapting(const reading_t *reading) {
    float tolerance = is_in_doubt(reading) ? 1 : 2;
    return fabsf(reading->adapted.speed / reading->settings.speed - 1) > 0.025F * tolerance ||
           fabsf(logf(reading->adapted.treble / reading->settings.treble)) > 0.2F * tolerance;
}

static void polish(tuner_t *tuner, const passage_t *passage) {
    const reading_t *best = &tuner->best;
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

void nascom_tuner_read(tuner_t *tuner, const passage_t *passage) {
    tuner->first.count = tuner->best.count = 0;
    if (memchr(passage->lively, true, passage->moment_count) == NULL && !tuner->locked) {
        return;
    }
    read_passage(tuner, passage, &tuner->settings, &tuner->first);
    copy_reading(&tuner->best, &tuner->first);
    range_t puzzle = find_puzzle(tuner, passage);
    if (puzzle.end - puzzle.first > (tuner->locked ? 2 : 0)) {
        search(tuner, passage, puzzle);
    }
    polish(tuner, passage);

    tuner->locked = false;
    size_t real = 0;
    for (size_t i = 0; i < tuner->best.count; i++) {
        const heard_byte_t *byte = &tuner->best.bytes[i];
        real += byte->real;
        tuner->locked |= byte->real && byte->time > time_of(passage, passage->moment_count) - 0.3;
    }
    if (real >= PROBE_FRAMES) {
        tuner->settings = tuner->best.adapted;
        /* The slower method is kept only for as long as it may be needed. */
        if (share_below(&tuner->best, 1.3F * EYE_BEYOND_DOUBT) < 0.5F) {
            tuner->settings.method = METHOD_TONES;
        }
    }
}
