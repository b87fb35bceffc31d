#include "formats/listings/listing_editor.h"

#include "formats/listings/listing_line.h"
#include "formats/listings/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A line of the program, before and after. */
typedef struct {
    unsigned file_line;
    program_line_t old, new;
} change_t;

/* The text is copied from start to end, with replacements on the way. */
typedef struct {
    text_t whole;
    const uint8_t *copied_to;
    size_t column; /* at which every line's number ends, if they are lined up so; otherwise 0 */
    buffer_t *out;
} editor_t;

/* Puts ASCII, in the text's encoding, in place of what lies from `start` to `end`. */
static void replace(editor_t *editor, const uint8_t *start, const uint8_t *end, const void *ascii,
                    size_t length) {
    size_t unit_size = editor->whole.unit_size;
    nascom_append(editor->out, editor->copied_to, (size_t)(start - editor->copied_to));
    for (size_t i = 0; i < length; i++) {
        uint8_t unit[4] = {0};
        unit[editor->whole.big_endian ? unit_size - 1 : 0] = ((const uint8_t *)ascii)[i];
        nascom_append(editor->out, unit, unit_size);
    }
    editor->copied_to = end;
}

/* ---- The number that starts a line ---- */

typedef struct {
    const uint8_t *indent; /* the spaces before it */
    const uint8_t *start, *end;
} number_t;

static bool is_space_before(const text_t *whole, const uint8_t *at) {
    if (at == whole->at) {
        return false;
    }
    const uint8_t *unit = at - whole->unit_size;
    return unit[whole->big_endian ? whole->unit_size - 1 : 0] == ' ' &&
           sum_of(unit, whole->unit_size) == ' ';
}

/* Takes the number, and any backslash that pins the line, from a line that has one. */
static number_t take_number(const text_t *whole, text_t *line) {
    /* A byte-order mark may come first, so the start is found from the end of a character. */
    nascom_take_character(line);
    number_t number = {.start = line->at - whole->unit_size};
    while (is_decimal(peek_character(*line))) {
        nascom_take_character(line);
    }
    number.end = line->at;
    for (number.indent = number.start; is_space_before(whole, number.indent);) {
        number.indent -= whole->unit_size;
    }
    return number;
}

/* Numbers are lined up at their right if they all end in one column but do not all start in one. */
static size_t find_column(const text_t *whole, const change_t *changes, size_t count) {
    size_t column = 0, last_size = 0;
    bool widths_differ = false;
    size_t next = 0;
    text_t rest = *whole;
    for (text_t line; next < count && nascom_take_line(&rest, &line);) {
        if (line.line_number == changes[next].file_line) {
            number_t number = take_number(whole, &line);
            size_t end = (size_t)(number.end - number.indent) / whole->unit_size;
            if (column != 0 && end != column) {
                return 0;
            }
            column = end;
            widths_differ |= last_size != 0 && (size_t)(number.end - number.start) != last_size;
            last_size = (size_t)(number.end - number.start);
            next++;
        }
    }
    for (size_t i = 0; i < count; i++) {
        size_t width = (size_t)snprintf(NULL, 0, "%u", changes[i].new.number);
        column = width > column ? width : column;
    }
    return widths_differ ? column : 0;
}

static void edit_number(editor_t *editor, number_t number, unsigned value) {
    char digits[8];
    size_t width = (size_t)snprintf(digits, sizeof digits, "%u", value);
    replace(editor, editor->column > 0 ? number.indent : number.start, number.end, "", 0);
    for (size_t column = width; column < editor->column; column++) {
        replace(editor, number.end, number.end, " ", 1);
    }
    replace(editor, number.end, number.end, digits, width);
}

/* ---- The numbers within a line ---- */

/* The end of the digits that start at `at`. BASIC allows spaces among them. */
static size_t end_of_digits(const program_line_t *line, size_t at) {
    size_t end = at;
    for (; at < line->length && (is_decimal(line->tokens[at]) || line->tokens[at] == ' '); at++) {
        end = line->tokens[at] != ' ' ? at + 1 : end;
    }
    return end;
}

/* The two lines have the same tokens but for some runs of digits, so they are walked together. */
static void edit_references(editor_t *editor, text_t text, const change_t *change) {
    const program_line_t *old = &change->old;
    const program_line_t *new = &change->new;
    buffer_t buffer = {0};
    nascom_locate_tokens(text, &buffer);
    editor->out->failed |= buffer.failed;
    const uint8_t *const *starts = (const void *)buffer.bytes.data;
    for (size_t from = 0, to = 0; !buffer.failed && from <= old->length && to < new->length;) {
        if (!is_decimal(new->tokens[to])) {
            from++;
            to++;
            continue;
        }
        size_t old_end = end_of_digits(old, from), new_end = end_of_digits(new, to);
        if (old_end - from != new_end - to ||
            memcmp(old->tokens + from, new->tokens + to, new_end - to) != 0) {
            replace(editor, starts[from], starts[old_end], new->tokens + to, new_end - to);
        }
        from = old_end;
        to = new_end;
    }
    nascom_free_bytes(&buffer.bytes);
}

/* ---- The lines ---- */

static int compare_changes(const void *left, const void *right) {
    unsigned a = ((const change_t *)left)->file_line;
    unsigned b = ((const change_t *)right)->file_line;
    return (a > b) - (a < b);
}

/* Appends a change_t for each line, in the order of the file. */
static void list_changes(const file_t *file, const nascom_range_t *program, buffer_t *changes) {
    const nascom_item_t *item = file->contents.items[0];
    size_t old_at = 0, new_at = 0;
    for (size_t i = 0; i < file->origin_count; i++) {
        change_t change = {.file_line = file->origins[i].file_line};
        if (nascom_next_program_line(item->program, item->program_size, &old_at, &change.old) &&
            nascom_next_program_line(program->bytes, program->size, &new_at, &change.new)) {
            nascom_append(changes, &change, sizeof change);
        }
    }
    if (changes->bytes.size > 0) {
        qsort(changes->bytes.data, changes->bytes.size / sizeof(change_t), sizeof(change_t),
              compare_changes);
    }
}

static void edit_lines(editor_t *editor, const change_t *changes, size_t count) {
    size_t next = 0;
    text_t rest = editor->whole;
    for (text_t line; nascom_take_line(&rest, &line) && peek_character(line) != CONTROL_Z;) {
        if (!nascom_is_numbered_line(line)) {
            continue;
        }
        number_t number = take_number(&editor->whole, &line);
        if (next < count && changes[next].file_line == line.line_number) {
            edit_number(editor, number, changes[next].new.number);
            nascom_skip_blanks(&line);
            edit_references(editor, line, &changes[next++]);
        } else { /* with its old number, it might now delete or replace some other line */
            replace(editor, number.start, number.start, "# ", 2);
        }
    }
}

void nascom_edit_listing(const nascom_file_t *file, const uint8_t *text, size_t size,
                         const nascom_range_t *program, buffer_t *out) {
    buffer_t buffer = {0};
    list_changes(file_of(file), program, &buffer);
    out->failed |= buffer.failed;
    const change_t *changes = (const void *)buffer.bytes.data;
    size_t count = buffer.bytes.size / sizeof *changes;
    editor_t editor = {.whole = nascom_open_text(text, size), .copied_to = text, .out = out};
    editor.column = find_column(&editor.whole, changes, count);
    edit_lines(&editor, changes, count);
    replace(&editor, text + size, text + size, "", 0);
    nascom_free_bytes(&buffer.bytes);
}
