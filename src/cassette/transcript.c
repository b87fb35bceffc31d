#include "cassette/transcript.h"

#include <stdlib.h>
#include <string.h>

/* Returns `items` with room for at least `count`, or as it was if memory has run out. */
static void *with_room(transcript_t *transcript, void *items, size_t *capacity, size_t count,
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

void nascom_transcribe_moment(transcript_t *transcript, float level) {
    nascom_recording_t *recording = &transcript->recording;
    recording->moments = with_room(transcript, recording->moments, &transcript->moment_capacity,
                                   recording->moment_count + 1, sizeof *recording->moments);
    if (!transcript->out_of_memory) {
        recording->moments[recording->moment_count++] = (nascom_moment_t){level, 0};
    }
}

void nascom_transcribe_byte(transcript_t *transcript, const heard_byte_t *byte) {
    transcript->pending[transcript->pending_count++] = *byte;
    if (!byte->real) {
        return;
    }
    transcript->bytes_by_signal[byte->settings.signal]++;
    transcript->bytes_by_channel[byte->settings.channel % MAX_CHANNELS] +=
        byte->settings.channel < MAX_CHANNELS;
    size_t moment = (size_t)fmax(byte->time * NASCOM_MOMENTS_PER_SECOND, 0);
    if (moment < transcript->recording.moment_count) {
        float *speed = &transcript->recording.moments[moment].speed;
        transcript->bytes_in_moment = *speed == 0 ? 1 : transcript->bytes_in_moment + 1;
        *speed += (byte->speed - *speed) / transcript->bytes_in_moment;
    }
}

static void add_bytes(transcript_t *transcript, const uint8_t *values, size_t count) {
    nascom_recording_t *recording = &transcript->recording;
    recording->bytes = with_room(transcript, recording->bytes, &transcript->byte_capacity,
                                 recording->size + count, 1);
    if (!transcript->out_of_memory) {
        memcpy(recording->bytes + recording->size, values, count);
        recording->size += count;
    }
}

static void add_block(transcript_t *transcript, const block_t *block, nascom_block_health_t health,
                      bool cut_short) {
    nascom_recording_t *recording = &transcript->recording;
    size_t index = recording->block_count;
    recording->blocks = with_room(transcript, recording->blocks, &transcript->block_capacity,
                                  index + 1, sizeof *recording->blocks);
    transcript->hearings = with_room(transcript, transcript->hearings,
                                     &transcript->hearing_capacity, index + 1, sizeof *block);
    if (transcript->out_of_memory) {
        return;
    }
    const uint8_t *header = &block->values[SYNC_SIZE];
    size_t size = nascom_block_size(block);
    transcript->hearings[index] = *block;
    recording->blocks[recording->block_count++] = (nascom_heard_block_t){
        .offset = recording->size,
        .address = (uint16_t)(header[0] | header[1] << 8),
        .length = (uint16_t)(size - PREAMBLE_SIZE - 1),
        .number = header[3],
        .health = health,
        .start = block->start,
        .end = block->end,
    };
    block_t written = *block;
    if (health == NASCOM_BLOCK_BAD) {
        nascom_spoil_checksum(&written);
    }
    add_bytes(transcript, written.values, cut_short ? block->heard : size);
}

/* Returns how many of the bytes belonged to a block, if one starts with them. */
static size_t settle_block(transcript_t *transcript, tuner_t *tuner, const heard_byte_t *bytes,
                           size_t count, bool at_end) {
    block_t block;
    size_t taken = nascom_gather_block(bytes, count, false, &block);
    if (nascom_block_is_sure(&block, BLOCK_RISK)) {
        add_block(transcript, &block, NASCOM_BLOCK_GOOD, false);
        return taken;
    }
    taken = nascom_gather_block(bytes, count, true, &block);
    if (nascom_retry_block(tuner, bytes, &block)) {
        add_block(transcript, &block, NASCOM_BLOCK_REPAIRED, false);
        for (taken = 1; taken < count &&
                        bytes[taken].time + frame_seconds(&bytes->settings) / 2 < block.end;) {
            taken++;
        }
        return taken;
    }
    if (!nascom_block_surely_starts(bytes, count)) {
        return 0;
    }
    add_block(transcript, &block, NASCOM_BLOCK_BAD, at_end && taken == count);
    return taken;
}

void nascom_settle_transcript(transcript_t *transcript, tuner_t *tuner, double now) {
    size_t done = 0;
    while (done < transcript->pending_count) {
        const heard_byte_t *bytes = &transcript->pending[done];
        size_t count = transcript->pending_count - done;
        double block_seconds = 1.15 * MAX_BLOCK_SIZE * frame_seconds(&bytes->settings);
        if (count < LOOKAHEAD && now < bytes->time + block_seconds + 1) {
            break;
        }
        size_t taken = nascom_block_may_start(bytes, count)
                           ? settle_block(transcript, tuner, bytes, count, isinf(now))
                           : 0;
        if (taken == 0 && bytes->real) {
            add_bytes(transcript, &bytes->value, 1);
        }
        done += taken > 0 ? taken : 1;
    }
    transcript->pending_count -= done;
    memmove(transcript->pending, transcript->pending + done,
            transcript->pending_count * sizeof transcript->pending[0]);
}
