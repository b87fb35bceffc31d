/* utf8.h: UTF-8 a character at a time, whatever the locale is. */
#ifndef APPS_UTF8_H
#define APPS_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    UTF8_LONGEST = 4,
    UTF8_INVALID = 0xFFFD,
};

static inline bool utf8_is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* Returns the length of the character that `text` starts with, or 0 if `size` cuts it short. A byte
   that starts none is one UTF8_INVALID. */
size_t utf8_decode(const char *text, size_t size, uint32_t *character);

size_t utf8_encode(uint32_t character, char text[UTF8_LONGEST]);

typedef struct {
    const char *text;
    size_t size;
} text_row_t;

enum {
    MOST_MESSAGE_ROWS = 8
};

/* Breaks text into rows of at most `width` characters, at spaces where it can. Returns how many. */
int wrap_text(const char *text, int width, text_row_t rows[MOST_MESSAGE_ROWS]);

#endif
