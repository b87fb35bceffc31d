/* direct_commands.c: typing the commands that a listing gives beside its program. */
#include "loader/load.h"

#include <string.h>

enum {
    COMMAND_T_STATES = 20000000 /* far more than typing a line and scrolling the screen take */
};

static bool is_at_prompt(const nascom_t *machine) {
    return nascom_waits_for_key(machine) && nascom_basic_line(machine) == NASCOM_BASIC_DIRECT_LINE;
}

static void type_command(const load_t *load, const direct_command_t *command) {
    nascom_t *machine = load->machine;
    nascom_queue_keys(machine, (const uint8_t *)command->text, strlen(command->text));
    nascom_queue_keys(machine, (const uint8_t *)"\r", 1);
    if (nascom_run(machine, COMMAND_T_STATES, NASCOM_STOP_BASIC_END | NASCOM_STOP_KEY_WAIT) ==
        NASCOM_STOP_BASIC_END) {
        nascom_basic_report_t report = nascom_basic_report(machine);
        if (report.outcome == NASCOM_BASIC_ERROR) {
            NOTIFY(load, "%s, at line %u of the file, fails with ?%s: %s", command->text,
                   command->file_line, report.code, report.meaning);
        }
    }
    nascom_settle(machine);
}

void nascom_type_direct_commands(const load_t *load) {
    const file_t *file = file_of(load->file);
    for (size_t i = 0; i < file->command_count; i++) {
        if (!is_at_prompt(load->machine)) {
            NOTIFY(load, "%s was not obeyed, because BASIC is not waiting for a command",
                   file->commands[i].text);
            return;
        }
        type_command(load, &file->commands[i]);
    }
}
