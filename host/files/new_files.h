/* new_files.h: where to keep what the user has not named a file for. */
#ifndef APPS_NEW_FILES_H
#define APPS_NEW_FILES_H

#include "nascom.h"

#include <limits.h>

/* Gives the path of `name` in the user's state folder, or with no name the folder's own, which ends
   in a slash. */
bool state_path(const char *name, char path[PATH_MAX], nascom_error_t *error);

/* Makes the folders on the way to `path`. One that cannot be made is reported by the write that
   follows. */
void make_folders(char *path);

/* Makes an empty file STEM-N.EXTENSION with the first number that is free, in the current folder;
   or, if that cannot be written, in the state folder. */
bool claim_new_file(const char *stem, const char *extension, char path[PATH_MAX],
                    nascom_error_t *error);

/* The same for a file that holds `bytes`, and is whole from the moment that it has its name. */
bool write_new_file(const char *stem, const char *extension, const nascom_bytes_t *bytes,
                    char path[PATH_MAX], nascom_error_t *error);

const char *base_name(const char *path);

/* describe_error with the file's name alone, for a status line. */
void describe_briefly(const nascom_error_t *error, char *text, size_t capacity);

#endif
