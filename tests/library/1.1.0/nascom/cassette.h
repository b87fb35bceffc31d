/* nascom/cassette.h: from the sound of a cassette to its bytes, and back. */
#ifndef NASCOM_API_CASSETTE_H
#define NASCOM_API_CASSETTE_H

#include "base.h"

/* ---- The cassette signal ---- */

/* How the UART's bits are turned into sound. */
typedef enum {
    NASCOM_SIGNAL_1200_BAUD, /* the Nascom 2's two tones, at its usual rate */
    NASCOM_SIGNAL_300_BAUD,
    NASCOM_SIGNAL_2400_BAUD,
    NASCOM_SIGNAL_NASCOM_1,       /* bursts of one tone, at 244 baud */
    NASCOM_SIGNAL_NASCOM_1_DOUBLE /* the same at 488 baud */
} nascom_signal_t;

/* "1200", "300", "2400", "nascom1" or "nascom1-double"; NULL past the last signal. */
NASCOM_API const char *nascom_signal_name(nascom_signal_t signal);

typedef enum {
    NASCOM_BLOCK_GOOD,
    NASCOM_BLOCK_REPAIRED, /* right, with help from its neighbours, a copy or another channel */
    NASCOM_BLOCK_BAD,
    NASCOM_BLOCK_MISSING, /* known only from the numbers of its neighbours */
} nascom_block_health_t;

/* A NAS-SYS block whose header is known, so never a missing one. */
typedef struct {
    size_t offset; /* in the tape's bytes, of the first of the block's four FFs */
    uint16_t address;
    uint16_t length; /* 1 to 256 */
    uint8_t number;
    nascom_block_health_t health;
    double start, end; /* seconds into the recording */
} nascom_heard_block_t;

/* The state of the recording during one of its NASCOM_MOMENTS_PER_SECOND. */
typedef struct {
    float level; /* RMS within the band of the tones; 1 is full scale */
    float speed; /* 1 is the right speed; 0 where there is no signal */
} nascom_moment_t;

enum {
    NASCOM_MOMENTS_PER_SECOND = 10
};

/* What a recording holds. `bytes` is a tape file: all that the UART would have received, in blocks
   or not. A block's checksum there is right if and only if the block is good or repaired. A bad
   block has its full length unless the recording ends inside it. */
typedef struct {
    uint8_t *bytes;
    size_t size;
    nascom_heard_block_t *blocks; /* in the order of the tape */
    size_t block_count;
    nascom_moment_t *moments;
    size_t moment_count;
    double seconds;
    nascom_signal_t signal; /* of most of the bytes, as is the next */
    unsigned channel;       /* counted from 0 */
} nascom_recording_t;

NASCOM_API void nascom_free_recording(nascom_recording_t *recording);

/* A decoder takes sound in pieces of any size, and keeps only the last few seconds of it. It finds
   the signal, the speed, the polarity and the best channel by itself. */
typedef struct nascom_decoder nascom_decoder_t;

/* Returns NULL, and fills `error`, if the rate is too low to hold the tones or memory is short. */
NASCOM_API nascom_decoder_t *nascom_decoder_create(uint32_t frames_per_second, unsigned channels,
                                                   nascom_error_t *error);
NASCOM_API void nascom_decoder_destroy(nascom_decoder_t *decoder);

/* A frame is one sample of each channel, from -1 to 1. */
NASCOM_API void nascom_decoder_feed(nascom_decoder_t *decoder, const float *frames, size_t count);

/* Ends the sound and fills `recording`, which the caller frees. Fails if no bytes were heard. */
NASCOM_API bool nascom_decoder_finish(nascom_decoder_t *decoder, nascom_recording_t *recording,
                                      nascom_error_t *error);

/* Several takes, that is, playings, of one tape. nascom_read_takes, in files.h, merges them. */
typedef struct nascom_takes nascom_takes_t;

/* Returns NULL if memory is short. */
NASCOM_API nascom_takes_t *nascom_takes_create(void);
NASCOM_API void nascom_takes_destroy(nascom_takes_t *takes);

/* Copies what a decoder has heard, after nascom_decoder_finish. There may be up to 64 takes. */
NASCOM_API bool nascom_takes_add(nascom_takes_t *takes, const nascom_decoder_t *decoder,
                                 nascom_error_t *error);

/* Decodes a whole WAV file of integer or floating-point samples. */
NASCOM_API bool nascom_decode_wav(const uint8_t *data, size_t size, nascom_recording_t *recording,
                                  nascom_error_t *error);

/* Plays a tape's bytes into a WAV file (48000 Hz, 16 bits, mono), which the caller frees. Returns
   NULL, and fills `error`, if it would be too long. */
NASCOM_API uint8_t *nascom_encode_wav(const uint8_t *bytes, size_t size, nascom_signal_t signal,
                                      size_t *wav_size, nascom_error_t *error);

#endif
