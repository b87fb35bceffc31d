#include "files/start_set.h"

#include "system/messages.h"

/* Puts a file that is not the one to start into the machine, and frees it. */
static bool put_beside(nascom_t *machine, nascom_file_t *file, const char *path,
                       const nascom_load_options_t *loading, nascom_error_t *error) {
    bool done;
    if (is_rom_file(file)) {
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

bool add_to_start_set(start_set_t *set, nascom_t *machine, nascom_file_t *file, const char *path,
                      bool is_last, const nascom_load_options_t *loading, nascom_error_t *error) {
    set->count = set->count > 0 ? set->count : 1;
    bool has_other_to_start = !is_last || set->files[0] != NULL || set->count > 1;
    if (!(is_rom_file(file) && has_other_to_start
              ? put_beside(machine, file, path, loading, error)
              : add_file(set, machine, file, path, loading, error))) {
        return false;
    }
    if (is_last && set->files[0] == NULL) { /* so the first disk is started */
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
