#include "cassette/blocks/transcript.h"

#include <stdlib.h>

#define LONGEST_PAUSE 3.5 /* frames from byte to byte, with nothing taken to be lost between */

void *nascom_with_room(transcript_t *transcript, void *items, size_t *capacity, size_t count,
                       size_t item_size) {
    if (count <= *capacity || transcript->out_of_memory) {
        return items;
    }
    void *grown = count < SIZE_MAX / 2 / item_size ? realloc(items, 2 * count * item_size) : NULL;
    if (grown == NULL) {
        transcript->out_of_memory = true;
        return items;
    }
    *capacity = 2 * count;
    return grown;
}

static void append(transcript_t *transcript, heard_byte_t byte) {
    transcript->bytes = nascom_with_room(transcript, transcript->bytes, &transcript->capacity,
                                         transcript->count + 1, sizeof byte);
    if (!transcript->out_of_memory) {
        transcript->bytes[transcript->count++] = byte;
    }
}

static bool has_real_byte(const transcript_t *transcript) {
    return transcript->real_end > transcript->take_starts[transcript->take_count];
}

/* Makes the bytes since the last real one as many as would fit before `time`. The doubtful ones
   that were heard there are kept if they are just so many. No block outlasts the longest gap. */
static void fill_gap(transcript_t *transcript, double time, float frame_seconds) {
    heard_byte_t last = transcript->bytes[transcript->real_end - 1];
    double pitch = transcript->pitch * (last.seconds + frame_seconds) / 2;
    size_t lost = (size_t)fmin(fmax((time - last.time) / pitch - 0.5, 0), BLOCK_ROOM);
    if (transcript->count != transcript->real_end + lost) {
        transcript->count = transcript->real_end;
        for (size_t i = 1; i <= lost; i++) {
            append(transcript,
                   (heard_byte_t){.time = last.time + (double)i * pitch, .seconds = last.seconds});
        }
    }
}

void nascom_transcribe_byte(transcript_t *transcript, const heard_byte_t *byte) {
    if (!has_real_byte(transcript)) {
        transcript->pitch = 1;
    } else if (byte->real) {
        double frames =
            (byte->time - transcript->bytes[transcript->real_end - 1].time) / byte->seconds;
        bool is_next = transcript->count == transcript->real_end && byte->after_tone;
        if (is_next && frames < LONGEST_PAUSE) {
            transcript->pitch += (clamped((float)frames, 1, 2) - transcript->pitch) / 16;
        } else {
            fill_gap(transcript, byte->time, byte->seconds);
        }
    }
    if (byte->real || transcript->count < transcript->real_end + BLOCK_ROOM) {
        append(transcript, *byte);
    }
    transcript->real_end = byte->real ? transcript->count : transcript->real_end;
}

void nascom_end_take(transcript_t *transcript, double time) {
    if (has_real_byte(transcript)) {
        fill_gap(transcript, time, transcript->bytes[transcript->real_end - 1].seconds);
    }
    transcript->real_end = transcript->take_starts[++transcript->take_count] = transcript->count;
}

void nascom_append_take(transcript_t *transcript, const transcript_t *take) {
    for (size_t i = 0; i < take->count; i++) {
        append(transcript, take->bytes[i]);
    }
    transcript->take_starts[++transcript->take_count] = transcript->count;
}

void nascom_make_tape(transcript_t *transcript, nascom_recording_t *recording, uint8_t **doubts) {
    uint8_t *masks = NULL;
    nascom_find_candidates(transcript);
    nascom_merge_copies(transcript);
    nascom_assemble_tape(transcript, recording, &masks);
    free(transcript->candidates);
    transcript->candidates = NULL;
    transcript->candidate_count = transcript->candidate_capacity = 0;
    if (doubts != NULL) {
        *doubts = masks;
    } else {
        free(masks);
    }
}

void nascom_free_transcript(transcript_t *transcript) {
    free(transcript->bytes);
}

nascom_takes_t *nascom_takes_create(void) {
    return calloc(1, sizeof(nascom_takes_t));
}

void nascom_takes_destroy(nascom_takes_t *takes) {
    if (takes != NULL) {
        nascom_free_transcript(takes);
        free(takes);
    }
}
