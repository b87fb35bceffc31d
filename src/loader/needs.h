/* needs.h: gives a file the machine that it needs. Each part has its own rule for knowing its
 * files. */
#ifndef NASCOM_NEEDS_H
#define NASCOM_NEEDS_H

#include "loader/load.h"
#include "machine/part.h"

/* Fits the parts that the file or its item needs, and `disk_system` unless it is NULL, but for
   those that are in the way of the user's own choice, and takes out those that an earlier file
   needed. Their names are added to `names`. */
bool nascom_fit_for_file(const load_t *load, const nascom_part_t *disk_system, char *names,
                         size_t size);

#endif
