/* host_files.h: reading the host's files within a limit, and writing them whole or not at all.
   The name `-` is standard input or output. */
#ifndef APPS_HOST_FILES_H
#define APPS_HOST_FILES_H

#include "nascom.h"

#include <stdio.h>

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

bool write_file(const char *path, const void *data, size_t size, nascom_error_t *error);

/* The same for what is written piece by piece. `stream` is a new file beside `path`, which takes
   its place on commit_output. A device or a pipe is written directly. Write errors need no
   checking until commit_output. Either of the last two functions closes the stream. */
typedef struct {
    FILE *stream;
    const char *path;
    char *target;    /* `path` with its links followed; NULL when writing directly */
    char *temporary; /* NULL when writing directly */
} output_file_t;

bool open_output(output_file_t *output, const char *path, nascom_error_t *error);
bool commit_output(output_file_t *output, nascom_error_t *error);
void abandon_output(output_file_t *output);

#endif
