/* dump.c: memory as the monitor's T command prints it, the usual content of a .nas file:
       1000 3E 2A F7 DF 5B 00 00 00 A9
   The ninth byte, if there is one, is the sum of the address's bytes and the other eight. */
#include "formats/dumps/tool_dump.h"

enum {
    USUAL_WIDTH = 8,
    MAX_WIDTH = 64,
    BACKSPACE = 0x08,
    NASBUG_BACKSPACE = 0x1D,
};

typedef struct {
    unsigned address;
    uint8_t bytes[MAX_WIDTH + 1];
    size_t count;
    bool is_last; /* a full stop follows the bytes */
} dump_line_t;

static uint8_t checksum_of(unsigned address, const uint8_t *bytes, size_t count) {
    return (uint8_t)(address + (address >> 8) + sum_of(bytes, count));
}

/* The monitor rubs the checksum out again, so that it goes to the tape but not to the screen. */
static void skip_rubbing_out(text_t *line) {
    nascom_skip_blanks(line);
    while (peek_character(*line) == BACKSPACE || peek_character(*line) == NASBUG_BACKSPACE) {
        nascom_take_character(line);
        nascom_skip_blanks(line);
    }
}

static bool starts_with_two_bytes(text_t text) {
    unsigned byte;
    return nascom_take_hex(&text, 2, &byte) && nascom_skip_blanks(&text) > 0 &&
           nascom_take_hex(&text, 2, &byte) && nascom_skip_blanks(&text) > 0;
}

/* NAS-SYS 3 shows the bytes again as characters, which may look like more bytes. All that marks
   them is a wider gap. After a full line, each may have been caught as several characters. */
static bool is_text_column(text_t rest, size_t count) {
    if (nascom_skip_blanks(&rest) < 2) {
        return false;
    }
    if (count % USUAL_WIDTH == 0 && !starts_with_two_bytes(rest)) {
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        nascom_take_character(&rest);
    }
    return is_blank_to_end(rest);
}

static bool is_comment(text_t rest) {
    return peek_character(rest) == ';' || peek_character(rest) == '#';
}

static bool take_address(text_t *line, unsigned *address) {
    if (!nascom_take_hex(line, 4, address)) {
        return false;
    }
    nascom_take_word(line, ":");
    return nascom_skip_blanks(line) > 0;
}

static bool parse_line(text_t line, dump_line_t *parsed) {
    *parsed = (dump_line_t){0};
    if (!take_address(&line, &parsed->address)) {
        return false;
    }
    text_t ahead = line;
    for (unsigned byte; parsed->count <= MAX_WIDTH && nascom_take_hex(&ahead, 2, &byte);) {
        parsed->bytes[parsed->count++] = (uint8_t)byte;
        line = ahead;
        if (is_text_column(line, parsed->count)) {
            return true;
        }
        if (nascom_skip_blanks(&ahead) == 0) {
            break;
        }
    }
    skip_rubbing_out(&line);
    parsed->is_last = nascom_take_word(&line, ".");
    return parsed->count > 0 && (is_blank_to_end(line) || is_comment(line));
}

bool nascom_is_dump_line(text_t line) {
    dump_line_t parsed;
    return parse_line(line, &parsed) || nascom_is_tool_dump_line(line) ||
           (take_address(&line, &parsed.address) && starts_with_two_bytes(line));
}

typedef struct {
    file_reader_t *reader;
    size_t width; /* of the first line; 0 before it */
    bool has_checksums;
    bool sums_omit_address;
    unsigned short_line; /* the line before this one, if it was short */
    unsigned next_address;
} dump_reader_t;

static void check_sum(dump_reader_t *dump, const dump_line_t *parsed, unsigned line_number) {
    uint8_t given = parsed->bytes[parsed->count];
    uint8_t sum = checksum_of(parsed->address, parsed->bytes, parsed->count);
    dump->has_checksums = true;
    if (given == sum) {
        return;
    }
    if (given != checksum_of(0, parsed->bytes, parsed->count)) {
        nascom_reader_warn(dump->reader, line_number, "checksum is %02X but the line sums to %02X",
                           given, sum);
    } else if (!dump->sums_omit_address) {
        dump->sums_omit_address = true;
        nascom_reader_warn(dump->reader, line_number,
                           "checksum is %02X but the line sums to %02X: the address was left out "
                           "of the sum, and other such lines are not reported",
                           given, sum);
    }
}

static bool store_line(dump_reader_t *dump, dump_line_t *parsed, text_t line) {
    file_reader_t *reader = dump->reader;
    bool has_checksum = parsed->count > USUAL_WIDTH && parsed->count % USUAL_WIDTH == 1 &&
                        parsed->count > dump->width;
    if (has_checksum) {
        parsed->count--;
        check_sum(dump, parsed, line.line_number);
    } else if (dump->has_checksums && !line.ends_line && !parsed->is_last) {
        return REFUSE(reader, line.line_number, "the file is cut short in the middle of this line");
    }
    if (parsed->address + parsed->count > IMAGE_SIZE) {
        return REFUSE(reader, line.line_number, "the bytes run past FFFF");
    }
    if (dump->short_line != 0 && parsed->address > dump->next_address) {
        nascom_reader_warn(reader, dump->short_line, "the line is short: nothing is given for %04X",
                           dump->next_address);
    }
    dump->width = dump->width != 0 ? dump->width : parsed->count;
    dump->short_line = parsed->count < dump->width ? line.line_number : 0;
    dump->next_address = parsed->address + (unsigned)parsed->count;
    nascom_image_put(reader->image, parsed->address, parsed->bytes, parsed->count);
    return true;
}

/* The monitor's command, as in "T1000 3200", is often caught with its output. */
static bool is_command(text_t line) {
    unsigned digit;
    nascom_take_word(&line, ">");
    if (!nascom_take_word(&line, "T")) {
        return false;
    }
    while (nascom_skip_blanks(&line) > 0 || nascom_take_hex(&line, 1, &digit)) {
    }
    return is_blank_to_end(line);
}

/* The first line that holds bytes decides. */
static bool is_from_tool(text_t text) {
    for (text_t line; nascom_take_line(&text, &line);) {
        if (nascom_is_dump_line(line)) {
            return nascom_is_tool_dump_line(line);
        }
    }
    return false;
}

bool nascom_read_dump(file_reader_t *reader) {
    dump_reader_t dump = {.reader = reader};
    bool among_data = false; /* files are often joined, so more may follow a full stop */
    text_t text = nascom_open_text(reader->data, reader->size);
    if (is_from_tool(text)) {
        return nascom_read_tool_dump(reader);
    }
    for (text_t line; nascom_take_line(&text, &line) && peek_character(line) != CONTROL_Z;) {
        dump_line_t parsed;
        if (parse_line(line, &parsed)) {
            if (!store_line(&dump, &parsed, line)) {
                return false;
            }
            among_data = !parsed.is_last;
        } else if (peek_character(line) == '.') {
            among_data = false;
        } else if (is_command(line) || is_comment(line)) {
            continue;
        } else if (among_data && !line.ends_line) {
            return REFUSE(reader, line.line_number,
                          "the file is cut short in the middle of this line");
        } else if (among_data || parsed.count > 0) {
            return REFUSE(reader, line.line_number,
                          "expected an address and then bytes, as in \"1000 3E 2A F7\"");
        } else {
            nascom_reader_warn(reader, line.line_number, "skipped a line that is not in the dump");
        }
    }
    if (dump.width == 0) {
        return REFUSE(reader, 0, "the dump holds no bytes");
    }
    return nascom_add_image(reader, (nascom_item_t){0});
}

void nascom_write_dump(const image_t *image, buffer_t *out) {
    for (nascom_range_t range = {0}; nascom_next_range(image, &range);) {
        for (size_t done = 0; done < range.size; done += USUAL_WIDTH) {
            unsigned address = range.address + (unsigned)done;
            size_t count = smaller(USUAL_WIDTH, range.size - done);
            nascom_append_format(out, "%04X", address);
            for (size_t i = 0; i < count; i++) {
                nascom_append_format(out, " %02X", range.bytes[done + i]);
            }
            /* On a short line, a checksum would be taken for one more byte. */
            if (count == USUAL_WIDTH) {
                nascom_append_format(out, " %02X\b\b",
                                     checksum_of(address, range.bytes + done, count));
            }
            nascom_append_format(out, "\r\n");
        }
    }
    nascom_append_format(out, ".\r\n");
}
