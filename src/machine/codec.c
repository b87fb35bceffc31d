#include "machine/codec.h"

#include <string.h>

enum {
    CHUNK_SIZE_BYTES = 4,
    SHORTEST_RUN = 8,
    IS_RUN = 0x8000, /* in a piece's heading; the other bits are its length */
    LONGEST_PIECE = IS_RUN - 1,
};

void nascom_put_bytes(nascom_codec_t *codec, const uint8_t *bytes, size_t size) {
    if (size != 0 && codec->position + size <= codec->capacity) {
        memcpy(codec->output + codec->position, bytes, size);
    }
    codec->position += size;
}

const uint8_t *nascom_take_bytes(nascom_codec_t *codec, size_t size) {
    if (codec->failed || size > codec->capacity - codec->position) {
        codec->failed = true;
        return NULL;
    }
    codec->position += size;
    return size != 0 ? codec->input + codec->position - size : codec->input;
}

uint64_t nascom_code_number(nascom_codec_t *codec, uint64_t value, size_t width, uint64_t most) {
    if (!codec->is_reading) {
        for (size_t i = 0; i < width; i++) {
            nascom_put_bytes(codec, &(uint8_t){(uint8_t)(value >> 8 * i)}, 1);
        }
        return value;
    }
    const uint8_t *bytes = nascom_take_bytes(codec, width);
    value = 0;
    for (size_t i = 0; bytes != NULL && i < width; i++) {
        value |= (uint64_t)bytes[i] << 8 * i;
    }
    codec->failed |= value > most;
    return codec->failed ? 0 : value;
}

void nascom_code_span(nascom_codec_t *codec, nascom_span_t *span, size_t most) {
    size_t size = nascom_code_number(codec, span->size, 4, most);
    if (codec->is_reading) {
        const uint8_t *bytes = nascom_take_bytes(codec, size);
        *span = (nascom_span_t){size != 0 ? bytes : NULL, bytes != NULL ? size : 0};
    } else {
        nascom_put_bytes(codec, span->bytes, size);
    }
}

void nascom_code_queue(nascom_codec_t *codec, nascom_queue_t *queue) {
    CODE_UP_TO(codec, queue->count, QUEUE_CAPACITY);
    for (size_t i = 0; i < queue->count; i++) {
        CODE(codec, queue->bytes[(queue->first + i) % QUEUE_CAPACITY]);
    }
}

/* ---- Chunks ---- */

size_t nascom_begin_chunk(nascom_codec_t *codec, const char *name) {
    nascom_code_number(codec, strlen(name), 1, UINT8_MAX);
    nascom_put_bytes(codec, (const uint8_t *)name, strlen(name));
    nascom_code_number(codec, 0, CHUNK_SIZE_BYTES, UINT32_MAX);
    return codec->position;
}

void nascom_end_chunk(nascom_codec_t *codec, size_t start) {
    nascom_codec_t heading = *codec;
    heading.position = start - CHUNK_SIZE_BYTES;
    nascom_code_number(&heading, codec->position - start, CHUNK_SIZE_BYTES, UINT32_MAX);
}

nascom_chunk_t nascom_take_chunk(nascom_codec_t *codec) {
    nascom_chunk_t chunk = {0};
    size_t length = nascom_code_number(codec, 0, 1, sizeof chunk.name - 1);
    for (size_t i = 0; i < length; i++) {
        chunk.name[i] = (char)nascom_code_number(codec, 0, 1, '~');
        codec->failed |= chunk.name[i] < ' ';
    }
    size_t size = nascom_code_number(codec, 0, CHUNK_SIZE_BYTES, UINT32_MAX);
    const uint8_t *content = nascom_take_bytes(codec, size);
    chunk.content = nascom_reader_of(content, content != NULL ? size : 0);
    chunk.content.shares = codec->shares;
    return chunk;
}

/* ---- Packed bytes ---- */

static bool starts_run(const uint8_t *bytes, size_t size) {
    return size >= SHORTEST_RUN && memcmp(bytes, bytes + 1, SHORTEST_RUN - 1) == 0;
}

static size_t run_length(const uint8_t *bytes, size_t size) {
    size_t length = 1;
    while (length + 8 <= size && memcmp(bytes + length - 1, bytes + length, 8) == 0) {
        length += 8;
    }
    while (length < size && bytes[length] == bytes[0]) {
        length++;
    }
    return length;
}

static size_t length_before_run(const uint8_t *bytes, size_t size) {
    size_t length = 1;
    while (length < size && !starts_run(bytes + length, size - length)) {
        length++;
    }
    return length;
}

/* Each of these returns how many bytes its piece stands for. */
static size_t pack_piece(nascom_codec_t *codec, const uint8_t *bytes, size_t size) {
    bool is_run = starts_run(bytes, size);
    size_t length = is_run ? run_length(bytes, size) : length_before_run(bytes, size);
    nascom_code_number(codec, length | (is_run ? IS_RUN : 0), 2, UINT16_MAX);
    nascom_put_bytes(codec, bytes, is_run ? 1 : length);
    return length;
}

static size_t unpack_piece(nascom_codec_t *codec, uint8_t *bytes, size_t size) {
    size_t heading = nascom_code_number(codec, 0, 2, UINT16_MAX);
    size_t length = heading & LONGEST_PIECE;
    const uint8_t *content = nascom_take_bytes(codec, heading & IS_RUN ? 1 : length);
    if (content == NULL || length == 0 || length > size) {
        codec->failed = true;
    } else if (heading & IS_RUN) {
        memset(bytes, *content, length);
    } else {
        memcpy(bytes, content, length);
    }
    return length;
}

void nascom_code_packed(nascom_codec_t *codec, uint8_t *bytes, size_t size) {
    for (size_t done = 0; done < size && !codec->failed;) {
        size_t most = size - done < LONGEST_PIECE ? size - done : LONGEST_PIECE;
        done += codec->is_reading ? unpack_piece(codec, bytes + done, most)
                                  : pack_piece(codec, bytes + done, most);
    }
}

static void share(nascom_codec_t *codec, shared_bytes_t **shared) {
    struct shares *shares = codec->shares;
    if (shares->list != NULL) {
        shared_bytes_t **listed = &shares->list[shares->count];
        shared_bytes_t *source = codec->is_reading ? *listed : *shared;
        if (source != NULL) {
            source->owners++;
        }
        replace_shared_bytes(codec->is_reading ? shared : listed, source);
    }
    shares->count++;
}

void nascom_code_shared(nascom_codec_t *codec, shared_bytes_t **shared, size_t most) {
    if (codec->shares != NULL) {
        share(codec, shared);
        return;
    }
    size_t size = nascom_code_number(codec, *shared != NULL ? (*shared)->size : 0, 4, most);
    if (codec->is_reading && size != 0) {
        replace_shared_bytes(shared, new_shared_bytes(NULL, size));
        codec->failed |= *shared == NULL;
    }
    if (*shared != NULL) {
        nascom_code_packed(codec, (*shared)->bytes, size);
    }
}

uint32_t nascom_crc32(const uint8_t *bytes, size_t size) {
    uint32_t remainders[256];
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte;
        for (int bit = 0; bit < 8; bit++) {
            remainder = remainder >> 1 ^ (remainder & 1 ? 0xEDB88320 : 0);
        }
        remainders[byte] = remainder;
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        crc = crc >> 8 ^ remainders[(crc ^ bytes[i]) & 0xFF];
    }
    return ~crc;
}
