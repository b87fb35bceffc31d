/* listing_reader.c: which lines of a text file are the program, and in what order. */
#include "firmware/basic/memory/tokens.h"
#include "formats/listings/direct_commands.h"
#include "formats/listings/listing_line.h"
#include "formats/listings/program.h"

#include <stdlib.h>

enum {
    MAX_TOKENS = 1 << 20, /* of all the lines, replaced ones included */
    MAX_COMMANDS = 256,
};

typedef struct {
    long place; /* its number; for a pinned line, the place of the line above */
    unsigned file_line;
    uint16_t number;
    bool is_pinned; /* it stays where it is, whatever its number */
    bool deletes;
    size_t offset, length; /* of its tokens */
} entry_t;

typedef struct {
    file_reader_t *reader;
    buffer_t entries; /* of entry_t */
    buffer_t tokens;
    buffer_t commands;      /* of direct_command_t */
    unsigned command_below; /* the file's line of one that follows a numbered line; or 0 */
    long last_place;
    bool had_numeric_title;
    bool in_output; /* after the RUN of a captured session, and before its Ok */
} listing_t;

/* ---- Lines that are not the program ---- */

static bool is_just(text_t line, const char *word) {
    return nascom_take_word(&line, word) && is_blank_to_end(line);
}

/* A command, perhaps with a number or a quoted name after it. */
static bool is_command(text_t line, const char *command) {
    if (!nascom_take_word(&line, command)) {
        return false;
    }
    nascom_skip_blanks(&line);
    while (is_decimal(peek_character(line))) {
        nascom_take_character(&line);
    }
    return is_blank_to_end(line) || peek_character(line) == '"';
}

/* A remark, or what is caught with a listing when a session or a web page is copied. */
static bool is_idle(text_t line) {
    static const char *const commands[] = {"OK",    "LIST",  "RUN",     "NEW",  "LINES",
                                           "CSAVE", "CLOAD", "MONITOR", "READY"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (is_command(line, commands[i])) {
            return true;
        }
    }
    return peek_character(line) == '#' || nascom_take_word(&line, "REM") ||
           nascom_take_word(&line, "```");
}

static bool take_unnumbered(listing_t *listing, text_t line) {
    file_reader_t *reader = listing->reader;
    bool is_above = listing->entries.bytes.size == 0;
    if (is_above && nascom_take_word(&line, "#!")) {
        return true;
    }
    if (!listing->in_output && nascom_take_direct_commands(line, &listing->commands)) {
        listing->command_below = is_above ? 0 : line.line_number;
        return listing->commands.bytes.size <= MAX_COMMANDS * sizeof(direct_command_t) ||
               REFUSE(reader, line.line_number,
                      "more than %d commands have no line number, which is the limit",
                      MAX_COMMANDS);
    }
    if (!is_above && !listing->in_output && !is_idle(line)) {
        return REFUSE(reader, line.line_number,
                      "the line has no number: give it one, or join it to the line above");
    }
    if (is_command(line, "RUN") || is_just(line, "OK")) {
        listing->in_output = !is_above && !is_just(line, "OK");
    }
    nascom_reader_warn(reader, line.line_number, "skipped a line with no line number");
    return true;
}

/* Takes the digits. Too many give a number that is too high, but no overflow. */
static long take_number(text_t *line) {
    long number = 0;
    while (is_decimal(peek_character(*line))) {
        long digit = (long)nascom_take_character(line) - '0';
        number = number <= UINT16_MAX ? number * 10 + digit : number;
    }
    return number;
}

bool nascom_is_numbered_line(text_t line) {
    nascom_take_word(&line, "\\");
    return is_decimal(peek_character(line));
}

bool nascom_is_statement_line(text_t line) {
    take_number(&line);
    nascom_skip_blanks(&line);
    for (unsigned token = TOKEN_FIRST; token < TOKEN_TAB; token++) {
        if (nascom_take_word(&line, nascom_basic_keyword((uint8_t)token))) {
            return true;
        }
    }
    for (uint32_t character; (character = nascom_take_character(&line)) != END_OF_TEXT;) {
        if (character == '=' || character == '"' || character == '?' || character == '\\') {
            return true;
        }
    }
    return false;
}

/* "52931 Bytes free" or "3D MAZE" above a program is no part of it. A first line that is merely
   wrong must stay, so that BASIC can say so. */
static bool is_numeric_title(listing_t *listing, text_t line, text_t below) {
    if (listing->entries.bytes.size > 0 || nascom_is_statement_line(line)) {
        return false;
    }
    long number = take_number(&line);
    bool is_joined = nascom_skip_blanks(&line) == 0;
    if (is_just(line, "BYTES FREE")) {
        return true;
    }
    if (listing->had_numeric_title) {
        return false;
    }
    listing->had_numeric_title = true;
    for (text_t next; nascom_take_line(&below, &next);) {
        if (is_decimal(peek_character(next))) {
            return take_number(&next) <= number || (is_joined && nascom_skip_blanks(&next) > 0);
        }
    }
    return false;
}

/* ---- The program's lines ---- */

static bool add_line(listing_t *listing, text_t line) {
    file_reader_t *reader = listing->reader;
    if (listing->in_output) {
        return REFUSE(reader, line.line_number,
                      "this follows RUN, so it may be the program's output: remove one of them");
    }
    if (listing->command_below != 0) { /* it may be the end of a line that was folded */
        nascom_reader_warn(reader, listing->command_below,
                           "the line has no number, so it is obeyed once, before the program runs");
        listing->command_below = 0;
    }
    bool is_pinned = nascom_take_word(&line, "\\");
    long number = take_number(&line);
    if (number > (is_pinned ? UINT16_MAX : HIGHEST_LINE_NUMBER)) {
        return REFUSE(reader, line.line_number, "line numbers go only up to %d",
                      HIGHEST_LINE_NUMBER);
    }
    nascom_skip_blanks(&line);
    if (is_decimal(peek_character(line))) {
        return REFUSE(reader, line.line_number,
                      "the line starts with two numbers, and either could be its line number");
    }
    listing->last_place = is_pinned ? listing->last_place : number;
    entry_t entry = {listing->last_place,
                     line.line_number,
                     (uint16_t)number,
                     is_pinned,
                     is_blank_to_end(line),
                     listing->tokens.bytes.size,
                     0};
    if (!nascom_tokenise_text(reader, line, &listing->tokens)) {
        return false;
    }
    entry.length = listing->tokens.bytes.size - entry.offset;
    append_byte(&listing->tokens, 0);
    nascom_append(&listing->entries, &entry, sizeof entry);
    return listing->tokens.bytes.size <= MAX_TOKENS ||
           REFUSE(reader, line.line_number, "the program is too big for the Nascom's memory");
}

static bool read_lines(listing_t *listing) {
    file_reader_t *reader = listing->reader;
    text_t text = nascom_open_text(reader->data, reader->size);
    for (text_t line; nascom_take_line(&text, &line);) {
        if (peek_character(line) == CONTROL_Z) {
            nascom_reader_warn(reader, line.line_number, "skipped all that follows Ctrl-Z");
            break;
        }
        bool is_numbered = nascom_is_numbered_line(line);
        if (is_numbered && is_numeric_title(listing, line, text)) {
            nascom_reader_warn(reader, line.line_number, "skipped a line that looks like a title");
        } else if (is_numbered ? !add_line(listing, line) : !take_unnumbered(listing, line)) {
            return false;
        }
    }
    return true;
}

static int compare_entries(const void *left, const void *right) {
    const entry_t *a = left;
    const entry_t *b = right;
    if (a->place != b->place) {
        return a->place < b->place ? -1 : 1;
    }
    if (a->is_pinned != b->is_pinned) {
        return a->is_pinned ? 1 : -1;
    }
    return (a->file_line > b->file_line) - (a->file_line < b->file_line);
}

/* As if they were typed: of lines with one number the last counts, and a bare number deletes. */
static void join_lines(listing_t *listing, buffer_t *program, buffer_t *origins) {
    entry_t *entries = (void *)listing->entries.bytes.data;
    size_t count = listing->entries.bytes.size / sizeof *entries;
    qsort(entries, count, sizeof *entries, compare_entries);
    for (const entry_t *entry = entries; entry < entries + count; entry++) {
        const entry_t *next = entry + 1;
        if (next < entries + count && next->place == entry->place && !next->is_pinned) {
            nascom_reader_warn(listing->reader, next->file_line,
                               "line number %u is repeated: this replaces the one at line %u",
                               entry->number, entry->file_line);
        } else if (entry->deletes) {
            nascom_reader_warn(listing->reader, entry->file_line,
                               "line %u is empty, so the program has no such line", entry->number);
        } else {
            program_line_t line = {entry->number, listing->tokens.bytes.data + entry->offset,
                                   entry->length};
            line_origin_t origin = {entry->number, entry->file_line};
            nascom_append_program_line(program, &line);
            nascom_append(origins, &origin, sizeof origin);
        }
    }
    append_word(program, 0);
}

static bool add_program(listing_t *listing) {
    file_reader_t *reader = listing->reader;
    buffer_t program = {0};
    buffer_t origins = {0};
    join_lines(listing, &program, &origins);
    bool fits = program.bytes.size <= MAX_PROGRAM_SIZE ||
                REFUSE(reader, 0, "the program takes %zu bytes, too many for the Nascom's memory",
                       program.bytes.size);
    if (fits) {
        nascom_image_put_program(reader->image, program.bytes.data, program.bytes.size);
        reader->file->origins = nascom_keep(reader, origins.bytes.data, origins.bytes.size);
        reader->file->origin_count = origins.bytes.size / sizeof(line_origin_t);
        const nascom_bytes_t *commands = &listing->commands.bytes;
        reader->file->commands = nascom_keep(reader, commands->data, commands->size);
        reader->file->command_count = commands->size / sizeof(direct_command_t);
    }
    nascom_release(reader, &program);
    nascom_release(reader, &origins);
    return fits && nascom_add_image(reader, (nascom_item_t){.kind = NASCOM_ITEM_BASIC});
}

bool nascom_read_listing(file_reader_t *reader) {
    listing_t listing = {.reader = reader, .last_place = -1};
    bool done = read_lines(&listing) && !listing.entries.failed && !listing.tokens.failed &&
                (listing.entries.bytes.size > 0 ? add_program(&listing)
                                                : REFUSE(reader, 0, "no line has a line number"));
    nascom_release(reader, &listing.entries);
    nascom_release(reader, &listing.tokens);
    nascom_release(reader, &listing.commands);
    return done;
}
