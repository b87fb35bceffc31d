/* eprom.h: read-only memory that holds a program of the user's. */
#ifndef NASCOM_EPROM_H
#define NASCOM_EPROM_H

#include "machine/part.h"

extern const nascom_part_t nascom_eprom_part;

/* Adds an item's bytes to those that are in EPROM already, and takes the RAM under them away. */
bool nascom_add_eprom(nascom_t *machine, const nascom_item_t *item, nascom_error_t *error);

#endif
