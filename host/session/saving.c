#include "session/saving.h"

#include "files/host_files.h"
#include "files/pictures.h"
#include "system/messages.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* ---- Snapshots, and the last session ---- */

static bool write_snapshot(const char *path, const nascom_t *machine, nascom_error_t *error) {
    size_t size = nascom_save_snapshot(machine, NULL, 0);
    uint8_t *data = malloc(size);
    if (data == NULL) {
        return set_error(error, path, 0, "out of memory");
    }
    nascom_save_snapshot(machine, data, size);
    bool written = write_file(path, data, size, error);
    free(data);
    return written;
}

bool restore_snapshot(session_t *session, const char *path, nascom_error_t *error) {
    file_bytes_t file;
    if (!read_file(path, SNAPSHOT_LIMIT, &file, error)) {
        return false;
    }
    bool restored = player_restore_snapshot(session->player, file.data, file.size, error);
    if (restored) {
        session->disk_out = (disk_out_t){0}; /* the files may have later work than its disks */
    }
    error->file_name = path;
    free(file.data);
    return restored;
}

/* Errors borrow it. */
static char session_path[PATH_MAX];

static const char SNAPSHOT_LINK[] = "last.snapshot";

/* The session is worth keeping without it, so a failure is only reported. */
static void link_to_last_snapshot(const session_t *session) {
    char link_path[PATH_MAX], target[PATH_MAX];
    if (state_path(SNAPSHOT_LINK, link_path, &(nascom_error_t){0})) {
        unlink(link_path);
        if (realpath(session->snapshot_path, target) != NULL && symlink(target, link_path) != 0) {
            report(link_path, 0, "cannot make this link: %s", strerror(errno));
        }
    }
}

static void find_last_snapshot(session_t *session) {
    char link_path[PATH_MAX];
    if (!state_path(SNAPSHOT_LINK, link_path, &(nascom_error_t){0}) ||
        realpath(link_path, session->snapshot_path) == NULL) {
        session->snapshot_path[0] = '\0';
    }
}

bool keep_session(const session_t *session, nascom_error_t *error) {
    char previous[PATH_MAX];
    if (!state_path("session.snapshot", session_path, error) ||
        !state_path("previous.snapshot", previous, error)) {
        return false;
    }
    make_folders(session_path);
    /* Starting once without --resume should not cost anyone their work. */
    if (access(session_path, F_OK) == 0) {
        unlink(previous);
        if (link(session_path, previous) != 0) {
            rename(session_path, previous);
        }
    }
    link_to_last_snapshot(session);
    return write_snapshot(session_path, session->machine, error);
}

bool resume_session(session_t *session, nascom_error_t *error) {
    if (!state_path("session.snapshot", session_path, error)) {
        return false;
    }
    if (access(session_path, F_OK) != 0 && errno == ENOENT) {
        return set_error(error, session_path, 0, "there is no session to resume yet");
    }
    find_last_snapshot(session);
    return restore_snapshot(session, session_path, error);
}

/* ---- New files ---- */

static bool claim(session_t *session, const char *extension, char path[PATH_MAX]) {
    nascom_error_t error;
    bool claimed = claim_new_file("nascom", extension, path, &error);
    if (!claimed) {
        player_report(session->player, &error);
    }
    return claimed;
}

static bool conclude(session_t *session, const char *what, const char *path, bool written,
                     const nascom_error_t *error) {
    if (written) {
        player_say(session->player, "%s saved as %s", what, path);
    } else {
        unlink(path);
        player_report(session->player, error);
    }
    return written;
}

void save_snapshot(session_t *session) {
    char path[PATH_MAX];
    nascom_error_t error;
    if (claim(session, "snapshot", path) &&
        conclude(session, "snapshot", path, write_snapshot(path, session->machine, &error),
                 &error)) {
        memcpy(session->snapshot_path, path, sizeof path);
    }
}

void save_screenshot(session_t *session) {
    char path[PATH_MAX];
    nascom_error_t error;
    phosphor_t phosphor = session_phosphor(session);
    if (claim(session, "png", path)) {
        conclude(session, "screenshot", path,
                 write_screenshot(path, session->machine, phosphor.ink, phosphor.paper, &error),
                 &error);
    }
}

/* What --tape-out's file will not take goes to a new one, rather than be lost. */
void save_recording(void *context, const uint8_t *bytes, size_t size, bool led) {
    session_t *session = context;
    const char *named = session->tape_out.path;
    char path[PATH_MAX];
    nascom_error_t refusal;
    nascom_error_t error;
    bool is_for_tape = named != NULL || (led && session->options->serial == NULL);
    if (named != NULL && add_to_tape_out(&session->tape_out, bytes, size, &refusal)) {
        player_say(session->player, "tape saved in %s", named);
        player_name_tape(session->player, base_name(named));
    } else if (is_for_tape && claim(session, "cas", path) &&
               conclude(session, "tape", path, write_file(path, bytes, size, &error), &error)) {
        player_name_tape(session->player, base_name(path));
        if (named != NULL) {
            player_say(session->player, "%s: %s; saved as %s", named, refusal.message, path);
        }
    }
}
