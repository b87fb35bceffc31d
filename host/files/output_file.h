/* output_file.h: writing a file whole or not at all. The name `-` is standard output. */
#ifndef APPS_OUTPUT_FILE_H
#define APPS_OUTPUT_FILE_H

#include "nascom.h"

#include <signal.h>
#include <stdio.h>

/* The new file has the old one's permissions, and its owner where the system allows that. */
bool write_file(const char *path, const void *data, size_t size, nascom_error_t *error);

/* Whether `path` leads to something that cannot be replaced, and so is written directly: a pipe, a
   device, or a descriptor that is open already, such as /dev/stdout. */
bool is_stream(const char *path);

/* write_file, for what is written piece by piece. Unless `path` is a stream, `stream` is a new file
   beside it, which takes its place on commit_output. Signals wait meanwhile, so that none leaves
   that file behind: do not keep it open for long. Write errors need no checking until
   commit_output. Either of the last two functions closes the stream. */
typedef struct {
    FILE *stream;
    const char *path;
    char *target;    /* `path` with its links followed */
    char *temporary; /* NULL when writing directly */
    sigset_t usual_mask;
} output_file_t;

bool open_output(output_file_t *output, const char *path, nascom_error_t *error);
bool commit_output(output_file_t *output, nascom_error_t *error);
void abandon_output(output_file_t *output);

/* Keeps other machines waiting while this one reads a file, changes it and writes it back. Give
   the result to unlock_file. */
int lock_file(const char *path);
void unlock_file(int lock);

#endif
