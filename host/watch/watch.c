#include "watch/watch.h"

#include "files/source.h"
#include "system/messages.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static const uint64_t MISSING = 0;

bool can_watch(const options_t *options, nascom_error_t *error) {
    for (size_t i = 0; i < options->file_count; i++) {
        const char *path = options->files[i];
        struct stat status = {0};
        if (strcmp(path, "-") != 0 && !find_host_file(path, &status)) {
            return set_error(error, path, 0, "cannot watch: %s", strerror(errno));
        }
        if (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) {
            return set_error(error, input_name(path), 0, "only a file can be watched");
        }
    }
    if (options->write_disks) {
        return set_error(error, NULL, 0,
                         "give --watch or --write-disks, not both: saving a disk would restart it");
    }
    return options->file_count > 0 || set_error(error, NULL, 0, "--watch needs a file");
}

/* The inode tells of a rename, even if the size and the time are the same. */
static uint64_t hash_status(path_list_t files) {
    uint64_t hash = 0;
    for (size_t i = 0; i < files.count; i++) {
        struct stat status;
        if (!find_host_file(files.paths[i], &status)) {
            return MISSING;
        }
        const uint64_t fields[] = {status.st_ino, (uint64_t)status.st_size,
                                   (uint64_t)status.st_mtim.tv_sec,
                                   (uint64_t)status.st_mtim.tv_nsec};
        for (size_t field = 0; field < COUNT_OF(fields); field++) {
            hash = (hash ^ fields[field]) * UINT64_C(0x100000001B3); /* FNV's prime */
        }
    }
    return hash;
}

watch_t start_watch(path_list_t files) {
    uint64_t hash = hash_status(files);
    return (watch_t){.known = hash, .seen = hash};
}

bool was_saved(watch_t *watch, path_list_t files, double now) {
    if (now - watch->looked_at < WATCH_MILLISECONDS / 1000.0) {
        return false;
    }
    uint64_t hash = hash_status(files);
    bool is_saved = hash == watch->seen && hash != watch->known && hash != MISSING;
    watch->looked_at = now;
    watch->seen = hash;
    watch->known = is_saved ? hash : watch->known;
    return is_saved;
}
