#include "session/session.h"

#include "options/machine_setup.h"
#include "picker/typed_paths.h"
#include "session/disks.h"
#include "session/loading.h"
#include "session/saving.h"
#include "sound/audio.h"
#include "system/clock.h"
#include "system/messages.h"
#include "system/signals.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static const double LONGEST_FRAME = 0.02;
static const double SLOWEST = 0.001, FASTEST = 100000;

/* ---- Beginning and ending ---- */

static bool set_up(session_t *session, unsigned sample_rate, nascom_error_t *error) {
    const options_t *options = session->options;
    if (options->speed != 0 && (options->speed < SLOWEST || options->speed > FASTEST)) {
        return set_error(error, NULL, 0, "--speed takes a number from %g to %g", SLOWEST, FASTEST);
    }
    if (options->watch && !can_watch(options, error)) {
        return false;
    }
    if (options->tape_out != NULL && !open_tape_out(&session->tape_out, options->tape_out, error)) {
        return false;
    }
    session->machine = make_machine(options, error);
    if (session->machine == NULL) {
        return false;
    }
    give_host_time(session->machine);
    const player_options_t playing = {
        .hertz = clock_rate(session->machine, options) * (options->speed > 0 ? options->speed : 1),
        .full_speed = options->full_speed,
        .raw_keys = options->raw_keys,
        .letters = options->letters > 0 ? options->letters - 1 : PLAYER_LETTERS_CAPITALS,
        .exact = options->exact,
        .serial_attached = options->serial != NULL,
        .sample_rate = sample_rate,
        .recorded = save_recording,
        .disk_changed = save_changed_disk,
        .context = session,
    };
    session->player = player_create(session->machine, &playing);
    if (session->player == NULL) {
        return set_error(error, NULL, 0, "out of memory");
    }
    if (!load_from_options(session, error)) {
        return false;
    }
    catch_ending_signals();
    return open_connections(&session->connections, session->machine, options, error);
}

void session_abandon(session_t *session) {
    close_connections(&session->connections, &(nascom_error_t){0});
    if (session->debugger != NULL) {
        script_destroy(session->debugger);
    }
    picker_close(&session->picker);
    player_destroy(session->player);
    nascom_destroy(session->machine);
    close_tape_out(&session->tape_out);
}

bool session_open(session_t *session, const options_t *options, unsigned sample_rate) {
    *session = (session_t){.options = options, .colour = (colour_t)options->colour};
    nascom_error_t error;
    if (!set_up(session, sample_rate, &error)) {
        report_error(&error);
        session_abandon(session);
        return false;
    }
    announce_connections(&session->connections);
    hide_audio_progress();
    signal(SIGPIPE, SIG_IGN); /* a closed pipe is an error to report */
    return true;
}

int session_close(session_t *session) {
    nascom_error_t error;
    int status = keep_session(session, &error) ? STATUS_DONE : report_error(&error);
    if (!conclude_disks(session)) {
        status = STATUS_BAD_INPUT;
    }
    if (!close_connections(&session->connections, &error)) {
        status = report_error(&error);
    }
    session_abandon(session);
    obey_ending_signal();
    return status;
}

bool session_is_over(const session_t *session) {
    return session->has_quit || ending_signal() != 0;
}

/* ---- Running ---- */

int session_run(session_t *session) {
    if (picker_is_open(&session->picker)) {
        return 250; /* the game waits while the keyboard is busy with the list */
    }
    double start = seconds_now();
    if (session->options->watch) {
        follow_saves(session, start);
    }
    double now = start;
    double wait;
    debugger_begin_frame(session->debugger);
    do {
        poll_connections(&session->connections);
        wait = player_run(session->player, now);
        now = seconds_now();
    } while (wait == 0 && now - start < LONGEST_FRAME);
    debugger_end_frame(session->debugger);
    session->breakpoint = player_take_breakpoint(session->player);
    session->wants_debugger = session->breakpoint != NASCOM_STOP_TIME;
    return session->wants_debugger ? 0 : (int)(wait * 1000);
}

void session_debug(session_t *session, void (*lend)(void *context, bool is_lent), void *context) {
    session->wants_debugger = false;
    player_save_disks(session->player);
    session->has_quit = !debug_machine(&session->debugger, session->machine,
                                       (debugger_host_t){&session->connections, lend, context},
                                       session->breakpoint);
    player_machine_changed(session->player);
    player_say(session->player, "back from the debugger");
}

/* ---- What the user does ---- */

void session_key(session_t *session, const player_key_t *key) {
    picker_t *picker = &session->picker;
    if (!picker_is_open(picker) || key->motion == PLAYER_RELEASE) {
        player_key(session->player, key);
    } else if (picker_key(picker, key)) {
        use_file(session, picker->purpose, picker->choice);
    }
}

void session_drop_file(session_t *session, const char *path) {
    player_action_t purpose = session->picker.purpose;
    if (purpose == PLAYER_NO_ACTION) {
        purpose = player_status(session->player).wants_tape ? PLAYER_INSERT_TAPE : PLAYER_OPEN_FILE;
    }
    use_file(session, purpose, path);
}

/* A terminal pastes the path of a file that is dropped on it, and a file manager copies one. */
static bool is_dropped_file(const char *text, size_t size, char path[PATH_MAX]) {
    struct stat status;
    return path_of_text(text, size, path) && path[0] == '/' && stat(path, &status) == 0 &&
           (S_ISREG(status.st_mode) || (S_ISDIR(status.st_mode) && path[1] != '\0'));
}

void session_paste(session_t *session, const char *text, size_t size) {
    char path[PATH_MAX];
    if (picker_is_open(&session->picker)) {
        picker_type(&session->picker, text, size);
    } else if (is_dropped_file(text, size, path)) {
        session_drop_file(session, path);
    } else {
        player_paste(session->player, text, size);
    }
}

static void restore_last_snapshot(session_t *session) {
    nascom_error_t error;
    if (session->snapshot_path[0] == '\0') {
        player_say(session->player, "no snapshot has been saved yet: F2 saves one, F3 opens one");
    } else if (restore_snapshot(session, session->snapshot_path, &error)) {
        player_say(session->player, "restored %s", session->snapshot_path);
    } else {
        player_report(session->player, &error);
    }
}

static bool act(session_t *session, player_action_t action) {
    picker_close(&session->picker);
    if (player_act(session->player, action)) {
        return true;
    }
    switch (action) {
    case PLAYER_DEBUGGER:
        session->wants_debugger = true;
        break;
    case PLAYER_SAVE_SNAPSHOT:
        save_snapshot(session);
        break;
    case PLAYER_RESTORE_SNAPSHOT:
        restore_last_snapshot(session);
        break;
    case PLAYER_OPEN_FILE:
    case PLAYER_INSERT_TAPE:
    case PLAYER_CHANGE_DISK:
        open_picker(session, action);
        break;
    case PLAYER_QUIT:
        session->has_quit = true;
        break;
    case PLAYER_NEXT_COLOUR:
        session->colour = session->colour == COLOUR_WHITE   ? COLOUR_GREEN
                          : session->colour == COLOUR_AMBER ? COLOUR_WHITE
                                                            : COLOUR_AMBER;
        break;
    case PLAYER_SCREENSHOT:
        save_screenshot(session);
        break;
    default:
        return false;
    }
    return true;
}

player_action_t session_function_key(session_t *session, player_host_t host, int number,
                                     const player_key_t *key) {
    player_action_t action = player_find_action(host, number, key->shift);
    bool counts =
        key->motion == PLAYER_REPEAT ? action == PLAYER_STEP_BACK : key->motion != PLAYER_RELEASE;
    return counts && !act(session, action) ? action : PLAYER_NO_ACTION;
}

phosphor_t session_phosphor(const session_t *session) {
    switch (session->colour) {
    case COLOUR_AMBER:
        return (phosphor_t){0xFFB52E, 0x120B02};
    case COLOUR_WHITE:
        return (phosphor_t){0xEEF0F2, 0x0B0C0E};
    default:
        return (phosphor_t){0x5CF57A, 0x05100A};
    }
}
