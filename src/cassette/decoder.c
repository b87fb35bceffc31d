/* decoder.c: takes sound as it comes, and has the tuner read it a passage at a time. The bytes go
   into a transcript, in which the blocks are found when all has been heard. */
#include "cassette/blocks/transcript.h"
#include "cassette/takes.h"
#include "cassette/tuner/tuner.h"

#include <stdlib.h>

enum {
    LOWEST_RATE = 6000,
    HIGHEST_RATE = 768000,
    MOMENTS_AHEAD = 6, /* of a passage, for the frames that overlap its end */
};

struct nascom_decoder {
    sound_t *sound;
    size_t moment;    /* the first that has not been read */
    double last_byte; /* the time of the last one taken */
    tuner_t tuner;
    transcript_t transcript;
    nascom_recording_t recording;
    size_t moment_capacity;
    size_t bytes_by_signal[SIGNAL_COUNT];
    size_t bytes_by_channel[MAX_CHANNELS];
};

nascom_decoder_t *nascom_decoder_create(uint32_t frames_per_second, unsigned channels,
                                        nascom_error_t *error) {
    if (frames_per_second < LOWEST_RATE || frames_per_second > HIGHEST_RATE) {
        nascom_fail(error, NULL, 0, "the sample rate is %lu Hz, but a cassette needs %d to %d",
                    (unsigned long)frames_per_second, LOWEST_RATE, HIGHEST_RATE);
        return NULL;
    }
    if (channels < 1 || channels > MAX_CHANNELS) {
        nascom_fail(error, NULL, 0, "the recording has %u channels, but must have 1 to %d",
                    channels, MAX_CHANNELS);
        return NULL;
    }
    nascom_decoder_t *decoder = calloc(1, sizeof *decoder);
    if (decoder == NULL ||
        (decoder->sound = nascom_sound_create(frames_per_second, channels)) == NULL) {
        free(decoder);
        nascom_fail(error, NULL, 0, "out of memory");
        return NULL;
    }
    nascom_tuner_start(&decoder->tuner, decoder->sound);
    return decoder;
}

void nascom_decoder_destroy(nascom_decoder_t *decoder) {
    if (decoder != NULL) {
        nascom_sound_destroy(decoder->sound);
        nascom_free_transcript(&decoder->transcript);
        nascom_free_recording(&decoder->recording);
        free(decoder);
    }
}

void nascom_free_recording(nascom_recording_t *recording) {
    free(recording->bytes);
    free(recording->blocks);
    free(recording->moments);
    *recording = (nascom_recording_t){0};
}

static double seconds_at(size_t moment) {
    return (double)moment / NASCOM_MOMENTS_PER_SECOND;
}

/* Passages overlap, so a byte that is in both is taken from the first. */
static void take_bytes(nascom_decoder_t *decoder, const passage_t *passage) {
    const heard_bytes_t *bytes = &decoder->tuner.best.bytes;
    const settings_t *settings = &decoder->tuner.best.settings;
    double end = whole_span(passage).end;
    for (size_t i = 0; i < bytes->count && bytes->at[i].time < end; i++) {
        heard_byte_t byte = bytes->at[i];
        if (byte.time > passage->start - byte.seconds &&
            (decoder->last_byte == 0 || byte.time > decoder->last_byte + byte.seconds / 2)) {
            decoder->last_byte = byte.time;
            decoder->bytes_by_signal[settings->signal] += byte.real;
            decoder->bytes_by_channel[settings->channel % MAX_CHANNELS] +=
                byte.real && settings->channel < MAX_CHANNELS;
            nascom_transcribe_byte(&decoder->transcript, &byte);
        }
    }
}

static float speed_in(const demodulation_t *demodulation, time_span_t span) {
    range_t range = bytes_within(&demodulation->bytes, span);
    float sum = 0;
    float count = 0;
    for (size_t i = range.first; i < range.end; i++) {
        const heard_byte_t *byte = &demodulation->bytes.at[i];
        sum += byte->real ? speed_of(byte, nascom_signal(demodulation->settings.signal)) : 0;
        count += byte->real;
    }
    return count > 0 ? sum / count : 0;
}

static void take_moments(nascom_decoder_t *decoder, const passage_t *passage, const float *levels) {
    nascom_recording_t *recording = &decoder->recording;
    recording->moments =
        nascom_with_room(&decoder->transcript, recording->moments, &decoder->moment_capacity,
                         recording->moment_count + passage->moment_count, sizeof(nascom_moment_t));
    for (size_t i = 0; i < passage->moment_count && !decoder->transcript.out_of_memory; i++) {
        recording->moments[recording->moment_count++] = (nascom_moment_t){
            levels[i], speed_in(&decoder->tuner.best, span_of(passage, (range_t){i, i + 1}))};
    }
}

static void read_passage(nascom_decoder_t *decoder, size_t moment_count) {
    passage_t passage = {.start = seconds_at(decoder->moment),
                         .moment_count = moment_count,
                         .last_byte = decoder->last_byte};
    float levels[PASSAGE_MOMENTS];
    nascom_survey_passage(decoder->sound, decoder->moment, &passage, levels);
    nascom_tuner_read(&decoder->tuner, &passage);
    take_bytes(decoder, &passage);
    take_moments(decoder, &passage, levels);
    decoder->moment += passage.moment_count;
}

void nascom_decoder_feed(nascom_decoder_t *decoder, const float *frames, size_t count) {
    while (count > 0 && decoder->transcript.take_count == 0) {
        size_t taken = nascom_sound_add(decoder->sound, frames, count);
        frames += taken * nascom_sound_channels(decoder->sound);
        count -= taken;
        while (nascom_sound_seconds(decoder->sound) >=
               seconds_at(decoder->moment + PASSAGE_MOMENTS + MOMENTS_AHEAD)) {
            read_passage(decoder, PASSAGE_MOMENTS);
        }
    }
}

static void end_take(nascom_decoder_t *decoder) {
    nascom_sound_flush(decoder->sound);
    double seconds = nascom_sound_seconds(decoder->sound);
    size_t moments = (size_t)ceil(seconds * NASCOM_MOMENTS_PER_SECOND);
    while (decoder->moment < moments) {
        size_t left = moments - decoder->moment;
        read_passage(decoder, left < PASSAGE_MOMENTS ? left : PASSAGE_MOMENTS);
    }
    decoder->recording.seconds = seconds;
    nascom_end_take(&decoder->transcript, decoder->recording.seconds);
}

static unsigned index_of_largest(const size_t *counts, unsigned count) {
    unsigned largest = 0;
    for (unsigned i = 1; i < count; i++) {
        largest = counts[i] > counts[largest] ? i : largest;
    }
    return largest;
}

bool nascom_decoder_finish(nascom_decoder_t *decoder, nascom_recording_t *recording,
                           nascom_error_t *error) {
    transcript_t *transcript = &decoder->transcript;
    nascom_recording_t *result = &decoder->recording;
    if (transcript->take_count == 0) {
        end_take(decoder);
        nascom_make_tape(transcript, result, NULL);
    }
    if (transcript->out_of_memory) {
        return nascom_fail(error, NULL, 0, "out of memory");
    }
    if (result->size == 0) {
        return nascom_fail(error, NULL, 0,
                           "no Nascom cassette data was heard in %.1f seconds of sound",
                           result->seconds);
    }
    result->signal = index_of_largest(decoder->bytes_by_signal, SIGNAL_COUNT);
    result->channel = index_of_largest(decoder->bytes_by_channel, MAX_CHANNELS);
    *recording = *result;
    *result = (nascom_recording_t){0};
    return true;
}

bool nascom_takes_add(nascom_takes_t *takes, const nascom_decoder_t *decoder,
                      nascom_error_t *error) {
    if (decoder->transcript.take_count == 0) {
        return nascom_fail(error, NULL, 0, "the decoder has not been finished");
    }
    if (takes->take_count == MAX_TAKES) {
        return nascom_fail(error, NULL, 0, "at most %d recordings can be merged", MAX_TAKES);
    }
    nascom_append_take(takes, &decoder->transcript);
    return !takes->out_of_memory || nascom_fail(error, NULL, 0, "out of memory");
}

bool nascom_merge_takes(nascom_takes_t *takes, nascom_recording_t *recording, uint8_t **doubts,
                        nascom_error_t *error) {
    *recording = (nascom_recording_t){0};
    *doubts = NULL;
    if (takes->take_count > 0) {
        nascom_make_tape(takes, recording, doubts);
    }
    if (takes->out_of_memory) {
        return nascom_fail(error, NULL, 0, "out of memory");
    }
    return recording->size > 0 || nascom_fail(error, NULL, 0, "no Nascom cassette data was heard");
}
