#include "history.h"

#include <string.h>

static const double INTERVAL = 1.0;

/* Snapshots hold the tape, so a huge one shortens the history. */
static const size_t MOST_BYTES = 64 << 20;

static void drop_oldest(history_t *history) {
    nascom_free_checkpoint(history->snapshots[0]);
    history->count--;
    memmove(history->snapshots, history->snapshots + 1,
            history->count * sizeof(nascom_checkpoint_t *));
}

static void take_snapshot(history_t *history, const nascom_t *machine) {
    size_t size;
    nascom_checkpoint_t *checkpoint = nascom_make_checkpoint(machine, &size);
    if (!checkpoint) {
        return;
    }
    while (history->count == HISTORY_LENGTH || history->count * size > MOST_BYTES) {
        drop_oldest(history);
    }
    history->snapshots[history->count++] = checkpoint;
}

void history_advance(history_t *history, const nascom_t *machine, double seconds) {
    if (history->count == 0 || history->age >= INTERVAL) {
        take_snapshot(history, machine);
        history->age = 0;
        history->restored = false;
    }
    history->age += seconds;
}

bool history_step_back(history_t *history, nascom_t *machine) {
    /* Going to a moment that has only just passed would look like nothing, and going twice to the
       same one would get nowhere. */
    bool too_recent = history->restored || history->age < INTERVAL / 2;
    bool is_further_back = history->count > 1 || !history->restored;
    if (history->count == 0) {
        return false;
    }
    if (too_recent && history->count > 1) {
        nascom_free_checkpoint(history->snapshots[--history->count]);
    }
    const nascom_checkpoint_t *newest = history->snapshots[history->count - 1];
    history->age = 0;
    history->restored = true;
    return nascom_restore_checkpoint(machine, newest, NULL) && is_further_back;
}

void history_free(history_t *history) {
    while (history->count > 0) {
        nascom_free_checkpoint(history->snapshots[--history->count]);
    }
}
