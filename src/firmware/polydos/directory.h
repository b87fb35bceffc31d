/* directory.h: a PolyDos directory, on a disk and in memory. */
#ifndef NASCOM_POLYDOS_DIRECTORY_H
#define NASCOM_POLYDOS_DIRECTORY_H

#include "nascom/base.h"

#include <string.h>

enum {
    SECTOR_SIZE = 256,
    DIRECTORY_ADDRESS = 0xC400,
    DIRECTORY_SECTORS = 4,
    DIRECTORY_SIZE = DIRECTORY_SECTORS * SECTOR_SIZE,

    /* The disk's name comes first. */
    DIRECTORY_FIRST_FREE = 0x14, /* a sector */
    DIRECTORY_END = 0x16,        /* the first unused entry, as an address in memory */
    DIRECTORY_ENTRIES = 0x18,
};

/* An entry, which starts with the file's name. */
enum {
    ENTRY_NAME_SIZE = 8,
    ENTRY_EXTENSION = 8,
    ENTRY_FLAGS = 10,
    ENTRY_FIRST_SECTOR = 12,
    ENTRY_SECTORS = 14,
    ENTRY_LOAD_ADDRESS = 16,
    ENTRY_START_ADDRESS = 18,
    ENTRY_SIZE = 20,

    FLAG_LOCKED = 0x01,
    FLAG_DELETED = 0x02,
};

static inline bool ends_name(uint8_t code) {
    return code == 0 || strchr(" .:,;\r\t", code) != NULL;
}

#endif
