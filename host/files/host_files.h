/* host_files.h: reading the host's files within a limit. The name `-` is standard input.
   It includes the header for writing them too. */
#ifndef APPS_HOST_FILES_H
#define APPS_HOST_FILES_H

#include "files/output_file.h"

enum {
    /* A snapshot holds the tape and the disks, so it may be larger than any other file. */
    SNAPSHOT_LIMIT = 256 << 20
};

typedef struct {
    uint8_t *data; /* the caller frees it; a zero byte follows the last one */
    size_t size;
} file_bytes_t;

/* `path`, or "standard input" for `-`: what messages call a file that is read. */
const char *input_name(const char *path);

/* A file of more than `limit` bytes is refused, having read no more than that. */
bool read_file(const char *path, size_t limit, file_bytes_t *bytes, nascom_error_t *error);

/* The same, but past `limit` it asks `limit_of` what the limit is for a file that starts so. */
typedef size_t limit_of_t(const uint8_t *data, size_t size);
bool read_file_or_more(const char *path, size_t limit, limit_of_t *limit_of, file_bytes_t *bytes,
                       nascom_error_t *error);

/* Reads the first bytes of a regular file, and returns how many. Anything else gives none, since
   what is read from a pipe is gone. */
size_t peek_file(const char *path, uint8_t *head, size_t capacity);

/* The limit_of_t for a machine's files: SNAPSHOT_LIMIT for a snapshot, and otherwise the usual. */
size_t usual_limit_of(const uint8_t *data, size_t size);

#endif
