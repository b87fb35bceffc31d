#include "debugger/debugger.h"

#include "debugger/line_editor.h"
#include "script/debug/basic.h"
#include "script/debug/history.h"
#include "system/signals.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PROMPT "nascom> "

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

/* Whether the line's first word is `name`. */
static bool is_command(const char *line, const char *name) {
    line += strspn(line, " \t");
    return strcspn(line, " \t") == strlen(name) && strncmp(line, name, strlen(name)) == 0;
}

/* Enter alone takes another step, or lists further. */
static const char *repetition_of(const char *line) {
    static const char *const repeated[] = {"step", "stepline", "s",        "next",       "nextline",
                                           "n",    "back",     "backline", "disassemble"};
    for (size_t i = 0; i < COUNT_OF(repeated); i++) {
        if (is_command(line, repeated[i])) {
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
        script_show_interruption(script);
    }
    fflush(stdout);
    if (interrupted) {
        clearerr(stdout); /* a write that Ctrl-C has cut short is no failure */
    }
}

/* `first_lines` is NULL for a front end's machine, to which `continue` goes back. */
static void converse(script_t *script, debugger_host_t host, const list_option_t *first_lines) {
    bool continue_leaves = first_lines == NULL;
    struct sigaction old_action;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, &old_action);
    script_set_poll(script, may_run_on, &host);
    script_keep_history(script);
    for (size_t i = 0; first_lines != NULL && i < first_lines->count && !interrupted; i++) {
        printf(PROMPT "%s\n", first_lines->words[i]);
        obey(script, first_lines->words[i]);
    }
    open_line_editor(script);
    const char *repetition = "";
    for (bool leaving = false; !leaving && !script_has_quit(script) && ending_signal() == 0;) {
        interrupted = false;
        lend_machine(&host, true);
        char *line = edit_line(PROMPT);
        lend_machine(&host, false);
        if (line == NULL) {
            putchar('\n');
            leaving = !interrupted;
        } else if (continue_leaves && (is_command(line, "continue") || is_command(line, "c"))) {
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

void debug_script(script_t *script, connections_t *connections, const list_option_t *first_lines) {
    puts("The machine has been switched on. `help` lists the commands, and `quit` leaves.");
    converse(script, (debugger_host_t){.connections = connections}, first_lines);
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
        script_show_interruption(script);
    } else {
        script_tell_of_stop(script, stop);
    }
    converse(script, host, NULL);
    /* A trace would be printed over the front end's screen. */
    script_obey(script, "trace off", &(nascom_error_t){0});
    script_obey(script, "traceline off", &(nascom_error_t){0});
    return !script_has_quit(script);
}

void debugger_begin_frame(script_t *session) {
    if (session != NULL) {
        script_note_change(session);
        script_begin_run(session, 0);
    }
}

void debugger_end_frame(script_t *session) {
    if (session != NULL) {
        script_end_run(session);
    }
}
