#include "wav_reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    RIFF_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8,
    MOST_CHUNKS = 1000,
    FORMAT_SIZE = 16,
    SUBFORMAT_AT = 24,
    ENCODING_EXTENSIBLE = 0xFFFE,
    BYTES_AT_ONCE = 1 << 16, /* no block is longer */
};

#define FAIL(error, ...)                                                                           \
    (*(error) = (nascom_error_t){0},                                                               \
     snprintf((error)->message, sizeof(error)->message, __VA_ARGS__), false)

/* Returns where the chunk's content starts, or 0 if there is no such chunk. */
static uint64_t find_chunk(sound_part_t *part, const wav_t *wav, const char *name,
                           uint64_t *claimed_size) {
    uint64_t at = RIFF_HEADER_SIZE;
    uint8_t header[CHUNK_HEADER_SIZE];
    for (int count = 0;
         count < MOST_CHUNKS && nascom_read_part(part, at, header, sizeof header) == sizeof header;
         count++) {
        at += sizeof header;
        *claimed_size = wav_number(wav, header + 4, 4);
        if (memcmp(header, name, 4) == 0) {
            return at;
        }
        at += *claimed_size + *claimed_size % 2;
    }
    return 0;
}

/* A recorder that was stopped, or that wrote to a pipe, leaves the size unset or out of date, and
   past 4 GiB it cannot be right. So it is believed only if the part ends there, or a tag follows.
 */
static uint64_t find_end(sound_part_t *part, uint64_t start, uint64_t claimed_size) {
    uint8_t next[4];
    uint64_t padded_end = start + claimed_size + claimed_size % 2;
    size_t count = nascom_read_part(part, padded_end, next, sizeof next);
    return padded_end == part->size || nascom_is_sound_tag(next, count) ? start + claimed_size
                                                                        : part->size;
}

bool nascom_open_wav(sound_part_t *part, wav_t *wav, nascom_error_t *error) {
    uint8_t bytes[SUBFORMAT_AT + 2] = {0};
    nascom_read_part(part, 0, bytes, 4);
    *wav = (wav_t){.big_endian = memcmp(bytes, "RIFX", 4) == 0};
    uint64_t size = 0;
    uint64_t at = find_chunk(part, wav, "fmt ", &size);
    if (at == 0 || size < FORMAT_SIZE ||
        nascom_read_part(part, at, bytes, sizeof bytes) < FORMAT_SIZE) {
        return FAIL(error, "the WAV file is cut short: it has no format chunk");
    }
    unsigned encoding = (unsigned)wav_number(wav, bytes, 2);
    unsigned bits = (unsigned)wav_number(wav, bytes + 14, 2);
    wav->channels = (unsigned)wav_number(wav, bytes + 2, 2);
    wav->rate = (uint32_t)wav_number(wav, bytes + 4, 4);
    wav->block_size = (size_t)wav_number(wav, bytes + 12, 2);
    if (encoding == ENCODING_EXTENSIBLE && size >= sizeof bytes) {
        encoding = (unsigned)wav_number(wav, bytes + SUBFORMAT_AT, 2);
    }
    if (!nascom_choose_wav_codec(wav, encoding, bits)) {
        return FAIL(error,
                    "the WAV file's samples are not plain PCM (encoding %u, %u bits); save it as "
                    "16-bit PCM",
                    encoding, bits);
    }
    wav->start = find_chunk(part, wav, "data", &size);
    if (wav->start == 0) {
        return FAIL(error, "the WAV file is cut short: it has no data chunk");
    }
    wav->end = find_end(part, wav->start, size);
    return true;
}

static void hear_samples(sound_part_t *part, const wav_t *wav, uint8_t *bytes, float *frames) {
    size_t at_once = BYTES_AT_ONCE - BYTES_AT_ONCE % wav->block_size;
    size_t step = wav->sample_size > 0 ? at_once : wav->block_size; /* frames need no framing */
    for (uint64_t at = wav->start; at < wav->end; at += at_once) {
        size_t size = wav->end - at < at_once ? (size_t)(wav->end - at) : at_once;
        if (nascom_read_part(part, at, bytes, size) < size) {
            memset(bytes, 0, size); /* the file's owner knows of the failure; the rest keeps time */
        }
        for (size_t done = 0; done < size; done += step) {
            size_t length = size - done < step ? size - done : step;
            nascom_hear_frames(part, frames, wav->decode(wav, bytes + done, length, frames));
        }
    }
}

bool nascom_hear_wav(sound_part_t *part, const wav_t *wav, nascom_recording_t *recording,
                     nascom_error_t *error) {
    struct {
        uint8_t bytes[BYTES_AT_ONCE];
        float frames[2 * BYTES_AT_ONCE];
    } *space = malloc(sizeof *space);
    if (space == NULL) {
        return FAIL(error, "out of memory");
    }
    bool has_begun = nascom_begin_hearing(part, wav->rate, wav->channels, error);
    if (has_begun) {
        hear_samples(part, wav, space->bytes, space->frames);
    }
    free(space);
    return has_begun && nascom_end_hearing(part, recording, error);
}
