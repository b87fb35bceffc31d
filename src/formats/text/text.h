/* text.h: text as people save it, read one character or one line at a time. */
#ifndef NASCOM_TEXT_H
#define NASCOM_TEXT_H

#include "nascom/display.h"
#include "nascom/text.h"
#include "support.h"

/* A stretch of text. It is a value: copy it to look ahead. */
typedef struct {
    const uint8_t *at, *end;
    uint8_t unit_size; /* 1 for UTF-8 or Windows-1252, 2 for UTF-16, 4 for UTF-32 */
    bool big_endian;
    unsigned line_number; /* of the line last taken from it */
    bool ends_line;       /* of a line: a line end followed it */
} text_t;

enum {
    CONTROL_Z = 0x1A,       /* CP/M ends a file with it; the rest of the sector may hold anything */
    END_OF_TEXT = 0x110000, /* is no character */
};

/* Finds the encoding, and leaves out the Ctrl-Z that ends a CP/M file, with its padding. */
text_t nascom_open_text(const uint8_t *data, size_t size);

/* The next character. What takes no room is passed over: a byte-order mark, a null, a combining
 * accent, a terminal's colour code. */
uint32_t nascom_take_character(text_t *text);

/* Takes the next line that is not blank, less its indent. Returns false at the end. */
bool nascom_take_line(text_t *text, text_t *line);

/* Returns how many blanks it took: spaces of any kind, and tabs. */
size_t nascom_skip_blanks(text_t *text);

/* Takes exactly `digits` hexadecimal digits, or else nothing. */
bool nascom_take_hex(text_t *text, int digits, unsigned *value);

/* Takes `word`, which is in upper case and matches either case, or else nothing. */
bool nascom_take_word(text_t *text, const char *word);

/* The code whose picture is `character`; ASCII stands for itself. -1 if there is none. */
int nascom_code_of(uint32_t character);

/* What a typographer's character was before a word processor got to it; NULL for any other. */
const char *nascom_plain_form(uint32_t character);

/* An accented letter without its accent; 0 for any other character. */
char nascom_bare_letter(uint32_t character);

static inline uint32_t peek_character(text_t text) {
    return nascom_take_character(&text);
}

static inline bool is_printable(uint32_t character) {
    return character >= ' ' && character <= '~';
}

static inline bool is_decimal(uint32_t character) {
    return character >= '0' && character <= '9';
}

static inline uint32_t upper_case(uint32_t character) {
    return character >= 'a' && character <= 'z' ? character - ('a' - 'A') : character;
}

static inline bool is_blank_to_end(text_t text) {
    nascom_skip_blanks(&text);
    return peek_character(text) == END_OF_TEXT;
}

#endif
