#include "debug/symbol_files.h"

#include "debug/symbols.h"
#include "formats/text/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef char word_t[NASCOM_LONGEST_SYMBOL + 1];

typedef struct {
    buffer_t *symbols;
    uint32_t count;
} symbol_list_t;

/* Adds a line's symbols. Returns NULL, or what is wrong with the line. */
typedef const char *line_reader_t(text_t line, symbol_list_t *list);

/* ---- Words and numbers ---- */

static bool ends_word(uint32_t character) {
    return !is_printable(character) || strchr(" :=;", (int)character) != NULL;
}

/* Returns the word's whole length, though it keeps only what fits. */
static size_t take_word(text_t *line, word_t word) {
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

/* Takes a word of four to eight hexadecimal digits with no mark, or else nothing. */
static bool take_bare_value(text_t *line, uint16_t *value) {
    text_t ahead = *line;
    word_t word;
    size_t length = take_word(&ahead, word);
    if (length < 4 || length > 8 || strspn(word, "0123456789ABCDEFabcdef") != length) {
        return false;
    }
    *value = (uint16_t)strtoul(word, NULL, 16);
    *line = ahead;
    return true;
}

static const char *add_symbol(symbol_list_t *list, const word_t name, size_t length,
                              uint16_t address, unsigned line) {
    if (length > NASCOM_LONGEST_SYMBOL) {
        return "the name is too long: the limit is 63 characters";
    }
    if (list->count == NASCOM_MOST_SYMBOLS) {
        return "too many symbols: the limit is 65536";
    }
    symbol_t symbol = {.address = address, .line = line, .age = ++list->count};
    memcpy(symbol.name, name, length);
    nascom_append(list->symbols, &symbol, sizeof symbol);
    return NULL;
}

/* Takes the number that ends a line. */
static const char *take_last_value(text_t line, uint16_t *value) {
    word_t word;
    bool is_number = take_word(&line, word) <= NASCOM_LONGEST_SYMBOL && parse_value(word, value);
    return is_number && is_comment(line) ? NULL
                                         : "the value is not a number, such as 1000H or $1000";
}

/* ---- pasmo and z80asm: name [:] (EQU | =) value ---- */

static size_t take_name_and_equ(text_t *line, word_t name) {
    word_t word;
    size_t length = take_word(line, name);
    nascom_take_word(line, ":");
    bool has_equ =
        take_word(line, word) > 0 ? nascom_names_match(word, "EQU") : nascom_take_word(line, "=");
    return has_equ ? length : 0;
}

static const char *read_equate(text_t line, symbol_list_t *list) {
    word_t name;
    uint16_t value;
    size_t length = take_name_and_equ(&line, name);
    const char *fault = length == 0 ? "this is not a symbol: a line is like `start EQU 1000H`"
                                    : take_last_value(line, &value);
    return fault != NULL ? fault : add_symbol(list, name, length, value, 0);
}

/* ---- CP/M's assemblers and linkers: {value name} ---- */

static const char *read_cpm_line(text_t line, symbol_list_t *list) {
    const char *fault = NULL;
    while (fault == NULL && !is_comment(line)) {
        word_t name;
        uint16_t value;
        size_t length = take_bare_value(&line, &value) ? take_word(&line, name) : 0;
        fault = length > 0 ? add_symbol(list, name, length, value, 0)
                           : "this is not a symbol: each is like `1000 START`";
    }
    return fault;
}

/* ---- sdcc ---- */

/* --debug adds names with a `$`. Two kinds matter: C$game.c$12$... starts a line of source, and
   Fgame$draw$... is something static. A .map file may have cut one short. */
static const char *add_debug_symbol(symbol_list_t *list, const word_t record, uint16_t address) {
    const char *first = strchr(record, '$');
    const char *second = strchr(first + 1, '$');
    if (second == NULL) {
        return NULL;
    }
    word_t name;
    int length = snprintf(name, sizeof name, "%s%.*s", record[0] == 'F' ? "_" : "",
                          (int)(second - first - 1), first + 1);
    if (record[0] == 'F') {
        return add_symbol(list, name, (size_t)length, address, 0);
    }
    char *end;
    unsigned line = (unsigned)strtoul(second + 1, &end, 10);
    bool is_line = record[0] == 'C' && first == record + 1 && *end == '$' && line != 0;
    return is_line ? add_symbol(list, name, (size_t)length, address, line) : NULL;
}

/* The linker has names of its own for each area's start and length. They would hide the program's
   names for the same addresses. */
static const char *add_sdcc_symbol(symbol_list_t *list, const word_t name, size_t length,
                                   uint16_t address) {
    if (strchr(name, '$') != NULL) {
        return add_debug_symbol(list, name, address);
    }
    bool is_linkers =
        name[0] == '.' || strncmp(name, "s__", 3) == 0 || strncmp(name, "l__", 3) == 0;
    return is_linkers ? NULL : add_symbol(list, name, length, address, 0);
}

static bool is_noice_command(const word_t word) {
    static const char *const commands[] = {
        "DEF",         "DEFS",           "LOAD",           "FILE",          "ENDFILE",
        "LINE",        "FUNC",           "SFUNC",          "ENDF",          "FUNCTION",
        "ENDFUNCTION", "STATICFUNCTION", "LASTFILELOADED", "CLEARLINEINFO",
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(word, commands[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* A .noi file is commands for the NoICE debugger, of which one matters here: DEF name value. */
static const char *read_noice_line(text_t line, symbol_list_t *list) {
    word_t word;
    uint16_t value;
    take_word(&line, word);
    if (strcmp(word, "DEF") != 0) {
        return is_noice_command(word) ? NULL
                                      : "this is not a symbol: a line is like `DEF _main 0x1000`";
    }
    size_t length = take_word(&line, word);
    const char *fault = take_last_value(line, &value);
    return fault != NULL ? fault : add_sdcc_symbol(list, word, length, value);
}

/* A .map file is a report for people. Among its headings are lines of {value name [module]}, with
   a `|` between them if there are several. */
static const char *read_map_line(text_t line, symbol_list_t *list) {
    const char *fault = NULL;
    for (uint16_t value; fault == NULL && take_bare_value(&line, &value);) {
        word_t name;
        size_t length = take_word(&line, name);
        fault = length > 0 && name[0] != '[' ? add_sdcc_symbol(list, name, length, value) : NULL;
        while (peek_character(line) != END_OF_TEXT && nascom_take_character(&line) != '|') {
        }
    }
    return fault;
}

/* The assembler's addresses count from the start of each area, which only the linker places. */
static const char *refuse_unlinked(text_t line, symbol_list_t *list) {
    (void)line, (void)list;
    return "these are sdcc's symbols before linking: use the .noi or .map file";
}

/* ---- Any file ---- */

/* The first line that has one of the forms decides. */
static line_reader_t *choose_reader(text_t text) {
    for (text_t line; nascom_take_line(&text, &line);) {
        text_t equate = line;
        word_t word;
        uint16_t value;
        if (take_name_and_equ(&equate, word) > 0) {
            break;
        }
        if (take_bare_value(&line, &value)) {
            return read_cpm_line;
        }
        take_word(&line, word);
        if (strcmp(word, "ASxxxx") == 0 || strcmp(word, "Hexadecimal") == 0) {
            return nascom_take_word(&line, "ASSEMBLER") ? refuse_unlinked : read_map_line;
        }
        if (is_noice_command(word)) {
            return read_noice_line;
        }
    }
    return read_equate;
}

bool nascom_read_symbol_file(const char *file_name, const uint8_t *data, size_t size,
                             buffer_t *symbols, nascom_error_t *error) {
    /* CP/M ends a file with Ctrl-Z, which need not start a line. */
    text_t text = nascom_open_text(data, size);
    const uint8_t *end = text.unit_size == 1 && size > 0 ? memchr(data, CONTROL_Z, size) : NULL;
    text.end = end != NULL && end < text.end ? end : text.end;

    line_reader_t *read_line = choose_reader(text);
    symbol_list_t list = {symbols, 0};
    for (text_t line; nascom_take_line(&text, &line);) {
        const char *fault = is_comment(line) ? NULL : read_line(line, &list);
        if (fault != NULL) {
            return nascom_fail(error, file_name, text.line_number, "%s", fault);
        }
    }
    return !symbols->failed || nascom_fail(error, file_name, 0, "out of memory");
}
