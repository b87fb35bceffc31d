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

static bool parse_address(script_t *script, char *word, uint16_t *address) {
    char *sign = word + strcspn(word, "+-");
    uint16_t offset = 0;
    if (*sign != '\0' && !parse_hex(sign + 1, &offset)) {
        return false;
    }
    offset = *sign == '-' ? -offset : offset;
    *sign = '\0';
    /* A word such as FACE is a number unless the program itself has a label of that name. */
    uint16_t number;
    bool is_name = nascom_symbol_address(script_symbols(script), word, address);
    bool is_own_name =
        is_name && !(nascom_symbol_address(NULL, word, &number) && number == *address);
    if (!is_own_name && parse_hex(word, &number)) {
        *address = number;
    } else if (!is_name) {
        return false;
    }
    *address += offset;
    return true;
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
            nascom_disassemble_next(machine, state->symbols, line);
        } else {
            nascom_disassemble(machine, state->symbols, address, line);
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
    {"symbols", "[FILE]", "Read a pasmo or z80asm symbol file; alone, list names", run_symbols},
};

const script_family_t script_address_family = {.title = "Looking at machine code",
                                               .commands = commands,
                                               .count = COUNT_OF(commands),
                                               .state_size = sizeof(state_t),
                                               .release = release};
