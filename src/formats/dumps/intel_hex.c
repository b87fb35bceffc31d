/* intel_hex.c: Intel HEX, as cross assemblers and compilers write it. A record is a colon and then,
   in hexadecimal: a length, an address, a type, the data, and a byte that makes the sum zero. */
#include "formats/file.h"

enum {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT,
    RECORD_SEGMENT_START,
    RECORD_UPPER_ADDRESS,
    RECORD_LINEAR_START,
};

enum {
    HEADER_SIZE = 4,
    WRITTEN_LENGTH = 16,
};

typedef struct {
    uint8_t bytes[HEADER_SIZE + 255 + 1];
    size_t size;
} record_t;

typedef struct {
    file_reader_t *reader;
    nascom_item_t item;
    uint64_t base;
    bool ended;
} hex_reader_t;

bool nascom_is_hex_line(text_t line) {
    unsigned header;
    return nascom_take_word(&line, ":") && nascom_take_hex(&line, 2 * HEADER_SIZE, &header);
}

static uint32_t big_word_at(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

static bool parse_record(file_reader_t *reader, text_t line, record_t *record) {
    *record = (record_t){0};
    nascom_take_word(&line, ":");
    for (unsigned byte; record->size < HEADER_SIZE + record->bytes[0] + 1U;) {
        if (!nascom_take_hex(&line, 2, &byte)) {
            return REFUSE(reader, line.line_number,
                          "the record is cut short, or is not all hexadecimal");
        }
        record->bytes[record->size++] = (uint8_t)byte;
    }
    unsigned digit;
    if (nascom_take_hex(&line, 1, &digit)) {
        return REFUSE(reader, line.line_number, "the record is longer than it says");
    }
    uint8_t given = record->bytes[record->size - 1];
    uint8_t right = (uint8_t)-sum_of(record->bytes, record->size - 1);
    return given == right ||
           REFUSE(reader, line.line_number, "checksum is %02X but should be %02X", given, right);
}

static void set_start(hex_reader_t *hex, uint32_t address) {
    if (address != 0 && address < IMAGE_SIZE) {
        hex->item.start = NASCOM_START_RECORDED;
        hex->item.start_address = (uint16_t)address;
    }
}

static bool obey_record(hex_reader_t *hex, const record_t *record, unsigned line_number) {
    size_t length = record->bytes[0];
    uint32_t address = big_word_at(record->bytes + 1);
    uint8_t type = record->bytes[3];
    const uint8_t *data = record->bytes + HEADER_SIZE;
    int shift = type == RECORD_SEGMENT || type == RECORD_SEGMENT_START ? 4 : 16;

    /* CP/M's assembler ends with an empty data record. */
    hex->ended = type == RECORD_END || (type == RECORD_DATA && length == 0);
    if (hex->ended) {
        set_start(hex, address);
    } else if (type == RECORD_DATA) {
        if (hex->base + address + length > IMAGE_SIZE) {
            return REFUSE(hex->reader, line_number, "the bytes lie past FFFF");
        }
        nascom_image_put(hex->reader->image, (uint32_t)hex->base + address, data, length);
    } else if ((type == RECORD_SEGMENT || type == RECORD_UPPER_ADDRESS) && length == 2) {
        hex->base = big_word_at(data) << shift;
    } else if ((type == RECORD_SEGMENT_START || type == RECORD_LINEAR_START) && length == 4) {
        set_start(hex, (big_word_at(data) << shift) + big_word_at(data + 2));
    } else {
        return REFUSE(hex->reader, line_number, "no record has type %02X and length %zu", type,
                      length);
    }
    return true;
}

bool nascom_read_hex(file_reader_t *reader) {
    hex_reader_t hex = {.reader = reader};
    bool begun = false;
    text_t text = nascom_open_text(reader->data, reader->size);
    for (text_t line; nascom_take_line(&text, &line) && peek_character(line) != CONTROL_Z;) {
        uint32_t first = peek_character(line);
        record_t record;
        if (first == ':') {
            begun = true;
            if (!parse_record(reader, line, &record) ||
                !obey_record(&hex, &record, line.line_number)) {
                return false;
            }
        } else if (first == ';' || first == '#' || hex.ended) {
            continue;
        } else if (begun) {
            return REFUSE(reader, line.line_number, "expected a record, which starts with a colon");
        } else {
            nascom_reader_warn(reader, line.line_number, "skipped a line that is no record");
        }
    }
    if (!hex.ended) {
        return REFUSE(reader, text.line_number, "the file is cut short: it has no end record");
    }
    if (reader->image->high == 0) {
        return REFUSE(reader, 0, "the records hold no bytes");
    }
    /* Some tools give the first address as the start, whatever is there. */
    const image_t *image = reader->image;
    if (hex.item.start_address == image->low &&
        nascom_is_saved_text(image->bytes + image->low, image->high - image->low)) {
        hex.item = (nascom_item_t){0};
    }
    return nascom_add_image(reader, hex.item);
}

static void write_record(buffer_t *out, uint8_t type, unsigned address, const uint8_t *data,
                         size_t length) {
    nascom_append_format(out, ":%02zX%04X%02X", length, address, type);
    for (size_t i = 0; i < length; i++) {
        nascom_append_format(out, "%02X", data[i]);
    }
    size_t sum = length + address + (address >> 8) + type + sum_of(data, length);
    nascom_append_format(out, "%02X\r\n", (uint8_t)-sum);
}

void nascom_write_hex(const image_t *image, uint16_t start_address, buffer_t *out) {
    for (nascom_range_t range = {0}; nascom_next_range(image, &range);) {
        for (size_t done = 0; done < range.size; done += WRITTEN_LENGTH) {
            write_record(out, RECORD_DATA, range.address + (unsigned)done, range.bytes + done,
                         smaller(WRITTEN_LENGTH, range.size - done));
        }
    }
    write_record(out, RECORD_END, start_address, NULL, 0);
}
