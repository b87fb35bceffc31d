#include "files/new_files.h"

#include "files/output_file.h"
#include "system/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

void describe_briefly(const nascom_error_t *error, char *text, size_t capacity) {
    nascom_error_t brief = *error;
    if (brief.file_name != NULL && base_name(brief.file_name)[0] != '\0') {
        brief.file_name = base_name(brief.file_name);
    }
    describe_error(&brief, text, capacity);
}

bool state_path(const char *name, char path[PATH_MAX], nascom_error_t *error) {
    const char *state = getenv("XDG_STATE_HOME");
    bool has_state = state != NULL && state[0] == '/';
    const char *base = has_state ? state : getenv("HOME");
    if (base == NULL || base[0] == '\0' ||
        snprintf(path, PATH_MAX, "%s%s/nascom/%s", base, has_state ? "" : "/.local/state", name) >=
            PATH_MAX) {
        return set_error(error, NULL, 0, "there is no folder to keep the session in: set HOME");
    }
    return true;
}

void make_folders(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
}

/* Gives `path` to the finished file `source`, or with none to an empty file. Fails with EEXIST if
   the name is taken, so that no two programs can have it. */
static bool take_name(const char *path, const char *source) {
    if (source != NULL && link(source, path) == 0) {
        return true;
    }
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return false;
    }
    close(descriptor);
    return source == NULL || rename(source, path) == 0; /* some file systems have no links */
}

static bool take_free_name(const char *folder, const char *stem, const char *extension,
                           const char *source, char path[PATH_MAX]) {
    for (unsigned number = 1;; number++) {
        if (snprintf(path, PATH_MAX, "%s%s-%u.%s", folder, stem, number, extension) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return false;
        }
        if (take_name(path, source)) {
            return true;
        }
        if (errno != EEXIST) {
            return false;
        }
    }
}

/* Returns false if there is no state folder. */
static bool make_state_folder(char folder[PATH_MAX]) {
    nascom_error_t error;
    if (!state_path("", folder, &error)) {
        return false;
    }
    make_folders(folder);
    return true;
}

bool claim_new_file(const char *stem, const char *extension, char path[PATH_MAX],
                    nascom_error_t *error) {
    if (take_free_name("", stem, extension, NULL, path)) {
        return true;
    }
    int failure = errno;
    char folder[PATH_MAX];
    return (make_state_folder(folder) && take_free_name(folder, stem, extension, NULL, path)) ||
           set_error(error, NULL, 0, "cannot make a .%s file here: %s", extension,
                     strerror(failure));
}

static bool write_in_folder(const char *folder, const char *stem, const char *extension,
                            const nascom_bytes_t *bytes, char path[PATH_MAX],
                            nascom_error_t *error) {
    char hidden[PATH_MAX + 32];
    snprintf(hidden, sizeof hidden, "%s.nascom-%ld", folder, (long)getpid());
    unlink(hidden); /* so that nothing else of that name is written through */
    bool written = write_file(hidden, bytes->data, bytes->size, error) &&
                   (take_free_name(folder, stem, extension, hidden, path) ||
                    set_error(error, NULL, 0, "cannot write: %s", strerror(errno)));
    unlink(hidden);
    error->file_name = NULL;
    return written;
}

bool write_new_file(const char *stem, const char *extension, const nascom_bytes_t *bytes,
                    char path[PATH_MAX], nascom_error_t *error) {
    char folder[PATH_MAX];
    return write_in_folder("", stem, extension, bytes, path, error) ||
           (make_state_folder(folder) &&
            write_in_folder(folder, stem, extension, bytes, path, &(nascom_error_t){0}));
}
