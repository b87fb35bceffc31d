/* symbols.c: a program's own names, and the lines of its source. */
#include "debug/symbols.h"

#include "debug/symbol_files.h"
#include "formats/text/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct nascom_symbols {
    symbol_t *by_name; /* in order, without regard to case */
    size_t count;
    symbol_t *lines; /* in order of address, then of line */
    size_t line_count;
    const nascom_part_t *monitor; /* NULL for the usual one */
    uint32_t by_address[0x10000]; /* 1 + an index in by_name, or 0 */
};

nascom_symbols_t *nascom_create_symbols(void) {
    return calloc(1, sizeof(nascom_symbols_t));
}

void nascom_destroy_symbols(nascom_symbols_t *symbols) {
    if (symbols != NULL) {
        free(symbols->by_name);
        free(symbols->lines);
        free(symbols);
    }
}

void nascom_use_monitor_names(nascom_symbols_t *symbols, const nascom_t *machine) {
    symbols->monitor = nascom_fitted_monitor(machine);
}

/* ---- Looking up ---- */

static const nascom_part_t *monitor_of(const nascom_symbols_t *symbols) {
    return symbols != NULL && symbols->monitor != NULL ? symbols->monitor : nascom_usual_monitor();
}

static int compare_names(const char *name, const char *other) {
    while (*name != '\0' && upper_case(*name) == upper_case(*other)) {
        name++;
        other++;
    }
    return (int)upper_case((uint8_t)*name) - (int)upper_case((uint8_t)*other);
}

bool nascom_names_match(const char *name, const char *other) {
    return compare_names(name, other) == 0;
}

static size_t count_of(const nascom_symbols_t *symbols) {
    return symbols != NULL ? symbols->count : 0;
}

const char *nascom_own_name(const nascom_symbols_t *symbols, uint16_t address) {
    uint32_t place = symbols != NULL ? symbols->by_address[address] : 0;
    return place != 0 ? symbols->by_name[place - 1].name : NULL;
}

bool nascom_own_address(const nascom_symbols_t *symbols, const char *name, uint16_t *address) {
    size_t first = 0;
    for (size_t end = count_of(symbols); first < end;) {
        size_t middle = (first + end) / 2;
        if (compare_names(symbols->by_name[middle].name, name) < 0) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    size_t i = first;
    for (; i < count_of(symbols) && nascom_names_match(symbols->by_name[i].name, name); i++) {
        if (i == first || strcmp(symbols->by_name[i].name, name) == 0) {
            *address = symbols->by_name[i].address;
        }
    }
    return i > first;
}

const char *nascom_symbol_name(const nascom_symbols_t *symbols, uint16_t address) {
    const char *own = nascom_own_name(symbols, address);
    if (own != NULL) {
        return own;
    }
    nascom_name_t firmware = nascom_firmware_name(monitor_of(symbols), address, false);
    return firmware.address == address ? firmware.name : NULL;
}

static bool find_c_name(const nascom_symbols_t *symbols, const char *name, uint16_t *address) {
    char linked[NASCOM_LONGEST_SYMBOL + 2];
    snprintf(linked, sizeof linked, "_%s", name);
    return nascom_own_address(symbols, linked, address);
}

/* `place` is like "game.c:12". */
static bool find_line(const nascom_symbols_t *symbols, const char *place, uint16_t *address) {
    const char *colon = strrchr(place, ':');
    if (symbols == NULL || colon == NULL || !is_decimal((uint8_t)colon[1])) {
        return false;
    }
    char file[NASCOM_LONGEST_SYMBOL + 2];
    snprintf(file, sizeof file, "%.*s", (int)(colon - place), place);
    char *end;
    unsigned long wanted = strtoul(colon + 1, &end, 10);
    const symbol_t *best = NULL;
    for (size_t i = 0; i < symbols->line_count && *end == '\0'; i++) {
        const symbol_t *line = &symbols->lines[i];
        if (line->line >= wanted && (best == NULL || line->line < best->line) &&
            nascom_names_match(line->name, file)) {
            best = line;
            *address = line->address;
        }
    }
    return best != NULL;
}

bool nascom_symbol_address(const nascom_symbols_t *symbols, const char *name, uint16_t *address) {
    return nascom_own_address(symbols, name, address) ||
           (count_of(symbols) > 0 && find_c_name(symbols, name, address)) ||
           find_line(symbols, name, address) ||
           nascom_firmware_address(monitor_of(symbols), name, address);
}

/* The last line that starts at or below `address`, or NULL. Of several at one address, all but the
   last have no code. */
static const symbol_t *line_before(const nascom_symbols_t *symbols, uint16_t address) {
    size_t first = 0;
    for (size_t end = symbols != NULL ? symbols->line_count : 0; first < end;) {
        size_t middle = (first + end) / 2;
        if (symbols->lines[middle].address <= address) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return first > 0 ? &symbols->lines[first - 1] : NULL;
}

nascom_location_t nascom_locate(const nascom_symbols_t *symbols, uint16_t address) {
    enum {
        LONGEST_ROUTINE = 0x1000 /* so that a program's last name does not cover all above it */
    };
    nascom_location_t location = {0};
    unsigned offset = 0;
    for (; count_of(symbols) > 0 && offset <= address && offset < LONGEST_ROUTINE; offset++) {
        location.name = nascom_own_name(symbols, (uint16_t)(address - offset));
        if (location.name != NULL) {
            location.offset = (uint16_t)offset;
            break;
        }
    }
    const symbol_t *line = line_before(symbols, address);
    if (line != NULL && (unsigned)(address - line->address) <= offset) {
        location.file = line->name;
        location.line = line->line;
        location.starts_line = line->address == address;
    }
    return location;
}

const char *nascom_symbol_at(const nascom_symbols_t *symbols, size_t index) {
    return index < count_of(symbols)
               ? symbols->by_name[index].name
               : nascom_firmware_name_at(monitor_of(symbols), index - count_of(symbols)).name;
}

/* ---- Reading ---- */

static int compare_symbols(const void *left, const void *right) {
    const symbol_t *one = left, *other = right;
    int order = compare_names(one->name, other->name);
    order = order != 0 ? order : strcmp(one->name, other->name);
    return order != 0 ? order : (one->age > other->age) - (one->age < other->age);
}

/* Sorts symbols, and keeps the last that was read of each name. Returns how many that is. */
static size_t sort_symbols(symbol_t *list, size_t count) {
    size_t kept = 0;
    if (count > 0) {
        qsort(list, count, sizeof *list, compare_symbols);
    }
    for (size_t i = 0; i < count; i++) {
        if (i + 1 == count || strcmp(list[i].name, list[i + 1].name) != 0) {
            list[kept] = list[i];
            list[kept++].age = 0;
        }
    }
    return kept;
}

static int compare_lines(const void *left, const void *right) {
    const symbol_t *one = left, *other = right;
    return one->address != other->address ? one->address - other->address
                                          : (one->line > other->line) - (one->line < other->line);
}

/* Moves the lines of source out of a list that has just been read. */
static void separate_lines(buffer_t *list, buffer_t *lines) {
    symbol_t *all = (symbol_t *)list->bytes.data;
    size_t kept = 0;
    for (size_t i = 0; i < list->bytes.size / sizeof *all; i++) {
        if (all[i].line != 0) {
            nascom_append(lines, &all[i], sizeof *all);
        } else {
            all[kept++] = all[i];
        }
    }
    list->bytes.size = kept * sizeof *all;
}

/* A file that has any lines replaces those of the file before it. */
static void keep_lines(nascom_symbols_t *symbols, const buffer_t *lines) {
    if (lines->bytes.size > 0) {
        free(symbols->lines);
        symbols->lines = (symbol_t *)lines->bytes.data;
        symbols->line_count = lines->bytes.size / sizeof(symbol_t);
        qsort(symbols->lines, symbols->line_count, sizeof(symbol_t), compare_lines);
    }
}

bool nascom_read_symbols(nascom_symbols_t *symbols, const char *file_name, const uint8_t *data,
                         size_t size, nascom_error_t *error) {
    buffer_t list = {0};
    for (size_t i = 0; i < symbols->count; i++) {
        nascom_append(&list, &symbols->by_name[i], sizeof(symbol_t));
    }
    bool was_read = nascom_read_symbol_file(file_name, data, size, &list, error);
    buffer_t lines = {0};
    separate_lines(&list, &lines);
    was_read = was_read && (!lines.failed || nascom_fail(error, file_name, 0, "out of memory"));
    symbol_t *all = (symbol_t *)list.bytes.data;
    size_t count = was_read ? sort_symbols(all, list.bytes.size / sizeof *all) : 0;
    if (!was_read || count > NASCOM_MOST_SYMBOLS) {
        free(all);
        nascom_free_bytes(&lines.bytes);
        return was_read && nascom_fail(error, file_name, 0, "too many symbols: the limit is 65536");
    }
    keep_lines(symbols, &lines);
    free(symbols->by_name);
    symbols->by_name = all;
    symbols->count = count;
    memset(symbols->by_address, 0, sizeof symbols->by_address);
    for (size_t i = count; i > 0; i--) {
        symbols->by_address[all[i - 1].address] = (uint32_t)i;
    }
    return true;
}
