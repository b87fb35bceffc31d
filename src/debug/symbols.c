/* symbols.c: a program's own names. */
#include "debug/symbols.h"

#include "debug/symbol_files.h"
#include "formats/text/text.h"

#include <stdlib.h>
#include <string.h>

struct nascom_symbols {
    symbol_t *by_name; /* in order, without regard to case */
    size_t count;
    const nascom_part_t *monitor; /* NULL for the usual one */
    uint32_t by_address[0x10000]; /* 1 + an index in by_name, or 0 */
};

nascom_symbols_t *nascom_create_symbols(void) {
    return calloc(1, sizeof(nascom_symbols_t));
}

void nascom_destroy_symbols(nascom_symbols_t *symbols) {
    if (symbols != NULL) {
        free(symbols->by_name);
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

bool nascom_symbol_address(const nascom_symbols_t *symbols, const char *name, uint16_t *address) {
    return nascom_own_address(symbols, name, address) ||
           nascom_firmware_address(monitor_of(symbols), name, address);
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

bool nascom_read_symbols(nascom_symbols_t *symbols, const char *file_name, const uint8_t *data,
                         size_t size, nascom_error_t *error) {
    buffer_t list = {0};
    for (size_t i = 0; i < symbols->count; i++) {
        nascom_append(&list, &symbols->by_name[i], sizeof(symbol_t));
    }
    bool was_read = nascom_read_symbol_file(file_name, data, size, &list, error);
    symbol_t *all = (symbol_t *)list.bytes.data;
    size_t count = was_read ? sort_symbols(all, list.bytes.size / sizeof *all) : 0;
    if (!was_read || count > NASCOM_MOST_SYMBOLS) {
        free(all);
        return was_read && nascom_fail(error, file_name, 0, "too many symbols: the limit is 65536");
    }
    free(symbols->by_name);
    symbols->by_name = all;
    symbols->count = count;
    memset(symbols->by_address, 0, sizeof symbols->by_address);
    for (size_t i = count; i > 0; i--) {
        symbols->by_address[all[i - 1].address] = (uint32_t)i;
    }
    return true;
}
