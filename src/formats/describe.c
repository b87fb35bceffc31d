/* describe.c: the report of what a file holds, for people and as JSON. */
#include "formats/file.h"
#include "formats/listings/program.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *key;   /* in JSON */
    const char *words; /* for people */
} name_t;

static const name_t formats[] = {
    [NASCOM_FORMAT_UNKNOWN] = {"unknown", "Unknown"},
    [NASCOM_FORMAT_DUMP] = {"dump", "Text dump"},
    [NASCOM_FORMAT_TAPE] = {"tape", "Tape"},
    [NASCOM_FORMAT_HEX] = {"hex", "Intel HEX"},
    [NASCOM_FORMAT_DATA] = {"data", "Text or data"},
    [NASCOM_FORMAT_RAW] = {"raw", "Raw bytes"},
    [NASCOM_FORMAT_LISTING] = {"listing", "BASIC listing"},
    [NASCOM_FORMAT_POLYDOS] = {"polydos", "PolyDos disk image"},
    [NASCOM_FORMAT_NASDOS] = {"nasdos", "NAS-DOS disk image"},
    [NASCOM_FORMAT_RECORDING] = {"recording", "Recording of a tape"},
    [NASCOM_FORMAT_SNAPSHOT] = {"snapshot", "Snapshot of a whole machine"},
    [NASCOM_FORMAT_CPM] = {"cpm", "CP/M disk image"},
};

static const name_t kinds[] = {
    [NASCOM_ITEM_MEMORY] = {"memory", "machine code or data"},
    [NASCOM_ITEM_BASIC] = {"basic", "BASIC program"},
    [NASCOM_ITEM_ARRAY] = {"array", "BASIC array"},
    [NASCOM_ITEM_PASCAL] = {"pascal", "Pascal source"},
    [NASCOM_ITEM_DATA] = {"data", "text or data"},
};

static const name_t roms[] = {
    [NASCOM_ROM_MONITOR] = {"monitor", "image of a monitor ROM"},
    [NASCOM_ROM_BASIC] = {"basic", "image of a BASIC ROM"},
    [NASCOM_ROM_FONT] = {"font", "image of a character ROM"},
};

static const char *const healths[] = {
    [NASCOM_BLOCK_GOOD] = "good",
    [NASCOM_BLOCK_REPAIRED] = "repaired",
    [NASCOM_BLOCK_BAD] = "bad",
    [NASCOM_BLOCK_MISSING] = "missing",
};

static size_t count_bytes(const nascom_item_t *item) {
    size_t count = 0;
    for (size_t i = 0; i < item->range_count; i++) {
        count += item->ranges[i].size;
    }
    return count;
}

static size_t count_lines(const nascom_item_t *item) {
    size_t count = 0;
    program_line_t line;
    for (size_t at = 0; nascom_next_program_line(item->program, item->program_size, &at, &line);) {
        count++;
    }
    return count;
}

static size_t count_addressed_ranges(const nascom_item_t *item) {
    return is_among(item, ADDRESSED_ITEMS) ? item->range_count : 0;
}

/* ---- For people ---- */

static void say_count(buffer_t *out, const char *before, size_t count, const char *noun) {
    nascom_append_format(out, "%s%zu %s%s", before, count, noun, count == 1 ? "" : "s");
}

static void say_blocks(buffer_t *out, const nascom_item_t *item) {
    size_t counts[COUNT_OF(healths)] = {0};
    for (size_t i = 0; i < item->block_count; i++) {
        counts[item->blocks[i].health]++;
    }
    say_count(out, "     ", item->block_count, "block");
    const char *separator = ":";
    for (size_t health = 0; health < COUNT_OF(healths); health++) {
        if (counts[health] > 0) {
            nascom_append_format(out, "%s %zu %s", separator, counts[health], healths[health]);
            separator = ",";
        }
    }
    append_byte(out, '\n');
    for (const nascom_block_t *block = item->blocks; block < item->blocks + item->block_count;
         block++) {
        nascom_append_format(out, "       %02X  %04X-", block->number, block->address);
        if (block->size > 0) {
            nascom_append_format(out, "%04X", (uint16_t)(block->address + block->size - 1));
        } else {
            nascom_append_format(out, "?   ");
        }
        if (block->seconds >= 0) {
            char time[TIME_TEXT_SIZE];
            nascom_append_format(out, "  %7s", nascom_time_text(block->seconds, time));
        }
        nascom_append_format(out, "  %s\n", healths[block->health]);
    }
}

static void say_item(buffer_t *out, const nascom_item_t *item, int name_width) {
    nascom_append_format(out, "%-*s%s", name_width, item->name,
                         item->is_rom              ? roms[item->rom].words
                         : is_text_in_memory(item) ? "text, such as an assembler's source"
                                                   : kinds[item->kind].words);
    if (item->kind == NASCOM_ITEM_BASIC) {
        say_count(out, ", ", count_lines(item), "line");
    }
    say_count(out, ", ", count_bytes(item), "byte");
    for (size_t i = 0; i < count_addressed_ranges(item); i++) {
        const nascom_range_t *range = &item->ranges[i];
        nascom_append_format(out, "%s %04X-%04zX", i == 0 ? " at" : "", range->address,
                             range->address + range->size - 1);
    }
    if (item->start != NASCOM_START_NONE && !item->is_rom) {
        nascom_append_format(out, ", %sstarts at %04X",
                             item->start == NASCOM_START_GUESSED ? "probably " : "",
                             item->start_address);
    }
    nascom_append_format(out, "%s\n", item->damaged ? ", damaged" : "");
    if (item->block_count > 0) {
        say_blocks(out, item);
    }
}

static void say_file(buffer_t *out, const nascom_file_t *file) {
    nascom_append_format(out, "%s", formats[file->format].words);
    if (file->title[0] != '\0') {
        nascom_append_format(out, " \"%s\"", file->title);
    }
    if (file->item_count != 1 && file->format != NASCOM_FORMAT_SNAPSHOT) {
        say_count(out, ", ", file->item_count, "file");
    }
    nascom_append_format(out, "%s\n", file->damaged ? ", damaged" : "");
    size_t longest = 0;
    for (size_t i = 0; i < file->item_count; i++) {
        size_t length = strlen(file->items[i]->name);
        longest = length > longest ? length : longest;
    }
    for (size_t i = 0; i < file->item_count; i++) {
        nascom_append_format(out, "%3zu  ", i + 1);
        say_item(out, file->items[i], longest > 0 ? (int)longest + 2 : 0);
    }
}

/* ---- As JSON ---- */

static const char *json_boolean(bool value) {
    return value ? "true" : "false";
}

/* Names are printable ASCII, so only two characters need care. An empty one is null. */
static void json_name(buffer_t *out, const char *name) {
    if (*name == '\0') {
        nascom_append_format(out, "null");
        return;
    }
    append_byte(out, '"');
    for (; *name != '\0'; name++) {
        nascom_append_format(out, "%s%c", *name == '"' || *name == '\\' ? "\\" : "", *name);
    }
    append_byte(out, '"');
}

static void json_number(buffer_t *out, const char *key, bool is_known, size_t value) {
    nascom_append_format(out, is_known ? ", \"%s\": %zu" : ", \"%s\": null", key, value);
}

static void json_block(buffer_t *out, const nascom_block_t *block) {
    nascom_append_format(out, "\n    {\"health\": \"%s\"", healths[block->health]);
    json_number(out, "number", true, block->number);
    json_number(out, "address", true, block->address);
    json_number(out, "size", block->size > 0, block->size);
    bool has_time = block->seconds >= 0;
    size_t hundredths = has_time ? (size_t)(block->seconds * 100) : 0;
    json_number(out, "seconds", has_time, hundredths / 100);
    if (has_time) { /* not with %f, whose point depends on the host's locale */
        nascom_append_format(out, ".%02zu", hundredths % 100);
    }
    append_byte(out, '}');
}

static void json_item(buffer_t *out, const nascom_item_t *item) {
    nascom_append_format(out, "\n  {\"kind\": \"%s\", \"name\": ", kinds[item->kind].key);
    json_name(out, item->name);
    nascom_append_format(out, ", \"rom\": ");
    json_name(out, item->is_rom ? roms[item->rom].key : "");
    json_number(out, "size", true, count_bytes(item));
    json_number(out, "lines", item->kind == NASCOM_ITEM_BASIC, count_lines(item));
    json_number(out, "start", item->start != NASCOM_START_NONE, item->start_address);
    nascom_append_format(out, ", \"start_is_guess\": %s, \"damaged\": %s,\n   \"ranges\": [",
                         json_boolean(item->start == NASCOM_START_GUESSED),
                         json_boolean(item->damaged));
    for (size_t i = 0; i < count_addressed_ranges(item); i++) {
        nascom_append_format(out, "%s{\"address\": %u, \"size\": %zu}", i > 0 ? ", " : "",
                             item->ranges[i].address, item->ranges[i].size);
    }
    nascom_append_format(out, "], \"blocks\": [");
    for (size_t i = 0; i < item->block_count; i++) {
        nascom_append(out, ",", i > 0);
        json_block(out, &item->blocks[i]);
    }
    nascom_append_format(out, "]}");
}

static void json_file(buffer_t *out, const nascom_file_t *file) {
    nascom_append_format(out, "{\"format\": \"%s\", \"title\": ", formats[file->format].key);
    json_name(out, file->title);
    nascom_append_format(out, ", \"damaged\": %s, \"files\": [", json_boolean(file->damaged));
    for (size_t i = 0; i < file->item_count; i++) {
        nascom_append(out, ",", i > 0);
        json_item(out, file->items[i]);
    }
    nascom_append_format(out, "]}\n");
}

bool nascom_describe_file(const nascom_file_t *file, bool as_json, nascom_bytes_t *out,
                          nascom_error_t *error) {
    buffer_t text = {*out, false};
    (as_json ? json_file : say_file)(&text, file);
    return nascom_hand_over(&text, true, out, error);
}

const char *nascom_time_text(double seconds, char text[TIME_TEXT_SIZE]) {
    unsigned tenths = (unsigned)(seconds * 10);
    snprintf(text, TIME_TEXT_SIZE, "%u:%02u.%u", tenths / 600, tenths / 10 % 60, tenths % 10);
    return text;
}
