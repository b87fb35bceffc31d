#include "files/start_set.h"

#include "files/open_file.h"
#include "system/messages.h"

#include <string.h>

static bool is_rom(const nascom_file_t *file) {
    return !file->is_whole_disk && file->item_count == 1 && file->items[0]->is_rom;
}

/* An address for raw bytes is meant for the program, and not for a disk or a ROM beside it. */
static nascom_file_t *open_one_of_several(const char *path, const nascom_read_options_t *reading,
                                          nascom_error_t *error) {
    if (reading->has_address && strcmp(path, "-") != 0) {
        nascom_file_t *file =
            open_file(path, &(nascom_read_options_t){.warn = ignore_warning}, error);
        if (file != NULL && (file->is_whole_disk || is_rom(file))) {
            return file;
        }
        nascom_free_file(file);
    }
    return open_file(path, reading, error);
}

/* Puts a file that is not the one to start into the machine, and frees it. */
static bool put_beside(nascom_t *machine, nascom_file_t *file, const char *path,
                       const nascom_load_options_t *loading, nascom_error_t *error) {
    bool done;
    if (is_rom(file)) {
        const nascom_item_t *image = file->items[0];
        done = nascom_install_rom(machine, image->rom, image->ranges[0].bytes,
                                  image->ranges[0].size, error);
        error->file_name = path;
    } else {
        done = nascom_load_file(machine, file, loading, error);
    }
    nascom_free_file(file);
    return done;
}

/* The first place is for the program, and stays empty until one comes. */
static bool add_file(start_set_t *set, nascom_t *machine, nascom_file_t *file, const char *path,
                     const nascom_load_options_t *loading, nascom_error_t *error) {
    if (file->is_whole_disk && set->count == COUNT_OF(set->files)) {
        nascom_free_file(file);
        return set_error(error, path, 0, "there are only %d drives", NASCOM_DRIVES);
    }
    size_t place = file->is_whole_disk ? set->count++ : 0;
    bool done = set->files[place] == NULL ||
                put_beside(machine, set->files[place], set->paths[place], loading, error);
    set->files[place] = file;
    set->paths[place] = path;
    return done;
}

bool open_start_set(start_set_t *set, nascom_t *machine, const char *const *paths, size_t count,
                    const nascom_read_options_t *reading, const nascom_load_options_t *loading,
                    nascom_error_t *error) {
    *set = (start_set_t){.count = 1};
    for (size_t i = 0; i < count; i++) {
        nascom_file_t *file =
            (count > 1 ? open_one_of_several : open_file)(paths[i], reading, error);
        if (file == NULL) {
            return false;
        }
        bool has_other_to_start = i + 1 < count || set->files[0] != NULL || set->count > 1;
        if (!(is_rom(file) && has_other_to_start
                  ? put_beside(machine, file, paths[i], loading, error)
                  : add_file(set, machine, file, paths[i], loading, error))) {
            return false;
        }
    }
    if (set->files[0] == NULL) { /* so the first disk is started */
        set->count--;
        for (size_t i = 0; i < set->count; i++) {
            set->files[i] = set->files[i + 1];
            set->paths[i] = set->paths[i + 1];
        }
    }
    return true;
}

void close_start_set(start_set_t *set) {
    while (set->count > 0) {
        nascom_free_file(set->files[--set->count]);
    }
}
