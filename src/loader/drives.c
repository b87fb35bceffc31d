/* drives.c: putting disks in and taking them out. */
#include "formats/disks/file_system.h"
#include "hardware/floppy/floppy.h"

static drive_t *find_drive(const nascom_t *machine, unsigned number, nascom_error_t *error) {
    floppy_t *floppy = nascom_floppy_of(machine);
    if (floppy == NULL) {
        nascom_fail(error, NULL, 0, "the machine has no drives: a disk system must be fitted");
        return NULL;
    }
    if (number >= NASCOM_DRIVES) {
        nascom_fail(error, NULL, 0, "the drives are numbered from 0 to %d", NASCOM_DRIVES - 1);
        return NULL;
    }
    return &floppy->drives[number];
}

static drive_t *find_disk(const nascom_t *machine, unsigned number, nascom_error_t *error) {
    drive_t *drive = find_drive(machine, number, error);
    if (drive != NULL && !drive->status.has_disk) {
        nascom_fail(error, NULL, 0, "drive %u is empty", number);
        return NULL;
    }
    return drive;
}

const nascom_drive_t *nascom_drive(const nascom_t *machine, unsigned drive) {
    const drive_t *found = find_drive(machine, drive, NULL);
    return found != NULL ? &found->status : NULL;
}

bool nascom_insert_disk(nascom_t *machine, unsigned drive, const char *name, const uint8_t *image,
                        size_t size, nascom_error_t *error) {
    drive_t *found = find_drive(machine, drive, error);
    if (found == NULL) {
        return false;
    }
    if (size > NASCOM_MAX_FILE_SIZE) {
        return nascom_fail(error, NULL, 0, "it is over %d MiB, which is the limit",
                           NASCOM_MAX_FILE_SIZE >> 20);
    }
    const shape_t *shape = image != NULL ? nascom_shape_of_image(image, size, error)
                                         : &nascom_shapes[nascom_floppy_of(machine)->card.shape];
    const char *slash = strrchr(name, '/');
    return shape != NULL &&
           (nascom_load_drive(found, slash != NULL ? slash + 1 : name, shape, image, size) ||
            nascom_fail(error, NULL, 0, "there is no memory for the disk"));
}

void nascom_eject_disk(nascom_t *machine, unsigned drive) {
    drive_t *found = find_drive(machine, drive, NULL);
    if (found != NULL) {
        nascom_empty_drive(found);
    }
}

bool nascom_protect_disk(nascom_t *machine, unsigned drive, bool is_protected,
                         nascom_error_t *error) {
    drive_t *found = find_disk(machine, drive, error);
    if (found != NULL) {
        found->status.is_protected = is_protected;
    }
    return found != NULL;
}

bool nascom_disk_image(const nascom_t *machine, unsigned drive, nascom_bytes_t *out,
                       size_t *left_out, nascom_error_t *error) {
    const drive_t *found = find_disk(machine, drive, error);
    size_t unwanted;
    return found != NULL &&
           nascom_image_of_drive(found, out, left_out != NULL ? left_out : &unwanted, error);
}
