/* nascom/disks.h: floppy disks. A machine has drives once a disk system is fitted; see nascom_fit.
 */
#ifndef NASCOM_API_DISKS_H
#define NASCOM_API_DISKS_H

#include "loader.h"

/* ---- The drives ---- */

enum {
    NASCOM_DRIVES = 4
};

/* The library owns it, and may add fields. */
typedef struct {
    bool has_disk, is_protected;
    char name[64];      /* what the disk was called when it was put in, without any folders */
    uint32_t changes;   /* sectors and tracks written since then */
    uint64_t last_used; /* the clock at the drive's last command; 0 if it has had none */
} nascom_drive_t;

/* A drive as it is now, or NULL if the machine has no such drive. The pointer lasts until the
   machine's parts change or a snapshot is restored. */
NASCOM_API const nascom_drive_t *nascom_drive(const nascom_t *machine, unsigned drive);

/* Puts a copy of an image in a drive, unprotected. If `image` is NULL, the disk is unformatted. On
   failure the drive keeps the disk that it had. */
NASCOM_API bool nascom_insert_disk(nascom_t *machine, unsigned drive, const char *name,
                                   const uint8_t *image, size_t size, nascom_error_t *error);
NASCOM_API void nascom_eject_disk(nascom_t *machine, unsigned drive);
NASCOM_API bool nascom_protect_disk(nascom_t *machine, unsigned drive, bool is_protected,
                                    nascom_error_t *error);

/* Appends the image that the disk in a drive would now make. Unformatted sectors are zeros. A
   program can format sectors that no image has a place for; `left_out` counts them, or is NULL. */
NASCOM_API bool nascom_disk_image(const nascom_t *machine, unsigned drive, nascom_bytes_t *out,
                                  size_t *left_out, nascom_error_t *error);

/* nascom_start_file, with `count` more disk images in the drives: after the file's own, if it is a
   disk. The first that holds a system is booted; failing that, one that is in the machine already.
   A file that was picked is then started by that system, if it can be. A whole disk counts as
   NASCOM_STARTED_CODE, with the address 0. */
NASCOM_API bool nascom_start_with_disks(nascom_t *machine, const nascom_file_t *file,
                                        const nascom_file_t *const *disks, size_t count,
                                        const nascom_load_options_t *options,
                                        nascom_started_t *started, nascom_error_t *error);

/* ---- Images ---- */

/* Appends the image of a formatted, empty disk for the part of this name, such as "nasdos". */
NASCOM_API bool nascom_make_disk(const char *system, nascom_bytes_t *out, nascom_error_t *error);

/* Puts what `file` holds on a disk, as its system would have saved it. A name that is taken is
   refused, unless it `replaces` that file. On failure the image is as it was. `options` may be
   NULL. */
NASCOM_API bool nascom_add_to_disk(nascom_bytes_t *image, const char *name, bool replaces,
                                   const nascom_file_t *file, const nascom_write_options_t *options,
                                   nascom_error_t *error);

#endif
