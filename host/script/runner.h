/* runner.h: the inside of a script, which the runner shares with the language's own commands. */
#ifndef APPS_SCRIPT_RUNNER_H
#define APPS_SCRIPT_RUNNER_H

#include "files/byte_log.h"
#include "script/script.h"

struct script {
    nascom_t *machine;
    const script_host_t *host;
    FILE *out;
    nascom_callbacks_t old_callbacks;
    bool (*poll)(void *context);
    void *poll_context;

    byte_log_t displayed, sent; /* by the CRT routine, and by the UART */
    byte_log_t keys;            /* typed, but with no room yet in the machine's queue */
    size_t keys_queued;         /* how many of those have gone there since */
    uint64_t limit, marked_clock;

    int status; /* of the command that has just failed */
    nascom_error_t error;
    bool has_quit;

    void *states[]; /* one for each of script_families */
};

void script_mark(script_t *script);
void script_drop_keys(script_t *script);

/* Calls the poll, and returns whether it wants the run to end. */
bool script_is_interrupted(const script_t *script);

/* Appends the codes that `text` stands for, with its escapes worked out. */
bool script_unescape(script_t *script, const char *text, byte_log_t *codes);

/* Prints one code as `output` and `screen` do. */
void script_print_code(script_t *script, uint8_t code);
void script_print_screen(script_t *script);

/* Prints one of `count` bytes as `peek` does. */
void script_print_byte(script_t *script, uint8_t byte, size_t index, size_t count);

#endif
