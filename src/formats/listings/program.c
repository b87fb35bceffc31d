#include "formats/listings/program.h"

#include "firmware/basic/memory/tokens.h"

#include <string.h>

enum {
    TEXT_POINTER = 0x5E, /* within the workspace */
    JUMP = 0xC3,
    LONGEST_LIKELY_LINE = 300,
};

bool nascom_next_program_line(const uint8_t *program, size_t size, size_t *offset,
                              program_line_t *line) {
    if (size - *offset <= LINE_HEADER_SIZE || word_at(program + *offset) == 0) {
        return false;
    }
    const uint8_t *tokens = program + *offset + LINE_HEADER_SIZE;
    const uint8_t *end = memchr(tokens, 0, size - *offset - LINE_HEADER_SIZE);
    if (end == NULL) {
        return false;
    }
    *line = (program_line_t){word_at(tokens - 2), tokens, (size_t)(end - tokens)};
    *offset = (size_t)(end + 1 - program);
    return true;
}

void nascom_append_program_line(buffer_t *program, const program_line_t *line) {
    size_t next = FIRST_LINE_ADDRESS + program->bytes.size + LINE_HEADER_SIZE + line->length + 1;
    append_word(program, (uint16_t)smaller(next, 0xFFFF));
    append_word(program, line->number);
    nascom_append(program, line->tokens, line->length);
    append_byte(program, 0);
}

void nascom_image_put_program(image_t *image, const uint8_t *program, size_t size) {
    /* The variables, the arrays and free memory all start at the end; then the DATA pointer. */
    size_t end = FIRST_LINE_ADDRESS + size;
    const size_t words[] = {end, end, end, FIRST_LINE_ADDRESS - 1};
    uint8_t pointers[FIRST_LINE_ADDRESS - SAVED_FROM] = {0};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        pointers[2 * i] = (uint8_t)words[i];
        pointers[2 * i + 1] = (uint8_t)(words[i] >> 8);
    }
    nascom_image_put(image, SAVED_FROM, pointers, sizeof pointers);
    nascom_image_put(image, FIRST_LINE_ADDRESS, program, size);
}

/* Whether a line starts at `at`, to judge by its link. */
static bool is_linked_line(const image_t *image, size_t at, size_t end) {
    program_line_t line;
    size_t next = at;
    return nascom_next_program_line(image->bytes, smaller(end, at + LONGEST_LIKELY_LINE), &next,
                                    &line) &&
           word_at(image->bytes + at) == next;
}

typedef struct {
    const image_t *image;
    buffer_t *program;
    size_t saved_end;        /* as the word at SAVED_FROM has it; past all memory if that is lost */
    size_t linked, unlinked; /* lines, by whether their links are right */
} walk_t;

/* Takes lines from `at` to `end`, and returns whether the program ends there. CLOAD rebuilds the
   links, so it is the zeros that count. Some programs were saved without all of their closing link,
   so past the saved end only a right link makes a line. */
static bool take_lines(walk_t *walk, size_t at, size_t end) {
    const uint8_t *bytes = walk->image->bytes;
    program_line_t line;
    while (nascom_next_program_line(bytes, end, &at, &line)) {
        bool is_linked = word_at(line.tokens - LINE_HEADER_SIZE) == at;
        if (!is_linked && at > walk->saved_end) {
            return true;
        }
        ++*(is_linked ? &walk->linked : &walk->unlinked);
        nascom_append_program_line(walk->program, &line);
    }
    return end >= walk->saved_end || (end - at >= 2 && word_at(bytes + at) == 0);
}

bool nascom_is_workspace(const uint8_t bytes[WORKSPACE_SIZE]) {
    return bytes[0] == JUMP && word_at(bytes + TEXT_POINTER) >= FIRST_LINE_ADDRESS;
}

/* Where the text starts; 0 if what lies below the program is not BASIC's workspace. */
static size_t first_line_of(const image_t *image) {
    if (!nascom_image_has(image, WORKSPACE_ADDRESS, WORKSPACE_SIZE)) {
        return FIRST_LINE_ADDRESS;
    }
    const uint8_t *workspace = image->bytes + WORKSPACE_ADDRESS;
    return nascom_is_workspace(workspace) ? word_at(workspace + TEXT_POINTER) : 0;
}

bool nascom_find_program(const image_t *image, bool declared, buffer_t *program) {
    size_t first = first_line_of(image);
    bool has_end = nascom_image_has(image, SAVED_FROM, 2);
    walk_t walk = {image, program, has_end ? word_at(image->bytes + SAVED_FROM) : SIZE_MAX, 0, 0};
    if (first == 0 ||
        (!declared && (!has_end || walk.saved_end <= first || !image->present[first]))) {
        return false;
    }
    bool ended = false;
    for (nascom_range_t range = {0}; !ended && nascom_next_range(image, &range);) {
        size_t end = range.address + range.size;
        size_t at = range.address > first ? range.address : first;
        while (at != first && at < end && !is_linked_line(image, at, end)) {
            at++; /* after a hole, the next whole line must be looked for */
        }
        ended = at < end && take_lines(&walk, at, end);
    }
    append_word(program, 0);
    return declared || walk.linked > 3 * walk.unlinked;
}

line_context_t nascom_scan_token(line_scan_t *scan, uint8_t token) {
    line_context_t context = scan->in_remark   ? IN_REMARK
                             : scan->in_quotes ? IN_STRING
                             : scan->in_data   ? IN_DATA
                                               : IN_STATEMENT;
    if (token == '"') {
        scan->in_quotes = !scan->in_quotes;
    } else if (!scan->in_quotes) {
        scan->in_data = token == TOKEN_DATA || (scan->in_data && token != ':');
        scan->in_remark = scan->in_remark || token == TOKEN_REM;
    }
    return context;
}
