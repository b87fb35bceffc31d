#include "debugger/debugger.h"

#include "debugger/line_editor.h"
#include "script/addresses.h"
#include "system/signals.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static volatile sig_atomic_t interrupted;

static void on_interrupt(int signal_number) {
    (void)signal_number;
    interrupted = true;
}

static void lend_machine(const debugger_host_t *host, bool is_lent) {
    if (host->lend != NULL) {
        host->lend(host->context, is_lent);
    }
}

static bool may_run_on(void *context) {
    const debugger_host_t *host = context;
    lend_machine(host, true);
    lend_machine(host, false);
    if (host->connections != NULL) {
        pace_connections(host->connections);
    }
    return !interrupted && ending_signal() == 0;
}

static bool is_command(const char *line, const char *name) {
    line += strspn(line, " ");
    size_t length = strlen(name);
    return strncmp(line, name, length) == 0 && line[length + strspn(line + length, " ")] == '\0';
}

/* Enter alone takes another step, or lists further. */
static const char *repetition_of(const char *line) {
    static const char *const repeated[] = {"stepline", "step", "next", "disassemble"};
    for (size_t i = 0; i < COUNT_OF(repeated); i++) {
        if (strncmp(line, repeated[i], strlen(repeated[i])) == 0) {
            return repeated[i];
        }
    }
    return "";
}

static void obey(script_t *script, const char *line) {
    nascom_error_t error;
    if (script_obey(script, line, &error) != STATUS_DONE) {
        fflush(stdout);
        make_harmless(error.message);
        fprintf(stderr, "%s\n", error.message);
    }
    if (interrupted) {
        puts("\nInterrupted");
        script_show_position(script);
    }
    fflush(stdout);
    if (interrupted) {
        clearerr(stdout); /* a write that Ctrl-C has cut short is no failure */
    }
}

static void converse(script_t *script, debugger_host_t host, bool continue_leaves) {
    struct sigaction old_action;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, &old_action);
    script_set_poll(script, may_run_on, &host);
    open_line_editor(script);
    const char *repetition = "";
    for (bool leaving = false; !leaving && !script_has_quit(script) && ending_signal() == 0;) {
        interrupted = false;
        lend_machine(&host, true);
        char *line = edit_line("nascom> ");
        lend_machine(&host, false);
        if (line == NULL) {
            putchar('\n');
            leaving = !interrupted;
        } else if (continue_leaves && is_command(line, "continue")) {
            leaving = true;
        } else {
            const char *command = *line != '\0' ? line : repetition;
            obey(script, command);
            repetition = repetition_of(command);
        }
        free(line);
    }
    close_line_editor();
    script_set_poll(script, NULL, NULL);
    sigaction(SIGINT, &old_action, NULL);
}

bool debugger_has_terminal(void) {
    return isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
}

void debug_script(script_t *script, connections_t *connections) {
    puts("The machine waits at the NAS-SYS prompt. `help` lists the commands, and `quit` leaves.");
    converse(script, (debugger_host_t){.connections = connections}, false);
}

bool debug_machine(script_t **session, nascom_t *machine, debugger_host_t host,
                   nascom_stop_t stop) {
    if (*session == NULL) {
        *session = script_create(machine, &script_real_files, stdout);
        if (*session == NULL) {
            report(NULL, 0, "out of memory");
            return true;
        }
        puts("`help` lists the commands, `continue` goes back to the machine, and `quit` ends it.");
    }
    script_t *script = *session;
    if (stop == NASCOM_STOP_TIME) {
        script_show_position(script);
    } else {
        script_tell_of_stop(script, stop);
    }
    converse(script, host, true);
    /* A trace would be printed over the front end's screen. */
    script_obey(script, "trace off", &(nascom_error_t){0});
    script_obey(script, "traceline off", &(nascom_error_t){0});
    return !script_has_quit(script);
}
