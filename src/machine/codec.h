/* codec.h: moves values to or from a snapshot's bytes. The same call does either, so that one list
   of fields describes the format for both, and the two cannot disagree. */
#ifndef NASCOM_CODEC_H
#define NASCOM_CODEC_H

#include "nascom/base.h"

typedef struct {
    bool is_reading;
    const uint8_t *input;
    uint8_t *output;
    size_t capacity; /* of either. Writing goes on counting past it. */
    size_t position;
    bool failed; /* the input ended early, or a value was out of range */
} nascom_codec_t;

/* Bytes that are not copied when they are read: they stay in the input. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
} nascom_span_t;

/* A number of `width` bytes, lowest first. Returns the one read, which is 0 if it is above `most`;
   or, when writing, `value`. */
uint64_t nascom_code_number(nascom_codec_t *codec, uint64_t value, size_t width, uint64_t most);

/* A 32-bit size and the bytes. */
void nascom_code_span(nascom_codec_t *codec, nascom_span_t *span, size_t most);

/* Exactly `size` bytes, with runs of one value packed. */
void nascom_code_packed(nascom_codec_t *codec, uint8_t *bytes, size_t size);

/* The CRC-32 of zlib and PNG. */
uint32_t nascom_crc32(const uint8_t *bytes, size_t size);

#endif
