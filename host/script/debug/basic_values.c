/* basic_values.c: showing a BASIC program's variables, loops and subroutines. */
#include "script/debug/basic.h"
#include "script/runner.h"

#include <ctype.h>
#include <string.h>

void script_print_basic_value(script_t *script, const nascom_basic_value_t *value) {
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
    script_print_basic_value(script, value);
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
            script_print_basic_value(script, &block.value);
            fputs(" TO ", script->out);
            script_print_basic_value(script, &block.limit);
            fputs(" STEP ", script->out);
            script_print_basic_value(script, &block.step);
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

static const script_command_t commands[] = {
    {"variables", "", "Show the variables, and the size of each array", run_variables},
    {"array", "NAME", "Show an array's elements", run_array},
    {"stack", "", "Show the FOR loops and GOSUBs under way, innermost first", run_stack},
};

const script_family_t script_basic_value_family = {
    .title = "Looking at BASIC", .commands = commands, .count = COUNT_OF(commands)};
