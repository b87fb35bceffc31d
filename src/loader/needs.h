/* needs.h: gives a file the machine that it needs. Each part has its own rule for knowing its
 * files. */
#ifndef NASCOM_NEEDS_H
#define NASCOM_NEEDS_H

#include "loader/boot.h"

/* Fits the plan's disk system and the parts that the file, its item or the plan's disks need, but
   for those that are in the way of the user's own choice. Takes out those that an earlier file
   needed. The new parts' names are added to `names`. */
bool nascom_fit_for_file(const load_t *load, const disk_plan_t *plan, char *names, size_t size);

#endif
