/* codec.h: moves values to or from a snapshot's bytes. The same call does either, so that one list
   of fields describes the format for both, and the two cannot disagree. */
#ifndef NASCOM_CODEC_H
#define NASCOM_CODEC_H

#include "machine/queue.h"
#include "machine/shared_bytes.h"
#include "nascom/base.h"

typedef struct {
    bool is_reading;
    const uint8_t *input;
    uint8_t *output;
    size_t capacity; /* of either. Writing goes on counting past it. */
    size_t position;
    bool failed; /* the input ended early, or a value was out of range */

    /* For a checkpoint, and otherwise NULL. Shared bytes are then not copied, but are listed here
       in the order in which they are coded. */
    struct shares {
        shared_bytes_t **list; /* NULL while they are only being counted */
        size_t count;
    } * shares;
} nascom_codec_t;

/* Bytes that are not copied when they are read: they stay in the input. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
} nascom_span_t;

static inline nascom_codec_t nascom_reader_of(const uint8_t *bytes, size_t size) {
    return (nascom_codec_t){.is_reading = true, .input = bytes, .capacity = size};
}

/* Whether there is more to read. A field that is added to the end of a released chunk is coded only
   if the codec is writing or this is true, so that older snapshots still open. */
static inline bool nascom_has_more(const nascom_codec_t *codec) {
    return codec->position < codec->capacity;
}

/* One way only. The second returns NULL if there are not that many left. */
void nascom_put_bytes(nascom_codec_t *codec, const uint8_t *bytes, size_t size);
const uint8_t *nascom_take_bytes(nascom_codec_t *codec, size_t size);

/* A number of `width` bytes, lowest first. Returns the one read, which is 0 if it is above `most`;
   or, when writing, `value`. */
uint64_t nascom_code_number(nascom_codec_t *codec, uint64_t value, size_t width, uint64_t most);

/* Each moves a field, and leaves it untouched when writing. The last three are for fields whose
   type has the same width on every host. */
#define CODE_AS(codec, field, width, most)                                                         \
    do {                                                                                           \
        uint64_t coded = nascom_code_number(codec, field, width, most);                            \
        if ((codec)->is_reading) {                                                                 \
            (field) = coded;                                                                       \
        }                                                                                          \
    } while (0)
#define CODE_UP_TO(codec, field, most) CODE_AS(codec, field, sizeof(field), most)
#define CODE(codec, field) CODE_UP_TO(codec, field, UINT64_MAX)
#define CODE_FLAG(codec, field) CODE_AS(codec, field, 1, 1)

/* A 16-bit count and the bytes. */
void nascom_code_queue(nascom_codec_t *codec, nascom_queue_t *queue);

/* A 32-bit size and the bytes. */
void nascom_code_span(nascom_codec_t *codec, nascom_span_t *span, size_t most);

/* Exactly `size` bytes, with runs of one value packed. */
void nascom_code_packed(nascom_codec_t *codec, uint8_t *bytes, size_t size);

/* A 32-bit size, which is 0 for NULL, and the bytes packed. */
void nascom_code_shared(nascom_codec_t *codec, shared_bytes_t **shared, size_t most);

/* A chunk is a name, a size and its content. To write one, begin it, code the content, and end it
   with what the beginning returned. */
size_t nascom_begin_chunk(nascom_codec_t *codec, const char *name);
void nascom_end_chunk(nascom_codec_t *codec, size_t start);

typedef struct {
    char name[32]; /* printable ASCII */
    nascom_codec_t content;
} nascom_chunk_t;

nascom_chunk_t nascom_take_chunk(nascom_codec_t *codec);

/* The CRC-32 of zlib and PNG. */
uint32_t nascom_crc32(const uint8_t *bytes, size_t size);

#endif
