#include "sound_file.h"

#include "wav_reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_PARTS = 1000,
    /* A header may hold others: Ogg has one for each of its streams. */
    SHORTEST_PART = 1024,
};

static bool fail(nascom_error_t *error, const char *message) {
    *error = (nascom_error_t){0};
    snprintf(error->message, sizeof error->message, "%s", message);
    return false;
}

static bool copy_bytes(void *data, uint64_t offset, uint8_t *bytes, size_t size) {
    memcpy(bytes, (const uint8_t *)data + offset, size);
    return true;
}

sound_file_t nascom_sound_in_memory(const uint8_t *data, size_t size) {
    return (sound_file_t){.size = size, .context = (void *)data, .read = copy_bytes};
}

/* ---- One part ---- */

size_t nascom_read_part(sound_part_t *part, uint64_t offset, uint8_t *bytes, size_t size) {
    uint64_t left = offset < part->size ? part->size - offset : 0;
    size = size < left ? size : (size_t)left;
    if (size == 0 || !part->file->read(part->file->context, part->start + offset, bytes, size)) {
        return 0;
    }
    part->position = offset + size;
    return size;
}

bool nascom_begin_hearing(sound_part_t *part, uint32_t rate, unsigned channels,
                          nascom_error_t *error) {
    part->decoder = nascom_decoder_create(rate, channels, error);
    part->rate = rate;
    part->frame_count = 0;
    return part->decoder != NULL;
}

void nascom_hear_frames(sound_part_t *part, const float *frames, size_t count) {
    nascom_decoder_feed(part->decoder, frames, count);
    part->frame_count += count;
    if (part->file->on_progress != NULL) {
        part->file->on_progress(part);
    }
}

bool nascom_end_hearing(sound_part_t *part, nascom_recording_t *recording, nascom_error_t *error) {
    bool heard = nascom_decoder_finish(part->decoder, recording, error);
    if (part->file->takes == NULL) {
        nascom_decoder_destroy(part->decoder);
        part->decoder = NULL;
    }
    return heard;
}

static bool hear_part(sound_part_t *part, nascom_recording_t *recording, nascom_error_t *error) {
    wav_t wav;
    if (part->format->family != SOUND_WAV) {
        fail(error, "a file of another format is joined to the WAV file");
    } else if (nascom_open_wav(part, &wav, error)) {
        return nascom_hear_wav(part, &wav, recording, error);
    }
    return part->file->hear_other != NULL && part->file->hear_other(part, recording, error);
}

/* ---- Finding the parts ---- */

/* An ID3 tag may stand before any format, and its picture may hold any bytes, so the part proper
   starts after it. */
void nascom_find_sound_part(sound_part_t *part, uint64_t start) {
    uint8_t bytes[1 << 15];
    const sound_format_t *format = part->format;
    size_t count;
    for (size_t tag_size = 0, tags = 0; tags == 0 || (tag_size > 0 && tags < 4); tags++) {
        start += tag_size;
        start = start < part->file->size ? start : part->file->size;
        *part = (sound_part_t){part->file, .start = start, .size = part->file->size - start};
        count = nascom_read_part(part, 0, bytes, SOUND_HEAD_SIZE);
        const sound_format_t *found = nascom_sound_format(bytes, count);
        format = found != NULL ? found : format;
        tag_size = nascom_id3_tag_size(bytes, count);
    }
    part->format = format;
    for (uint64_t at = SHORTEST_PART; format != NULL; at += count - LONGEST_SOUND_SIGNATURE) {
        count = nascom_read_part(part, at, bytes, sizeof bytes);
        size_t header = nascom_find_sound_header(bytes, count, format);
        if (header < count) {
            part->size = at + header;
        }
        if (header < count || count < sizeof bytes) {
            break;
        }
    }
    part->position = 0;
}

/* ---- Joining what was heard ---- */

/* Makes an array of `old_size` bytes `size` long, with zeros, or frees it and returns NULL. */
static void *grow(void *array, size_t old_size, size_t size) {
    uint8_t *grown = realloc(array, size + 1);
    if (grown == NULL) {
        free(array);
    } else if (size > old_size) {
        memset(grown + old_size, 0, size - old_size);
    }
    return grown;
}

/* Appends `next`, which starts at `whole->seconds`. */
static bool join(nascom_recording_t *whole, const nascom_recording_t *next) {
    size_t first_moment = (size_t)(whole->seconds * NASCOM_MOMENTS_PER_SECOND);
    whole->bytes = grow(whole->bytes, whole->size, whole->size + next->size);
    whole->blocks = grow(whole->blocks, whole->block_count * sizeof *whole->blocks,
                         (whole->block_count + next->block_count) * sizeof *whole->blocks);
    whole->moments = grow(whole->moments, whole->moment_count * sizeof *whole->moments,
                          (first_moment + next->moment_count) * sizeof *whole->moments);
    if (whole->bytes == NULL || whole->blocks == NULL || whole->moments == NULL) {
        return false;
    }
    for (size_t i = 0; i < next->block_count; i++) {
        nascom_heard_block_t block = next->blocks[i];
        block.offset += whole->size;
        block.start += whole->seconds;
        block.end += whole->seconds;
        whole->blocks[whole->block_count++] = block;
    }
    for (size_t i = 0; i < next->moment_count; i++) {
        whole->moments[first_moment + i] = next->moments[i];
    }
    whole->moment_count = first_moment + next->moment_count;
    if (next->size > whole->size) {
        whole->signal = next->signal;
        whole->channel = next->channel;
    }
    memcpy(whole->bytes + whole->size, next->bytes, next->size);
    whole->size += next->size;
    return true;
}

/* Returns false if the whole must fail. A part with nothing on it is no fault. */
static bool add_part(sound_part_t *part, nascom_recording_t *whole, nascom_error_t *error) {
    const sound_file_t *file = part->file;
    nascom_recording_t heard = {0};
    bool goes_on = true;
    part->seconds_before = whole->seconds;
    if (hear_part(part, &heard, error)) {
        goes_on = (join(whole, &heard) || fail(error, "out of memory")) &&
                  (file->takes == NULL || nascom_takes_add(file->takes, part->decoder, error));
        nascom_free_recording(&heard);
    } else if (part->frame_count == 0) {
        bool is_alone = whole->seconds == 0 && part->start + part->size == file->size;
        goes_on = file->on_loss != NULL && !is_alone;
        if (goes_on) {
            file->on_loss(file->context, whole->seconds, error->message);
        }
    }
    whole->seconds += seconds_heard(part);
    nascom_decoder_destroy(part->decoder);
    return goes_on;
}

bool nascom_hear_file(const sound_file_t *file, nascom_recording_t *recording,
                      nascom_error_t *error) {
    nascom_recording_t whole = {0};
    sound_part_t part = {.file = file};
    bool goes_on = true;
    fail(error, "it holds no sound");
    for (int count = 0; goes_on; count++) {
        nascom_find_sound_part(&part, part.start + part.size);
        if (part.format == NULL || part.size == 0) {
            break;
        }
        goes_on = count < MOST_PARTS
                      ? add_part(&part, &whole, error)
                      : fail(error, "more than 1000 files are joined in it, which is the limit");
    }
    if (!goes_on || whole.size == 0) {
        nascom_free_recording(&whole);
        return false;
    }
    *recording = whole;
    return true;
}
