/* disks.h: changing disks while the machine runs, and saving those that it has written. */
#ifndef APPS_SESSION_DISKS_H
#define APPS_SESSION_DISKS_H

#include "session/session.h"

/* Puts an image in a drive. `path` may also be PICKED_BLANK_DISK or PICKED_NO_DISK. */
bool change_disk(session_t *session, unsigned drive, const char *path, nascom_error_t *error);

/* The player's `disk_changed`, with a session as its context. */
void save_changed_disk(void *context, unsigned drive);

/* Tries again with the disks that could not be saved, and reports on standard error where each
   disk went. Returns whether all are safe. */
bool conclude_disks(session_t *session);

#endif
