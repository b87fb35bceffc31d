#include "files/host_files.h"

#include "system/descriptors.h"
#include "system/messages.h"

#include <errno.h>
#include <fcntl.h>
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
        ssize_t count = read_some(descriptor, bytes->data + bytes->size, capacity - bytes->size);
        if (count == 0) {
            bytes->data[bytes->size] = 0;
            return 0;
        }
        if (count < 0) {
            return errno;
        }
        bytes->size += (size_t)count;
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

size_t peek_file(const char *path, uint8_t *head, size_t capacity) {
    struct stat status;
    if (is_standard_stream(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return 0;
    }
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return 0;
    }
    ssize_t count = pread(descriptor, head, capacity, 0);
    close(descriptor);
    return count > 0 ? (size_t)count : 0;
}

size_t usual_limit_of(const uint8_t *data, size_t size) {
    return nascom_is_snapshot(data, size) ? SNAPSHOT_LIMIT : NASCOM_MAX_FILE_SIZE;
}
