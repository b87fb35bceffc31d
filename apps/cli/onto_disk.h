/* onto_disk.h: `nascom convert IN IMAGE:NAME`, which puts a file on a disk, new or old. */
#ifndef APPS_ONTO_DISK_H
#define APPS_ONTO_DISK_H

#include "options/options.h"

/* Whether OUT, or --to, names a disk. */
bool is_for_disk(const options_t *options);

/* Returns the exit status. */
int convert_onto_disk(const options_t *options);

#endif
