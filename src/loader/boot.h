/* boot.h: starting disks, and the files on them, under the disk system that they are for. */
#ifndef NASCOM_BOOT_H
#define NASCOM_BOOT_H

#include "loader/load.h"
#include "machine/part.h"
#include "nascom/disks.h"

enum {
    COMMAND_SIZE = 32
};

typedef struct {
    const uint8_t *bytes;
    size_t size;
} disk_image_t;

/* How the disks of one format are started. disk_systems.c has a row for each. */
typedef struct {
    nascom_format_t format;
    const nascom_part_t *parts[3]; /* that can use them */

    /* The part that boots from this disk, or NULL if it holds no system. */
    const nascom_part_t *(*part_for)(const nascom_t *machine, disk_image_t disk);
    const char *system_name; /* for "the disk holds no ..." */

    /* Takes a machine that has just been reset as far as the system's prompt. `drive` holds the
       system, and `disk` is that disk or one of its shape. */
    void (*boot)(nascom_t *machine, disk_image_t disk, unsigned drive);

    /* Why that has not worked, or NULL. Only a system that would try for ever needs this. */
    const char *(*boot_fault)(const nascom_t *machine);

    /* Writes what is typed there to start the load's item, which is in `drive`. Returns false if
       the system cannot start it. */
    bool (*command_for)(const load_t *load, disk_image_t system_disk, unsigned drive,
                        char command[COMMAND_SIZE]);
} disk_system_t;

const disk_system_t *nascom_disk_system_of(nascom_format_t format);

/* What is to be done with the disks of a start. */
typedef struct {
    const nascom_part_t *part;                 /* to fit; if it is NULL, no disk goes in */
    const nascom_file_t *disks[NASCOM_DRIVES]; /* NULL leaves a drive as it is */
    const disk_system_t *system;               /* to boot, or NULL */
    unsigned system_drive;
    char command[COMMAND_SIZE]; /* to give it; empty for none */
} disk_plan_t;

/* The load's own file comes before `others` if it is a disk. Its item is NULL for a whole disk. */
bool nascom_plan_disks(const load_t *load, const nascom_file_t *const *others, size_t count,
                       disk_plan_t *plan);

/* These follow the plan in turn, once its part is fitted. The last two are for a plan with a
   system. nascom_boot returns false if the item has to be loaded without it after all, as if from
   tape. */
bool nascom_insert_planned_disks(const load_t *load, const disk_plan_t *plan);
bool nascom_boot(const load_t *load, const disk_plan_t *plan);
bool nascom_start_under_system(const load_t *load, const disk_plan_t *plan,
                               nascom_started_t *started);

#endif
