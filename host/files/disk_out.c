#include "files/disk_out.h"

#include "files/host_files.h"
#include "files/new_files.h"
#include "system/messages.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Whether `path` is that of the disk of this name, or of one of its files. `image` gets the first.
 */
static bool is_image_of(const char *path, const char *name, char image[PATH_MAX]) {
    const char *found = NULL;
    for (const char *at = path; name[0] != '\0' && (at = strstr(at, name)) != NULL; at++) {
        found = at == path || at[-1] == '/' ? at + strlen(name) : found;
    }
    if (found != NULL) {
        snprintf(image, PATH_MAX, "%.*s", (int)(found - path + strcspn(found, ":")), path);
    }
    return found != NULL;
}

/* Anything else is no plain image: a ZIP file, say. */
static bool has_size_of_disk(const struct stat *status, const nascom_t *machine, unsigned drive) {
    nascom_bytes_t image = {0};
    bool has = nascom_disk_image(machine, drive, &image, NULL, NULL) &&
               image.size == (size_t)status->st_size;
    nascom_free_bytes(&image);
    return has;
}

void note_disk(disk_out_t *out, const nascom_t *machine, unsigned drive, const char *path) {
    const char *name = nascom_drive(machine, drive)->name;
    char *image = out->drives[drive].path;
    struct stat *status = &out->drives[drive].status;
    snprintf(out->drives[drive].name, sizeof out->drives[drive].name, "%s", name);
    if (path == NULL || !is_image_of(path, name, image) || stat(image, status) != 0 ||
        !S_ISREG(status->st_mode) || !has_size_of_disk(status, machine, drive)) {
        image[0] = '\0';
    }
}

static bool has_bytes_of_disk(const char *path, const nascom_t *machine, unsigned drive) {
    file_bytes_t file = {0};
    nascom_bytes_t image = {0};
    nascom_error_t error;
    bool has = read_file(path, NASCOM_MAX_FILE_SIZE, &file, &error) &&
               nascom_disk_image(machine, drive, &image, NULL, NULL) && image.size == file.size &&
               memcmp(image.data, file.data, file.size) == 0;
    free(file.data);
    nascom_free_bytes(&image);
    return has;
}

static bool has_namesake(const nascom_t *machine, unsigned drive) {
    unsigned count = 0;
    for (unsigned other = 0; nascom_drive(machine, other) != NULL; other++) {
        count +=
            strcmp(nascom_drive(machine, other)->name, nascom_drive(machine, drive)->name) == 0;
    }
    return count > 1;
}

/* The drives need not be in the order of the paths, so disks of one name are told by their bytes.
 */
void note_started_disks(disk_out_t *out, const nascom_t *machine, const char *const *paths,
                        size_t count, bool writes_back) {
    bool is_noted[NASCOM_DRIVES] = {false};
    for (size_t i = 0; i < count; i++) {
        char image[PATH_MAX];
        for (unsigned drive = 0; nascom_drive(machine, drive) != NULL; drive++) {
            if (!is_noted[drive] &&
                is_image_of(paths[i], nascom_drive(machine, drive)->name, image) &&
                (!has_namesake(machine, drive) || has_bytes_of_disk(image, machine, drive))) {
                note_disk(out, machine, drive, writes_back ? paths[i] : NULL);
                is_noted[drive] = true;
                break;
            }
        }
    }
}

/* A snapshot may give a disk any name, so only its harmless characters go into a file's. */
static bool write_new_image(const char *name, const nascom_bytes_t *image, char path[PATH_MAX],
                            nascom_error_t *error) {
    char stem[sizeof((nascom_drive_t *)0)->name];
    const char *colon = strrchr(name, ':'); /* after a ZIP file's name */
    name = colon != NULL ? colon + 1 : name;
    const char *dot = strrchr(name, '.');
    size_t length = 0;
    for (; *name != '\0' && name != dot; name++) {
        if (isalnum((unsigned char)*name) || (length > 0 && strchr("-_", *name) != NULL)) {
            stem[length++] = *name;
        }
    }
    stem[length] = '\0';
    return write_new_file(length > 0 ? stem : "disk", "dsk", image, path, error);
}

static bool is_unchanged(const char *path, const struct stat *before) {
    struct stat now;
    return stat(path, &now) == 0 && now.st_ino == before->st_ino &&
           now.st_size == before->st_size && now.st_mtim.tv_sec == before->st_mtim.tv_sec &&
           now.st_mtim.tv_nsec == before->st_mtim.tv_nsec;
}

/* Returns NULL, or else why the disk must go elsewhere. */
static const char *write_back(const char *path, const struct stat *status,
                              const nascom_bytes_t *image) {
    nascom_error_t error;
    int lock = lock_file(path);
    const char *trouble = !is_unchanged(path, status) ? ", as something else has changed its file"
                          : !write_file(path, image->data, image->size, &error)
                              ? ", as its file cannot be written"
                              : NULL;
    unlock_file(lock);
    return trouble;
}

/* What its own file will not take goes to a new one, rather than be lost. */
bool save_disk(disk_out_t *out, const nascom_t *machine, unsigned drive, nascom_error_t *report) {
    nascom_bytes_t image = {0};
    size_t left_out;
    if (!nascom_disk_image(machine, drive, &image, &left_out, report)) {
        return false;
    }
    const char *name = nascom_drive(machine, drive)->name;
    if (strcmp(name, out->drives[drive].name) != 0) {
        note_disk(out, machine, drive, NULL);
    }
    char *path = out->drives[drive].path;
    const char *trouble =
        path[0] != '\0' ? write_back(path, &out->drives[drive].status, &image) : "";
    bool saved = trouble == NULL;
    char new_path[PATH_MAX];
    if (!saved && write_new_image(name, &image, new_path, report)) {
        memcpy(path, new_path, sizeof new_path);
        saved = true;
    }
    nascom_free_bytes(&image);
    if (!saved) {
        report->file_name = name;
        return false;
    }
    stat(path, &out->drives[drive].status);
    set_error(report, NULL, 0, "disk %u saved as %.100s%s%s", drive, path,
              trouble != NULL ? trouble : "",
              left_out > 0 ? ", but for sectors that an image cannot hold" : "");
    return true;
}
