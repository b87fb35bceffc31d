/* address_commands.c: symbols and disassembly. */
#include "script/addresses.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define SPACES " \t"

enum {
    DEFAULT_LINES = 12,
    BYTES_SHOWN = 4,
    COMMENT_COLUMN = 40
};

typedef struct {
    nascom_symbols_t *symbols;
    nascom_line_t last_listed;
    bool can_go_on;       /* from `last_listed`, */
    uint64_t listed_when; /* if the machine has not run since */
} state_t;

extern const script_family_t script_address_family;

static state_t *state_of(script_t *script) {
    return script_state(script, &script_address_family);
}

/* ---- Symbols ---- */

/* Made when it is first wanted. With no memory for it, NULL still gives NAS-SYS 3's names. */
const nascom_symbols_t *script_symbols(script_t *script) {
    state_t *state = state_of(script);
    if (state->symbols == NULL) {
        state->symbols = nascom_create_symbols();
    }
    if (state->symbols != NULL) {
        nascom_use_monitor_names(state->symbols, script_machine(script));
    }
    return state->symbols;
}

bool script_read_symbols(script_t *script, const char *path, nascom_error_t *error) {
    state_t *state = state_of(script);
    if (script_host(script)->read == NULL) {
        return set_error(error, NULL, 0, "this command cannot reach files here");
    }
    if (script_symbols(script) == NULL) {
        return set_error(error, NULL, 0, "out of memory");
    }
    uint8_t *data;
    size_t size;
    if (!script_host(script)->read(path, &data, &size, error)) {
        return false;
    }
    bool was_read = nascom_read_symbols(state->symbols, path, data, size, error);
    free(data);
    return was_read;
}

static bool run_symbols(script_t *script, const char *path) {
    if (*path != '\0') {
        nascom_error_t error;
        return script_read_symbols(script, path, &error) || script_fail_with(script, &error);
    }
    const char *name;
    for (size_t i = 0; (name = nascom_symbol_at(script_symbols(script), i)) != NULL; i++) {
        uint16_t address = 0;
        nascom_symbol_address(script_symbols(script), name, &address);
        fprintf(script_out(script), "%04X %s\n", address, name);
    }
    return true;
}

/* As assemblers write them too: 1000, 1000H, $1000 or 0x1000. */
static bool parse_hex(const char *word, uint16_t *value) {
    char *end;
    word += *word == '$';
    unsigned long number = strtoul(word, &end, 16);
    *value = (uint16_t)number;
    end += *end == 'H' || *end == 'h';
    return isxdigit((unsigned char)*word) && *end == '\0' && number <= 0xFFFF;
}

/* A word such as FACE is a number unless the program itself has a label of that name. */
bool script_find_address(script_t *script, const char *word, uint16_t *address) {
    uint16_t number;
    bool is_name = nascom_symbol_address(script_symbols(script), word, address);
    bool is_own_name =
        is_name && !(nascom_symbol_address(NULL, word, &number) && number == *address);
    if (!is_own_name && parse_hex(word, &number)) {
        *address = number;
        return true;
    }
    return is_name;
}

static bool parse_address(script_t *script, char *word, uint16_t *address) {
    char *colon = strchr(word, ':'); /* a file's name may have a hyphen */
    char *sign = colon != NULL ? colon + strcspn(colon, "+-") : word + strcspn(word, "+-");
    uint16_t offset = 0;
    if (*sign != '\0' && !parse_hex(sign + 1, &offset)) {
        return false;
    }
    offset = *sign == '-' ? -offset : offset;
    *sign = '\0';
    bool is_found = script_find_address(script, word, address);
    *address += offset;
    return is_found;
}

bool script_take_address(script_t *script, const char **text, uint16_t *address) {
    const char *start = *text + strspn(*text, SPACES);
    size_t length = strcspn(start, SPACES);
    *text = start + length + strspn(start + length, SPACES);
    *address = 0;
    if (length == 0) {
        return script_fail(script, "an address is missing");
    }
    char word[NASCOM_LONGEST_SYMBOL + 16] = "";
    if (length < sizeof word) {
        memcpy(word, start, length);
    }
    return parse_address(script, word, address) ||
           script_fail(script,
                       "`%.*s` is not an address: give 0 to FFFF, in hexadecimal, or a symbol",
                       length < 40 ? (int)length : 40, start);
}

void script_print_address(script_t *script, uint16_t address) {
    const char *name = nascom_symbol_name(script_symbols(script), address);
    fprintf(script_out(script), "%04X", address);
    if (name != NULL) {
        fprintf(script_out(script), " (%s)", name);
    }
}

void script_print_location(script_t *script, uint16_t address) {
    FILE *out = script_out(script);
    nascom_location_t location = nascom_locate(script_symbols(script), address);
    const char *name = nascom_symbol_name(script_symbols(script), address);
    fprintf(out, "%04X", address);
    if (name != NULL) {
        fprintf(out, " in %s", name);
    } else if (nascom_is_native(script_machine(script), address)) {
        fputs(" in the firmware", out);
    } else if (location.name != NULL) {
        fprintf(out, " in %s+%X", location.name, location.offset);
    }
    if (location.file != NULL) {
        fprintf(out, ", at %s:%u", location.file, location.line);
    }
}

/* ---- Source ---- */

/* The symbols give a file's name alone, so its text is looked for in the current folder. */
static void print_source_line(script_t *script, const char *file, unsigned number) {
    const script_host_t *host = script_host(script);
    uint8_t *data = NULL;
    size_t size;
    fprintf(script_out(script), "%s:%u:", file, number);
    if (host->read != NULL && strchr(file, '.') != NULL && strchr(file, '/') == NULL &&
        host->read(file, &data, &size, &(nascom_error_t){0})) {
        char *line = (char *)data;
        for (; number > 1 && *line != '\0'; number--) {
            line += strcspn(line, "\n");
            line += *line != '\0';
        }
        line += strspn(line, SPACES);
        line[strcspn(line, "\r\n")] = '\0';
        for (char *tab = line; (tab = strchr(tab, '\t')) != NULL;) {
            *tab = ' ';
        }
        make_harmless(line);
        fprintf(script_out(script), " %.200s", line);
        free(data);
    }
    putc('\n', script_out(script));
}

/* ---- Disassembly ---- */

static int print_line(script_t *script, const nascom_line_t *line) {
    FILE *out = script_out(script);
    const nascom_t *machine = script_machine(script);
    unsigned shown = nascom_is_native(machine, line->address) ? 0 : line->size;
    int column = fprintf(out, "%04X ", line->address);
    for (unsigned i = 0; i < BYTES_SHOWN; i++) {
        if (i == BYTES_SHOWN - 1 && shown > BYTES_SHOWN) {
            column += fprintf(out, " ..");
        } else if (i < shown) {
            column += fprintf(out, " %02X", nascom_peek(machine, line->address + i));
        } else {
            column += fprintf(out, "   ");
        }
    }
    column += fprintf(out, "  %s", line->text);
    if (line->comment[0] != '\0') {
        int gap = column < COMMENT_COLUMN ? COMMENT_COLUMN - column : 1;
        column += fprintf(out, "%*s; %s", gap, "", line->comment);
    }
    return column;
}

static void print_label(script_t *script, uint16_t address) {
    const char *name = nascom_symbol_name(script_symbols(script), address);
    if (name != NULL) {
        fprintf(script_out(script), "%s:\n", name);
    }
}

int script_print_instruction(script_t *script, uint16_t address) {
    nascom_line_t line;
    nascom_disassemble(script_machine(script), script_symbols(script), address, &line);
    return print_line(script, &line);
}

void script_show_position(script_t *script) {
    nascom_registers_t registers = nascom_get_registers(script_machine(script));
    uint16_t address = registers.pc - registers.halted;
    nascom_location_t location = nascom_locate(script_symbols(script), address);
    if (location.file != NULL) {
        print_source_line(script, location.file, location.line);
    }
    print_label(script, address);
    script_print_instruction(script, address);
    putc('\n', script_out(script));
    state_of(script)->can_go_on = false;
}

static bool run_disassemble(script_t *script, const char *text) {
    state_t *state = state_of(script);
    const nascom_t *machine = script_machine(script);
    uint16_t address = nascom_get_registers(machine).pc;
    uint64_t count = DEFAULT_LINES;
    bool has_address = text[strspn(text, SPACES)] != '\0';
    if (has_address &&
        !(script_take_address(script, &text, &address) &&
          (*text == '\0' || script_take_decimal(script, &text, "a count", 0x10000, &count)) &&
          script_take_end(script, text))) {
        return false;
    }
    state->can_go_on &= !has_address && state->listed_when == nascom_clock(machine);
    state->listed_when = nascom_clock(machine);
    for (nascom_line_t *line = &state->last_listed; count > 0; count--) {
        if (state->can_go_on) {
            nascom_disassemble_next(machine, script_symbols(script), line);
        } else {
            nascom_disassemble(machine, script_symbols(script), address, line);
        }
        state->can_go_on = true;
        print_label(script, line->address);
        print_line(script, line);
        putc('\n', script_out(script));
    }
    return true;
}

static void release(script_t *script) {
    nascom_destroy_symbols(state_of(script)->symbols);
}

static const script_command_t commands[] = {
    {"disassemble", "[ADDR [COUNT]]", "List COUNT lines of code; alone, go on from PC",
     run_disassemble},
    {"symbols", "[FILE]", "Read an assembler's or sdcc's symbols; alone, list names", run_symbols},
};

const script_family_t script_address_family = {.title = "Looking at machine code",
                                               .commands = commands,
                                               .count = COUNT_OF(commands),
                                               .state_size = sizeof(state_t),
                                               .release = release};
