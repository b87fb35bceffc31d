/* start_set.h: the files that are named together, such as a program, its disks and its ROMs. */
#ifndef NASCOM_START_SET_H
#define NASCOM_START_SET_H

#include "nascom.h"

/* As nascom_start_with_disks takes them: the file to start, and then any whole disks. */
typedef struct {
    nascom_file_t *files[1 + NASCOM_DRIVES];
    const char *paths[1 + NASCOM_DRIVES];
    size_t count;
} start_set_t;

/* Adds a file to a set that began as zeros, and owns the file whatever the result. ROM images are
   fitted to the machine, unless one is all that there is to start. Of several programs the last is
   to be started, and the others are loaded. The set is ready once `is_last`. */
bool add_to_start_set(start_set_t *set, nascom_t *machine, nascom_file_t *file, const char *path,
                      bool is_last, const nascom_load_options_t *loading, nascom_error_t *error);

/* Makes a set of the files at one path or more. Close the set whatever the result. */
bool open_start_set(start_set_t *set, nascom_t *machine, const char *const *paths, size_t count,
                    const nascom_read_options_t *reading, const nascom_load_options_t *loading,
                    nascom_error_t *error);
void close_start_set(start_set_t *set);

static inline bool is_rom_file(const nascom_file_t *file) {
    return !file->is_whole_disk && file->item_count == 1 && file->items[0]->is_rom;
}

static inline const nascom_file_t *const *disks_of(const start_set_t *set) {
    return (const nascom_file_t *const *)set->files + 1;
}

#endif
