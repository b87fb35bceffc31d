/* wav.c: a tape's bytes as a WAV file, and back. */
#include "cassette/signal.h"
#include "sound_file.h"

#include <stdlib.h>
#include <string.h>

enum {
    RIFF_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8,
    FORMAT_SIZE = 16,
    ENCODING_INTEGER = 1,
};

/* ---- Reading ---- */

bool nascom_decode_wav(const uint8_t *data, size_t size, nascom_recording_t *recording,
                       nascom_error_t *error) {
    const sound_format_t *format = nascom_sound_format(data, size);
    if (format == NULL || format->family != SOUND_WAV) {
        return nascom_fail(error, NULL, 0, "not a WAV file");
    }
    const sound_file_t file = nascom_sound_in_memory(data, size);
    nascom_error_t unwanted;
    return nascom_hear_file(&file, recording, error != NULL ? error : &unwanted);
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
    memcpy(at, (const char[]){'W', 'A', 'V', 'E'}, 4);
    at = put_chunk_header(at + 4, "fmt ", FORMAT_SIZE);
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
