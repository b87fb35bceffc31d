/* decoder.c: takes sound as it comes, and has it read a passage at a time. */
#include "cassette/transcript.h"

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
    transcript_t transcript;
    tuner_t tuner;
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
        nascom_free_recording(&decoder->transcript.recording);
        free(decoder->transcript.hearings);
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

static void take_bytes(nascom_decoder_t *decoder, const demodulation_t *reading, double end) {
    double start = seconds_at(decoder->moment) - frame_seconds(&reading->settings);
    for (size_t i = 0; i < reading->count && reading->bytes[i].time < end; i++) {
        const heard_byte_t *byte = &reading->bytes[i];
        if (byte->time > start &&
            (decoder->last_byte == 0 ||
             byte->time > decoder->last_byte + frame_seconds(&byte->settings) / 2)) {
            nascom_transcribe_byte(&decoder->transcript, byte);
            decoder->last_byte = byte->time;
        }
    }
}

static void read_passage(nascom_decoder_t *decoder, size_t moment_count) {
    tuner_t *tuner = &decoder->tuner;
    passage_t passage = {seconds_at(decoder->moment), moment_count, {0}, decoder->last_byte};
    float levels[PASSAGE_MOMENTS] = {0};
    for (size_t i = 0; i < moment_count; i++) {
        levels[i] = nascom_survey_moment(tuner, decoder->moment + i, &passage.lively[i]);
    }
    nascom_tuner_read(tuner, &passage);

    moment_count = passage.moment_count;
    for (size_t i = 0; i < moment_count; i++) {
        nascom_transcribe_moment(&decoder->transcript, levels[i]);
    }
    double end = seconds_at(decoder->moment + moment_count);

    take_bytes(decoder, &tuner->best, end);
    decoder->moment += moment_count;
    nascom_settle_transcript(&decoder->transcript, tuner, end);
}

void nascom_decoder_feed(nascom_decoder_t *decoder, const float *frames, size_t count) {
    while (count > 0) {
        size_t taken = nascom_sound_add(decoder->sound, frames, count);
        frames += taken * nascom_sound_channels(decoder->sound);
        count -= taken;
        while (nascom_sound_seconds(decoder->sound) >=
               seconds_at(decoder->moment + PASSAGE_MOMENTS + MOMENTS_AHEAD)) {
            read_passage(decoder, PASSAGE_MOMENTS);
        }
    }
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
    nascom_sound_flush(decoder->sound);
    double seconds = nascom_sound_seconds(decoder->sound);
    size_t moments = (size_t)ceil(seconds * NASCOM_MOMENTS_PER_SECOND);
    while (decoder->moment < moments) {
        size_t left = moments - decoder->moment;
        read_passage(decoder, left < PASSAGE_MOMENTS ? left : PASSAGE_MOMENTS);
    }
    nascom_settle_transcript(transcript, &decoder->tuner, INFINITY);
    if (transcript->out_of_memory) {
        return nascom_fail(error, NULL, 0, "out of memory");
    }
    if (transcript->recording.size == 0) {
        return nascom_fail(error, NULL, 0,
                           "no Nascom cassette data was heard in %.1f seconds of sound", seconds);
    }
    nascom_merge_copies(transcript);
    *recording = transcript->recording;
    recording->seconds = seconds;
    recording->signal = index_of_largest(transcript->bytes_by_signal, SIGNAL_COUNT);
    recording->channel = index_of_largest(transcript->bytes_by_channel, MAX_CHANNELS);
    transcript->recording = (nascom_recording_t){0};
    transcript->byte_capacity = transcript->block_capacity = transcript->moment_capacity = 0;
    return true;
}
