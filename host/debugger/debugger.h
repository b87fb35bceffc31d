/* debugger.h: the script language at a prompt, with line editing, history and completion. It uses
   the terminal on standard input and output, so a full-screen front end must leave that first. */
#ifndef APPS_DEBUGGER_H
#define APPS_DEBUGGER_H

#include "script/script.h"
#include "serial/connections.h"

/* Whether standard input and output are a terminal. */
bool debugger_has_terminal(void);

/* Obeys `first_lines`, and then what is typed until `quit` or Ctrl-D. A failed command is reported
   and the session goes on, and Ctrl-C ends a run. `connections` may be NULL, here and below. */
void debug_script(script_t *script, connections_t *connections, const list_option_t *first_lines);

typedef struct {
    connections_t *connections;

    /* Told when the debugger leaves the machine alone, which it does while it waits for a line and
       for a moment now and then in a run, and when it wants it back. May be NULL. */
    void (*lend)(void *context, bool is_lent);
    void *context;
} debugger_host_t;

/* Stops a front end's machine at the prompt. `stop` is what nascom_run last gave: enter after
   NASCOM_STOP_BREAKPOINT, _WATCH and _BASIC_BREAKPOINT, or with NASCOM_STOP_TIME for the key.
   Returns true after `continue` or Ctrl-D, and false after `quit`.

   `*session` keeps symbols and breakpoints from one visit to the next. Start it as NULL, set the
   machine's callbacks no more after the first visit, and give it to script_destroy at the end. */
bool debug_machine(script_t **session, nascom_t *machine, debugger_host_t host, nascom_stop_t stop);

/* A front end calls these round each frame that it runs, so that the debugger can go back into it.
   They do nothing before the first visit. */
void debugger_begin_frame(script_t *session);
void debugger_end_frame(script_t *session);

#endif
