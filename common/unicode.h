/* unicode.h: UTF-8 and UTF-16, a character at a time, whatever the locale is. The core and the
   programs both need them, and they are no part of the public API, so all is in this header. */
#ifndef NASCOM_UNICODE_H
#define NASCOM_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT_CHARACTER = 0xFFFD,
    HIGHEST_CHARACTER = 0x10FFFF,
    UTF8_LONGEST = 4,
};

/* UTF-16 writes a character above FFFF as a high surrogate and a low one, with ten bits in each. */
static inline bool is_high_surrogate(uint32_t unit) {
    return unit >= 0xD800 && unit < 0xDC00;
}

static inline bool is_low_surrogate(uint32_t unit) {
    return unit >= 0xDC00 && unit < 0xE000;
}

static inline uint32_t join_surrogates(uint32_t high, uint32_t low) {
    return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

static inline bool is_character(uint32_t value) {
    return value <= HIGHEST_CHARACTER && !is_high_surrogate(value) && !is_low_surrogate(value);
}

static inline bool utf8_is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* How many characters well-formed text has. */
static inline int utf8_count(const char *text) {
    int count = 0;
    for (; *text != '\0'; text++) {
        count += !utf8_is_continuation(*text);
    }
    return count;
}

/* What follows its first `count` characters. */
static inline const char *utf8_skip(const char *text, int count) {
    for (; count > 0 && *text != '\0'; count--) {
        while (utf8_is_continuation(*++text)) {
        }
    }
    return text;
}

/* Its last `count` characters. */
static inline const char *utf8_tail(const char *text, int count) {
    return utf8_skip(text, utf8_count(text) - count);
}

static inline size_t utf8_length(uint32_t character) {
    return character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
}

/* Returns the length of the character that `text` starts with, or 0 if `size` cuts it short. A byte
   that starts no character is a REPLACEMENT_CHARACTER of length 1. */
static inline size_t utf8_decode(const char *text, size_t size, uint32_t *character) {
    if (size == 0) {
        return 0;
    }
    uint8_t first = (uint8_t)text[0];
    *character = first < 0x80 ? first : REPLACEMENT_CHARACTER;
    if (first < 0xC2 || first > 0xF4) {
        return 1;
    }
    size_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    uint32_t value = first & 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if (i == size) {
            return 0;
        }
        if (!utf8_is_continuation(text[i])) {
            return 1;
        }
        value = value << 6 | (text[i] & 0x3F);
    }
    if (!is_character(value) || utf8_length(value) != length) {
        return 1;
    }
    *character = value;
    return length;
}

/* Returns the length. It adds no closing zero. */
static inline size_t utf8_encode(uint32_t character, char text[UTF8_LONGEST]) {
    static const uint8_t first_bits[] = {[1] = 0x00, [2] = 0xC0, [3] = 0xE0, [4] = 0xF0};
    character = is_character(character) ? character : REPLACEMENT_CHARACTER;
    size_t length = utf8_length(character);
    for (size_t i = length - 1; i > 0; i--) {
        text[i] = (char)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    text[0] = (char)(first_bits[length] | character);
    return length;
}

#endif
