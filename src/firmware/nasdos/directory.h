/* directory.h: a NAS-DOS volume, which is one side of a disk. Its first track holds the directory,
   and each file is a row of sectors that runs on from track to track. */
#ifndef NASCOM_NASDOS_DIRECTORY_H
#define NASCOM_NASDOS_DIRECTORY_H

#include "buffer.h"

enum {
    SECTOR_SIZE = 256,
    TRACK_SECTORS = 16, /* numbered from 1 */
    VOLUME_TRACKS = 77,
    NAME_SECTOR = 2,
    FIRST_DIRECTORY_SECTOR = 3,
    DATA_FILLER = 0x40, /* what formatting leaves outside the first track */
    END_OF_FILE = 0xFF, /* in a file of records */
    START_BASIC = 0xD7FD,
};

/* An entry, which starts with the file's name. */
enum {
    NAME_SIZE = 8,
    ENTRY_START_ADDRESS = 8,
    ENTRY_LOAD_ADDRESS = 10,
    ENTRY_TRACK = 12,
    ENTRY_SECTOR = 13,
    ENTRY_SECTORS = 14,
    ENTRY_SIZE = 16,
    MOST_FILES = (TRACK_SECTORS + 1 - FIRST_DIRECTORY_SECTOR) * SECTOR_SIZE / ENTRY_SIZE,

    /* The first byte of the name. */
    LOCKED = 0x80,
    DELETED = 0xFE,
    UNUSED = 0xFF,
};

/* A row of sectors, counted from 0 at the start of the volume. */
typedef struct {
    unsigned first, count;
} extent_t;

static inline unsigned sector_at(uint8_t track, uint8_t sector) {
    return (uint16_t)(track * TRACK_SECTORS + sector - 1);
}

static inline uint8_t track_of(unsigned sector) {
    return (uint8_t)(sector / TRACK_SECTORS);
}

static inline uint8_t sector_of(unsigned sector) {
    return sector % TRACK_SECTORS + 1;
}

static inline bool is_in_use(const uint8_t *entry) {
    return entry[0] < DELETED;
}

static inline extent_t extent_of(const uint8_t *entry) {
    return (extent_t){sector_at(entry[ENTRY_TRACK], entry[ENTRY_SECTOR]),
                      word_at(entry + ENTRY_SECTORS)};
}

static inline bool is_same_name(const uint8_t *a, const uint8_t *b) {
    uint8_t differences = 0;
    for (size_t i = 0; i < NAME_SIZE; i++) {
        differences |= a[i] ^ b[i];
    }
    return (differences & ~LOCKED) == 0;
}

/* Finds the first gap between `files` that has `wanted` sectors, or else the largest. Returns false
   if the files overlap. */
bool nascom_nasdos_find_gap(const extent_t *files, size_t count, size_t wanted, extent_t *gap);

#endif
