/* families.c: the list of all commands, and the two that are about the script itself. */
#include "script/runner.h"

#include <string.h>

extern const script_family_t script_machine_family, script_output_family, script_file_family,
    script_disk_family, script_point_family, script_stepping_family, script_address_family,
    script_basic_line_family, script_basic_value_family, script_common_family,
    script_history_family, script_pio_family, script_colour_family;

static void print_command(script_t *script, const script_command_t *command) {
    enum {
        SUMMARY_COLUMN = 27
    };
    int column = fprintf(script->out, "  %s %s ", command->name, command->arguments);
    fprintf(script->out, "%*s%s\n", column < SUMMARY_COLUMN ? SUMMARY_COLUMN - column : 1, "",
            command->summary);
}

static bool run_help(script_t *script, const char *name) {
    bool lists_all = *name == '\0', found = false;
    for (const script_family_t *const *family = script_families; *family != NULL; family++) {
        if (lists_all && (*family)->count > 0) {
            fprintf(script->out, "%s:\n", (*family)->title);
        }
        for (size_t i = 0; i < (*family)->count; i++) {
            if (lists_all || strcmp((*family)->commands[i].name, name) == 0) {
                print_command(script, &(*family)->commands[i]);
                found = true;
            }
        }
    }
    return found || script_fail(script, "there is no command `%.40s`", name);
}

static bool run_quit(script_t *script, const char *text) {
    (void)text;
    script->has_quit = true;
    return true;
}

static const script_command_t commands[] = {
    {"help", "[COMMAND]", "List the commands", run_help},
    {"quit", "", "End the script", run_quit},
};

static const script_family_t own_family = {
    .title = "The script", .commands = commands, .count = COUNT_OF(commands)};

const script_family_t *const script_families[] = {
    &script_machine_family,
    &script_output_family,
    &script_file_family,
    &script_disk_family,
    &script_point_family,
    &script_stepping_family,
    &script_address_family,
    &script_basic_line_family,
    &script_basic_value_family,
    &script_common_family,
    &script_history_family,
    &script_pio_family,
    &script_colour_family,
    &own_family,
    NULL,
};
