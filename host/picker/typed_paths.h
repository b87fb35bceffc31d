/* typed_paths.h: paths as people type, paste and drop them. */
#ifndef APPS_TYPED_PATHS_H
#define APPS_TYPED_PATHS_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* The path that a person means by `text`. A terminal gives a file that is dragged onto it in the
   shell's quotes or as a file: URL, and people start with ~/. Returns false if it is too long. */
bool path_of_text(const char *text, size_t size, char path[PATH_MAX]);

/* Puts the current folder in front of a relative path. Returns false if it cannot. */
bool absolute_path(const char *path, char whole[PATH_MAX]);

#endif
