/* basic.c: what the editor needs to know about BASIC. */
#include "binding.h"

#include <stdlib.h>
#include <string.h>

enum {
    MEMORY_SIZE = 0x10000,
    LINE_HEADER_SIZE = 4, /* a link, then the line's number */
};

/* ---- Highlighting ---- */

/* The result is where each token starts, and after all of those the tokens. Returns their count. */
EXPORT(size_t, tokenise, (const uint8_t *codes, size_t length)) {
    size_t *origins = malloc(length * (sizeof *origins + 1) + 1);
    if (origins == NULL) {
        page_error(0, "out of memory");
        return 0;
    }
    uint8_t *tokens = (uint8_t *)(origins + length);
    size_t count = nascom_basic_tokenise(codes, length, tokens, origins);
    memmove(origins + count, tokens, count);
    page_result(origins, count * (sizeof *origins + 1));
    free(origins);
    return count;
}

EXPORT(const char *, keyword, (uint8_t token)) {
    return nascom_basic_keyword(token);
}

/* Overwrites `text`. */
EXPORT(void, codes_of_text, (uint8_t * text, size_t size)) {
    page_result(text, nascom_codes_of_text(text, size, text));
}

/* ---- The machine's program ---- */

static uint8_t program[MEMORY_SIZE];

EXPORT(void, list_program, (void)) {
    size_t size = nascom_basic_program(machine, program, sizeof program);
    nascom_bytes_t text = {0};
    nascom_error_t error;
    pass_on_bytes(nascom_write_listing(program, size, &text, &error), &text, &error);
}

/* The tokens of a line of a well-formed program; NULL if it has no such line. */
static const char *find_line(const uint8_t *lines, uint16_t number) {
    while (lines[0] != 0 || lines[1] != 0) {
        const char *tokens = (const char *)lines + LINE_HEADER_SIZE;
        if ((lines[2] | lines[3] << 8) == number) {
            return tokens;
        }
        lines += LINE_HEADER_SIZE + strlen(tokens) + 1;
    }
    return NULL;
}

/* Where a line of the machine's program is in a listing; 0 unless it reads the same there. */
EXPORT(unsigned, place_of_line, (const nascom_file_t *listing, uint16_t number)) {
    nascom_basic_program(machine, program, sizeof program);
    const char *in_machine = find_line(program, number);
    const char *in_listing = find_line(listing->items[0]->program, number);
    bool is_same = in_machine != NULL && in_listing != NULL && strcmp(in_machine, in_listing) == 0;
    return is_same ? nascom_file_line(listing, number) : 0;
}

/* ---- Checking and renumbering ---- */

static void pass_on_finding(void *listing, const nascom_basic_finding_t *finding) {
    page_object();
    page_number("line", nascom_file_line(listing, finding->line));
    page_text("message", finding->message);
    page_text("kind", finding->severity == NASCOM_BASIC_WARNING ? "warning" : "error");
}

EXPORT(void, check_listing, (nascom_file_t * listing)) {
    static nascom_t *scratch;
    if (scratch == NULL &&
        ((scratch = nascom_create(NULL)) == NULL || !nascom_basic_start(scratch))) {
        page_error(0, "out of memory");
        return;
    }
    const nascom_item_t *item = listing->items[0];
    nascom_error_t error;
    pass_on_failure(nascom_basic_load(scratch, item->program, item->program_size, &error) &&
                        nascom_basic_check(scratch, pass_on_finding, listing, &error),
                    &error);
}

EXPORT(void, renumber_listing, (const uint8_t *text, size_t size, unsigned first, unsigned step)) {
    nascom_bytes_t out = {0};
    nascom_error_t error;
    pass_on_bytes(nascom_renumber_listing("", text, size, first, step, NULL, NULL, &out, &error),
                  &out, &error);
}
