/* common_commands.c: the commands that serve BASIC, C and machine code alike, by doing what suits
   the place where the machine has stopped; and the short forms that gdb has. */
#include "script/addresses.h"
#include "script/debug/basic.h"
#include "script/debug/expression.h"
#include "script/debug/history.h"
#include "script/debug/points.h"
#include "script/debug/registers.h"
#include "script/debug/stepping.h"
#include "script/runner.h"

#include <stdlib.h>
#include <string.h>

#define SPACES " \t"

enum {
    MOST_FRAMES = 200
};

/* BASIC itself is running or at its prompt, and not machine code that it has called. */
static bool is_in_basic(const script_t *script) {
    const nascom_t *machine = script->machine;
    uint16_t pc = nascom_get_registers(machine).pc;
    return nascom_basic_has_stack(machine) &&
           (pc < MONITOR_END || pc >= BASIC_ROM_START || nascom_is_native(machine, pc) ||
            nascom_waits_for_key(machine));
}

/* The owner's ROM can be followed only as the machine code that it is. */
static bool follows_basic(const script_t *script) {
    return is_in_basic(script) && !nascom_has_rom(script->machine, NASCOM_ROM_BASIC);
}

void script_show_interruption(script_t *script) {
    uint16_t line = nascom_basic_line(script->machine);
    if (follows_basic(script) && line != NASCOM_BASIC_DIRECT_LINE) {
        fputs("Stopped in ", script->out);
        script_print_basic_line(script, line);
    } else {
        script_show_position(script);
    }
}

/* ---- Stepping ---- */

static bool step_lines(script_t *script, const char *text, bool over_calls) {
    uint64_t count;
    return script_take_count(script, text, &count) &&
           (script_is_in_source(script) ? script_step_source_lines
                                        : script_step_basic_lines)(script, count, over_calls);
}

static bool run_stepline(script_t *script, const char *text) {
    return step_lines(script, text, false);
}

static bool run_nextline(script_t *script, const char *text) {
    return step_lines(script, text, true);
}

static bool step_suitably(script_t *script, const char *text, bool over_calls) {
    if (follows_basic(script) || script_is_in_source(script)) {
        return step_lines(script, text, over_calls);
    }
    uint64_t count;
    return script_take_count(script, text, &count) &&
           script_step_instructions(script, count, over_calls);
}

static bool run_s(script_t *script, const char *text) {
    return step_suitably(script, text, false);
}

static bool run_n(script_t *script, const char *text) {
    return step_suitably(script, text, true);
}

static bool run_finish(script_t *script, const char *text) {
    (void)text;
    return follows_basic(script) ? script_finish_subroutine(script) : script_finish_routine(script);
}

static bool go_back(script_t *script, const char *text, step_unit_t unit) {
    uint64_t count;
    if (!script_take_count(script, text, &count)) {
        return false;
    }
    if (unit == BY_BASIC_LINE) {
        return script_go_back_basic_lines(script, count);
    }
    if (!script_go_back(script, unit, count)) {
        return false;
    }
    script_show_position(script);
    return true;
}

static bool run_back(script_t *script, const char *text) {
    return go_back(script, text, follows_basic(script) ? BY_BASIC_LINE : BY_INSTRUCTION);
}

static bool run_backline(script_t *script, const char *text) {
    bool is_basic = nascom_basic_has_stack(script->machine) && !script_is_in_source(script);
    return go_back(script, text, is_basic ? BY_BASIC_LINE : BY_SOURCE_LINE);
}

static bool run_b(script_t *script, const char *text) {
    if (script_is_blank(text)) {
        return script_run_break(script, text) && script_run_breakline(script, text);
    }
    char *end;
    unsigned long number = strtoul(text, &end, 10);
    bool is_line = end > text && strchr(SPACES, *end) != NULL && number <= UINT16_MAX &&
                   nascom_basic_has_stack(script->machine) &&
                   script_has_basic_line(script, (uint16_t)number);
    return is_line ? script_run_breakline(script, text) : script_run_break(script, text);
}

/* ---- The backtrace ---- */

static size_t print_code_frames(script_t *script) {
    nascom_frame_t frames[MOST_FRAMES];
    size_t count = nascom_backtrace(script->machine, frames, MOST_FRAMES);
    nascom_registers_t registers = nascom_get_registers(script->machine);
    for (size_t i = 0; i <= count; i++) {
        fprintf(script->out, "#%-2zu ", i);
        script_print_location(script, i > 0 ? frames[i - 1].call : registers.pc - registers.halted);
        fputs(i > 0 && !frames[i - 1].is_confirmed ? ", perhaps\n" : "\n", script->out);
    }
    if (count == MOST_FRAMES) {
        fputs("...\n", script->out);
    }
    return count + 1;
}

static void print_basic_frame(script_t *script, size_t depth, uint16_t line) {
    fprintf(script->out, "#%-2zu ", depth);
    if (line == NASCOM_BASIC_DIRECT_LINE) {
        fputs("a direct line\n", script->out);
    } else {
        script_print_basic_line(script, line);
    }
}

static bool run_backtrace(script_t *script, const char *text) {
    (void)text;
    size_t depth = follows_basic(script) ? 0 : print_code_frames(script);
    if (nascom_basic_has_stack(script->machine)) {
        print_basic_frame(script, depth++, nascom_basic_line(script->machine));
        nascom_basic_block_t block;
        for (size_t i = 0; nascom_basic_block(script->machine, i, &block); i++) {
            if (!block.is_for) {
                print_basic_frame(script, depth++, block.line);
            }
        }
    }
    return true;
}

/* ---- Expressions ---- */

static bool evaluate(script_t *script, const expression_t *expression, uint16_t *value) {
    return evaluate_expression(expression, script->machine, value) ||
           script_fail(script, "division by zero");
}

/* The value of a name is its address, but what is there is more often wanted. */
static void print_number(script_t *script, uint16_t value, const char *text) {
    fprintf(script->out, "%0*XH = %u", value > 0xFF ? 4 : 2, value, value);
    if (value >= 0xF000) {
        fprintf(script->out, " = %d", value - 0x10000);
    }
    char name[NASCOM_LONGEST_SYMBOL + 2];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, SPACES), text);
    uint16_t address;
    if (script_is_blank(text + strlen(name)) && find_register(name) < 0 &&
        nascom_symbol_address(script_symbols(script), name, &address) && address == value) {
        unsigned byte = nascom_peek(script->machine, value);
        unsigned word = byte | nascom_peek(script->machine, value + 1) << 8;
        fprintf(script->out, ", which holds the byte %02XH = %u, or the word %04XH = %u", byte,
                byte, word, word);
    }
}

static bool run_print(script_t *script, const char *text) {
    text += strspn(text, SPACES);
    if (*text == '\0') {
        return script_fail(script, "the expression is missing");
    }
    if (is_in_basic(script)) {
        nascom_basic_value_t value;
        nascom_error_t error;
        if (!nascom_basic_evaluate(script->machine, text, &value, &error)) {
            return script_fail(script, "%s", error.message);
        }
        script_print_basic_value(script, &value);
    } else {
        expression_t expression;
        uint16_t value;
        if (!script_read_expression(script, text, &expression) ||
            !evaluate(script, &expression, &value)) {
            return false;
        }
        print_number(script, value, text);
    }
    putc('\n', script->out);
    return true;
}

/* The last term of `target` says what it is, and any before it give the address. */
static bool store(script_t *script, expression_t *target, uint16_t value) {
    term_kind_t kind = target->terms[--target->count].kind;
    if (kind == TERM_REGISTER) {
        nascom_registers_t registers = nascom_get_registers(script->machine);
        bool fits = script_set_register(script, &registers, target->terms[0].value, value);
        if (fits) {
            nascom_set_registers(script->machine, &registers);
        }
        return fits;
    }
    if (kind != TERM_BYTE_AT && kind != TERM_WORD_AT) {
        return script_fail(script, "only a register, a byte [ADDR] or a word {ADDR} can be set");
    }
    if (kind == TERM_BYTE_AT && value > 0xFF) {
        return script_fail(script, "a byte holds at most FF; {ADDR} is a word");
    }
    uint16_t address;
    if (!evaluate(script, target, &address)) {
        return false;
    }
    nascom_poke(script->machine, address, (uint8_t)value);
    if (kind == TERM_WORD_AT) {
        nascom_poke(script->machine, address + 1, value >> 8);
    }
    return true;
}

static bool run_set(script_t *script, const char *text) {
    text += strspn(text, SPACES);
    if (strncmp(text, "var ", 4) == 0 && text[4 + strspn(text + 4, SPACES)] != '=') {
        text += 4; /* as gdb has it */
    }
    const char *equals = strchr(text, '=');
    char left[256];
    if (equals == NULL || equals - text >= (ptrdiff_t)sizeof left) {
        return script_fail(script, "`set` takes an assignment, such as A=5");
    }
    if (is_in_basic(script)) {
        nascom_error_t error;
        return nascom_basic_assign(script->machine, text, &error) ||
               script_fail(script, "%s", error.message);
    }
    snprintf(left, sizeof left, "%.*s", (int)(equals - text), text);
    expression_t target, source;
    uint16_t value;
    return script_read_expression(script, left, &target) &&
           script_read_expression(script, equals + 1, &source) &&
           evaluate(script, &source, &value) && store(script, &target, value);
}

static const script_command_t commands[] = {
    {"stepline", "[N]", "Run N lines of BASIC or C", run_stepline},
    {"nextline", "[N]", "The same, taking a GOSUB or a call as part of its line", run_nextline},
    {"finish", "", "Run until this routine or subroutine returns", run_finish},
    {"back", "[N]", "Go back N instructions; in BASIC, N lines", run_back},
    {"backline", "[N]", "Go back N lines of BASIC or C", run_backline},
    {"backtrace", "", "Show the calls and GOSUBs under way, innermost first", run_backtrace},
    {"print", "EXPR", "Print the value of an expression", run_print},
    {"set", "TARGET=EXPR", "Set a BASIC variable, a register or memory", run_set},
    {"b", "[LINE|ADDR [if EXPR]]", "`breakline` for a line that BASIC has; else `break`", run_b},
    {"c", "", "`continue`", script_run_continue},
    {"s", "[N]", "`stepline` in BASIC or C; else `step`", run_s},
    {"n", "[N]", "`nextline` in BASIC or C; else `next`", run_n},
    {"p", "EXPR", "`print`", run_print},
    {"bt", "", "`backtrace`", run_backtrace},
};

const script_family_t script_common_family = {
    .title = "Debugging any program", .commands = commands, .count = COUNT_OF(commands)};
