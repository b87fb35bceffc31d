/* map80.h: the CP/M machine. CP/M and its BIOS come from the disk; the VFC's ROM starts them and
   drives the screen. */
#ifndef NASCOM_MAP80_H
#define NASCOM_MAP80_H

#include "machine/part.h"

/* The first sector of a disk that holds a system starts with this. */
#define MAP80_BOOT_SIGNATURE "80"

extern const nascom_part_t nascom_map80_part;

#endif
