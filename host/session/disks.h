/* disks.h: changing disks while the machine runs, and saving those that it has written. */
#ifndef APPS_SESSION_DISKS_H
#define APPS_SESSION_DISKS_H

#include "session/session.h"

/* Obeys what was typed at the prompt: a drive's number, by default 0, and then a file, `blank`, or
   nothing to take the disk out. */
void change_disk(session_t *session, const prompt_t *answer);

/* Puts an image in a drive; or starts it, if the machine has no drives. */
void insert_disk(session_t *session, unsigned drive, const char *path);

/* The player's `disk_changed`, with a session as its context. */
void save_changed_disk(void *context, unsigned drive);

/* Tries again with the disks that could not be saved, and reports on standard error where each
   disk went. Returns whether all are safe. */
bool conclude_disks(session_t *session);

#endif
