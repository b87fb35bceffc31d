#include "files/new_files.h"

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

/* Takes the first name that is free by creating it, so that no other program can. */
static bool claim_name(const char *folder, const char *stem, const char *extension,
                       char path[PATH_MAX]) {
    for (unsigned number = 1;; number++) {
        if (snprintf(path, PATH_MAX, "%s%s-%u.%s", folder, stem, number, extension) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return false;
        }
        int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0) {
            close(descriptor);
            return true;
        }
        if (errno != EEXIST) {
            return false;
        }
    }
}

bool claim_new_file(const char *stem, const char *extension, char path[PATH_MAX],
                    nascom_error_t *error) {
    if (claim_name("", stem, extension, path)) {
        return true;
    }
    int failure = errno;
    char folder[PATH_MAX];
    if (state_path("", folder, error)) {
        make_folders(folder);
        if (claim_name(folder, stem, extension, path)) {
            return true;
        }
    }
    return set_error(error, NULL, 0, "cannot make a .%s file here: %s", extension,
                     strerror(failure));
}
