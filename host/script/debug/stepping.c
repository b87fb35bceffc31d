#include "script/debug/stepping.h"

#include "script/addresses.h"
#include "script/debug/history.h"
#include "script/debug/points.h"
#include "script/debug/registers.h"
#include "script/runner.h"

enum {
    TRACE_REGISTERS_COLUMN = 50,
    DEEPEST_RETURN = 4096, /* bytes up the stack */
    RESTARTS_END = 0x40,
};

typedef struct {
    /* As they were when the command began. */
    uint64_t stop_count, clock;

    bool traced_firmware; /* last, so that a routine of many pieces is traced as one line */
} state_t;

extern const script_family_t script_stepping_family;

static state_t *state_of(script_t *script) {
    return script_state(script, &script_stepping_family);
}

static uint16_t pc_of(const script_t *script) {
    return nascom_get_registers(script->machine).pc;
}

static bool is_in_firmware(const script_t *script) {
    return nascom_is_native(script->machine, pc_of(script));
}

static bool has_stopped(script_t *script) {
    return script_stop_count(script) != state_of(script)->stop_count;
}

/* Whether a step that is not yet complete is to go on. */
static bool may_go_on(script_t *script) {
    return !has_stopped(script) && !nascom_waits_for_key(script->machine) &&
           nascom_clock(script->machine) - state_of(script)->clock < script->limit &&
           !script_is_interrupted(script);
}

/* ---- One step of each size ---- */

/* One instruction. Built-in firmware has none, so a step goes on until it is out of there. */
static bool step_into(script_t *script) {
    do {
        script_begin_run(script, 1);
        nascom_stop_t stop = nascom_step(script->machine, 0);
        script_end_run(script);
        if (stop != NASCOM_STOP_TIME) {
            return script_tell_of_stop(script, stop);
        }
    } while (is_in_firmware(script) && may_go_on(script));
    return true;
}

/* Steps, then runs at full speed to one of the returns that are expected. */
static bool run_to_return(script_t *script) {
    bool ran = step_into(script);
    while (ran && !script_has_returned(script) && may_go_on(script)) {
        ran = script_wait(script);
    }
    script_forget_returns(script);
    return ran;
}

static bool is_at_call(script_t *script, uint16_t *return_address) {
    nascom_line_t line;
    nascom_disassemble(script->machine, NULL, pc_of(script), &line);
    bool is_call = line.is_call && !nascom_get_registers(script->machine).halted;
    while (is_call && line.next_is != 0) {
        nascom_disassemble_next(script->machine, NULL, &line);
    }
    *return_address = line.next;
    return is_call;
}

static bool step_over(script_t *script) {
    uint16_t return_address;
    if (!is_at_call(script, &return_address)) {
        return step_into(script);
    }
    script_expect_return(script, return_address, nascom_get_registers(script->machine).sp - 1);
    return run_to_return(script);
}

/* Any word on the stack may be the return address. It is the one that the Z80 goes to after it has
   been taken off, which needs no guess. The smallest are left out, since a routine may well pop a
   small number and then use the restart that has that address. */
static bool step_out(script_t *script) {
    if (is_in_firmware(script)) {
        return step_into(script);
    }
    const nascom_t *machine = script->machine;
    uint16_t sp = nascom_get_registers(machine).sp;
    for (uint16_t slot = sp; (uint16_t)(slot - sp) < DEEPEST_RETURN; slot++) {
        uint16_t word = nascom_peek(machine, slot) | nascom_peek(machine, slot + 1) << 8;
        if (word >= RESTARTS_END) {
            script_expect_return(script, word, slot + 1);
        }
    }
    return run_to_return(script);
}

static nascom_location_t location_of_pc(script_t *script) {
    return nascom_locate(script_symbols(script), pc_of(script));
}

bool script_is_in_source(script_t *script) {
    return location_of_pc(script).file != NULL;
}

/* Goes into a call only if the routine has source. */
static bool step_within_source(script_t *script) {
    uint16_t return_address, sp = nascom_get_registers(script->machine).sp;
    bool is_call = is_at_call(script, &return_address);
    if (!step_into(script)) {
        return false;
    }
    if (!is_call || script_is_in_source(script) || !may_go_on(script)) {
        return true;
    }
    script_expect_return(script, return_address, sp - 1);
    return run_to_return(script);
}

static bool step_to_line(script_t *script, bool (*step)(script_t *)) {
    do {
        if (!step(script)) {
            return false;
        }
    } while (!location_of_pc(script).starts_line && may_go_on(script));
    return true;
}

static bool step_into_line(script_t *script) {
    return step_to_line(script, step_within_source);
}

static bool step_over_line(script_t *script) {
    return step_to_line(script, step_over);
}

/* ---- The commands ---- */

static bool take_steps(script_t *script, uint64_t count, bool (*step)(script_t *)) {
    state_t *state = state_of(script);
    state->stop_count = script_stop_count(script);
    script_keep_history(script);
    bool waits = false;
    for (; count > 0 && !has_stopped(script) && !waits && !script_is_interrupted(script); count--) {
        state->clock = nascom_clock(script->machine);
        if (!step(script)) {
            return false;
        }
        /* A wait that is made of Z80 code can be stepped through, an instruction at a time. */
        waits =
            nascom_waits_for_key(script->machine) && (is_in_firmware(script) || step != step_into);
    }
    if (waits && !has_stopped(script)) {
        fputs("Waiting for a key\n", script->out);
    } else if (!has_stopped(script)) {
        script_show_position(script);
    }
    return true;
}

bool script_step_instructions(script_t *script, uint64_t count, bool over_calls) {
    return take_steps(script, count, over_calls ? step_over : step_into);
}

bool script_step_source_lines(script_t *script, uint64_t count, bool over_calls) {
    return take_steps(script, count, over_calls ? step_over_line : step_into_line);
}

bool script_finish_routine(script_t *script) {
    return take_steps(script, 1, step_out);
}

static bool run_step(script_t *script, const char *text) {
    uint64_t count;
    return script_take_count(script, text, &count) &&
           script_step_instructions(script, count, false);
}

static bool run_next(script_t *script, const char *text) {
    uint64_t count;
    return script_take_count(script, text, &count) && script_step_instructions(script, count, true);
}

bool script_run_continue(script_t *script, const char *text) {
    (void)text;
    return script_wait(script);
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
        script_print_main_registers(script);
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
    state_of(script)->traced_firmware = is_in_firmware(script);
    nascom_set_instruction_hook(script->machine, on ? trace_instruction : NULL, script);
    return true;
}

static void release(script_t *script) {
    nascom_set_instruction_hook(script->machine, NULL, NULL);
}

static const script_command_t commands[] = {
    {"step", "[N]", "Run N instructions", run_step},
    {"next", "[N]", "The same, taking a call as one instruction", run_next},
    {"continue", "", "Go on after a stop, as `wait` does", script_run_continue},
    {"regs", "[REG=ADDR...]", "Show the registers, or set some", script_run_regs},
    {"trace", "[on|off]", "Print each instruction as it runs", run_trace},
};

const script_family_t script_stepping_family = {.title = "Stepping through machine code",
                                                .commands = commands,
                                                .count = COUNT_OF(commands),
                                                .state_size = sizeof(state_t),
                                                .release = release};
