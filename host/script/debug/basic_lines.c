/* basic_lines.c: stopping, stepping and tracing a BASIC program by its lines. */
#include "script/debug/basic.h"
#include "script/debug/conditions.h"
#include "script/debug/history.h"
#include "script/runner.h"

#include <stdlib.h>
#include <string.h>

enum {
    HIGHEST_LINE = 65529
};

typedef struct {
    bool stops_at[POINT_COUNT];
    conditions_t conditions;
    unsigned breakpoint_count;
    bool is_tracing;
    uint64_t steps_left; /* lines to start before stopping; 0 if it is not stepping */
    size_t deepest;      /* a line counts as a step if no more GOSUBs than this are under way */
} state_t;

extern const script_family_t script_basic_line_family;

static state_t *state_of(script_t *script) {
    return script_state(script, &script_basic_line_family);
}

/* ---- The program's text ---- */

/* Appends the line as a listing has it, if there is one of that number. */
static void list_line(const nascom_t *machine, uint16_t number, nascom_bytes_t *text) {
    enum {
        HEADER = 4
    };
    static const uint8_t zero_link[2] = {0, 0};
    size_t size = nascom_basic_program(machine, NULL, 0);
    uint8_t *program = malloc(size);
    if (program == NULL) {
        return;
    }
    nascom_basic_program(machine, program, size);
    for (size_t at = 0, next; at + HEADER < size; at = next) {
        next = at + HEADER + strlen((const char *)program + at + HEADER) + 1;
        if ((program[at + 2] | program[at + 3] << 8) == number) {
            memcpy(program + next, zero_link, sizeof zero_link);
            nascom_write_listing(program + at, next + sizeof zero_link - at, text, NULL);
            break;
        }
    }
    free(program);
}

bool script_has_basic_line(script_t *script, uint16_t number) {
    nascom_bytes_t text = {0};
    list_line(script->machine, number, &text);
    bool has_line = text.size > 0;
    nascom_free_bytes(&text);
    return has_line;
}

void script_print_basic_line(script_t *script, uint16_t number) {
    nascom_bytes_t text = {0};
    list_line(script->machine, number, &text);
    if (text.size > 0) {
        fwrite(text.data, 1, text.size, script->out);
    } else {
        fprintf(script->out, "%u\n", number);
    }
    nascom_free_bytes(&text);
}

/* ---- Stopping ---- */

static size_t count_gosubs(const nascom_t *machine) {
    size_t count = 0;
    nascom_basic_block_t block;
    for (size_t i = 0; nascom_basic_block(machine, i, &block); i++) {
        count += !block.is_for;
    }
    return count;
}

static bool ends_step(script_t *script, state_t *state) {
    if (state->steps_left == 0) {
        return false;
    }
    if (state->deepest != SIZE_MAX) {
        size_t depth = count_gosubs(script->machine);
        if (depth > state->deepest) {
            return false;
        }
        state->deepest = depth;
    }
    return --state->steps_left == 0;
}

static bool on_line(void *context, uint16_t line, bool resumed) {
    script_t *script = context;
    state_t *state = state_of(script);
    bool stops =
        ends_step(script, state) || (!resumed && state->stops_at[line] &&
                                     script_condition_is_met(script, &state->conditions, line));
    if (state->is_tracing && !stops) {
        script_print_basic_line(script, line);
    }
    return stops;
}

/* BASIC runs at full speed unless something needs the hook. */
static bool update_hook(script_t *script) {
    const state_t *state = state_of(script);
    bool is_needed = state->breakpoint_count > 0 || state->is_tracing || state->steps_left > 0;
    script_keep_history(script);
    nascom_basic_set_line_hook(script->machine, is_needed ? on_line : NULL, script);
    return true;
}

static bool can_follow_lines(script_t *script) {
    return !nascom_has_rom(script->machine, NASCOM_ROM_BASIC) ||
           script_fail(script, "only the built-in BASIC can be followed line by line");
}

static void on_stop(script_t *script, nascom_stop_t stop) {
    if (stop == NASCOM_STOP_BASIC_BREAKPOINT) {
        fputs("Stopped at ", script->out);
        script_print_basic_line(script, nascom_basic_line(script->machine));
    }
}

/* ---- Stepping ---- */

static bool take_steps(script_t *script, uint64_t count, size_t deepest) {
    if (!can_follow_lines(script)) {
        return false;
    }
    state_t *state = state_of(script);
    state->steps_left = count;
    state->deepest = deepest;
    bool has_run = update_hook(script) && (count == 0 || script_wait(script));
    state->steps_left = 0;
    return update_hook(script) && has_run;
}

bool script_step_basic_lines(script_t *script, uint64_t count, bool over_calls) {
    return take_steps(script, count, over_calls ? count_gosubs(script->machine) : SIZE_MAX);
}

bool script_finish_subroutine(script_t *script) {
    size_t depth = count_gosubs(script->machine);
    return depth > 0 ? take_steps(script, 1, depth - 1)
                     : script_fail(script, "no GOSUB is under way");
}

bool script_go_back_basic_lines(script_t *script, uint64_t count) {
    if (!can_follow_lines(script) || !script_go_back(script, BY_BASIC_LINE, count)) {
        return false;
    }
    on_stop(script, NASCOM_STOP_BASIC_BREAKPOINT);
    return update_hook(script);
}

/* ---- The commands ---- */

static bool set_breakpoint(script_t *script, const char *text, const char *condition, bool stops) {
    state_t *state = state_of(script);
    uint64_t line;
    uint8_t number;
    if (!script_take_decimal(script, &text, "a line number", HIGHEST_LINE, &line) ||
        !script_take_end(script, text) ||
        !script_add_condition(script, &state->conditions, condition, true, &number)) {
        return false;
    }
    state->breakpoint_count += stops - state->stops_at[line];
    state->stops_at[line] = stops;
    state->conditions.number_at[line] = number;
    return update_hook(script);
}

bool script_run_breakline(script_t *script, const char *text) {
    if (!script_is_blank(text)) {
        point_text_t parts;
        return can_follow_lines(script) && script_split_condition(script, text, &parts) &&
               set_breakpoint(script, parts.place, parts.condition, true);
    }
    const state_t *state = state_of(script);
    for (unsigned line = 0; line <= HIGHEST_LINE; line++) {
        if (state->stops_at[line]) {
            script_print_basic_line(script, line);
        }
        if (state->conditions.number_at[line] != 0) {
            fprintf(script->out, "    if %s\n", condition_text(&state->conditions, line));
        }
    }
    return true;
}

static bool run_unbreakline(script_t *script, const char *text) {
    if (!script_is_blank(text)) {
        return set_breakpoint(script, text, NULL, false);
    }
    state_t *state = state_of(script);
    memset(state->stops_at, 0, sizeof state->stops_at);
    memset(state->conditions.number_at, 0, sizeof state->conditions.number_at);
    state->breakpoint_count = 0;
    return update_hook(script);
}

static bool run_traceline(script_t *script, const char *text) {
    bool is_on;
    if (!script_take_switch(script, "traceline", text, &is_on) ||
        (is_on && !can_follow_lines(script))) {
        return false;
    }
    state_of(script)->is_tracing = is_on;
    return update_hook(script);
}

static void release(script_t *script) {
    nascom_basic_set_line_hook(script->machine, NULL, NULL);
}

static const script_command_t commands[] = {
    {"breakline", "[LINE [if EXPR]]", "Stop before BASIC starts that line; alone, list",
     script_run_breakline},
    {"unbreakline", "[LINE]", "Remove such a breakpoint; alone, all of them", run_unbreakline},
    {"traceline", "[on|off]", "Print each line of BASIC as it starts", run_traceline},
};

const script_family_t script_basic_line_family = {.title = "Following BASIC",
                                                  .commands = commands,
                                                  .count = COUNT_OF(commands),
                                                  .state_size = sizeof(state_t),
                                                  .stopped = on_stop,
                                                  .release = release};
