/* wrap.h: breaking a message into rows. */
#ifndef APPS_WRAP_H
#define APPS_WRAP_H

#include <stddef.h>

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
