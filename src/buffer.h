/* buffer.h: a growing array. It remembers a failure to grow, so that it is checked once, at the
   end. */
#ifndef NASCOM_BUFFER_H
#define NASCOM_BUFFER_H

#include "support.h"

typedef struct {
    nascom_bytes_t bytes;
    bool failed;
} buffer_t;

/* Adds `size` zeros and returns where they are, or NULL if there is no room. */
void *nascom_extend(buffer_t *buffer, size_t size);

void nascom_append(buffer_t *buffer, const void *data, size_t size);

/* Adds up to 79 characters, with no closing zero. */
void nascom_append_format(buffer_t *buffer, const char *format, ...) PRINTF_LIKE(2);

/* Ends the work on a buffer that was made from `out`. Unless it was `complete` and memory held out,
   `out` keeps just what it had. */
bool nascom_hand_over(buffer_t *buffer, bool complete, nascom_bytes_t *out, nascom_error_t *error);

static inline void append_byte(buffer_t *buffer, uint8_t byte) {
    nascom_append(buffer, &byte, 1);
}

static inline void append_word(buffer_t *buffer, uint16_t word) {
    append_byte(buffer, (uint8_t)word);
    append_byte(buffer, (uint8_t)(word >> 8));
}

static inline uint16_t word_at(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline void put_word(uint8_t *bytes, size_t word) {
    bytes[0] = (uint8_t)word;
    bytes[1] = (uint8_t)(word >> 8);
}

static inline unsigned sum_of(const uint8_t *bytes, size_t size) {
    unsigned sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum += bytes[i];
    }
    return sum;
}

static inline size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

#endif
