/* drives.h: watches the disk drives, to hurry through their work and to have changed disks saved.
 */
#ifndef NASCOM_PLAYER_DRIVES_H
#define NASCOM_PLAYER_DRIVES_H

#include "player.h"

enum {
    LAMPS_SIZE = 8 * NASCOM_DRIVES
};

typedef struct {
    nascom_drive_t saved; /* the drive as it was when its disk was put in, or last handed over */
    uint64_t last_used;
    double used_at, saved_at; /* in the host's seconds */
} drive_watch_t;

/* Whether a drive has only just been used. */
bool drives_are_busy(const nascom_t *machine);

/* Notes which drives are at work, and hands over the changed disks of those that have come to rest.
 */
void drives_follow(player_t *player);

/* Takes the disks as they are now to need no saving. */
void drives_restart(player_t *player);

/* A lamp for each drive that has a disk, such as "0● 1○ ", and the name of the last one used. */
const char *drives_describe(const player_t *player, char lamps[LAMPS_SIZE]);

#endif
