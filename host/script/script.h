/* script.h: the script language, which is also the debugger's. It needs only standard C, and
   reaches files through its host, so it runs in the front ends, the fuzzer and WebAssembly too. */
#ifndef APPS_SCRIPT_H
#define APPS_SCRIPT_H

#include "system/messages.h"

#include <stdio.h>

typedef struct script script_t;

typedef struct {
    const char *name;
    const char *arguments; /* as help shows them; "" if it takes none, which is then checked */
    const char *summary;
    /* `text` is the rest of the line as it stands. To fail, return script_fail(...). */
    bool (*run)(script_t *script, const char *text);
} script_command_t;

/* A family of commands, with the state that they share. Any field may be zero. */
typedef struct {
    const char *title; /* heads them in `help` */
    const script_command_t *commands;
    size_t count;
    size_t state_size; /* script_state gives this many bytes, zero at first */
    /* Called when a run has ended early for `stop`: a breakpoint or a watch, say. It may print. */
    void (*stopped)(script_t *script, nascom_stop_t stop);
    /* Called by script_destroy, to free what the state holds. */
    void (*release)(script_t *script);
} script_family_t;

/* Every family, then NULL. They are listed in families.c. */
extern const script_family_t *const script_families[];

/* How a script reaches files. Any of these may be NULL: `open` and `insert_tape` then use `read`,
   and a command that needs one of the others fails. */
typedef struct {
    /* Gives a file's bytes, with a zero byte after them. The caller frees them. */
    bool (*read)(const char *path, uint8_t **data, size_t *size, nascom_error_t *error);
    bool (*write)(const char *path, const void *data, size_t size, nascom_error_t *error);
    nascom_file_t *(*open)(const char *path, const nascom_read_options_t *options,
                           nascom_error_t *error);
    bool (*insert_tape)(nascom_t *machine, const char *path, nascom_error_t *error);
    bool (*screenshot)(const char *path, const nascom_t *machine, nascom_error_t *error);
    nascom_warn_t *warn;
} script_host_t;

/* The host's own files. It is in real_files.c, the one file here that needs more than C. */
extern const script_host_t script_real_files;

enum {
    SCRIPT_LINE_LIMIT = 1 << 20
};

/* ---- Running scripts ---- */

/* Takes over a machine, new or running, until script_destroy. The callbacks that the machine has
   are still called, and are put back then. Commands print to `out`. NULL if out of memory. */
script_t *script_create(nascom_t *machine, const script_host_t *host, FILE *out);
void script_destroy(script_t *script);

/* Runs a machine that has just been switched on up to the monitor's prompt, and marks it. */
void script_boot(script_t *script);

/* Obeys one line, which has no line ending. Returns an exit status, and fills `error`, with no file
   or line, unless that is STATUS_DONE. The script can go on after any failure. */
int script_obey(script_t *script, const char *line, nascom_error_t *error);

/* Obeys lines until one fails or `quit`. Returns an exit status; `error` then names the line. */
int script_obey_file(script_t *script, FILE *in, const char *name, nascom_error_t *error);

bool script_has_quit(const script_t *script);

/* Has `poll` called before each slice of a run, for Ctrl-C or a serial line. If it returns false
   the run ends there. */
void script_set_poll(script_t *script, bool (*poll)(void *context), void *context);

/* ---- Writing commands ---- */

nascom_t *script_machine(const script_t *script);
const script_host_t *script_host(const script_t *script);
void *script_state(script_t *script, const script_family_t *family);
FILE *script_out(const script_t *script);

/* These return false. The first two give status 2; a failed check gives status 1. */
bool script_fail(script_t *script, const char *format, ...) PRINTF_LIKE(2);
bool script_fail_with(script_t *script, const nascom_error_t *error);
bool script_fail_check(script_t *script, const char *format, ...) PRINTF_LIKE(2);

/* Each takes one word, and the spaces round it, from the front of `*text`, or fails and says that
   `what` ("an address") was wanted. */
bool script_take_hex(script_t *script, const char **text, const char *what, uint32_t most,
                     uint32_t *value);
bool script_take_decimal(script_t *script, const char **text, const char *what, uint64_t most,
                         uint64_t *value);

/* Takes all of `text` as a count of steps. Nothing means 1. */
bool script_take_count(script_t *script, const char *text, uint64_t *count);

/* Reads the file that `path` names through the host, or fails. The caller frees `*data`. */
bool script_read_file(script_t *script, const char *path, uint8_t **data, size_t *size);
bool script_write_file(script_t *script, const char *path, const void *data, size_t size);

bool script_is_blank(const char *text);

/* Takes all of `text` as `on` or `off`. Nothing means `on`. */
bool script_take_switch(script_t *script, const char *command, const char *text, bool *is_on);

/* Fails if anything but spaces is left. */
bool script_take_end(script_t *script, const char *text);

/* The commands `run` and `wait`. A breakpoint or watch ends them early, and is told to each
   family's `stopped`. They fail if the machine jumps to a ROM address that nothing serves. */
bool script_run(script_t *script, uint64_t t_states);
bool script_wait(script_t *script);

/* Does the same for a stop that has ended some other run. */
bool script_tell_of_stop(script_t *script, nascom_stop_t stop);

#endif
