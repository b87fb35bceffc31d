/* wav_reader.h: WAV files. The command, the library and the page all read them with this. */
#ifndef NASCOM_WAV_READER_H
#define NASCOM_WAV_READER_H

#include "sound_file.h"

typedef struct wav wav_t;

/* Turns one block into frames, and returns how many. */
typedef size_t wav_codec_t(const wav_t *wav, const uint8_t *block, size_t size, float *frames);

struct wav {
    wav_codec_t *decode;
    bool big_endian;
    uint32_t rate;
    unsigned channels;
    unsigned sample_size; /* in bytes; 0 for ADPCM, whose samples have four bits */
    size_t block_size;    /* the least that can be decoded: a frame, or one of ADPCM's blocks */
    uint64_t start, end;  /* of the samples, in the part */
};

/* Reads the header. Fails if it is spoilt, or if the encoding is a rare one. */
bool nascom_open_wav(sound_part_t *part, wav_t *wav, nascom_error_t *error);

bool nascom_hear_wav(sound_part_t *part, const wav_t *wav, nascom_recording_t *recording,
                     nascom_error_t *error);

/* Sets `decode`, `sample_size` and `block_size`, if the encoding is known. */
bool nascom_choose_wav_codec(wav_t *wav, unsigned encoding, unsigned bits);

/* A number of up to eight bytes, in the file's order. */
static inline uint64_t wav_number(const wav_t *wav, const uint8_t *bytes, unsigned size) {
    uint64_t value = 0;
    for (unsigned i = 0; i < size; i++) {
        value = value << 8 | bytes[wav->big_endian ? i : size - 1 - i];
    }
    return value;
}

#endif
