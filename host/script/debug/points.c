#include "script/debug/points.h"

#include "script/addresses.h"
#include "script/debug/conditions.h"
#include "script/debug/history.h"

#include <string.h>

enum {
    MOST_RETURNS = 4096
};

typedef struct {
    uint16_t address, slot;
} expected_return_t;

typedef struct {
    conditions_t on_breakpoints, on_watches;
    expected_return_t returns[MOST_RETURNS];
    size_t return_count;
    bool is_ours[POINT_COUNT];              /* a breakpoint that is there only for a return */
    bool has_returned, is_users_breakpoint; /* why it has last stopped at one */
    uint64_t stop_count;
} state_t;

extern const script_family_t script_point_family;

static state_t *state_of(script_t *script) {
    return script_state(script, &script_point_family);
}

/* ---- Stopping ---- */

static bool is_expected_return(const state_t *state, const nascom_registers_t *registers) {
    for (size_t i = 0; i < state->return_count; i++) {
        const expected_return_t *expected = &state->returns[i];
        uint16_t above_slot = registers->sp - expected->slot - 1;
        if (expected->address == registers->pc && above_slot < 0x8000) {
            return true;
        }
    }
    return false;
}

static bool wants_stop(void *context, nascom_stop_t stop) {
    script_t *script = context;
    state_t *state = state_of(script);
    const nascom_t *machine = script_machine(script);
    if (stop == NASCOM_STOP_WATCH) {
        return script_condition_is_met(script, &state->on_watches,
                                       nascom_watch_report(machine).address);
    }
    nascom_registers_t registers = nascom_get_registers(machine);
    state->has_returned = is_expected_return(state, &registers);
    state->is_users_breakpoint =
        !state->is_ours[registers.pc] &&
        script_condition_is_met(script, &state->on_breakpoints, registers.pc);
    return state->has_returned || state->is_users_breakpoint;
}

static void tell_of_watch(script_t *script) {
    const nascom_t *machine = script_machine(script);
    FILE *out = script_out(script);
    nascom_watch_report_t watch = nascom_watch_report(machine);
    fputs("Watch at ", out);
    script_print_address(script, watch.address);
    fprintf(out, ": now %02X, written by ", nascom_peek(machine, watch.address));
    if (!nascom_is_native(machine, watch.writer)) {
        script_print_address(script, watch.writer);
    } else if (nascom_basic_command(machine) == NULL ||
               (watch.writer >= MONITOR_END && watch.writer < BASIC_ROM_START)) {
        fputs("the firmware", out);
    } else {
        fputs(watch.writer < MONITOR_END ? "the monitor" : "BASIC", out);
    }
    putc('\n', out);
}

static void on_stop(script_t *script, nascom_stop_t stop) {
    state_t *state = state_of(script);
    if (stop == NASCOM_STOP_BREAKPOINT && state->has_returned && !state->is_users_breakpoint) {
        return;
    }
    state->stop_count++;
    if (stop == NASCOM_STOP_BREAKPOINT) {
        fprintf(script_out(script), "Breakpoint at %04X\n",
                nascom_get_registers(script_machine(script)).pc);
        script_show_position(script);
    } else if (stop == NASCOM_STOP_WATCH) {
        tell_of_watch(script);
        script_show_position(script);
    }
}

uint64_t script_stop_count(script_t *script) {
    return state_of(script)->stop_count;
}

/* ---- Returns ---- */

void script_expect_return(script_t *script, uint16_t address, uint16_t slot) {
    state_t *state = state_of(script);
    nascom_t *machine = script_machine(script);
    if (state->return_count < MOST_RETURNS) {
        state->returns[state->return_count++] = (expected_return_t){address, slot};
        state->is_ours[address] |= !nascom_has_breakpoint(machine, address);
        nascom_set_breakpoint(machine, address, true);
        nascom_set_stop_hook(machine, wants_stop, script);
    }
}

bool script_has_returned(script_t *script) {
    return state_of(script)->has_returned;
}

void script_forget_returns(script_t *script) {
    state_t *state = state_of(script);
    while (state->return_count > 0) {
        uint16_t address = state->returns[--state->return_count].address;
        if (state->is_ours[address]) {
            nascom_set_breakpoint(script_machine(script), address, false);
        }
        state->is_ours[address] = false;
    }
    state->has_returned = false;
}

/* ---- The commands ---- */

typedef struct {
    const char *noun;
    void (*set)(nascom_t *machine, uint16_t address, bool on);
    bool (*has)(const nascom_t *machine, uint16_t address);
} point_kind_t;

static const point_kind_t breakpoints = {"breakpoint", nascom_set_breakpoint,
                                         nascom_has_breakpoint};
static const point_kind_t watches = {"watch", nascom_set_watch, nascom_has_watch};

static conditions_t *conditions_of(script_t *script, const point_kind_t *kind) {
    return kind == &watches ? &state_of(script)->on_watches : &state_of(script)->on_breakpoints;
}

/* Neighbouring addresses with one condition are listed as a range. */
static bool list_points(script_t *script, const point_kind_t *kind) {
    const conditions_t *conditions = conditions_of(script, kind);
    FILE *out = script_out(script);
    for (uint32_t first = 0, end; first < POINT_COUNT; first = end + (end == first)) {
        for (end = first; end < POINT_COUNT && kind->has(script_machine(script), end) &&
                          conditions->number_at[end] == conditions->number_at[first];) {
            end++;
        }
        if (end > first) {
            script_print_address(script, first);
            if (end > first + 1) {
                fprintf(out, " to %04X", (unsigned)end - 1);
            }
            const char *condition = condition_text(conditions, first);
            fprintf(out, "%s%s\n", *condition != '\0' ? " if " : "", condition);
        }
    }
    return true;
}

/* Sets or removes the points that `text` gives as ADDR [LEN]; with no text, at every address. */
static bool change_points(script_t *script, const char *text, const char *condition,
                          const point_kind_t *kind, bool on) {
    conditions_t *conditions = conditions_of(script, kind);
    nascom_t *machine = script_machine(script);
    uint16_t first = 0;
    uint32_t length = script_is_blank(text) ? POINT_COUNT : 1;
    if (!script_is_blank(text) &&
        !(script_take_address(script, &text, &first) &&
          (*text == '\0' || script_take_hex(script, &text, "a length", POINT_COUNT, &length)) &&
          script_take_end(script, text))) {
        return false;
    }
    if (!on && length == 1 && !kind->has(machine, first)) {
        return script_fail(script, "there is no %s at %04X", kind->noun, first);
    }
    uint8_t number;
    if (!script_add_condition(script, conditions, condition, false, &number)) {
        return false;
    }
    for (uint32_t i = 0; i < length; i++) {
        kind->set(machine, first + i, on);
        conditions->number_at[(uint16_t)(first + i)] = number;
    }
    nascom_set_stop_hook(machine, wants_stop, script);
    script_keep_history(script);
    return true;
}

static bool add_points(script_t *script, const char *text, const point_kind_t *kind) {
    if (script_is_blank(text)) {
        return list_points(script, kind);
    }
    point_text_t parts;
    return script_split_condition(script, text, &parts) &&
           change_points(script, parts.place, parts.condition, kind, true);
}

bool script_run_break(script_t *script, const char *text) {
    return add_points(script, text, &breakpoints);
}

static bool run_unbreak(script_t *script, const char *text) {
    return change_points(script, text, NULL, &breakpoints, false);
}

static bool run_watch(script_t *script, const char *text) {
    return add_points(script, text, &watches);
}

static bool run_unwatch(script_t *script, const char *text) {
    return change_points(script, text, NULL, &watches, false);
}

static void release(script_t *script) {
    nascom_set_stop_hook(script_machine(script), NULL, NULL);
}

static const script_command_t commands[] = {
    {"break", "[ADDR [LEN] [if EXPR]]", "Stop before the instruction at ADDR; alone, list",
     script_run_break},
    {"unbreak", "[ADDR [LEN]]", "Remove a breakpoint; alone, all of them", run_unbreak},
    {"watch", "[ADDR [LEN] [if EXPR]]", "Stop after a write to ADDR; alone, list", run_watch},
    {"unwatch", "[ADDR [LEN]]", "Remove a watch; alone, all of them", run_unwatch},
};

const script_family_t script_point_family = {.title = "Stopping machine code",
                                             .commands = commands,
                                             .count = COUNT_OF(commands),
                                             .state_size = sizeof(state_t),
                                             .stopped = on_stop,
                                             .release = release};
