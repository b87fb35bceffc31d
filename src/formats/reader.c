/* reader.c: the one way in: it tells a file's format, and hands it to that format's reader. */
#include "formats/disks/file_system.h"
#include "formats/rom_images.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef bool format_reader_t(file_reader_t *reader);

/* ---- Telling the format ---- */

/* A title may start with RIFF too, but no text has the zeros that a header has. */
static bool is_wav(const uint8_t *data, size_t size) {
    enum {
        HEADER_SIZE = 44
    };
    return size >= 12 && memcmp(data + 8, "WAVE", 4) == 0 &&
           (memcmp(data, "RIFF", 4) == 0 || memcmp(data, "RIFX", 4) == 0 ||
            memcmp(data, "RF64", 4) == 0) &&
           memchr(data, 0, smaller(size, HEADER_SIZE)) != NULL;
}

/* What to say of a file that people may take for one of ours; NULL for any other. */
static const char *advice_on_foreign(const uint8_t *data, size_t size) {
    static const struct {
        const char *mark, *advice;
    } others[] = {
        {"PK\3\4", "this is a ZIP archive or an office document: unpack it, or save it as text"},
        {"\x1F\x8B", "this is compressed with gzip: unpack it first"},
        {"7z\xBC\xAF", "this is a 7-Zip archive: unpack it first"},
        {"Rar!\x1A\x07", "this is a RAR archive: unpack it first"},
        {"\xFD"
         "7zXZ",
         "this is compressed with xz: unpack it first"},
        {"\x89PNG\r\n", "this is a picture: a listing must be text"},
        {"\xFF\xD8\xFF\xE0", "this is a picture: a listing must be text"},
        {"\xFF\xD8\xFF\xE1", "this is a picture: a listing must be text"},
        {"\x7F"
         "ELF",
         "this is an ELF file: `objcopy -O ihex` makes Intel HEX of it"},
        {"\xD0\xCF\x11\xE0", "this is an office document: save the listing as plain text"},
        {"<!DOCTYPE ", "this is a web page: download the file itself, or save it as plain text"},
        {"<!doctype ", "this is a web page: download the file itself, or save it as plain text"},
        {"%PDF-", "this is a PDF document: save the listing as plain text"},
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
    size_t dump, hex, numbered, statements, s_records, others; /* lines */
    size_t characters, controls;
} census_t;

static bool is_s_record(text_t line) {
    unsigned digits;
    return nascom_take_word(&line, "S") && nascom_take_hex(&line, 8, &digits);
}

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
            census.s_records += is_s_record(line);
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
    if (size == 0 || advice_on_foreign(data, size) != NULL) {
        return NASCOM_FORMAT_UNKNOWN;
    }
    if (nascom_is_snapshot(data, size)) {
        return NASCOM_FORMAT_SNAPSHOT;
    }
    if (is_wav(data, size)) {
        return NASCOM_FORMAT_RECORDING;
    }
    const file_system_t *file_system = nascom_detect_file_system(data, size);
    if (file_system != NULL) {
        return file_system->format;
    }
    uint16_t address;
    if (nascom_is_raw_rom(data, size, &address)) {
        return NASCOM_FORMAT_RAW;
    }
    /* A tape comes last of the binary formats, because any of the others might hold one. */
    return nascom_is_tape(data, size) ? NASCOM_FORMAT_TAPE : detect_text_format(data, size);
}

/* ---- The formats that need no parsing ---- */

static bool refuse_unknown(file_reader_t *reader) {
    const char *advice = advice_on_foreign(reader->data, reader->size);
    if (advice != NULL) {
        return REFUSE(reader, 0, "%s", advice);
    }
    const census_t census = take_census(reader->data, reader->size);
    if (2 * census.s_records > census.others) {
        return REFUSE(reader, 0,
                      "these are Motorola S-records: `srec_cat FILE -o NEW.hex -intel` makes Intel "
                      "HEX of them");
    }
    if (is_text(&census) && census.characters > 0) {
        return REFUSE(reader, 0,
                      "not a Nascom file: the text is neither numbered lines of BASIC nor a dump");
    }
    if (reader->size > IMAGE_SIZE) {
        return REFUSE(reader, 0,
                      "not a Nascom file: it has no tape blocks, and no PolyDos, NAS-DOS or "
                      "CP/M directory");
    }
    return REFUSE(reader, 0,
                  "not a dump, tape, listing, recording or disk image; raw bytes need an address");
}

static bool read_raw(file_reader_t *reader) {
    uint16_t address = reader->options->address;
    if (!reader->options->has_address && reader->options->format != NASCOM_FORMAT_RAW) {
        nascom_is_raw_rom(reader->data, reader->size, &address);
    }
    if (reader->size > (size_t)IMAGE_SIZE - address) {
        return REFUSE(reader, 0, "%zu bytes from %04X would run past FFFF", reader->size, address);
    }
    nascom_format_t looks = nascom_detect_format(reader->data, reader->size);
    if (looks == NASCOM_FORMAT_DUMP || looks == NASCOM_FORMAT_HEX || looks == NASCOM_FORMAT_TAPE) {
        nascom_reader_warn(reader, 0,
                           "it seems to give its own addresses, but is taken as raw bytes");
    }
    nascom_image_put(reader->image, address, reader->data, reader->size);
    return nascom_add_image(reader, (nascom_item_t){0});
}

static bool read_data(file_reader_t *reader) {
    return nascom_add_bytes(reader, (nascom_item_t){.kind = NASCOM_ITEM_DATA}, reader->data,
                            reader->size);
}

static bool keep_bytes(file_reader_t *reader) {
    reader->file->contents.bytes = nascom_keep(reader, reader->data, reader->size);
    reader->file->contents.size = reader->size;
    return true;
}

static bool keep_and_read_tape(file_reader_t *reader) {
    return keep_bytes(reader) && nascom_read_tape(reader);
}

/* Hosts call an item of a disk IMAGE:ITEM. */
static const char *keep_disk_name(file_reader_t *reader) {
    const char *name = reader->file->name != NULL ? reader->file->name : "disk";
    const char *item = reader->options->item_name;
    size_t length = strlen(name);
    char *kept = nascom_keep(reader, name, length + 1);
    if (kept != NULL && item != NULL && length > strlen(item)) {
        char *colon = kept + length - strlen(item) - 1;
        if (*colon == ':' && strcmp(colon + 1, item) == 0) {
            *colon = '\0';
        }
    }
    return kept;
}

static bool keep_and_read_disk(file_reader_t *reader) {
    reader->file->disk_name = keep_disk_name(reader);
    reader->file->disk_image = nascom_keep(reader, reader->data, reader->size);
    reader->file->disk_size = reader->size;
    reader->file->contents.is_whole_disk = reader->options->item_name == NULL;
    return reader->file->file_system->read(reader);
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
        return strcmp(number, wanted + strspn(wanted, "0")) == 0;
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
    return REFUSE(reader, 0, "it holds nothing called %.40s", wanted);
}

/* ---- Text on a disk ---- */

/* A file fills its last sector with a zero, and then whatever was in memory. */
static size_t measure_stored_text(const nascom_range_t *stored) {
    enum {
        SECTOR_SIZE = 256
    };
    size_t last_sector = stored->size - smaller(stored->size, SECTOR_SIZE);
    const uint8_t *zero = memchr(stored->bytes + last_sector, 0, stored->size - last_sector);
    return zero != NULL ? (size_t)(zero - stored->bytes) : stored->size;
}

/* If a disk's one file is the text of a listing or a dump, puts what that describes in its place.
   Text that will not read is no failure, since it can still be copied off the disk. */
static void read_stored_text(file_reader_t *reader, format_reader_t *const readers[]) {
    file_t *file = reader->file;
    const nascom_item_t *stored = file->contents.items[0];
    if (stored->range_count != 1 || stored->ranges[0].size == 0 || stored->damaged ||
        stored->kind == NASCOM_ITEM_BASIC) {
        return;
    }
    file_reader_t inner = *reader;
    inner.data = stored->ranges[0].bytes;
    inner.size = measure_stored_text(&stored->ranges[0]);
    inner.error = &file->stored_text_error;
    nascom_format_t format = detect_text_format(inner.data, inner.size);
    const census_t census = take_census(inner.data, inner.size);
    if (format == NASCOM_FORMAT_UNKNOWN || !is_text(&census)) {
        return;
    }
    file->items.bytes.size = file->contents.item_count = 0;
    if (readers[format](&inner)) {
        nascom_item_t named = *file->contents.items[0];
        memcpy(named.name, stored->name, sizeof named.name);
        file->stored_text = stored;
        stored = nascom_keep(reader, &named, sizeof named);
    }
    file->contents.items = nascom_keep(reader, &stored, sizeof(void *));
    reader->out_of_memory |= inner.out_of_memory;
    file->contents.item_count = reader->out_of_memory ? 0 : 1;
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
    static format_reader_t *const readers[] = {
        [NASCOM_FORMAT_DUMP] = nascom_read_dump,
        [NASCOM_FORMAT_TAPE] = keep_and_read_tape,
        [NASCOM_FORMAT_HEX] = nascom_read_hex,
        [NASCOM_FORMAT_RAW] = read_raw,
        [NASCOM_FORMAT_DATA] = read_data,
        [NASCOM_FORMAT_LISTING] = nascom_read_listing,
        [NASCOM_FORMAT_RECORDING] = keep_and_read_tape,
        [NASCOM_FORMAT_SNAPSHOT] = keep_bytes,
    };
    const char *wanted = reader->options->item_name;
    reader->file->contents.format = format;
    if (reader->size == 0) {
        return REFUSE(reader, 0, "the file is empty");
    }
    if (reader->size > NASCOM_MAX_FILE_SIZE && format != NASCOM_FORMAT_SNAPSHOT) {
        return REFUSE(reader, 0, "it is over %d MiB, which is the limit",
                      NASCOM_MAX_FILE_SIZE >> 20);
    }
    reader->file->file_system = nascom_file_system_of(format);
    bool is_disk = reader->file->file_system != NULL;
    bool is_known = (size_t)format < COUNT_OF(readers) && readers[format] != NULL;
    if (!(is_disk    ? keep_and_read_disk
          : is_known ? readers[format]
                     : refuse_unknown)(reader) ||
        (wanted != NULL && !pick_item(reader, wanted))) {
        return false;
    }
    if (is_disk && reader->file->contents.item_count == 1) {
        read_stored_text(reader, readers);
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
    for (size_t rom = 0; rom < COUNT_OF(whole->packed_roms); rom++) {
        nascom_free_bytes(&whole->packed_roms[rom].bytes);
    }
    nascom_free_bytes(&whole->notes.bytes);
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
