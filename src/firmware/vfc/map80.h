/* map80.h: the CP/M machine. CP/M and its BIOS come from the disk; the VFC's ROM starts them and
   drives the screen. */
#ifndef NASCOM_MAP80_H
#define NASCOM_MAP80_H

#include "machine/part.h"

#include <string.h>

enum {
    CPM_PROGRAM_ADDRESS = 0x0100 /* where a .COM file is loaded and started */
};

/* The first sector of a disk that holds a system starts with this. */
#define MAP80_BOOT_SIGNATURE "80"

static inline bool has_map80_system(const uint8_t *disk, size_t size) {
    size_t length = strlen(MAP80_BOOT_SIGNATURE);
    return size >= length && memcmp(disk, MAP80_BOOT_SIGNATURE, length) == 0;
}

extern const nascom_part_t nascom_map80_part;

/* For a machine that has had time to boot: NULL if CP/M is running, and otherwise why not. */
const char *nascom_map80_boot_fault(const nascom_t *machine);

#endif
