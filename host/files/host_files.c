#include "files/host_files.h"

#include "system/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_stream(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *input_name(const char *path) {
    return is_standard_stream(path) ? "standard input" : path;
}

/* Reads on to the end, or to one byte past `limit`. Returns 0 or an errno value. */
static int read_all(int descriptor, size_t limit, file_bytes_t *bytes) {
    size_t capacity = bytes->size;
    while (bytes->size <= limit) {
        if (bytes->size == capacity) {
            capacity = capacity == 0 ? 4096 : capacity * 4;
            capacity = capacity > limit ? limit + 1 : capacity;
            uint8_t *grown = realloc(bytes->data, capacity);
            if (grown == NULL) {
                return ENOMEM;
            }
            bytes->data = grown;
        }
        ssize_t count = read(descriptor, bytes->data + bytes->size, capacity - bytes->size);
        if (count == 0) {
            bytes->data[bytes->size] = 0;
            return 0;
        }
        if (count > 0) {
            bytes->size += (size_t)count;
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return EFBIG;
}

bool read_file(const char *path, size_t limit, file_bytes_t *bytes, nascom_error_t *error) {
    return read_file_or_more(path, limit, NULL, bytes, error);
}

bool read_file_or_more(const char *path, size_t limit, limit_of_t *limit_of, file_bytes_t *bytes,
                       nascom_error_t *error) {
    *bytes = (file_bytes_t){0};
    int descriptor = is_standard_stream(path) ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return set_error(error, path, 0, "cannot read: %s", strerror(errno));
    }
    int failure = read_all(descriptor, limit, bytes);
    if (failure == EFBIG && limit_of != NULL) {
        limit = limit_of(bytes->data, bytes->size);
        failure = read_all(descriptor, limit, bytes);
    }
    if (!is_standard_stream(path)) {
        close(descriptor);
    }
    if (failure == 0) {
        return true;
    }
    free(bytes->data);
    *bytes = (file_bytes_t){0};
    if (failure == EFBIG) {
        bool in_mib = limit >= 1 << 20;
        return set_error(error, input_name(path), 0, "too big: the limit is %zu %s",
                         limit >> (in_mib ? 20 : 10), in_mib ? "MiB" : "KiB");
    }
    return set_error(error, input_name(path), 0, "cannot read: %s", strerror(failure));
}

static bool fail_to_write(const char *path, int failure, nascom_error_t *error) {
    return set_error(error, is_standard_stream(path) ? "standard output" : path, 0,
                     "cannot write: %s", strerror(failure));
}

static mode_t new_file_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? (size_t)(slash + 1 - path) : 0;
}

/* Returns, newly allocated, the path of `name` in the folder that holds `path`. */
static char *path_beside(const char *path, const char *name) {
    size_t length = name[0] == '/' ? 0 : folder_length(path);
    size_t size = length + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined != NULL) {
        snprintf(joined, size, "%.*s%s", (int)length, path, name);
    }
    return joined;
}

/* Renaming onto a link would replace the link, and leave the file that it names as it was. */
static char *follow_links(const char *path) {
    char *current = strdup(path);
    char link[PATH_MAX];
    ssize_t length;
    while (current != NULL && (length = readlink(current, link, sizeof link - 1)) > 0) {
        link[length] = '\0';
        char *next = path_beside(current, link);
        free(current);
        current = next;
    }
    return current;
}

static FILE *open_temporary(output_file_t *output, mode_t mode) {
    output->target = follow_links(output->path);
    char *name = output->target != NULL ? path_beside(output->target, ".nascom-XXXXXX") : NULL;
    int descriptor = name != NULL ? mkstemp(name) : -1;
    if (descriptor < 0) {
        free(name);
        return NULL;
    }
    output->temporary = name;
    fchmod(descriptor, mode); /* some file systems have no modes, which is no reason to fail */
    FILE *stream = fdopen(descriptor, "w+b");
    if (stream == NULL) {
        close(descriptor);
    }
    return stream;
}

bool open_output(output_file_t *output, const char *path, nascom_error_t *error) {
    *output = (output_file_t){.path = path};
    signal(SIGXFSZ, SIG_IGN); /* so that `ulimit -f` is an error to report, like a full disk */
    struct stat old;
    if (is_standard_stream(path)) {
        output->stream = stdout;
    } else if (stat(path, &old) != 0) {
        output->stream = errno == ENOENT ? open_temporary(output, new_file_mode()) : NULL;
    } else if (!S_ISREG(old.st_mode)) {
        output->stream = fopen(path, "wb");
    } else if (access(path, W_OK) == 0) {
        output->stream = open_temporary(output, old.st_mode & 0777);
    }
    if (output->stream == NULL) {
        fail_to_write(path, errno, error);
        abandon_output(output);
        return false;
    }
    return true;
}

static bool close_stream(output_file_t *output) {
    FILE *stream = output->stream;
    output->stream = NULL;
    return stream == NULL || stream == stdout || fclose(stream) == 0;
}

void abandon_output(output_file_t *output) {
    close_stream(output);
    if (output->temporary != NULL) {
        unlink(output->temporary);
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
    if (written) {
        free(output->temporary);
        output->temporary = NULL;
    } else {
        fail_to_write(output->path, errno, error);
        clearerr(stdout); /* it is reported once */
    }
    abandon_output(output);
    return written;
}

bool write_file(const char *path, const void *data, size_t size, nascom_error_t *error) {
    output_file_t output;
    if (!open_output(&output, path, error)) {
        return false;
    }
    if (size > 0) {
        fwrite(data, 1, size, output.stream);
    }
    return commit_output(&output, error);
}
