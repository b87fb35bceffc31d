/* wav_codecs.c: the encodings of a WAV file's samples. Each gives values from -1 to 1. */
#include "wav_reader.h"

#include <math.h>
#include <string.h>

static const float FULL_SCALE = 32768;

/* ---- One sample at a time ---- */

static size_t decode_integers(const wav_t *wav, const uint8_t *block, size_t size, float *frames) {
    size_t count = size / wav->sample_size;
    if (wav->sample_size == 2 && !wav->big_endian) { /* by far the commonest, so it is quick */
        for (size_t i = 0; i < count; i++) {
            frames[i] = (float)(int16_t)(block[2 * i] | block[2 * i + 1] << 8) / FULL_SCALE;
        }
        return count / wav->channels;
    }
    /* Samples of one byte are unsigned, and all others are signed. */
    int64_t half = (int64_t)1 << (8 * wav->sample_size - 1);
    int64_t sign = wav->sample_size == 1 ? 0 : half;
    for (size_t i = 0; i < count; i++) {
        int64_t bits = (int64_t)wav_number(wav, block + i * wav->sample_size, wav->sample_size);
        frames[i] = (float)((bits ^ sign) - half) / (float)half;
    }
    return count / wav->channels;
}

static size_t decode_floats(const wav_t *wav, const uint8_t *block, size_t size, float *frames) {
    size_t count = size / wav->sample_size;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = wav_number(wav, block + i * wav->sample_size, wav->sample_size);
        float single;
        double value;
        memcpy(&single, &(uint32_t){(uint32_t)bits}, sizeof single);
        memcpy(&value, &bits, sizeof value);
        value = wav->sample_size == sizeof single ? single : value;
        frames[i] = fabs(value) <= 1e9 ? (float)value : 0; /* a NaN fails the test too */
    }
    return count / wav->channels;
}

/* G.711's two laws are tiny floating-point numbers: a sign, three bits of exponent and four of
   fraction. A-law inverts every other bit, and mu-law all of them. */
static size_t decode_a_law(const wav_t *wav, const uint8_t *block, size_t size, float *frames) {
    for (size_t i = 0; i < size; i++) {
        int code = block[i] ^ 0x55;
        int exponent = code >> 4 & 7;
        int fraction = (code & 0x0F) << 4 | 8;
        int magnitude = exponent == 0 ? fraction : (0x100 + fraction) << (exponent - 1);
        frames[i] = (float)(code >= 0x80 ? magnitude : -magnitude) / FULL_SCALE;
    }
    return size / wav->channels;
}

static size_t decode_mu_law(const wav_t *wav, const uint8_t *block, size_t size, float *frames) {
    enum {
        BIAS = 0x84
    };
    for (size_t i = 0; i < size; i++) {
        int code = block[i] ^ 0xFF;
        int magnitude = ((((code & 0x0F) << 3) + BIAS) << (code >> 4 & 7)) - BIAS;
        frames[i] = (float)(code >= 0x80 ? -magnitude : magnitude) / FULL_SCALE;
    }
    return size / wav->channels;
}

/* ---- ADPCM: each four bits correct a prediction, in steps whose size adapts ---- */

enum {
    IMA_HEADER_SIZE = 4, /* for each channel */
    MICROSOFT_HEADER_SIZE = 7,
};

static int clamp(int value, int low, int high) {
    return value < low ? low : value > high ? high : value;
}

static int signed_word(const wav_t *wav, const uint8_t *bytes) {
    return (int16_t)wav_number(wav, bytes, 2);
}

/* Each channel has its first sample and the index of its step. Then the channels take turns, with
   four bytes each, low bits first. */
static size_t decode_ima(const wav_t *wav, const uint8_t *block, size_t size, float *frames) {
    static const int16_t steps[] = {
        7,     8,     9,     10,    11,    12,    13,    14,    16,    17,    19,    21,    23,
        25,    28,    31,    34,    37,    41,    45,    50,    55,    60,    66,    73,    80,
        88,    97,    107,   118,   130,   143,   157,   173,   190,   209,   230,   253,   279,
        307,   337,   371,   408,   449,   494,   544,   598,   658,   724,   796,   876,   963,
        1060,  1166,  1282,  1411,  1552,  1707,  1878,  2066,  2272,  2499,  2749,  3024,  3327,
        3660,  4026,  4428,  4871,  5358,  5894,  6484,  7132,  7845,  8630,  9493,  10442, 11487,
        12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
    };
    const int last_step = sizeof steps / sizeof steps[0] - 1;
    size_t turn = IMA_HEADER_SIZE * wav->channels;
    size_t count = size < turn ? 0 : 1 + 8 * (size / turn - 1);
    for (size_t channel = 0; channel < wav->channels && count > 0; channel++) {
        const uint8_t *own = block + IMA_HEADER_SIZE * channel;
        int sample = signed_word(wav, own);
        int index = clamp(own[2], 0, last_step);
        frames[channel] = (float)sample / FULL_SCALE;
        for (size_t i = 0; i + 1 < count; i++) {
            int code = own[(1 + i / 8) * turn + i % 8 / 2] >> (i % 2 * 4);
            int change = (2 * (code & 7) + 1) * steps[index] / 8;
            sample = clamp(sample + ((code & 8) != 0 ? -change : change), INT16_MIN, INT16_MAX);
            index = clamp(index + ((code & 4) != 0 ? 2 + 2 * (code & 3) : -1), 0, last_step);
            frames[(i + 1) * wav->channels + channel] = (float)sample / FULL_SCALE;
        }
    }
    return count;
}

/* The header has four rows, each with an entry for every channel: the number of a pair of weights,
   the step, the second sample and the first. Then the channels take turns, high bits first. */
static size_t decode_microsoft(const wav_t *wav, const uint8_t *block, size_t size, float *frames) {
    static const int16_t weights[][2] = {{256, 0}, {512, -256}, {0, 0},     {192, 64},
                                         {240, 0}, {460, -208}, {392, -232}};
    static const int16_t growth[] = {230, 230, 230, 230, 307, 409, 512, 614, 768};
    size_t channels = wav->channels;
    size_t header_size = MICROSOFT_HEADER_SIZE * channels;
    size_t count = size < header_size ? 0 : 2 + 2 * (size - header_size) / channels;
    for (size_t channel = 0; channel < channels && count > 0; channel++) {
        const int16_t *weight = weights[clamp(block[channel], 0, 6)];
        int step = signed_word(wav, block + channels + 2 * channel);
        int last = signed_word(wav, block + 3 * channels + 2 * channel);
        int before = signed_word(wav, block + 5 * channels + 2 * channel);
        frames[channel] = (float)before / FULL_SCALE;
        frames[channels + channel] = (float)last / FULL_SCALE;
        for (size_t i = channel; i < (count - 2) * channels; i += channels) {
            int code = ((block[header_size + i / 2] >> (i % 2 == 0 ? 4 : 0) & 0x0F) ^ 8) - 8;
            int predicted = (last * weight[0] + before * weight[1]) / 256;
            before = last;
            last = clamp(predicted + code * step, INT16_MIN, INT16_MAX);
            step = clamp(step * growth[code < 0 ? -code : code] / 256, 16, 1 << 20);
            frames[2 * channels + i] = (float)last / FULL_SCALE;
        }
    }
    return count;
}

bool nascom_choose_wav_codec(wav_t *wav, unsigned encoding, unsigned bits) {
    static const struct {
        unsigned encoding, fewest_bits, most_bits;
        wav_codec_t *decode;
    } codecs[] = {
        {0x01, 5, 32, decode_integers}, {0x02, 4, 4, decode_microsoft},
        {0x03, 32, 32, decode_floats},  {0x03, 64, 64, decode_floats},
        {0x06, 8, 8, decode_a_law},     {0x07, 8, 8, decode_mu_law},
        {0x11, 4, 4, decode_ima},
    };
    for (size_t i = 0; i < sizeof codecs / sizeof codecs[0]; i++) {
        if (codecs[i].encoding != encoding || bits < codecs[i].fewest_bits ||
            bits > codecs[i].most_bits) {
            continue;
        }
        wav->decode = codecs[i].decode;
        wav->sample_size = bits > 4 ? (bits + 7) / 8 : 0;
        if (wav->sample_size == 3 && wav->block_size == 4 * wav->channels) {
            wav->sample_size = 4; /* each is padded */
        }
        wav->block_size = bits > 4 ? wav->sample_size * wav->channels : wav->block_size;
        return wav->block_size > 0 || bits > 4; /* the decoder will refuse to have no channels */
    }
    return false;
}
