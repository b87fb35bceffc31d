/* open_start_set.c: the part of start_set.h that reads files. The web page has only the rest. */
#include "files/open_file.h"
#include "files/start_set.h"

#include <string.h>

/* An address for raw bytes is meant for the program, and not for a disk or a ROM beside it. */
static nascom_file_t *open_one_of_several(const char *path, const nascom_read_options_t *reading,
                                          nascom_error_t *error) {
    if (reading->has_address && strcmp(path, "-") != 0) {
        nascom_file_t *file =
            open_file(path, &(nascom_read_options_t){.warn = ignore_warning}, error);
        if (file != NULL && (file->is_whole_disk || is_rom_file(file))) {
            return file;
        }
        nascom_free_file(file);
    }
    return open_file(path, reading, error);
}

bool open_start_set(start_set_t *set, nascom_t *machine, const char *const *paths, size_t count,
                    const nascom_read_options_t *reading, const nascom_load_options_t *loading,
                    nascom_error_t *error) {
    *set = (start_set_t){0};
    for (size_t i = 0; i < count; i++) {
        nascom_file_t *file =
            (count > 1 ? open_one_of_several : open_file)(paths[i], reading, error);
        if (file == NULL ||
            !add_to_start_set(set, machine, file, paths[i], i + 1 == count, loading, error)) {
            return false;
        }
    }
    return true;
}
