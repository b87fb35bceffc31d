/* wav.c: plain WAV files, read and written. The host has a library for all other kinds of sound. */
#include "cassette/signal.h"

#include <stdlib.h>
#include <string.h>

enum {
    RIFF_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8,
    FORMAT_SIZE = 16,
    SUBFORMAT_AT = 24,
    ENCODING_INTEGER = 1,
    ENCODING_FLOAT = 3,
    ENCODING_EXTENSIBLE = 0xFFFE,
};

/* ---- Reading ---- */

typedef struct {
    unsigned encoding, channels, sample_size;
    uint32_t rate;
} wav_format_t;

static uint64_t little_endian(const uint8_t *bytes, unsigned size) {
    uint64_t value = 0;
    while (size-- > 0) {
        value = value << 8 | bytes[size];
    }
    return value;
}

/* A chunk that claims more than the file has is cut to fit: recorders that were stopped, or that
   wrote to a pipe, leave the size unset. */
static const uint8_t *find_chunk(const uint8_t *data, size_t size, const char *name,
                                 size_t *chunk_size) {
    for (size_t at = RIFF_HEADER_SIZE; at + CHUNK_HEADER_SIZE <= size;) {
        size_t left = size - at - CHUNK_HEADER_SIZE;
        uint64_t claimed = little_endian(data + at + 4, 4);
        *chunk_size = claimed < left ? (size_t)claimed : left;
        if (memcmp(data + at, name, 4) == 0) {
            *chunk_size = claimed == 0 ? left : *chunk_size;
            return data + at + CHUNK_HEADER_SIZE;
        }
        at += CHUNK_HEADER_SIZE + *chunk_size + *chunk_size % 2;
    }
    return NULL;
}

static bool read_format(const uint8_t *data, size_t size, wav_format_t *format,
                        nascom_error_t *error) {
    if (size < RIFF_HEADER_SIZE || memcmp(data, "RIFF", 4) != 0 ||
        memcmp(data + 8, "WAVE", 4) != 0) {
        return nascom_fail(error, NULL, 0, "not a WAV file");
    }
    size_t chunk_size = 0;
    const uint8_t *chunk = find_chunk(data, size, "fmt ", &chunk_size);
    if (chunk == NULL || chunk_size < FORMAT_SIZE) {
        return nascom_fail(error, NULL, 0, "the WAV file is cut short: it has no format chunk");
    }
    format->encoding = (unsigned)little_endian(chunk, 2);
    format->channels = (unsigned)little_endian(chunk + 2, 2);
    format->rate = (uint32_t)little_endian(chunk + 4, 4);
    format->sample_size = (unsigned)(little_endian(chunk + 14, 2) + 7) / 8;
    if (format->encoding == ENCODING_EXTENSIBLE && chunk_size >= SUBFORMAT_AT + 2) {
        format->encoding = (unsigned)little_endian(chunk + SUBFORMAT_AT, 2);
    }
    unsigned bytes = format->sample_size;
    if ((format->encoding == ENCODING_INTEGER && bytes >= 1 && bytes <= 4) ||
        (format->encoding == ENCODING_FLOAT &&
         (bytes == sizeof(float) || bytes == sizeof(double)))) {
        return true;
    }
    return nascom_fail(
        error, NULL, 0,
        "the WAV file's samples are not plain PCM (encoding %u, %u bits); save it as 16-bit PCM",
        format->encoding, 8 * bytes);
}

static float read_sample(const wav_format_t *format, const uint8_t *bytes) {
    uint64_t bits = little_endian(bytes, format->sample_size);
    if (format->encoding == ENCODING_INTEGER) {
        /* Samples of one byte are unsigned, and all others are signed. */
        uint64_t half = (uint64_t)1 << (8 * format->sample_size - 1);
        return (float)((int64_t)(format->sample_size == 1 ? bits : bits ^ half) - (int64_t)half) /
               (float)(int64_t)half;
    }
    if (format->sample_size == sizeof(float)) {
        return (union {
                   uint32_t bits;
                   float value;
               }){(uint32_t)bits}
            .value;
    }
    return (float)fmax(fmin((union {
                                uint64_t bits;
                                double value;
                            }){bits}
                                .value,
                            1e9),
                       -1e9);
}

bool nascom_decode_wav(const uint8_t *data, size_t size, nascom_recording_t *recording,
                       nascom_error_t *error) {
    wav_format_t format = {.channels = 1, .sample_size = 1};
    if (!read_format(data, size, &format, error)) {
        return false;
    }
    size_t sound_size = 0;
    const uint8_t *sound = find_chunk(data, size, "data", &sound_size);
    if (sound == NULL) {
        return nascom_fail(error, NULL, 0, "the WAV file is cut short: it has no data chunk");
    }
    nascom_decoder_t *decoder = nascom_decoder_create(format.rate, format.channels, error);
    if (decoder == NULL) {
        return false;
    }
    float samples[2048];
    size_t frames_left = sound_size / format.sample_size / format.channels;
    while (frames_left > 0) {
        size_t frames = COUNT_OF(samples) / format.channels;
        frames = frames < frames_left ? frames : frames_left;
        for (size_t i = 0; i < frames * format.channels; i++, sound += format.sample_size) {
            samples[i] = read_sample(&format, sound);
        }
        nascom_decoder_feed(decoder, samples, frames);
        frames_left -= frames;
    }
    bool heard = nascom_decoder_finish(decoder, recording, error);
    nascom_decoder_destroy(decoder);
    return heard;
}

/* ---- Writing ---- */

enum {
    WRITTEN_RATE = 48000, /* a whole number of samples to a bit, at each of the Nascom 2's rates */
    WRITTEN_PEAK = 23000, /* 3 dB below full scale */
    WRITTEN_HEADER_SIZE = RIFF_HEADER_SIZE + 2 * CHUNK_HEADER_SIZE + FORMAT_SIZE,
    LEAD_IN_SECONDS = 2,
    LEAD_OUT_SECONDS = 1,
    MOST_MINUTES = 180,
};

static uint8_t *put(uint8_t *at, uint32_t value, unsigned size) {
    for (; size > 0; size--, value >>= 8) {
        *at++ = (uint8_t)value;
    }
    return at;
}

static uint8_t *put_chunk_header(uint8_t *at, const char name[4], size_t size) {
    memcpy(at, name, 4);
    return put(at + 4, (uint32_t)size, 4);
}

static uint8_t *put_header(uint8_t *at, size_t sample_count) {
    at = put_chunk_header(at, "RIFF", WRITTEN_HEADER_SIZE - CHUNK_HEADER_SIZE + 2 * sample_count);
    at = put(at, (uint32_t)little_endian((const uint8_t *)"WAVE", 4), 4);
    at = put_chunk_header(at, "fmt ", FORMAT_SIZE);
    at = put(at, ENCODING_INTEGER, 2);
    at = put(at, 1, 2); /* channels */
    at = put(at, WRITTEN_RATE, 4);
    at = put(at, 2 * WRITTEN_RATE, 4); /* bytes a second */
    at = put(at, 2, 2);                /* bytes a frame */
    at = put(at, 16, 2);               /* bits a sample */
    return put_chunk_header(at, "data", 2 * sample_count);
}

/* The UART's output during bit `index`, counted from the first start bit. */
static bool line_level(const uint8_t *bytes, size_t size, const signal_t *signal, int64_t index) {
    int frame_bits = FRAME_BITS - 1 + signal->stop_bits;
    if (index < 0 || (uint64_t)index / frame_bits >= size) {
        return true;
    }
    return (~0U << 9 | (unsigned)bytes[index / frame_bits] << 1) >> index % frame_bits & 1;
}

uint8_t *nascom_encode_wav(const uint8_t *bytes, size_t size, nascom_signal_t signal,
                           size_t *wav_size, nascom_error_t *error) {
    const signal_t *tones = nascom_signal(signal);
    if (tones == NULL) {
        nascom_fail(error, NULL, 0, "there is no cassette signal number %d", (int)signal);
        return NULL;
    }
    double seconds = LEAD_IN_SECONDS +
                     (double)size * (FRAME_BITS - 1 + tones->stop_bits) / tones->baud +
                     LEAD_OUT_SECONDS;
    if (seconds > MOST_MINUTES * 60) {
        nascom_fail(error, NULL, 0, "the recording would last %.0f minutes; the most is %d",
                    seconds / 60, MOST_MINUTES);
        return NULL;
    }
    size_t sample_count = (size_t)(seconds * WRITTEN_RATE);
    *wav_size = WRITTEN_HEADER_SIZE + 2 * sample_count;
    uint8_t *wav = malloc(*wav_size);
    if (wav == NULL) {
        nascom_fail(error, NULL, 0, "out of memory");
        return NULL;
    }

    uint8_t *at = put_header(wav, sample_count);
    size_t sample = 0;
    double peak = WRITTEN_PEAK;
    int64_t lead_in = (int64_t)(LEAD_IN_SECONDS * tones->baud);
    for (int64_t bit = 0; sample < sample_count; bit++) {
        bool mark = line_level(bytes, size, tones, bit - lead_in);
        double cycles = mark ? tones->mark_cycles : tones->keyed ? 0 : tones->mark_cycles / 2.0;
        for (; sample < sample_count; sample++) {
            double part = (double)sample * tones->baud / WRITTEN_RATE - (double)bit;
            if (part >= 1) {
                break;
            }
            at = put(at, (uint32_t)lround(peak * sin(TAU * cycles * part)), 2);
        }
        peak = cycles == floor(cycles) ? peak : -peak; /* the wave goes on from where it is */
    }
    return wav;
}
