/* runner.c: takes a script line by line, finds each command, and runs the machine for them. */
#include "script/runner.h"

#include "script/debug/history.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_LIMIT UINT64_C(4000000000)

enum {
    BOOT_T_STATES = 8000000, /* reached only by a monitor image whose key wait we cannot see */
    POLL_T_STATES = 40000,
};

/* ---- Taking over a machine ---- */

static void on_display(void *context, uint8_t code) {
    script_t *script = context;
    log_byte(&script->displayed, code);
    if (script->old_callbacks.display != NULL) {
        script->old_callbacks.display(script->old_callbacks.context, code);
    }
}

static void on_serial(void *context, uint8_t byte) {
    script_t *script = context;
    log_byte(&script->sent, byte);
    if (script->old_callbacks.serial != NULL) {
        script->old_callbacks.serial(script->old_callbacks.context, byte);
    }
}

static void on_port0(void *context, uint8_t latch, uint64_t clock) {
    script_t *script = context;
    script->old_callbacks.port0(script->old_callbacks.context, latch, clock);
}

static size_t family_count(void) {
    size_t count = 0;
    while (script_families[count] != NULL) {
        count++;
    }
    return count;
}

static void free_script(script_t *script) {
    for (size_t i = 0; script_families[i] != NULL; i++) {
        free(script->states[i]);
    }
    clear_log(&script->displayed);
    clear_log(&script->sent);
    clear_log(&script->keys);
    free(script);
}

script_t *script_create(nascom_t *machine, const script_host_t *host, FILE *out) {
    script_t *script = calloc(1, sizeof *script + family_count() * sizeof script->states[0]);
    if (script == NULL) {
        return NULL;
    }
    for (size_t i = 0; script_families[i] != NULL; i++) {
        size_t size = script_families[i]->state_size;
        script->states[i] = size > 0 ? calloc(1, size) : NULL;
        if (size > 0 && script->states[i] == NULL) {
            free_script(script);
            return NULL;
        }
    }
    script->machine = machine;
    script->host = host;
    script->out = out;
    script->limit = FIRST_LIMIT;
    script->old_callbacks = nascom_get_callbacks(machine);
    script_mark(script);

    nascom_callbacks_t callbacks = {.context = script, .display = on_display, .serial = on_serial};
    if (script->old_callbacks.port0 != NULL) {
        callbacks.port0 = on_port0;
    }
    nascom_set_callbacks(machine, &callbacks);
    return script;
}

void script_destroy(script_t *script) {
    if (script == NULL) {
        return;
    }
    for (size_t i = 0; script_families[i] != NULL; i++) {
        if (script_families[i]->release != NULL) {
            script_families[i]->release(script);
        }
    }
    nascom_set_callbacks(script->machine, &script->old_callbacks);
    free_script(script);
}

void script_boot(script_t *script) {
    nascom_run(script->machine, BOOT_T_STATES, NASCOM_STOP_KEY_WAIT);
    script_mark(script);
}

void script_mark(script_t *script) {
    clear_log(&script->displayed);
    script->marked_clock = nascom_clock(script->machine);
}

void script_set_poll(script_t *script, bool (*poll)(void *context), void *context) {
    script->poll = poll;
    script->poll_context = context;
}

bool script_has_quit(const script_t *script) {
    return script->has_quit;
}

nascom_t *script_machine(const script_t *script) {
    return script->machine;
}

const script_host_t *script_host(const script_t *script) {
    return script->host;
}

FILE *script_out(const script_t *script) {
    return script->out;
}

void *script_state(script_t *script, const script_family_t *family) {
    size_t i = 0;
    while (script_families[i] != family) {
        i++;
    }
    return script->states[i];
}

/* ---- Failing ---- */

bool script_fail(script_t *script, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(script->error.message, sizeof script->error.message, format, arguments);
    va_end(arguments);
    script->status = STATUS_BAD_INPUT;
    return false;
}

bool script_fail_check(script_t *script, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(script->error.message, sizeof script->error.message, format, arguments);
    va_end(arguments);
    script->status = STATUS_FAILED;
    return false;
}

bool script_fail_with(script_t *script, const nascom_error_t *error) {
    char text[MESSAGE_CAPACITY];
    describe_error(error, text, sizeof text);
    /* The cause comes last, so a long path loses its beginning. */
    size_t length = strlen(text), room = sizeof script->error.message - 1;
    return length <= room ? script_fail(script, "%s", text)
                          : script_fail(script, "...%s", text + length - (room - 3));
}

/* ---- Running the machine ---- */

void script_drop_keys(script_t *script) {
    clear_log(&script->keys);
    script->keys_queued = 0;
}

/* Moves typed keys on to the machine's queue. Returns whether any are still left over. */
static bool queue_keys(script_t *script) {
    if (script->keys.size > 0) {
        script_note_change(script);
        script->keys_queued +=
            nascom_queue_keys(script->machine, script->keys.bytes + script->keys_queued,
                              script->keys.size - script->keys_queued);
    }
    if (script->keys_queued == script->keys.size) {
        script_drop_keys(script);
    }
    return script->keys.size > 0;
}

bool script_tell_of_stop(script_t *script, nascom_stop_t stop) {
    if (stop == NASCOM_STOP_FAULT) {
        return script_fail_check(script, "%s", nascom_fault_message(script->machine));
    }
    for (size_t i = 0; script_families[i] != NULL; i++) {
        if (script_families[i]->stopped != NULL) {
            script_families[i]->stopped(script, stop);
        }
    }
    return true;
}

bool script_is_interrupted(const script_t *script) {
    return script->poll != NULL && !script->poll(script->poll_context);
}

static bool run_machine(script_t *script, uint64_t t_states, bool until_key_wait) {
    uint64_t start = nascom_clock(script->machine);
    for (uint64_t done = 0; done < t_states; done = nascom_clock(script->machine) - start) {
        uint64_t slice = t_states - done;
        bool has_more_keys = queue_keys(script);
        if (script_is_interrupted(script) ||
            (until_key_wait && nascom_waits_for_key(script->machine))) {
            break;
        }
        if (script->poll != NULL && slice > POLL_T_STATES) {
            slice = POLL_T_STATES;
        }
        nascom_stop_t stop = nascom_run(script->machine, script_begin_run(script, slice),
                                        until_key_wait || has_more_keys ? NASCOM_STOP_KEY_WAIT : 0);
        script_end_run(script);
        if (stop == NASCOM_STOP_KEY_WAIT && !has_more_keys) {
            break;
        }
        if (stop != NASCOM_STOP_KEY_WAIT && stop != NASCOM_STOP_TIME) {
            return script_tell_of_stop(script, stop);
        }
    }
    return true;
}

bool script_run(script_t *script, uint64_t t_states) {
    return run_machine(script, t_states, false);
}

bool script_wait(script_t *script) {
    return run_machine(script, script->limit, true);
}

/* ---- Lines ---- */

static const script_command_t *find_command(const char *name, size_t length) {
    for (const script_family_t *const *family = script_families; *family != NULL; family++) {
        for (size_t i = 0; i < (*family)->count; i++) {
            const script_command_t *command = &(*family)->commands[i];
            if (strlen(command->name) == length && memcmp(command->name, name, length) == 0) {
                return command;
            }
        }
    }
    return NULL;
}

static bool obey(script_t *script, const char *line) {
    line += strspn(line, " \t");
    if (*line == '\0' || *line == '#') {
        return true;
    }
    size_t length = strcspn(line, " \t");
    const script_command_t *command = find_command(line, length);
    if (command == NULL) {
        return script_fail(script, "there is no command `%.*s`; `help` lists them",
                           length < 40 ? (int)length : 40, line);
    }
    const char *text = line + length + (line[length] != '\0');
    if (command->arguments[0] == '\0' && text[strspn(text, " \t")] != '\0') {
        return script_fail(script, "`%s` takes no argument", command->name);
    }
    script_note_change(script);
    return command->run(script, text);
}

int script_obey(script_t *script, const char *line, nascom_error_t *error) {
    if (obey(script, line)) {
        return STATUS_DONE;
    }
    *error = script->error;
    return script->status;
}
