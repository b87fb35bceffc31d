/* reader.c: the one way in: it tells a file's format, and hands it to that format's reader. */
#include "formats/file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Telling the format ---- */

static bool is_wav(const uint8_t *data, size_t size) {
    return size >= 4 && memcmp(data, "RIFF", 4) == 0;
}

/* What to say of a file that people may take for one of ours; NULL for any other. */
static const char *advice_on_foreign(const uint8_t *data, size_t size) {
    static const struct {
        const char *mark, *advice;
    } others[] = {
        {"PK\3\4", "this is a ZIP archive or an office document: unpack it, or save it as text"},
        {"\x1F\x8B", "this is compressed with gzip: unpack it first"},
        {"%PDF", "this is a PDF document: save the listing as plain text"},
        {"{\\rtf", "this is rich text: save the listing as plain text"},
    };
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        size_t length = strlen(others[i].mark);
        if (size >= length && memcmp(data, others[i].mark, length) == 0) {
            return others[i].advice;
        }
    }
    return NULL;
}

typedef struct {
    size_t dump, hex, numbered, statements, others; /* lines */
    size_t characters, controls;
} census_t;

static census_t take_census(const uint8_t *data, size_t size) {
    enum {
        ENOUGH_BYTES = 1 << 16,
        ENOUGH_LINES = 50
    };
    census_t census = {0};
    text_t text = nascom_open_text(data, smaller(size, ENOUGH_BYTES));
    text_t line;
    while (census.dump + census.hex + census.numbered < ENOUGH_LINES &&
           nascom_take_line(&text, &line) && peek_character(line) != CONTROL_Z) {
        if (nascom_is_dump_line(line)) {
            census.dump++;
        } else if (nascom_is_hex_line(line)) {
            census.hex++;
        } else if (nascom_is_numbered_line(line)) {
            census.numbered++;
            census.statements += nascom_is_statement_line(line);
        } else {
            census.others += peek_character(line) != '#';
        }
        for (uint32_t next; (next = nascom_take_character(&line)) != END_OF_TEXT;) {
            census.characters++;
            census.controls += next < '\t' || (next > '\r' && next < ' ');
        }
    }
    return census;
}

static bool is_text(const census_t *census) {
    return census->controls <= 1 + census->characters / 32;
}

/* The lines vote, because any of these files may have a title, and a bad line must not hide what
   the file is. */
static nascom_format_t detect_text_format(const uint8_t *data, size_t size) {
    const census_t lines = take_census(data, size);
    if (lines.dump > 0 && lines.dump >= lines.hex && lines.dump >= lines.numbered) {
        return NASCOM_FORMAT_DUMP;
    }
    if (lines.hex > 0 && lines.hex >= lines.numbered) {
        return NASCOM_FORMAT_HEX;
    }
    bool looks_like_basic = lines.others == 0 || 3 * lines.statements >= lines.numbered;
    return lines.numbered > 0 && looks_like_basic && is_text(&lines) ? NASCOM_FORMAT_LISTING
                                                                     : NASCOM_FORMAT_UNKNOWN;
}

nascom_format_t nascom_detect_format(const uint8_t *data, size_t size) {
    /* A tape comes last, because any of the others might hold one. */
    static const struct {
        bool (*is_one)(const uint8_t *data, size_t size);
        nascom_format_t format;
    } binary_formats[] = {
        {nascom_is_snapshot, NASCOM_FORMAT_SNAPSHOT}, {is_wav, NASCOM_FORMAT_RECORDING},
        {nascom_is_polydos, NASCOM_FORMAT_POLYDOS},   {nascom_is_nasdos, NASCOM_FORMAT_NASDOS},
        {nascom_is_tape, NASCOM_FORMAT_TAPE},
    };
    if (size == 0 || advice_on_foreign(data, size) != NULL) {
        return NASCOM_FORMAT_UNKNOWN;
    }
    for (size_t i = 0; i < COUNT_OF(binary_formats); i++) {
        if (binary_formats[i].is_one(data, size)) {
            return binary_formats[i].format;
        }
    }
    return detect_text_format(data, size);
}

/* ---- The formats that need no parsing ---- */

static bool refuse_unknown(file_reader_t *reader) {
    const char *advice = advice_on_foreign(reader->data, reader->size);
    if (advice != NULL) {
        return REFUSE(reader, 0, "%s", advice);
    }
    const census_t census = take_census(reader->data, reader->size);
    if (is_text(&census) && census.characters > 0) {
        return REFUSE(reader, 0,
                      "not a Nascom file: the text is neither numbered lines of BASIC nor a dump "
                      "(for raw bytes, give --address)");
    }
    if (reader->size > IMAGE_SIZE) {
        return REFUSE(reader, 0,
                      "not a Nascom file: it has no tape blocks, and no PolyDos or NAS-DOS "
                      "directory (CP/M disks are not read)");
    }
    return REFUSE(reader, 0,
                  "not a dump, tape, listing, recording or disk image: if it is raw bytes, say "
                  "where they belong with --address");
}

static bool read_raw(file_reader_t *reader) {
    uint16_t address = reader->options->address;
    if (reader->size > (size_t)IMAGE_SIZE - address) {
        return REFUSE(reader, 0, "%zu bytes from %04X would run past FFFF", reader->size, address);
    }
    nascom_format_t looks = nascom_detect_format(reader->data, reader->size);
    if (looks == NASCOM_FORMAT_DUMP || looks == NASCOM_FORMAT_HEX || looks == NASCOM_FORMAT_TAPE) {
        nascom_reader_warn(
            reader, 0,
            "it seems to give its own addresses, but --address has it taken as raw bytes");
    }
    nascom_image_put(reader->image, address, reader->data, reader->size);
    return nascom_add_image(reader, (nascom_item_t){0});
}

static bool keep_bytes(file_reader_t *reader) {
    reader->file->contents.bytes = nascom_keep(reader, reader->data, reader->size);
    reader->file->contents.size = reader->size;
    return true;
}

static bool keep_and_read_tape(file_reader_t *reader) {
    return keep_bytes(reader) && nascom_read_tape(reader);
}

/* ---- Picking one item ---- */

static bool is_same_name(const char *name, const char *wanted, bool whole) {
    for (; *wanted != '\0'; name++, wanted++) {
        if (upper_case((uint8_t)*name) != upper_case((uint8_t)*wanted)) {
            return false;
        }
    }
    return *name == '\0' || (!whole && *name == '.');
}

/* From the strictest reading of a name to the loosest: as it is, in any case, as a number, and
   without its extension. */
static bool matches(const nascom_item_t *item, size_t index, const char *wanted, int looseness) {
    char number[24];
    switch (looseness) {
    case 0:
        return strcmp(item->name, wanted) == 0;
    case 1:
        return is_same_name(item->name, wanted, true);
    case 2:
        snprintf(number, sizeof number, "%zu", index + 1);
        return strcmp(number, wanted) == 0;
    default:
        return is_same_name(item->name, wanted, false);
    }
}

static bool pick_item(file_reader_t *reader, const char *wanted) {
    nascom_file_t *file = &reader->file->contents;
    for (int looseness = 0; looseness <= 3; looseness++) {
        for (size_t i = 0; i < file->item_count; i++) {
            if (matches(file->items[i], i, wanted, looseness)) {
                file->items += i;
                file->item_count = 1;
                reader->file->is_as_read = false;
                return true;
            }
        }
    }
    return REFUSE(reader, 0, "it holds nothing called %.40s: `nascom info` lists what there is",
                  wanted);
}

/* ---- Reporting damage ---- */

/* Warns of the bad block, or the run of missing ones, that starts at `first`, and returns the index
   after it. */
static size_t warn_of_blocks(file_reader_t *reader, const char *prefix, const nascom_item_t *item,
                             size_t first) {
    const nascom_block_t *block = &item->blocks[first];
    size_t last = first;
    while (block->health == NASCOM_BLOCK_MISSING && last + 1 < item->block_count &&
           item->blocks[last + 1].health == NASCOM_BLOCK_MISSING) {
        last++;
    }
    char when[40] = "";
    if (block->seconds >= 0) {
        char time[TIME_TEXT_SIZE];
        snprintf(when, sizeof when, ", %s into the recording",
                 nascom_time_text(block->seconds, time));
    }
    if (last > first) {
        nascom_reader_warn(reader, 0, "%sblocks %02X to %02X, from %04X, are missing%s", prefix,
                           block->number, item->blocks[last].number, block->address, when);
    } else {
        nascom_reader_warn(reader, 0, "%sblock %02X at %04X is %s%s", prefix, block->number,
                           block->address, block->health == NASCOM_BLOCK_BAD ? "bad" : "missing",
                           when);
    }
    return last + 1;
}

static void report_damage(file_reader_t *reader) {
    nascom_file_t *file = &reader->file->contents;
    for (size_t i = 0; i < file->item_count; i++) {
        const nascom_item_t *item = file->items[i];
        char prefix[32] = "";
        if (file->item_count > 1) {
            snprintf(prefix, sizeof prefix, "file %zu: ", i + 1);
        }
        file->damaged |= item->damaged;
        if (item->damaged && item->block_count == 0) {
            nascom_reader_warn(reader, 0, "%s%s", prefix,
                               item->kind == NASCOM_ITEM_ARRAY ? "the array's sum is wrong"
                                                               : "it runs off the end of the disk");
        }
        for (size_t at = 0; at < item->block_count;) {
            bool is_lost = item->blocks[at].health >= NASCOM_BLOCK_BAD;
            at = is_lost ? warn_of_blocks(reader, prefix, item, at) : at + 1;
        }
    }
}

/* ---- Reading ---- */

static bool read_contents(file_reader_t *reader, nascom_format_t format) {
    static bool (*const readers[])(file_reader_t *) = {
        [NASCOM_FORMAT_UNKNOWN] = refuse_unknown,
        [NASCOM_FORMAT_DUMP] = nascom_read_dump,
        [NASCOM_FORMAT_TAPE] = keep_and_read_tape,
        [NASCOM_FORMAT_HEX] = nascom_read_hex,
        [NASCOM_FORMAT_RAW] = read_raw,
        [NASCOM_FORMAT_LISTING] = nascom_read_listing,
        [NASCOM_FORMAT_POLYDOS] = nascom_read_polydos,
        [NASCOM_FORMAT_NASDOS] = nascom_read_nasdos,
        [NASCOM_FORMAT_RECORDING] = keep_and_read_tape,
        [NASCOM_FORMAT_SNAPSHOT] = keep_bytes,
    };
    const char *wanted = reader->options->item_name;
    reader->file->contents.format = format;
    if (reader->size == 0) {
        return REFUSE(reader, 0, "the file is empty");
    }
    if (reader->size > NASCOM_MAX_FILE_SIZE) {
        return REFUSE(reader, 0, "it is over %d MiB, which is the limit",
                      NASCOM_MAX_FILE_SIZE >> 20);
    }
    if (!readers[(size_t)format < COUNT_OF(readers) ? format : NASCOM_FORMAT_UNKNOWN](reader) ||
        (wanted != NULL && !pick_item(reader, wanted))) {
        return false;
    }
    report_damage(reader);
    return true;
}

static nascom_file_t *make_file(const char *file_name, nascom_format_t format,
                                file_reader_t reader) {
    static const nascom_read_options_t defaults = {0};
    reader.options = reader.options != NULL ? reader.options : &defaults;
    reader.image = nascom_new_image();
    reader.file = malloc(sizeof *reader.file);
    reader.out_of_memory = reader.image == NULL || reader.file == NULL;
    if (reader.file != NULL) {
        *reader.file = (file_t){.name = file_name, .is_as_read = true};
    }
    bool done = !reader.out_of_memory && read_contents(&reader, format);
    free(reader.image);
    if (reader.out_of_memory) {
        done = nascom_fail(reader.error, file_name, 0, "out of memory");
    }
    if (!done) {
        nascom_free_file((nascom_file_t *)reader.file);
        return NULL;
    }
    return &reader.file->contents;
}

nascom_file_t *nascom_read_recording(const char *file_name, const nascom_recording_t *recording,
                                     const nascom_read_options_t *options, nascom_error_t *error) {
    return make_file(file_name, NASCOM_FORMAT_RECORDING,
                     (file_reader_t){.data = recording->bytes,
                                     .size = recording->size,
                                     .recording = recording,
                                     .options = options,
                                     .error = error});
}

static nascom_file_t *read_wav(const char *file_name, const uint8_t *data, size_t size,
                               const nascom_read_options_t *options, nascom_error_t *error) {
    nascom_recording_t recording;
    if (!nascom_decode_wav(data, size, &recording, error)) {
        if (error != NULL) {
            error->file_name = file_name;
        }
        return NULL;
    }
    nascom_file_t *file = nascom_read_recording(file_name, &recording, options, error);
    nascom_free_recording(&recording);
    return file;
}

nascom_file_t *nascom_read_file(const char *file_name, const uint8_t *data, size_t size,
                                const nascom_read_options_t *options, nascom_error_t *error) {
    nascom_format_t format = options != NULL ? options->format : NASCOM_FORMAT_UNKNOWN;
    if (format == NASCOM_FORMAT_UNKNOWN) {
        bool is_raw = options != NULL && options->has_address;
        format = is_raw ? NASCOM_FORMAT_RAW : nascom_detect_format(data, size);
    }
    if (format == NASCOM_FORMAT_RECORDING) {
        return read_wav(file_name, data, size, options, error);
    }
    return make_file(
        file_name, format,
        (file_reader_t){.data = data, .size = size, .options = options, .error = error});
}

void nascom_free_file(nascom_file_t *file) {
    file_t *whole = (file_t *)file;
    if (whole == NULL) {
        return;
    }
    void **allocations = (void *)whole->allocations.bytes.data;
    for (size_t i = 0; i < whole->allocations.bytes.size / sizeof *allocations; i++) {
        free(allocations[i]);
    }
    nascom_free_bytes(&whole->allocations.bytes);
    nascom_free_bytes(&whole->items.bytes);
    free(whole);
}

unsigned nascom_file_line(const nascom_file_t *file, uint16_t basic_line) {
    const file_t *whole = file_of(file);
    for (size_t i = 0; i < whole->origin_count; i++) {
        if (whole->origins[i].basic_line == basic_line) {
            return whole->origins[i].file_line;
        }
    }
    return 0;
}
