/* run.c: `nascom run`, a program as a Unix command. */
#include "cli/endings.h"
#include "cli/profile.h"
#include "cli/stalls.h"
#include "cli/subcommands.h"
#include "cli/teletype.h"
#include "files/disk_out.h"
#include "files/host_files.h"
#include "files/open_file.h"
#include "files/pictures.h"
#include "files/start_set.h"
#include "files/tape_out.h"
#include "options/machine_setup.h"
#include "player/keyboard/keymap.h"
#include "player/screen_text.h"
#include "serial/connections.h"
#include "system/messages.h"
#include "system/signals.h"

#include <string.h>

enum {
    /* T-states between looks at the host. The first is long enough for a pressed key to be seen,
       and too short for it to repeat; the last is a twentieth of a second of Z80 code. */
    SHORTEST_SLICE = 1 << 19,
    LONGEST_SLICE = 1 << 26,
    ENDINGS = NASCOM_STOP_BASIC_END | NASCOM_STOP_MONITOR | NASCOM_STOP_HALT | NASCOM_STOP_TRAP,
};

typedef struct {
    const options_t *options;
    const char *name;
    start_set_t files;
    const nascom_file_t *file; /* the one that was started */
    nascom_t *machine;
    bool is_basic;
    bool is_at_prompt;   /* of a disk that has been booted, with no program named */
    bool is_disk_system; /* it takes commands until input ends */
    disk_out_t disk_out;
    uint32_t disk_changes[NASCOM_DRIVES]; /* at the start */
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

static bool start_files(run_t *run, nascom_started_t *started, nascom_error_t *error) {
    const options_t *options = run->options;
    const nascom_read_options_t reading = {.has_address = options->address.given,
                                           .address = options->address.value};
    nascom_load_options_t loading = {.has_start = options->start.given,
                                     .start_address = options->start.value,
                                     .notify = warn_on_stderr};
    start_set_t *set = &run->files;
    if (!open_start_set(set, run->machine, (const char *const *)options->files, options->file_count,
                        &reading, &loading, error)) {
        return false;
    }
    run->file = set->files[0];
    run->name = input_name(set->paths[0]);
    loading.wide = run->file->format == NASCOM_FORMAT_LISTING && !options->exact;
    if (!nascom_start_with_disks(run->machine, run->file, disks_of(set), set->count - 1, &loading,
                                 started, error)) {
        return false;
    }
    for (unsigned drive = 0; nascom_drive(run->machine, drive) != NULL; drive++) {
        run->disk_changes[drive] = nascom_drive(run->machine, drive)->changes;
    }
    note_started_disks(&run->disk_out, run->machine, set->paths, set->count, options->write_disks);
    return true;
}

static bool start(run_t *run, nascom_error_t *error) {
    const options_t *options = run->options;
    run->machine = make_machine(options, error);
    if (run->machine == NULL) {
        return false;
    }
    give_host_time(run->machine);
    nascom_started_t started;
    if (!start_files(run, &started, error)) {
        return false;
    }
    if (started.what == NASCOM_STARTED_ROM) {
        return set_error(error, run->name, 0, "it is a ROM image: name a program to run beside it");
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
    run->is_at_prompt =
        run->file->is_whole_disk && started.what == NASCOM_STARTED_CODE && started.address == 0;
    run->is_disk_system =
        run->is_at_prompt || nascom_monitor_input(run->machine) == NASCOM_INPUT_CONSOLE;
    if (started.what != NASCOM_STARTED_SNAPSHOT && !run->is_disk_system) {
        teletype_skip_newline(&run->teletype);
    }
    run->is_basic = started.what == NASCOM_STARTED_BASIC;
    nascom_set_callbacks(run->machine, &(nascom_callbacks_t){
                                           .context = run,
                                           .display = on_display,
                                           .serial = options->tape_out != NULL ? on_serial : NULL,
                                       });
    run->profile = options->profile
                       ? start_profile(run->machine, run->is_basic, options->symbols, error)
                       : NULL;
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
    unsigned endings = run->is_disk_system ? NASCOM_STOP_HALT : ENDINGS;
    unsigned stop_on = endings | NASCOM_STOP_KEY_WAIT;
    if (pace_connections(&run->connections)) {
        stop_on = endings;
        if (nascom_waits_for_key(run->machine) && teletype_has_input(&run->teletype)) {
            teletype_feed(&run->teletype, run->machine);
        }
    }
    return nascom_run(run->machine, most < slice ? most : slice, stop_on);
}

/* A program that scans the keyboard itself takes no queued keys, so they are pressed for it.
   Returns false if input has ended. */
static bool press_next_key(run_t *run) {
    int code = teletype_take_code(&run->teletype);
    if (code < 0) {
        return false;
    }
    nascom_chord_t chord = nascom_chord_for(run->machine, (uint8_t)code);
    run->key_is_down = true;
    for (int key = 0; chord.key != NO_KEY && key < KEY_COUNT; key++) {
        nascom_set_key(run->machine, key, key == chord.key || (chord.modifiers & key_bit(key)));
    }
    return true;
}

static void release_key(run_t *run) {
    if (run->key_is_down) {
        nascom_release_keys(run->machine);
        run->key_is_down = false;
    }
}

/* Sees to a program that is looking for a key. Once it has long done nothing else, that counts as
   waiting, unless the user has said how long to go on. Returns false if no key will come. */
static bool serve_poll(run_t *run, stall_t stall) {
    teletype_take_back(&run->teletype, run->machine);
    teletype_show_question(&run->teletype);
    bool waits = stall == STALL_FOR_KEY && run->options->max_seconds == 0;
    bool has_key = (teletype_has_input(&run->teletype) || waits) && press_next_key(run);
    return has_key || !waits;
}

/* Looks at a program that has used up a slice. */
static ending_t attend(run_t *run) {
    teletype_flush(&run->teletype);
    if (run->connections.serial != NULL) {
        return ENDING_NONE;
    }
    bool key_was_down = run->key_is_down;
    bool has_printed = run->teletype.printed != run->printed_before;
    stall_t stall = find_stall(&run->activity, run->machine, key_was_down || has_printed);
    run->printed_before = run->teletype.printed;
    release_key(run);
    if (stall == STALL_FOR_TAPE) {
        return ENDING_NO_TAPE;
    }
    if (stall != STALL_NONE && !serve_poll(run, stall)) {
        return ENDING_POLLS_IN_VAIN;
    }
    bool is_typing = key_was_down || run->key_is_down;
    run->slice = is_typing ? SHORTEST_SLICE : run->slice << (run->slice < LONGEST_SLICE);
    return ENDING_NONE;
}

static ending_t see_to(run_t *run, nascom_stop_t stop) {
    switch (stop) {
    case NASCOM_STOP_TIME:
        return attend(run);
    case NASCOM_STOP_KEY_WAIT:
        release_key(run);
        return teletype_feed(&run->teletype, run->machine) ? ENDING_NONE
               : run->is_disk_system                       ? ENDING_RETURN
                                                           : ENDING_NO_INPUT;
    case NASCOM_STOP_BASIC_END:
        return ENDING_BASIC;
    case NASCOM_STOP_FAULT:
        return ENDING_FAULT;
    case NASCOM_STOP_TRAP:
        return ENDING_TRAP;
    default:
        return ENDING_RETURN;
    }
}

static ending_t run_to_end(run_t *run) {
    uint64_t start = nascom_clock(run->machine), allowed = time_allowed(run);
    for (uint64_t done = 0; done < allowed; done = nascom_clock(run->machine) - start) {
        ending_t ending = see_to(run, run_slice(run, allowed - done));
        if (ending != ENDING_NONE) {
            return ending;
        }
        if (ending_signal() != 0 || run->teletype.write_failure != 0) {
            return ENDING_INTERRUPTED;
        }
    }
    return ENDING_TIME;
}

/* What has gone wrong on the host's side is the cause of whatever the program did next. */
static int report_end(const run_t *run, ending_t ending) {
    const teletype_t *teletype = &run->teletype;
    if (ending_signal() != 0) {
        ending = ENDING_INTERRUPTED;
    } else if (teletype->write_failure != 0) {
        report("standard output", 0, "cannot write: %s", strerror(teletype->write_failure));
        return STATUS_BAD_INPUT;
    } else if (teletype->input_too_long) {
        report("standard input", 0, "a line is too long: the limit is %d KiB",
               TELETYPE_LINE_LIMIT >> 10);
        return STATUS_BAD_INPUT;
    }
    const program_t program = {run->name, run->file, run->machine, run->is_basic,
                               run->options->tape != NULL};
    return report_ending(&program, ending);
}

static void print_screen(run_t *run) {
    char text[SCREEN_TEXT_SIZE];
    teletype_write(&run->teletype, text, screen_text(run->machine, text));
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

static bool save_disks(run_t *run) {
    bool are_saved = true;
    for (unsigned drive = 0; nascom_drive(run->machine, drive) != NULL; drive++) {
        if (nascom_drive(run->machine, drive)->changes != run->disk_changes[drive]) {
            nascom_error_t outcome;
            are_saved &= save_disk(&run->disk_out, run->machine, drive, &outcome);
            report_error(&outcome);
        }
    }
    return are_saved;
}

static int run_program(run_t *run) {
    const options_t *options = run->options;
    teletype_open(&run->teletype, !run->is_basic, options->screen);
    if (run->is_at_prompt) {
        teletype_print_prompt(&run->teletype, run->machine);
    }
    ending_t ending = run_to_end(run);
    teletype_close(&run->teletype);
    if (options->screen) {
        print_screen(run);
    }

    int status = report_end(run, ending);
    finish_profile(run->profile, clock_rate(run->machine, run->options));
    nascom_error_t error;
    if (!save_tape(run, &error)) {
        status = report_error(&error);
    }
    if (!save_disks(run)) {
        status = STATUS_BAD_INPUT;
    }
    if (options->screenshot != NULL &&
        !write_screenshot(options->screenshot, run->machine, 0xFFFFFF, 0x000000, &error)) {
        status = report_error(&error);
    }
    return status == STATUS_DONE && run->file->damaged ? STATUS_FAILED : status;
}

int run_main(const options_t *options) {
    static run_t run; /* its buffers cost nothing until they are used */
    run.options = options;
    run.slice = SHORTEST_SLICE;
    nascom_error_t error;
    int status = start(&run, &error) ? run_program(&run) : report_error(&error);
    status = close_connections(&run.connections, &error) ? status : report_error(&error);
    clear_log(&run.sent);
    close_tape_out(&run.tape_out);
    nascom_destroy(run.machine);
    close_start_set(&run.files);
    obey_ending_signal();
    return status;
}
