/* run.c: `nascom run`, a program as a Unix command. */
#include "cli/profile.h"
#include "cli/stalls.h"
#include "cli/subcommands.h"
#include "cli/teletype.h"
#include "files/host_files.h"
#include "files/open_file.h"
#include "files/tape_out.h"
#include "options/machine_setup.h"
#include "player/keymap.h"
#include "serial/connections.h"
#include "system/messages.h"
#include "system/signals.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum {
    /* T-states between looks at the host. The first is long enough for a pressed key to be seen,
       and too short for it to repeat; the last is a twentieth of a second of Z80 code. */
    SHORTEST_SLICE = 1 << 19,
    LONGEST_SLICE = 1 << 26,
    ENDINGS = NASCOM_STOP_BASIC_END | NASCOM_STOP_MONITOR | NASCOM_STOP_HALT,
};

typedef struct {
    const options_t *options;
    const char *name;
    nascom_file_t *file;
    nascom_t *machine;
    bool is_basic;
    profile_t *profile;
    connections_t connections;
    byte_log_t sent;
    tape_out_t tape_out;
    uint64_t slice;
    activity_t activity;
    uint64_t printed_before; /* this slice */
    bool key_is_down;
    teletype_t teletype;
} run_t;

static void on_display(void *context, uint8_t code) {
    run_t *run = context;
    teletype_print(&run->teletype, code);
}

static void on_serial(void *context, uint8_t byte) {
    run_t *run = context;
    log_byte(&run->sent, byte);
}

static bool start(run_t *run, nascom_error_t *error) {
    const options_t *options = run->options;
    nascom_read_options_t read_options = {.has_address = options->address.given,
                                          .address = options->address.value};
    run->file = open_file(options->files[0], &read_options, error);
    run->machine = run->file != NULL ? make_machine(options, error) : NULL;
    if (run->machine == NULL) {
        return false;
    }
    nascom_load_options_t load_options = {
        .has_start = options->start.given,
        .start_address = options->start.value,
        .wide = run->file->format == NASCOM_FORMAT_LISTING && !options->exact,
        .notify = warn_on_stderr,
    };
    nascom_started_t started;
    if (!nascom_start_file(run->machine, run->file, &load_options, &started, error)) {
        return false;
    }
    if (started.what == NASCOM_STARTED_DECK) {
        return set_error(error, run->name, 0,
                         "there is no program to run; `nascom info` says what the file holds");
    }
    if (options->tape != NULL && !insert_tape_file(run->machine, options->tape, error)) {
        return false;
    }
    catch_ending_signals();
    if (!open_connections(&run->connections, run->machine, options, error)) {
        return false;
    }
    announce_connections(&run->connections);
    if (options->tape_out != NULL && !open_tape_out(&run->tape_out, options->tape_out, error)) {
        return false;
    }
    if (started.what != NASCOM_STARTED_SNAPSHOT) {
        teletype_skip_newline(&run->teletype);
    }
    run->is_basic = started.what == NASCOM_STARTED_BASIC;
    nascom_set_callbacks(run->machine, &(nascom_callbacks_t){
                                           .context = run,
                                           .display = on_display,
                                           .serial = options->tape_out != NULL ? on_serial : NULL,
                                       });
    run->profile = options->profile ? start_profile(run->machine, error) : NULL;
    return run->profile != NULL || !options->profile;
}

static uint64_t time_allowed(const run_t *run) {
    double t_states = run->options->max_seconds * clock_rate(run->machine, run->options);
    return t_states > 0 && t_states < 0x1p63 ? (uint64_t)t_states : UINT64_MAX;
}

/* While a serial line is open, the next key may come from there, so standard input is read only
   when it is ready, and its end is not the program's. */
static nascom_stop_t run_slice(run_t *run, uint64_t most) {
    uint64_t slice = run->connections.serial != NULL ? SERIAL_POLL_T_STATES : run->slice;
    unsigned stop_on = ENDINGS | NASCOM_STOP_KEY_WAIT;
    if (pace_connections(&run->connections)) {
        stop_on = ENDINGS;
        if (nascom_waits_for_key(run->machine) && teletype_has_input(&run->teletype)) {
            teletype_feed(&run->teletype, run->machine);
        }
    }
    return nascom_run(run->machine, most < slice ? most : slice, stop_on);
}

/* A program that scans the keyboard itself takes no queued keys, so they are pressed for it. */
static void press_next_key(run_t *run) {
    int code = teletype_take_code(&run->teletype);
    nascom_chord_t chord =
        code >= 0 ? nascom_chord_for(run->machine, (uint8_t)code) : (nascom_chord_t){NO_KEY, 0};
    run->key_is_down = chord.key != NO_KEY;
    for (int key = 0; run->key_is_down && key < KEY_COUNT; key++) {
        nascom_set_key(run->machine, key, key == chord.key || (chord.modifiers & key_bit(key)));
    }
}

/* Looks at a program that has used up a slice. Returns false if it waits for tape in vain. */
static bool attend(run_t *run) {
    teletype_flush(&run->teletype);
    if (run->connections.serial != NULL) {
        return true;
    }
    stall_t stall = find_stall(&run->activity, run->machine);
    bool is_silent = run->teletype.printed == run->printed_before;
    bool key_was_down = run->key_is_down;
    run->printed_before = run->teletype.printed;
    if (key_was_down) {
        nascom_release_keys(run->machine);
        run->key_is_down = false;
    } else if (stall == STALL_FOR_KEY && is_silent) {
        press_next_key(run);
    }
    bool is_typing = key_was_down || run->key_is_down;
    run->slice = is_typing ? SHORTEST_SLICE : run->slice << (run->slice < LONGEST_SLICE);
    return stall != STALL_FOR_TAPE;
}

/* Returns why the program went no further. NASCOM_STOP_REQUESTED stands for the host's reasons. */
static nascom_stop_t run_to_end(run_t *run) {
    uint64_t start = nascom_clock(run->machine), allowed = time_allowed(run);
    for (uint64_t done = 0; done < allowed; done = nascom_clock(run->machine) - start) {
        nascom_stop_t stop = run_slice(run, allowed - done);
        if (stop == NASCOM_STOP_TIME) {
            if (!attend(run)) {
                return NASCOM_STOP_TAPE_LED;
            }
        } else if (stop != NASCOM_STOP_KEY_WAIT ||
                   (ending_signal() == 0 && !teletype_feed(&run->teletype, run->machine))) {
            return stop;
        }
        if (ending_signal() != 0 || run->teletype.write_failure != 0) {
            return NASCOM_STOP_REQUESTED;
        }
    }
    return NASCOM_STOP_TIME;
}

/* Says `what`, with the BASIC line at which it happened and that line's place in the file. */
static void report_at(const run_t *run, uint16_t basic_line, const char *what, const char *why) {
    const char *colon = *why != '\0' ? ": " : "";
    if (basic_line == NASCOM_BASIC_DIRECT_LINE) {
        report(run->name, 0, "%s%s%s", what, colon, why);
    } else {
        report(run->name, nascom_file_line(run->file, basic_line), "%s in %u%s%s", what, basic_line,
               colon, why);
    }
}

static void report_here(const run_t *run, const char *what, const char *why) {
    report_at(run, run->is_basic ? nascom_basic_line(run->machine) : NASCOM_BASIC_DIRECT_LINE, what,
              why);
}

static int report_basic_end(const run_t *run) {
    nascom_basic_report_t end = nascom_basic_report(run->machine);
    if (end.outcome == NASCOM_BASIC_ERROR) {
        char what[16];
        snprintf(what, sizeof what, "?%s Error", end.code);
        report_at(run, end.line, what, end.meaning);
        return STATUS_FAILED;
    }
    if (end.outcome == NASCOM_BASIC_BREAK) {
        report_at(run, end.line, "Break", "");
    }
    return STATUS_DONE;
}

static int report_end(const run_t *run, nascom_stop_t stop) {
    if (ending_signal() != 0) {
        if (ending_signal() == SIGINT) {
            report_here(run, "Break", "");
        }
        return STATUS_FAILED;
    }
    if (run->teletype.write_failure != 0) {
        report("standard output", 0, "cannot write: %s", strerror(run->teletype.write_failure));
        return STATUS_BAD_INPUT;
    }
    switch (stop) {
    case NASCOM_STOP_BASIC_END:
        return report_basic_end(run);
    case NASCOM_STOP_FAULT:
        report(run->name, 0, "%s", nascom_fault_message(run->machine));
        return STATUS_FAILED;
    case NASCOM_STOP_TIME:
        report_here(run, "stopped", "the emulated time that --max-seconds allows has passed");
        return STATUS_TIMED_OUT;
    case NASCOM_STOP_KEY_WAIT:
        if (run->teletype.input_too_long) {
            report("standard input", 0, "a line is too long: the limit is %d KiB",
                   TELETYPE_LINE_LIMIT >> 10);
            return STATUS_BAD_INPUT;
        }
        report_here(run, "stopped", "input ended while the program was waiting for it");
        return STATUS_NO_INPUT;
    case NASCOM_STOP_TAPE_LED:
        report_here(run, "stopped",
                    run->options->tape != NULL ? "the tape ended while the program was reading it"
                                               : "the program is waiting for a tape: give --tape");
        return STATUS_NO_INPUT;
    default:
        return STATUS_DONE;
    }
}

static bool save_tape(run_t *run, nascom_error_t *error) {
    const char *path = run->options->tape_out;
    if (run->sent.overflowed) {
        return set_error(error, path, 0, "not written: the program sent more than %d MiB",
                         BYTE_LOG_LIMIT >> 20);
    }
    return run->sent.size == 0 ||
           add_to_tape_out(&run->tape_out, run->sent.bytes, run->sent.size, error);
}

static int run_program(run_t *run) {
    teletype_open(&run->teletype, !run->is_basic);
    nascom_stop_t stop = run_to_end(run);
    teletype_close(&run->teletype);

    int status = report_end(run, stop);
    finish_profile(run->profile, clock_rate(run->machine, run->options));
    nascom_error_t error;
    if (!save_tape(run, &error)) {
        return report_error(&error);
    }
    return status == STATUS_DONE && run->file->damaged ? STATUS_FAILED : status;
}

int run_main(const options_t *options) {
    static run_t run; /* its buffers cost nothing until they are used */
    run.options = options;
    run.slice = SHORTEST_SLICE;
    run.name = input_name(options->files[0]);
    nascom_error_t error;
    int status = start(&run, &error) ? run_program(&run) : report_error(&error);
    status = close_connections(&run.connections, &error) ? status : report_error(&error);
    clear_log(&run.sent);
    close_tape_out(&run.tape_out);
    nascom_destroy(run.machine);
    nascom_free_file(run.file);
    obey_ending_signal();
    return status;
}
