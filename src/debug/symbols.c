/* symbols.c: a program's own names, and the files that assemblers list them in. */
#include "debug/symbols.h"

#include "buffer.h"
#include "formats/text/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    char name[NASCOM_LONGEST_SYMBOL + 1];
    uint16_t address;
    uint32_t age; /* of two symbols with one name, the one with the higher age was read later */
} symbol_t;

struct nascom_symbols {
    symbol_t *by_name; /* in order, without regard to case */
    size_t count;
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

/* ---- Looking up ---- */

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
    nascom_name_t firmware = nascom_firmware_name(address, false);
    return firmware.address == address ? firmware.name : NULL;
}

bool nascom_symbol_address(const nascom_symbols_t *symbols, const char *name, uint16_t *address) {
    if (nascom_own_address(symbols, name, address)) {
        return true;
    }
    nascom_name_t firmware;
    for (size_t i = 0; (firmware = nascom_firmware_name_at(i)).name != NULL; i++) {
        if (nascom_names_match(firmware.name, name)) {
            *address = firmware.address;
            return true;
        }
    }
    return false;
}

const char *nascom_symbol_at(const nascom_symbols_t *symbols, size_t index) {
    return index < count_of(symbols) ? symbols->by_name[index].name
                                     : nascom_firmware_name_at(index - count_of(symbols)).name;
}

/* ---- Reading ---- */

static bool ends_word(uint32_t character) {
    return !is_printable(character) || strchr(" :=;", (int)character) != NULL;
}

/* Returns the word's whole length, though it keeps only what fits. */
static size_t take_word(text_t *line, char word[static NASCOM_LONGEST_SYMBOL + 1]) {
    size_t length = 0;
    nascom_skip_blanks(line);
    for (; !ends_word(peek_character(*line)); length++) {
        word[smaller(length, NASCOM_LONGEST_SYMBOL)] = (char)nascom_take_character(line);
    }
    word[smaller(length, NASCOM_LONGEST_SYMBOL)] = '\0';
    nascom_skip_blanks(line);
    return length;
}

/* Decimal, unless it is marked as in 0C80H, $0C80, #0C80 or 0x0C80. An assembler that works in more
   than 16 bits gives a negative constant as a large one. */
static bool parse_value(const char *word, uint16_t *value) {
    size_t length = strlen(word);
    bool has_prefix = word[0] == '$' || word[0] == '#';
    bool has_suffix = length > 0 && upper_case(word[length - 1]) == 'H';
    bool is_hex = has_prefix || has_suffix || (word[0] == '0' && upper_case(word[1]) == 'X');
    char *end;
    *value = (uint16_t)strtoull(word + has_prefix, &end, is_hex ? 16 : 10);
    return end > word + has_prefix && end + has_suffix == word + length;
}

static bool is_comment(text_t line) {
    return peek_character(line) == ';' || is_blank_to_end(line);
}

/* name [:] (EQU | =) value */
static const char *read_symbol(text_t line, symbol_t *symbol) {
    char word[NASCOM_LONGEST_SYMBOL + 1];
    size_t length = take_word(&line, symbol->name);
    nascom_take_word(&line, ":");
    bool has_equ =
        take_word(&line, word) > 0 ? nascom_names_match(word, "EQU") : nascom_take_word(&line, "=");
    if (length == 0 || !has_equ) {
        return "this is not a symbol: a line is like `start EQU 1000H`";
    }
    if (length > NASCOM_LONGEST_SYMBOL) {
        return "the name is too long: the limit is 63 characters";
    }
    if (take_word(&line, word) > NASCOM_LONGEST_SYMBOL || !parse_value(word, &symbol->address) ||
        !is_comment(line)) {
        return "the value is not a number, such as 1000H or $1000";
    }
    return NULL;
}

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

static bool read_lines(buffer_t *list, text_t text, const char *file_name, nascom_error_t *error) {
    uint32_t age = 0;
    for (text_t line; nascom_take_line(&text, &line);) {
        if (is_comment(line)) {
            continue;
        }
        symbol_t symbol = {.age = ++age};
        const char *fault = age > NASCOM_MOST_SYMBOLS ? "too many symbols: the limit is 65536"
                                                      : read_symbol(line, &symbol);
        if (fault != NULL) {
            return nascom_fail(error, file_name, text.line_number, "%s", fault);
        }
        nascom_append(list, &symbol, sizeof symbol);
    }
    return !list->failed || nascom_fail(error, file_name, 0, "out of memory");
}

bool nascom_read_symbols(nascom_symbols_t *symbols, const char *file_name, const uint8_t *data,
                         size_t size, nascom_error_t *error) {
    buffer_t list = {0};
    for (size_t i = 0; i < symbols->count; i++) {
        nascom_append(&list, &symbols->by_name[i], sizeof(symbol_t));
    }
    bool was_read = read_lines(&list, nascom_open_text(data, size), file_name, error);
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
