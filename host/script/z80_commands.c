/* z80_commands.c: debugging machine code: breakpoints, watches, steps, registers and the trace. */
#include "script/addresses.h"
#include "script/runner.h"

#include <ctype.h>
#include <string.h>

#define SPACES " \t"

enum {
    ADDRESS_COUNT = 0x10000,
    TRACE_REGISTERS_COLUMN = 50
};

typedef struct {
    /* `next` waits at a breakpoint of its own for the stack to come back. */
    bool awaiting_return, has_returned, stopped_early;
    bool users_breakpoint_there;
    uint16_t return_address, return_sp;

    bool traced_firmware; /* last, so that a routine of many pieces is traced as one line */
} state_t;

extern const script_family_t script_z80_family;

static state_t *state_of(script_t *script) {
    return script_state(script, &script_z80_family);
}

/* ---- Breakpoints and watches ---- */

typedef struct {
    const char *noun;
    void (*set)(nascom_t *machine, uint16_t address, bool on);
    bool (*has)(const nascom_t *machine, uint16_t address);
} point_kind_t;

static const point_kind_t breakpoints = {"breakpoint", nascom_set_breakpoint,
                                         nascom_has_breakpoint};
static const point_kind_t watches = {"watch", nascom_set_watch, nascom_has_watch};

/* Neighbouring addresses are listed as a range. */
static bool list_points(script_t *script, const point_kind_t *kind) {
    for (uint32_t first = 0, end; first < ADDRESS_COUNT; first = end + 1) {
        for (end = first; end < ADDRESS_COUNT && kind->has(script->machine, end);) {
            end++;
        }
        if (end > first) {
            script_print_address(script, first);
            if (end > first + 1) {
                fprintf(script->out, " to %04X", (unsigned)end - 1);
            }
            putc('\n', script->out);
        }
    }
    return true;
}

/* Sets or removes the points that `text` gives as ADDR [LEN]; with no text, at every address. */
static bool change_points(script_t *script, const char *text, const point_kind_t *kind, bool on) {
    uint16_t first = 0;
    uint32_t length = script_is_blank(text) ? ADDRESS_COUNT : 1;
    if (!script_is_blank(text) &&
        !(script_take_address(script, &text, &first) &&
          (*text == '\0' || script_take_hex(script, &text, "a length", ADDRESS_COUNT, &length)) &&
          script_take_end(script, text))) {
        return false;
    }
    if (!on && length == 1 && !kind->has(script->machine, first)) {
        return script_fail(script, "there is no %s at %04X", kind->noun, first);
    }
    for (uint32_t i = 0; i < length; i++) {
        kind->set(script->machine, first + i, on);
    }
    return true;
}

static bool add_points(script_t *script, const char *text, const point_kind_t *kind) {
    return script_is_blank(text) ? list_points(script, kind)
                                 : change_points(script, text, kind, true);
}

static bool run_break(script_t *script, const char *text) {
    return add_points(script, text, &breakpoints);
}

static bool run_unbreak(script_t *script, const char *text) {
    return change_points(script, text, &breakpoints, false);
}

static bool run_watch(script_t *script, const char *text) {
    return add_points(script, text, &watches);
}

static bool run_unwatch(script_t *script, const char *text) {
    return change_points(script, text, &watches, false);
}

/* Returns whether a breakpoint has stopped the machine only for the sake of await_return. */
static bool is_own_stop(state_t *state, const nascom_registers_t *registers) {
    if (!state->awaiting_return || registers->pc != state->return_address) {
        return false;
    }
    state->has_returned = (uint16_t)(registers->sp - state->return_sp) < 0x8000;
    return !state->users_breakpoint_there;
}

static void on_stop(script_t *script, nascom_stop_t stop) {
    nascom_registers_t registers = nascom_get_registers(script->machine);
    if (stop == NASCOM_STOP_BREAKPOINT && is_own_stop(state_of(script), &registers)) {
        return;
    }
    state_of(script)->stopped_early = true;
    if (stop == NASCOM_STOP_BREAKPOINT) {
        fprintf(script->out, "Breakpoint at %04X\n", registers.pc);
    } else if (stop == NASCOM_STOP_WATCH) {
        nascom_watch_report_t watch = nascom_watch_report(script->machine);
        fputs("Watch at ", script->out);
        script_print_address(script, watch.address);
        fprintf(script->out, ": now %02X, written by ",
                nascom_peek(script->machine, watch.address));
        if (nascom_is_native(script->machine, watch.writer)) {
            fputs(watch.writer < 0x8000 ? "the monitor" : "BASIC", script->out);
        } else {
            script_print_address(script, watch.writer);
        }
        putc('\n', script->out);
    } else {
        return;
    }
    script_show_position(script);
}

/* ---- Stepping ---- */

static uint16_t pc_of(const script_t *script) {
    return nascom_get_registers(script->machine).pc;
}

static bool is_interrupted(const script_t *script) {
    return script->poll != NULL && !script->poll(script->poll_context);
}

/* One instruction. Built-in firmware has none, so a step goes on until it is out of there. */
static bool step_into(script_t *script) {
    uint64_t start = nascom_clock(script->machine);
    do {
        nascom_stop_t stop = nascom_step(script->machine, 0);
        if (stop != NASCOM_STOP_TIME) {
            return script_tell_of_stop(script, stop);
        }
    } while (nascom_is_native(script->machine, pc_of(script)) &&
             !nascom_waits_for_key(script->machine) &&
             nascom_clock(script->machine) - start < script->limit && !is_interrupted(script));
    return true;
}

/* Steps, then runs at full speed until PC is `address` with SP no lower than it is now. */
static bool await_return(script_t *script, uint16_t address) {
    state_t *state = state_of(script);
    state->awaiting_return = true;
    state->has_returned = false;
    state->return_address = address;
    state->return_sp = nascom_get_registers(script->machine).sp;
    state->users_breakpoint_there = nascom_has_breakpoint(script->machine, address);
    nascom_set_breakpoint(script->machine, address, true);
    uint64_t start = nascom_clock(script->machine);
    bool ran = step_into(script);
    while (ran && !state->has_returned && !state->stopped_early &&
           !nascom_waits_for_key(script->machine) &&
           nascom_clock(script->machine) - start < script->limit && !is_interrupted(script)) {
        ran = script_wait(script);
    }
    nascom_set_breakpoint(script->machine, address, state->users_breakpoint_there);
    state->awaiting_return = false;
    return ran;
}

static bool step_over(script_t *script) {
    nascom_line_t line;
    nascom_disassemble(script->machine, NULL, pc_of(script), &line);
    if (!line.is_call || nascom_get_registers(script->machine).halted) {
        return step_into(script);
    }
    while (line.next_is != 0) {
        nascom_disassemble_next(script->machine, NULL, &line);
    }
    return await_return(script, line.next);
}

static bool take_steps(script_t *script, const char *text, bool (*step)(script_t *)) {
    uint64_t count = 1;
    if (!script_is_blank(text) &&
        !(script_take_decimal(script, &text, "a count", UINT32_MAX, &count) &&
          script_take_end(script, text))) {
        return false;
    }
    state_t *state = state_of(script);
    state->stopped_early = false;
    bool waits = false;
    for (; count > 0 && !state->stopped_early && !waits && !is_interrupted(script); count--) {
        if (!step(script)) {
            return false;
        }
        waits = nascom_is_native(script->machine, pc_of(script)) &&
                nascom_waits_for_key(script->machine);
    }
    if (waits && !state->stopped_early) {
        fputs("Waiting for a key\n", script->out);
    } else if (!state->stopped_early) {
        script_show_position(script);
    }
    return true;
}

static bool run_step(script_t *script, const char *text) {
    return take_steps(script, text, step_into);
}

static bool run_next(script_t *script, const char *text) {
    return take_steps(script, text, step_over);
}

static bool run_continue(script_t *script, const char *text) {
    (void)text;
    return script_wait(script);
}

/* ---- Registers ---- */

#define PAIR(name, field)                                                                          \
    { name, offsetof(nascom_registers_t, field) }

static const struct {
    const char *name;
    size_t offset;
} pairs[] = {
    PAIR("PC", pc),        PAIR("SP", sp),        PAIR("AF", af),        PAIR("BC", bc),
    PAIR("DE", de),        PAIR("HL", hl),        PAIR("IX", ix),        PAIR("IY", iy),
    PAIR("AF'", other_af), PAIR("BC'", other_bc), PAIR("DE'", other_de), PAIR("HL'", other_hl),
};

enum {
    PAIR_SP = 1,
    PAIR_AF = 2,
    PAIR_IX = 6,
    PAIR_OTHER_AF = 8
};

static uint16_t *pair_in(nascom_registers_t *registers, size_t index) {
    return (uint16_t *)((char *)registers + pairs[index].offset);
}

static void print_pairs(script_t *script, size_t first, size_t end) {
    nascom_registers_t registers = nascom_get_registers(script->machine);
    for (size_t i = first; i < end; i++) {
        fprintf(script->out, "%s%s=%04X", i > first ? " " : "", pairs[i].name,
                *pair_in(&registers, i));
    }
}

static void print_registers(script_t *script) {
    nascom_registers_t registers = nascom_get_registers(script->machine);
    print_pairs(script, 0, PAIR_OTHER_AF);
    putc(' ', script->out);
    for (int bit = 7; bit >= 0; bit--) {
        if (bit != 5 && bit != 3) {
            putc(registers.af >> bit & 1 ? "CNP.H.ZS"[bit] : '-', script->out);
        }
    }
    putc('\n', script->out);
    print_pairs(script, PAIR_OTHER_AF, COUNT_OF(pairs));
    fprintf(script->out, " I=%02X R=%02X IM=%d IFF1=%d IFF2=%d%s\n", registers.i, registers.r,
            registers.interrupt_mode, registers.iff1, registers.iff2,
            registers.halted ? " halted" : "");
}

/* Returns the most that the register can hold, or 0 if there is none of that name. */
static unsigned assign(nascom_registers_t *registers, const char *name, uint16_t value) {
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        uint16_t *pair = pair_in(registers, i);
        const char *half = strchr(pairs[i].name, name[0]);
        if (strcmp(name, pairs[i].name) == 0) {
            *pair = value;
            return 0xFFFF;
        }
        if (i >= PAIR_AF && i < PAIR_IX && strlen(name) == 1 && half != NULL) {
            *pair = half == pairs[i].name ? (*pair & 0xFF) | value << 8 : (*pair & 0xFF00) | value;
            return 0xFF;
        }
    }
    if (strcmp(name, "I") == 0 || strcmp(name, "R") == 0) {
        *(name[0] == 'I' ? &registers->i : &registers->r) = (uint8_t)value;
        return 0xFF;
    }
    if (strcmp(name, "IFF1") == 0 || strcmp(name, "IFF2") == 0) {
        *(name[3] == '1' ? &registers->iff1 : &registers->iff2) = value;
        return 1;
    }
    if (strcmp(name, "IM") == 0) {
        registers->interrupt_mode = (uint8_t)value;
        return 2;
    }
    return 0;
}

static bool take_assignment(script_t *script, const char **text, nascom_registers_t *registers) {
    char name[16];
    size_t length = strcspn(*text, SPACES "=");
    snprintf(name, sizeof name, "%.*s", (int)length, *text);
    if ((*text)[length] != '=') {
        return script_fail(script, "`%s` sets no register: write PC=1000, say", name);
    }
    for (char *letter = name; *letter != '\0'; letter++) {
        *letter = (char)toupper((unsigned char)*letter);
    }
    *text += length + 1;
    uint16_t value;
    if (!script_take_address(script, text, &value)) {
        return false;
    }
    unsigned most = assign(registers, name, value);
    if (most == 0) {
        return script_fail(script, "there is no register `%s`", name);
    }
    return value <= most || script_fail(script, "%s holds at most %X", name, most);
}

static bool run_regs(script_t *script, const char *text) {
    if (script_is_blank(text)) {
        print_registers(script);
        return true;
    }
    nascom_registers_t registers = nascom_get_registers(script->machine);
    for (text += strspn(text, SPACES); *text != '\0';) {
        if (!take_assignment(script, &text, &registers)) {
            return false;
        }
    }
    nascom_set_registers(script->machine, &registers);
    return true;
}

/* ---- The trace ---- */

static void trace_instruction(void *context, uint16_t address) {
    script_t *script = context;
    state_t *state = state_of(script);
    bool was_in_firmware = state->traced_firmware;
    state->traced_firmware = nascom_is_native(script->machine, address);
    if (!(was_in_firmware && state->traced_firmware)) {
        int column = script_print_instruction(script, address);
        fprintf(script->out, "%*s",
                column < TRACE_REGISTERS_COLUMN ? TRACE_REGISTERS_COLUMN - column : 1, "");
        print_pairs(script, PAIR_SP, PAIR_IX);
        putc('\n', script->out);
    }
    if (ferror(script->out)) {
        nascom_request_stop(script->machine);
    }
}

static bool run_trace(script_t *script, const char *text) {
    bool on;
    if (!script_take_switch(script, "trace", text, &on)) {
        return false;
    }
    state_of(script)->traced_firmware = nascom_is_native(script->machine, pc_of(script));
    nascom_set_instruction_hook(script->machine, on ? trace_instruction : NULL, script);
    return true;
}

static void release(script_t *script) {
    nascom_set_instruction_hook(script->machine, NULL, NULL);
}

static const script_command_t commands[] = {
    {"break", "[ADDR [LEN]]", "Stop before the instruction at ADDR; alone, list", run_break},
    {"unbreak", "[ADDR [LEN]]", "Remove a breakpoint; alone, all of them", run_unbreak},
    {"watch", "[ADDR [LEN]]", "Stop after a write to ADDR; alone, list", run_watch},
    {"unwatch", "[ADDR [LEN]]", "Remove a watch; alone, all of them", run_unwatch},
    {"step", "[N]", "Run N instructions", run_step},
    {"next", "[N]", "The same, taking a call as one instruction", run_next},
    {"continue", "", "Go on after a stop, as `wait` does", run_continue},
    {"regs", "[REG=ADDR...]", "Show the registers, or set some", run_regs},
    {"trace", "[on|off]", "Print each instruction as it runs", run_trace},
};

const script_family_t script_z80_family = {.title = "Debugging machine code",
                                           .commands = commands,
                                           .count = COUNT_OF(commands),
                                           .state_size = sizeof(state_t),
                                           .stopped = on_stop,
                                           .release = release};
