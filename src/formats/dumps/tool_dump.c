#include "formats/dumps/tool_dump.h"

enum {
    MAX_WIDTH = 256, /* xxd's own limit */
    COLUMNS_PER_BYTE = 3,
};

typedef struct {
    unsigned address;
    int address_digits;
    bool has_colon;
    size_t group_size; /* bytes between blanks, at most */
    size_t count;
    uint8_t bytes[MAX_WIDTH];
    bool is_given[MAX_WIDTH];
} row_t;

static bool take_address(text_t *line, row_t *row) {
    for (unsigned digit; row->address_digits <= 8 && nascom_take_hex(line, 1, &digit);) {
        row->address = row->address << 4 | digit;
        row->address_digits++;
    }
    row->has_colon = nascom_take_word(line, ":");
    return row->address_digits >= 6 && row->address_digits <= 8;
}

static bool ends_word(text_t line) {
    return is_blank_to_end(line) || nascom_skip_blanks(&line) > 0;
}

/* Takes one or more bytes that are written with no blank between them, or else nothing. */
static bool take_group(text_t *line, size_t first, row_t *row) {
    text_t ahead = *line;
    size_t end = first;
    for (unsigned byte; end < MAX_WIDTH && nascom_take_hex(&ahead, 2, &byte);) {
        row->bytes[end++] = (uint8_t)byte;
    }
    if (end == first || !ends_word(ahead)) {
        return false;
    }
    for (size_t i = first; i < end; i++) {
        row->is_given[i] = true;
    }
    row->group_size = end - first > row->group_size ? end - first : row->group_size;
    row->count = end;
    *line = ahead;
    return true;
}

/* After a colon, the width of a gap says what follows. xxd's column of characters, which may look
   like bytes, is set off by a gap that no number of missing bytes would leave. */
static bool parse_row(text_t line, row_t *row) {
    *row = (row_t){0};
    if (!take_address(&line, row)) {
        return false;
    }
    for (size_t gap; (gap = nascom_skip_blanks(&line)) > 0;) {
        size_t missing = row->has_colon ? gap / COLUMNS_PER_BYTE : 0;
        bool ends_bytes = row->has_colon && row->count > 0 && gap > 1 &&
                          (gap % COLUMNS_PER_BYTE != 1 || row->group_size > 1);
        if (ends_bytes) {
            return true;
        }
        if (!take_group(&line, row->count + missing, row)) {
            break;
        }
    }
    uint32_t next = peek_character(line);
    return next == END_OF_TEXT || (row->count > 0 && (next == '|' || next == '>' || next == '#'));
}

bool nascom_is_tool_dump_line(text_t line) {
    row_t row;
    parse_row(line, &row);
    return row.count > 0;
}

/* Other forms show 16-bit or 32-bit words, whose bytes may be in either order, or octal. */
static bool is_unambiguous(const row_t *row) {
    return row->has_colon ? row->group_size <= 2 : row->group_size <= 1 && row->address_digits != 7;
}

static void store_row(image_t *image, const row_t *row, unsigned address) {
    for (size_t i = 0; i < row->count; i++) {
        if (row->is_given[i] && address + i < IMAGE_SIZE) {
            nascom_image_put(image, address + i, &row->bytes[i], 1);
        }
    }
}

/* A line of just `*` stands for copies of the row above, up to the next address. hexdump and od end
   with an address alone. */
bool nascom_read_tool_dump(file_reader_t *reader) {
    row_t above = {0};
    bool repeats = false;
    text_t text = nascom_open_text(reader->data, reader->size);
    for (text_t line; nascom_take_line(&text, &line);) {
        row_t row;
        if (peek_character(line) == '*' && above.count > 0) {
            repeats = true;
            continue;
        }
        if (!parse_row(line, &row)) {
            if (row.count > 0 || (above.count > 0 && peek_character(line) != '#')) {
                return REFUSE(reader, line.line_number,
                              "expected an address and then bytes, as in \"00001000: 3e 2a f7\"");
            }
            nascom_reader_warn(reader, line.line_number, "skipped a line that is not in the dump");
            continue;
        }
        if (!is_unambiguous(&row)) {
            return REFUSE(reader, line.line_number,
                          "the dump shows whole words or octal, which can be read in two ways: "
                          "make it with `xxd` or `hexdump -C`");
        }
        if (row.address > IMAGE_SIZE - row.count) {
            return REFUSE(reader, line.line_number, "the bytes run past FFFF");
        }
        for (size_t at = above.address + above.count; repeats && at < row.address;
             at += above.count) {
            store_row(reader->image, &above, (unsigned)at);
        }
        store_row(reader->image, &row, row.address);
        above = row;
        repeats = false;
    }
    if (repeats) {
        return REFUSE(reader, text.line_number, "the file is cut short: no address follows the *");
    }
    return nascom_add_image(reader, (nascom_item_t){0});
}
