#include "session/loading.h"

#include "files/open_file.h"
#include "files/start_set.h"
#include "session/saving.h"
#include "system/messages.h"

#include <stdio.h>
#include <string.h>

enum {
    BOOT_T_STATES = 4000000
};

/* The status line has room for one warning, and the first is the one that explains the rest. */
typedef struct {
    char first[PLAYER_MESSAGE_SIZE];
    unsigned count;
} warnings_t;

static void note_warning(void *context, const nascom_error_t *warning) {
    warnings_t *warnings = context;
    if (warnings->count++ == 0) {
        nascom_error_t brief = *warning;
        brief.file_name = brief.file_name != NULL ? base_name(brief.file_name) : NULL;
        describe_error(&brief, warnings->first, sizeof warnings->first);
    }
}

static void show_warnings(player_t *player, const warnings_t *warnings) {
    char said[PLAYER_MESSAGE_SIZE];
    snprintf(said, sizeof said, "%s", player_status(player).message);
    if (warnings->count == 1) {
        player_say(player, "%s; %s", said, warnings->first);
    } else if (warnings->count > 1) {
        player_say(player, "%s; %s (and %u more)", said, warnings->first, warnings->count - 1);
    }
}

/* `options` are the command line's, for the files on it; for any other they are all zero. */
static bool start_files(session_t *session, const char *const *paths, size_t count,
                        const options_t *options, warnings_t *warnings, nascom_error_t *error) {
    const nascom_read_options_t reading = {.has_address = options->address.given,
                                           .address = options->address.value,
                                           .warn = note_warning,
                                           .context = warnings};
    const nascom_load_options_t loading = {.has_start = options->start.given,
                                           .start_address = options->start.value,
                                           .no_start = options->no_start,
                                           .notify = note_warning,
                                           .context = warnings};
    start_set_t set;
    bool done = open_start_set(&set, session->machine, paths, count, &reading, &loading, error) &&
                player_start_with_disks(session->player, set.files[0], base_name(set.paths[0]),
                                        disks_of(&set), set.count - 1, &loading, error);
    if (done && set.files[0]->format == NASCOM_FORMAT_SNAPSHOT) {
        session->disk_out = (disk_out_t){0};
    } else if (done) {
        note_started_disks(&session->disk_out, session->machine, set.paths, set.count,
                           session->options->write_disks);
    }
    close_start_set(&set);
    return done;
}

static bool put_in_deck(session_t *session, const char *path, nascom_error_t *error) {
    if (!insert_tape_file(session->machine, path, error)) {
        return false;
    }
    player_name_tape(session->player, base_name(path));
    return true;
}

bool load_from_options(session_t *session, nascom_error_t *error) {
    const options_t *options = session->options;
    if (options->resume) {
        if (!resume_session(session, error)) {
            return false;
        }
    } else {
        nascom_run(session->machine, BOOT_T_STATES, NASCOM_STOP_KEY_WAIT);
        /* A machine that cannot run BASIC is left at its monitor. */
        if (options->file_count == 0 && !options->monitor &&
            !nascom_basic_start(session->machine)) {
            nascom_reset(session->machine);
        }
    }
    player_machine_changed(session->player);

    warnings_t warnings = {0};
    if (options->file_count > 0 && !start_files(session, (const char *const *)options->files,
                                                options->file_count, options, &warnings, error)) {
        return false;
    }
    show_warnings(session->player, &warnings);
    return options->tape == NULL || put_in_deck(session, options->tape, error);
}

/* To the loaders `-` is standard input, which here is the keyboard. */
static const char *as_file(const char *path) {
    return strcmp(path, "-") == 0 ? "./-" : path;
}

/* The status line is short, and the user has only just said where the file is. */
static void report_briefly(session_t *session, const char *path, nascom_error_t *error) {
    error->file_name = base_name(path)[0] != '\0' ? base_name(path) : path;
    player_report(session->player, error);
}

void open_and_start(session_t *session, const char *path) {
    nascom_error_t error;
    warnings_t warnings = {0};
    const char *file = as_file(path);
    if (start_files(session, &file, 1, &(options_t){0}, &warnings, &error)) {
        show_warnings(session->player, &warnings);
    } else {
        report_briefly(session, path, &error);
    }
}

void insert_tape(session_t *session, const char *path) {
    nascom_error_t error;
    if (put_in_deck(session, as_file(path), &error)) {
        player_say(session->player, "%s is in the deck: CLOAD or R reads it, F6 plays it",
                   base_name(path));
    } else {
        report_briefly(session, path, &error);
    }
}
