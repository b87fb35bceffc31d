/* text.h: reading tokenised text, and finding lines in the program.

   Addresses wrap round, and every scan ends at a zero byte at the latest. The ROM has some. */
#ifndef NASCOM_TEXT_H
#define NASCOM_TEXT_H

#include "firmware/basic/memory/tokens.h"
#include "firmware/basic/memory/workspace.h"

enum {
    LINE_NUMBER_OFFSET = 2, /* after the link */
    LINE_HEADER_SIZE = 4,
    HIGHEST_LINE = 65529,
};

static inline uint16_t skip_spaces(const nascom_t *machine, uint16_t at) {
    while (read_byte(machine, at) == ' ') {
        at++;
    }
    return at;
}

/* The address of the first zero or `end` from `at` on. */
static inline uint16_t skip_to(const nascom_t *machine, uint16_t at, uint8_t end) {
    while (read_byte(machine, at) != 0 && read_byte(machine, at) != end) {
        at++;
    }
    return at;
}

static inline uint16_t end_of_line(const nascom_t *machine, uint16_t at) {
    return skip_to(machine, at, 0);
}

static inline uint16_t end_of_statement(const nascom_t *machine, uint16_t at) {
    for (bool in_quotes = false;; at++) {
        uint8_t code = read_byte(machine, at);
        if (code == 0 || (code == ':' && !in_quotes)) {
            return at;
        }
        in_quotes ^= code == '"';
    }
}

/* Whether `at` is the zero byte before a line, and not the one that ends the program. */
static inline bool starts_line(const nascom_t *machine, uint16_t at) {
    return read_byte(machine, at) == 0 && read_word(machine, at + 1) != 0;
}

static inline uint16_t number_of_line(const nascom_t *machine, uint16_t line) {
    return read_word(machine, line + LINE_NUMBER_OFFSET);
}

/* Something read from the text. */
typedef struct {
    bool is_valid;
    uint16_t value;
    uint16_t end; /* the first character that was not used, which is never a space */
    uint32_t cost;
} scanned_t;

/* No digits make line 0. */
scanned_t nascom_read_line_number(const nascom_t *machine, uint16_t at);

/* A name is a word, as the variable tables hold it. */
enum {
    NAME_OF_STRING = 0x0080,
    NAME_OF_FUNCTION = 0x8000,
};

scanned_t nascom_read_name(const nascom_t *machine, uint16_t at);

typedef struct {
    bool found;
    uint16_t address; /* of the first line that is not lower, or of the zero link */
    uint32_t cost;
} line_search_t;

/* Follows the links from the line at `from`. Compiled code may rely on the answer. */
line_search_t nascom_find_line(nascom_t *machine, uint16_t from, uint16_t number);

/* Makes each link point past the zero byte that ends its line. Returns the address after the zero
   link. */
uint16_t nascom_relink(nascom_t *machine);

#endif
