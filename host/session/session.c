#include "session/session.h"

#include "options/machine_setup.h"
#include "session/disks.h"
#include "session/loading.h"
#include "session/saving.h"
#include "sound/audio.h"
#include "system/messages.h"
#include "system/signals.h"
#include "unicode.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

enum {
    LONGEST_PROMPT = 120 /* bytes of the name that are shown: its end */
};

static const double LONGEST_FRAME = 0.02;
static const double SLOWEST = 0.001, FASTEST = 100000;

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* ---- Beginning and ending ---- */

static bool set_up(session_t *session, unsigned sample_rate, nascom_error_t *error) {
    const options_t *options = session->options;
    if (options->speed != 0 && (options->speed < SLOWEST || options->speed > FASTEST)) {
        return set_error(error, NULL, 0, "--speed takes a number from %g to %g", SLOWEST, FASTEST);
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
    int status = keep_session(session->machine, &error) ? STATUS_DONE : report_error(&error);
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
    if (session->prompt.action != PLAYER_NO_ACTION) {
        return 250; /* the game waits while the keyboard is busy with a name */
    }
    double start = seconds_now();
    double now = start;
    double wait;
    do {
        poll_connections(&session->connections);
        wait = player_run(session->player, now);
        now = seconds_now();
    } while (wait == 0 && now - start < LONGEST_FRAME);
    session->breakpoint = player_take_breakpoint(session->player);
    session->wants_debugger = session->breakpoint != NASCOM_STOP_TIME;
    return session->wants_debugger ? 0 : (int)(wait * 1000);
}

void session_debug(session_t *session) {
    session->wants_debugger = false;
    player_save_disks(session->player);
    session->has_quit = !debug_machine(&session->debugger, session->machine, &session->connections,
                                       session->breakpoint);
    player_machine_changed(session->player);
    player_say(session->player, "back from the debugger");
}

/* ---- What the user does ---- */

static void answer_prompt(session_t *session) {
    prompt_t *prompt = &session->prompt;
    player_action_t action = prompt->action;
    if (action == PLAYER_CHANGE_DISK) {
        change_disk(session, prompt);
        prompt->action = PLAYER_NO_ACTION;
        return;
    }
    prompt->action = PLAYER_NO_ACTION;
    char path[PATH_MAX];
    if (!path_of_text(prompt->text, strlen(prompt->text), path)) {
        player_say(session->player, "that name is too long");
    } else if (path[0] != '\0') {
        (action == PLAYER_INSERT_TAPE ? insert_tape : open_and_start)(session, path);
    }
}

void session_key(session_t *session, const player_key_t *key) {
    if (session->prompt.action == PLAYER_NO_ACTION || key->motion == PLAYER_RELEASE) {
        player_key(session->player, key);
    } else if (prompt_key(&session->prompt, key)) {
        answer_prompt(session);
    }
}

void session_drop_file(session_t *session, const char *path) {
    if (session->prompt.action == PLAYER_CHANGE_DISK) {
        unsigned drive = (unsigned)session->prompt.text[0] - '0';
        session->prompt.action = PLAYER_NO_ACTION;
        insert_disk(session, drive < NASCOM_DRIVES ? drive : 0, path);
        return;
    }
    bool wants_tape =
        session->prompt.action == PLAYER_INSERT_TAPE ||
        (session->prompt.action == PLAYER_NO_ACTION && player_status(session->player).wants_tape);
    session->prompt.action = PLAYER_NO_ACTION;
    (wants_tape ? insert_tape : open_and_start)(session, path);
}

/* A terminal pastes the path of a file that is dropped on it, and a file manager copies one. */
static bool is_dropped_file(const char *text, size_t size, char path[PATH_MAX]) {
    struct stat status;
    return path_of_text(text, size, path) && path[0] == '/' && stat(path, &status) == 0 &&
           S_ISREG(status.st_mode);
}

void session_paste(session_t *session, const char *text, size_t size) {
    char path[PATH_MAX];
    if (session->prompt.action != PLAYER_NO_ACTION) {
        prompt_add(&session->prompt, text, size);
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
    session->prompt.action = PLAYER_NO_ACTION;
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
        session->prompt = (prompt_t){.action = action};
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

/* ---- What to show ---- */

void session_message(const session_t *session, char text[PLAYER_MESSAGE_SIZE]) {
    const prompt_t *prompt = &session->prompt;
    const char *message = player_status(session->player).message;
    const char *pty = connected_pty(&session->connections);
    if (prompt->action != PLAYER_NO_ACTION) {
        const char *name = prompt->text;
        while (strlen(name) > LONGEST_PROMPT || utf8_is_continuation(*name)) {
            name++;
        }
        snprintf(text, PLAYER_MESSAGE_SIZE, "%s (Tab completes): %.*s_",
                 prompt->action == PLAYER_INSERT_TAPE   ? "Tape"
                 : prompt->action == PLAYER_CHANGE_DISK ? "[Drive] disk"
                                                        : "Open",
                 LONGEST_PROMPT, name);
    } else if (message[0] == '\0' && pty != NULL) {
        snprintf(text, PLAYER_MESSAGE_SIZE, "the serial line is %s", pty);
    } else {
        snprintf(text, PLAYER_MESSAGE_SIZE, "%s", message);
    }
    make_harmless(text);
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
