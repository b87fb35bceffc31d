#include "files/output_file.h"

#include "system/descriptors.h"
#include "system/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

enum {
    MOST_LINKS = 64,
    LOCK_PATIENCE_MS = 20000,
    LOCK_RETRY_MS = 5,
};

/* ---- Where a path leads ---- */

static bool is_standard_output(const char *path) {
    return strcmp(path, "-") == 0;
}

static const char *last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

/* Returns, newly allocated, the path of `name` in the folder that holds `path`. */
static char *path_beside(const char *path, const char *name) {
    size_t length = name[0] == '/' ? 0 : (size_t)(last_part(path) - path);
    size_t size = length + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined != NULL) {
        snprintf(joined, size, "%.*s%s", (int)length, path, name);
    }
    return joined;
}

/* A name such as /dev/fd/1 or /proc/self/fd/1 looks like a link to a file, but stands for the
   descriptor, with its position in that file. */
static bool names_descriptor(const char *path) {
    const char *name = last_part(path);
    struct stat entry, descriptors;
    return name[strspn(name, "0123456789")] == '\0' && lstat(path, &entry) == 0 &&
           stat("/dev/fd", &descriptors) == 0 && entry.st_dev == descriptors.st_dev;
}

/* Renaming onto a link would replace the link, and leave the file that it names as it was. */
static char *follow_links(const char *path) {
    char *current = strdup(path);
    for (int count = 0; current != NULL && count < MOST_LINKS; count++) {
        char link[PATH_MAX];
        ssize_t length = readlink(current, link, sizeof link - 1);
        if (length <= 0 || names_descriptor(current)) {
            break;
        }
        link[length] = '\0';
        char *next = path_beside(current, link);
        free(current);
        current = next;
    }
    return current;
}

static bool is_open_on(int descriptor, const char *path) {
    struct stat open_file, named_file;
    return fstat(descriptor, &open_file) == 0 && stat(path, &named_file) == 0 &&
           open_file.st_dev == named_file.st_dev && open_file.st_ino == named_file.st_ino;
}

bool is_stream(const char *path) {
    struct stat status;
    if (is_standard_output(path)) {
        return true;
    }
    if (stat(path, &status) != 0 || S_ISDIR(status.st_mode)) {
        return false;
    }
    char *target = follow_links(path);
    bool is_open = target != NULL && names_descriptor(target);
    free(target);
    return is_open || !S_ISREG(status.st_mode) || is_open_on(STDOUT_FILENO, path);
}

/* ---- Opening ---- */

static FILE *stream_of(int descriptor, const char *mode) {
    FILE *stream = descriptor >= 0 ? fdopen(descriptor, mode) : NULL;
    if (stream == NULL && descriptor >= 0) {
        close(descriptor);
    }
    return stream;
}

/* Nothing is ever truncated: what the shell opened with >> is added to. */
static FILE *open_stream(const output_file_t *output) {
    if (is_standard_output(output->path) || is_open_on(STDOUT_FILENO, output->path)) {
        return stdout;
    }
    int named = (int)strtol(last_part(output->target), NULL, 10);
    bool is_ours = names_descriptor(output->target) && is_open_on(named, output->path);
    return stream_of(is_ours ? fcntl(named, F_DUPFD_CLOEXEC, 0)
                             : open(output->path, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC),
                     "wb");
}

static mode_t new_file_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* They hold the access control list, among other things. */
static void copy_extended_attributes(const char *path, int descriptor) {
#ifdef __linux__
    char names[4096], value[4096];
    ssize_t size = listxattr(path, names, sizeof names);
    for (const char *name = names; name - names < size; name += strlen(name) + 1) {
        ssize_t length = getxattr(path, name, value, sizeof value);
        if (length >= 0) {
            fsetxattr(descriptor, name, value, (size_t)length, 0);
        }
    }
#else
    (void)path;
    (void)descriptor;
#endif
}

/* Only root may give a file away, and some file systems have no owners or modes at all. Neither is
   a reason to fail. */
static void copy_attributes(const char *path, const struct stat *old, int descriptor) {
    bool has_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                     fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    /* What the old group was allowed must not pass to another. */
    mode_t others_as_group = (old->st_mode & 0707) | (old->st_mode & 07) << 3;
    copy_extended_attributes(path, descriptor);
    fchmod(descriptor, has_group ? old->st_mode & 0777 : others_as_group);
}

static FILE *open_temporary(output_file_t *output) {
    struct stat old;
    bool exists = stat(output->path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) {
        errno = EISDIR;
        return NULL;
    }
    if (exists ? access(output->path, W_OK) != 0 : errno != ENOENT) {
        return NULL;
    }
    output->temporary = path_beside(output->target, ".nascom-XXXXXX");
    if (output->temporary == NULL) {
        return NULL;
    }
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &output->usual_mask);
    int descriptor = mkstemp(output->temporary);
    if (descriptor < 0) {
        output->temporary[0] = '\0'; /* there is nothing to remove */
    } else if (exists) {
        copy_attributes(output->target, &old, descriptor);
    } else {
        fchmod(descriptor, new_file_mode());
    }
    return stream_of(descriptor, "w+b");
}

static bool fail_to_write(output_file_t *output, nascom_error_t *error) {
    set_error(error, is_standard_output(output->path) ? "standard output" : output->path, 0,
              "cannot write: %s", strerror(errno));
    clearerr(stdout); /* it is reported once */
    abandon_output(output);
    return false;
}

bool open_output(output_file_t *output, const char *path, nascom_error_t *error) {
    *output = (output_file_t){.path = path, .target = follow_links(path)};
    signal(SIGXFSZ, SIG_IGN); /* so that `ulimit -f` is an error to report, like a full disk */
    if (output->target != NULL) {
        output->stream = is_stream(path) ? open_stream(output) : open_temporary(output);
    }
    return output->stream != NULL || fail_to_write(output, error);
}

/* ---- Closing ---- */

static bool close_stream(output_file_t *output) {
    FILE *stream = output->stream;
    output->stream = NULL;
    return stream == NULL || stream == stdout || fclose(stream) == 0;
}

void abandon_output(output_file_t *output) {
    close_stream(output);
    if (output->temporary != NULL) {
        unlink(output->temporary);
        sigprocmask(SIG_SETMASK, &output->usual_mask, NULL);
    }
    free(output->temporary);
    free(output->target);
    *output = (output_file_t){0};
}

bool commit_output(output_file_t *output, nascom_error_t *error) {
    bool replaces = output->temporary != NULL;
    bool written = fflush(output->stream) == 0 && !ferror(output->stream) &&
                   (!replaces || fsync(fileno(output->stream)) == 0) && close_stream(output) &&
                   (!replaces || rename(output->temporary, output->target) == 0);
    if (!written) {
        return fail_to_write(output, error);
    }
    if (replaces) {
        output->temporary[0] = '\0';
    }
    abandon_output(output);
    return true;
}

bool write_file(const char *path, const void *data, size_t size, nascom_error_t *error) {
    output_file_t output;
    if (!open_output(&output, path, error)) {
        return false;
    }
    if (fflush(output.stream) != 0 || !write_all(fileno(output.stream), data, size)) {
        return fail_to_write(&output, error);
    }
    return commit_output(&output, error);
}

/* ---- Locking ---- */

/* The lock is on the folder, since the file may not exist yet, and is replaced when it is written.
   Where locks do not work, or some other program holds this one for good, it is done without. */
int lock_file(const char *path) {
    char *target = follow_links(path);
    char *folder = target != NULL ? path_beside(target, ".") : NULL;
    int lock = folder != NULL ? open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    free(folder);
    free(target);
    for (int waited = 0; lock >= 0 && waited < LOCK_PATIENCE_MS; waited += LOCK_RETRY_MS) {
        if (flock(lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) {
            break;
        }
        usleep(LOCK_RETRY_MS * 1000);
    }
    return lock;
}

void unlock_file(int lock) {
    if (lock >= 0) {
        close(lock);
    }
}
