/* listing_writer.c: a BASIC program as text that reads back as the very same lines.

   A byte that would not come back is written \xHH. A line that would not keep its place, because
   its number is out of order, has a backslash before the number. */
#include "firmware/basic/memory/tokens.h"
#include "formats/listings/program.h"
#include "formats/text/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_KEYWORD = 7
};

/* A line's text, built from its end: whether a byte would be misread depends on what follows it. */
typedef struct {
    uint8_t *codes;
    bool *escaped;
    uint8_t *scratch;
    size_t start, end;
} spelling_t;

static void prepend(spelling_t *text, const void *codes, size_t count, bool escaped) {
    text->start -= count;
    memcpy(text->codes + text->start, codes, count);
    memset(text->escaped + text->start, escaped, count);
}

/* What the tokeniser would make of the start of the text. */
static uint8_t first_token(const spelling_t *text) {
    size_t end = text->start;
    for (int letters = 0; end < text->end && letters < LONGEST_KEYWORD; end++) {
        letters += text->codes[end] != ' '; /* GOTO may have any number of spaces in it */
    }
    nascom_tokenise_escaped(text->codes + text->start, text->escaped + text->start,
                            end - text->start, text->scratch, NULL);
    return text->scratch[0];
}

static bool starts_like_an_escape(const spelling_t *text) {
    size_t length = smaller(4, text->end - text->start);
    const uint8_t *codes = text->codes + text->start;
    text_t digits = {.at = codes + smaller(2, length), .end = codes + length, .unit_size = 1};
    unsigned value;
    return length == 4 && codes[0] == '\\' && codes[1] == 'x' &&
           memchr(text->escaped + text->start, true, length) == NULL &&
           nascom_take_hex(&digits, 2, &value);
}

static bool has_own_picture(uint8_t code) {
    return is_printable(code) || nascom_code_of(nascom_unicode_of(code)) == code;
}

static void prepend_byte(spelling_t *text, uint8_t byte, bool is_literal, bool is_first) {
    size_t start = text->start;
    bool is_last = start == text->end;
    const char *keyword = is_literal ? NULL : nascom_basic_keyword(byte);
    if (keyword != NULL) {
        prepend(text, keyword, strlen(keyword), false);
    } else {
        prepend(text, &byte, 1, false);
    }
    bool comes_back = byte == ' '  ? !is_first && !is_last
                      : is_literal ? has_own_picture(byte)
                                   : (keyword != NULL || is_printable(byte)) &&
                                         !(is_first && is_digit(byte)) && first_token(text) == byte;
    if (!comes_back || starts_like_an_escape(text)) {
        text->start = start;
        prepend(text, &byte, 1, true);
    }
}

static void write_tokens(const program_line_t *line, buffer_t *out) {
    size_t room = line->length * LONGEST_KEYWORD;
    uint8_t *memory = malloc(3 * room + line->length);
    if (memory == NULL) {
        out->failed = true;
        return;
    }
    spelling_t text = {memory, (bool *)(memory + room), memory + 2 * room, room, room};
    uint8_t *is_literal = memory + 3 * room;
    line_scan_t scan = {0};
    for (size_t i = 0; i < line->length; i++) {
        is_literal[i] = nascom_scan_token(&scan, line->tokens[i]) != IN_STATEMENT;
    }
    for (size_t i = line->length; i-- > 0;) {
        prepend_byte(&text, line->tokens[i], is_literal[i], i == 0);
    }
    for (size_t i = text.start; i < text.end; i++) {
        char character[5];
        if (text.escaped[i]) {
            nascom_append_format(out, "\\x%02X", text.codes[i]);
        } else {
            nascom_append(out, character, nascom_text_of_code(text.codes[i], character));
        }
    }
    free(memory);
}

bool nascom_write_listing(const uint8_t *program, size_t size, nascom_bytes_t *out,
                          nascom_error_t *error) {
    buffer_t text = {*out, false};
    long highest = -1;
    program_line_t line;
    for (size_t offset = 0; nascom_next_program_line(program, size, &offset, &line);) {
        bool in_order = line.number > highest && line.number <= HIGHEST_LINE_NUMBER;
        highest = in_order ? line.number : highest;
        nascom_append_format(&text, "%s%u ", in_order ? "" : "\\", line.number);
        if (line.length > 0) {
            write_tokens(&line, &text);
        } else {
            nascom_append_format(&text, "\\x00"); /* a bare number would delete the line */
        }
        append_byte(&text, '\n');
    }
    return nascom_hand_over(&text, true, out, error);
}
