/* siblings.h: `nascom`, `nascom-terminal` and `nascom-window` lie in one folder, both in the build
   and when they are installed. */
#ifndef APPS_SIBLINGS_H
#define APPS_SIBLINGS_H

#include "nascom.h"

/* Writes the path of the executable `name`. Returns false if it is not there. */
bool find_sibling(const char *name, char *path, size_t capacity);

#endif
