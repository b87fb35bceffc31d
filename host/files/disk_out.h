/* disk_out.h: keeping the disks that a machine has changed. Each goes to a new file, such as
   games-1.dsk, which takes its later changes too; or, if the user has asked, back to its image. */
#ifndef APPS_DISK_OUT_H
#define APPS_DISK_OUT_H

#include "nascom.h"

#include <limits.h>
#include <sys/stat.h>

typedef struct {
    struct {
        char name[sizeof((nascom_drive_t *)0)->name]; /* of the disk that the rest is about */
        char path[PATH_MAX];                          /* empty until there is a file for it */
        struct stat status;                           /* of that file, as we last saw it */
    } drives[NASCOM_DRIVES];
} disk_out_t;

/* Tells it that a drive has been given a disk. `path` is as open_file takes it, if the disk is to
   be written back there; otherwise NULL. */
void note_disk(disk_out_t *out, const nascom_t *machine, unsigned drive, const char *path);

/* The same for the disks of a start, in whichever drives they went to. A path that gave none is
   passed over. */
void note_started_disks(disk_out_t *out, const nascom_t *machine, const char *const *paths,
                        size_t count, bool writes_back);

/* Saves a drive's disk whole, or not at all. `report` says what was done, or else what went wrong.
 */
bool save_disk(disk_out_t *out, const nascom_t *machine, unsigned drive, nascom_error_t *report);

#endif
