/* history.h: a snapshot for each second of the last minute, to step back through. */
#ifndef NASCOM_PLAYER_HISTORY_H
#define NASCOM_PLAYER_HISTORY_H

#include "nascom.h"

enum {
    HISTORY_LENGTH = 61
};

typedef struct {
    nascom_checkpoint_t *snapshots[HISTORY_LENGTH]; /* oldest first */
    size_t count;
    double age; /* the seconds that the machine has run since the newest was taken or restored */
    bool restored;
} history_t;

/* Tells the history that the machine is about to run for `seconds` of the host's time. */
void history_advance(history_t *history, const nascom_t *machine, double seconds);

/* Takes the machine back by about a second. Returns false if it is as far back as it can go. */
bool history_step_back(history_t *history, nascom_t *machine);

void history_free(history_t *history);

#endif
