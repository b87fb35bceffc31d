#include "session/loading.h"

#include "files/open_file.h"
#include "files/start_set.h"
#include "session/disks.h"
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
        describe_briefly(warning, warnings->first, sizeof warnings->first);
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

typedef enum {
    NOT_STARTED,
    STARTED,
    ONLY_FITTED, /* it was a ROM image, and the program is still the one from before */
} outcome_t;

static outcome_t start_files(session_t *session, path_list_t files, const options_t *options,
                             nascom_error_t *error) {
    warnings_t warnings = {0};
    const nascom_read_options_t reading = {.has_address = options->address.given,
                                           .address = options->address.value,
                                           .warn = note_warning,
                                           .context = &warnings};
    const nascom_load_options_t loading = {.has_start = options->start.given,
                                           .start_address = options->start.value,
                                           .no_start = options->no_start,
                                           .notify = note_warning,
                                           .context = &warnings};
    start_set_t set;
    bool done = open_start_set(&set, session->machine, files.paths, files.count, &reading, &loading,
                               error) &&
                player_start_with_disks(session->player, set.files[0], base_name(set.paths[0]),
                                        disks_of(&set), set.count - 1, &loading, error);
    if (done && set.files[0]->format == NASCOM_FORMAT_SNAPSHOT) {
        session->disk_out = (disk_out_t){0};
    } else if (done) {
        note_started_disks(&session->disk_out, session->machine, set.paths, set.count,
                           session->options->write_disks);
    }
    if (done && !set.files[0]->is_whole_disk && count_programs(set.files[0]) > 1) {
        note_warning(&warnings, &(nascom_error_t){.message = "F3 lists the tape's programs"});
    }
    if (done) {
        show_warnings(session->player, &warnings);
        session->failed_save[0] = '\0';
    }
    outcome_t outcome = !done ? NOT_STARTED : is_rom_file(set.files[0]) ? ONLY_FITTED : STARTED;
    close_start_set(&set);
    return outcome;
}

static bool put_in_deck(session_t *session, const char *path, nascom_error_t *error) {
    if (!insert_tape_file(session->machine, path, error)) {
        return false;
    }
    player_name_tape(session->player, base_name(path));
    return true;
}

/* Opens the picker on the file of the error, if a choice in it may mend that. For a folder or a ZIP
   file the list explains itself, but a disk was expected to boot. */
static bool offer_choice(session_t *session, player_action_t purpose, const nascom_error_t *error) {
    char path[PATH_MAX];
    catalogue_t catalogue;
    snprintf(path, sizeof path, "%s", error->file_name != NULL ? error->file_name : "");
    if (!read_catalogue(path, &catalogue, &(nascom_error_t){0})) {
        return false;
    }
    bool is_disk = catalogue.kind == CATALOGUE_DISK;
    bool offers = catalogue.needs_choice && (!is_disk || purpose == PLAYER_OPEN_FILE);
    free_catalogue(&catalogue);
    if (offers) {
        picker_open(&session->picker, purpose, path);
    }
    if (offers && is_disk) {
        nascom_error_t cause = *error;
        cause.file_name = path; /* the error's own may have been the picker's last choice */
        picker_complain(&session->picker, &cause);
    }
    return offers;
}

static void note_failed_save(session_t *session, const nascom_error_t *error) {
    describe_briefly(error, session->failed_save, sizeof session->failed_save);
    player_say(session->player, "%s", session->failed_save);
}

/* ---- The command line ---- */

/* A machine that cannot run BASIC is left at its monitor. */
static void go_to_prompt(session_t *session) {
    const options_t *options = session->options;
    if (!options->resume && !options->monitor && !nascom_basic_start(session->machine)) {
        nascom_reset(session->machine);
    }
    player_machine_changed(session->player);
}

static bool start_operands(session_t *session, nascom_error_t *error) {
    const options_t *options = session->options;
    session->watch = start_watch(operands_of(options));
    if (start_files(session, operands_of(options), options, error) != NOT_STARTED) {
        return true;
    }
    session->opens_with_options =
        options->file_count == 1 && offer_choice(session, PLAYER_OPEN_FILE, error);
    if (!session->opens_with_options && !options->watch) {
        return false;
    }
    session->unstarted = *error;
    go_to_prompt(session);
    if (!session->opens_with_options) {
        note_failed_save(session, error);
    }
    return true;
}

bool load_from_options(session_t *session, nascom_error_t *error) {
    const options_t *options = session->options;
    if (!options->resume) {
        nascom_run(session->machine, BOOT_T_STATES, NASCOM_STOP_KEY_WAIT);
    } else if (!resume_session(session, error)) {
        return false;
    }
    if (options->file_count == 0) {
        go_to_prompt(session);
    } else if (!start_operands(session, error)) {
        return false;
    }
    return options->tape == NULL || put_in_deck(session, options->tape, error);
}

/* ---- While the machine runs ---- */

void open_picker(session_t *session, player_action_t purpose) {
    const options_t *options = session->options;
    const char *last = options->file_count > 0 ? options->files[options->file_count - 1] : ".";
    last = session->opened[0] != '\0' ? session->opened : last;
    struct stat status;
    bool is_file =
        find_host_file(last, &status) && (S_ISREG(status.st_mode) || S_ISDIR(status.st_mode));
    picker_open(&session->picker, purpose, is_file ? last : ".");
}

static const options_t *options_for_opened(const session_t *session) {
    static const options_t none = {0};
    return session->opens_with_options ? session->options : &none;
}

static bool open_and_start(session_t *session, const char *path, nascom_error_t *error) {
    const path_list_t file = {&path, 1};
    watch_t watch = start_watch(file);
    outcome_t outcome = start_files(session, file, options_for_opened(session), error);
    if (outcome == STARTED) {
        session->watch = watch;
        snprintf(session->opened, sizeof session->opened, "%s", path);
    }
    return outcome != NOT_STARTED;
}

static bool insert_tape(session_t *session, const char *path, nascom_error_t *error) {
    if (!put_in_deck(session, path, error)) {
        return false;
    }
    player_say(session->player, "%s is in the deck: CLOAD or R reads it, F6 plays it",
               base_name(path));
    return true;
}

/* A machine gets its drives by starting a disk. */
static bool insert_disk(session_t *session, const char *path, nascom_error_t *error) {
    unsigned drive = session->picker.drive;
    if (nascom_drive(session->machine, drive) != NULL) {
        return change_disk(session, drive, path, error);
    }
    return path[0] == '/'
               ? open_and_start(session, path, error)
               : set_error(error, NULL, 0, "the machine has no drives until a disk is started");
}

void use_file(session_t *session, player_action_t purpose, const char *path) {
    nascom_error_t error;
    bool done = purpose == PLAYER_INSERT_TAPE   ? insert_tape(session, path, &error)
                : purpose == PLAYER_CHANGE_DISK ? insert_disk(session, path, &error)
                                                : open_and_start(session, path, &error);
    if (done) {
        picker_close(&session->picker);
    } else if (offer_choice(session, purpose, &error)) {
        return;
    } else if (picker_is_open(&session->picker)) {
        picker_complain(&session->picker, &error);
    } else {
        char message[PLAYER_MESSAGE_SIZE];
        describe_briefly(&error, message, sizeof message);
        player_say(session->player, "%s", message);
    }
}

void follow_saves(session_t *session, double now) {
    const char *opened = session->opened;
    if (opened[0] == '\0' && session->opens_with_options) {
        return; /* nothing has been picked yet */
    }
    path_list_t files =
        opened[0] != '\0' ? (path_list_t){&opened, 1} : operands_of(session->options);
    const options_t *options = opened[0] != '\0' ? options_for_opened(session) : session->options;
    nascom_error_t error;
    if (was_saved(&session->watch, files, now) &&
        start_files(session, files, options, &error) == NOT_STARTED) {
        note_failed_save(session, &error);
    }
}
