/* basic_commands.c: the debugger's commands for BASIC programs. */
#include "script/runner.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    HIGHEST_LINE = 65529
};

typedef struct {
    bool stops_at[HIGHEST_LINE + 1];
    unsigned breakpoint_count;
    bool is_tracing;
    uint64_t steps_left; /* lines to start before stopping; 0 if it is not stepping */
} state_t;

extern const script_family_t script_basic_family;

static state_t *state_of(script_t *script) {
    return script_state(script, &script_basic_family);
}

/* ---- Lines ---- */

static void print_line(script_t *script, uint16_t number) {
    enum {
        HEADER = 4
    };
    static const uint8_t zero_link[2] = {0, 0};
    size_t size = nascom_basic_program(script->machine, NULL, 0);
    uint8_t *program = malloc(size);
    nascom_bytes_t text = {0};
    if (program != NULL) {
        nascom_basic_program(script->machine, program, size);
    }
    for (size_t at = 0; program != NULL && at + HEADER < size && text.size == 0;) {
        size_t next = at + HEADER + strlen((const char *)program + at + HEADER) + 1;
        if ((program[at + 2] | program[at + 3] << 8) == number) {
            memcpy(program + next, zero_link, sizeof zero_link);
            nascom_write_listing(program + at, next + sizeof zero_link - at, &text, NULL);
            break;
        }
        at = next;
    }
    if (text.size > 0) {
        fwrite(text.data, 1, text.size, script->out);
    } else {
        fprintf(script->out, "%u\n", number);
    }
    nascom_free_bytes(&text);
    free(program);
}

static bool on_line(void *context, uint16_t line, bool resumed) {
    script_t *script = context;
    state_t *state = state_of(script);
    bool has_stepped = state->steps_left != 0 && --state->steps_left == 0;
    bool stops = has_stepped || (!resumed && line <= HIGHEST_LINE && state->stops_at[line]);
    if (state->is_tracing && !stops) {
        print_line(script, line);
    }
    return stops;
}

/* BASIC runs at full speed unless something needs the hook. */
static bool update_hook(script_t *script) {
    const state_t *state = state_of(script);
    bool is_needed = state->breakpoint_count > 0 || state->is_tracing || state->steps_left > 0;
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
        print_line(script, nascom_basic_line(script->machine));
    }
}

static bool set_breakpoint(script_t *script, const char *text, bool stops) {
    state_t *state = state_of(script);
    uint64_t line;
    if (!script_take_decimal(script, &text, "a line number", HIGHEST_LINE, &line) ||
        !script_take_end(script, text)) {
        return false;
    }
    state->breakpoint_count += stops - state->stops_at[line];
    state->stops_at[line] = stops;
    return update_hook(script);
}

static bool run_breakline(script_t *script, const char *text) {
    if (!script_is_blank(text)) {
        return can_follow_lines(script) && set_breakpoint(script, text, true);
    }
    for (unsigned line = 0; line <= HIGHEST_LINE; line++) {
        if (state_of(script)->stops_at[line]) {
            print_line(script, line);
        }
    }
    return true;
}

static bool run_unbreakline(script_t *script, const char *text) {
    if (!script_is_blank(text)) {
        return set_breakpoint(script, text, false);
    }
    state_t *state = state_of(script);
    memset(state->stops_at, 0, sizeof state->stops_at);
    state->breakpoint_count = 0;
    return update_hook(script);
}

static bool run_stepline(script_t *script, const char *text) {
    uint64_t count = 1;
    if (!can_follow_lines(script) ||
        (!script_is_blank(text) &&
         !script_take_decimal(script, &text, "a count", UINT32_MAX, &count)) ||
        !script_take_end(script, text)) {
        return false;
    }
    state_of(script)->steps_left = count;
    bool has_run = update_hook(script) && (count == 0 || script_wait(script));
    state_of(script)->steps_left = 0;
    return update_hook(script) && has_run;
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

/* ---- Variables and blocks ---- */

static void print_value(script_t *script, const nascom_basic_value_t *value) {
    if (!value->is_string) {
        fputs(value->text + (value->text[0] == ' '), script->out);
        return;
    }
    fputc('"', script->out);
    for (size_t i = 0; i < value->length; i++) {
        script_print_code(script, (uint8_t)value->text[i]);
    }
    fputc('"', script->out);
}

static void print_assignment(script_t *script, const nascom_basic_value_t *value) {
    fputs(" = ", script->out);
    print_value(script, value);
    fputc('\n', script->out);
}

static void print_element_name(script_t *script, const nascom_basic_variable_t *array,
                               size_t element) {
    fputs(array->name, script->out);
    for (unsigned i = 0; i < array->dimensions; i++) {
        size_t size = array->bounds[i] + 1U;
        fprintf(script->out, "%c%zu%s", i == 0 ? '(' : ',', element % size,
                i + 1 == array->dimensions ? ")" : "");
        element /= size;
    }
}

static bool run_variables(script_t *script, const char *text) {
    (void)text;
    nascom_basic_variable_t variable;
    nascom_basic_value_t value;
    for (size_t i = 0; nascom_basic_variable(script->machine, i, &variable); i++) {
        if (variable.dimensions == 0 && nascom_basic_value(script->machine, i, 0, &value)) {
            fputs(variable.name, script->out);
            print_assignment(script, &value);
        } else {
            fputs(variable.dimensions == 0 ? "DEF " : "DIM ", script->out);
            print_element_name(script, &variable, variable.value_count - 1);
            fputc('\n', script->out);
        }
    }
    return true;
}

/* Only two characters count, and the dollar. */
static bool is_named(const nascom_basic_variable_t *variable, const char *name) {
    char short_name[4] = {0};
    size_t length = 0;
    for (; isalnum((unsigned char)*name); name++) {
        if (length < 2) {
            short_name[length++] = (char)toupper((unsigned char)*name);
        }
    }
    short_name[length] = *name == '$' ? *name++ : '\0';
    return script_is_blank(name) && strcmp(variable->name, short_name) == 0;
}

static bool run_array(script_t *script, const char *text) {
    nascom_basic_variable_t variable;
    nascom_basic_value_t value;
    for (size_t i = 0; nascom_basic_variable(script->machine, i, &variable); i++) {
        if (variable.dimensions > 0 && is_named(&variable, text + strspn(text, " "))) {
            for (size_t element = 0; nascom_basic_value(script->machine, i, element, &value);
                 element++) {
                print_element_name(script, &variable, element);
                print_assignment(script, &value);
            }
            return true;
        }
    }
    return script_fail(script, "there is no array `%.40s`; `variables` lists them", text);
}

static bool run_stack(script_t *script, const char *text) {
    (void)text;
    nascom_basic_block_t block;
    for (size_t i = 0; nascom_basic_block(script->machine, i, &block); i++) {
        if (block.is_for) {
            fprintf(script->out, "FOR %s=", block.name);
            print_value(script, &block.value);
            fputs(" TO ", script->out);
            print_value(script, &block.limit);
            fputs(" STEP ", script->out);
            print_value(script, &block.step);
        } else {
            fputs("GOSUB", script->out);
        }
        if (block.line == NASCOM_BASIC_DIRECT_LINE) {
            fputs(" in a direct line\n", script->out);
        } else {
            fprintf(script->out, " in %u\n", block.line);
        }
    }
    return true;
}

static void release(script_t *script) {
    nascom_basic_set_line_hook(script->machine, NULL, NULL);
}

static const script_command_t commands[] = {
    {"breakline", "[LINE]", "Stop before BASIC starts that line; alone, list", run_breakline},
    {"unbreakline", "[LINE]", "Remove such a breakpoint; alone, all of them", run_unbreakline},
    {"stepline", "[N]", "Run N lines of BASIC", run_stepline},
    {"traceline", "[on|off]", "Print each line of BASIC as it starts", run_traceline},
    {"variables", "", "Show the variables, and the size of each array", run_variables},
    {"array", "NAME", "Show an array's elements", run_array},
    {"stack", "", "Show the FOR loops and GOSUBs under way, innermost first", run_stack},
};

const script_family_t script_basic_family = {.title = "Debugging BASIC",
                                             .commands = commands,
                                             .count = COUNT_OF(commands),
                                             .state_size = sizeof(state_t),
                                             .stopped = on_stop,
                                             .release = release};
