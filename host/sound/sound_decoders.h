/* sound_decoders.h: the two ways to hear a part of a file that the core does not read itself. */
#ifndef APPS_SOUND_DECODERS_H
#define APPS_SOUND_DECODERS_H

#include "sound_file.h"

enum {
    MOST_FLAWS = 10
};

/* How an attempt on a part went. */
typedef struct {
    bool is_heard; /* `recording` is filled; otherwise `error` is */
    nascom_recording_t recording;
    nascom_error_t error;
    double seconds;           /* of sound that was decoded: 0 if the part could not be opened */
    bool is_unfinished;       /* it stopped before the part's end */
    double flaws[MOST_FLAWS]; /* the first few times at which it met damage */
    size_t flaw_count;
} attempt_t;

/* One flaw often gives several errors, which are taken as one. */
static inline void note_flaw(attempt_t *attempt, double seconds) {
    size_t count = attempt->flaw_count;
    if (count < MOST_FLAWS && (count == 0 || seconds > attempt->flaws[count - 1] + 1)) {
        attempt->flaws[attempt->flaw_count++] = seconds;
    }
}

static inline void end_attempt(attempt_t *attempt, sound_part_t *part) {
    attempt->seconds = seconds_heard(part);
    attempt->is_heard = nascom_end_hearing(part, &attempt->recording, &attempt->error);
}

attempt_t hear_with_sndfile(sound_part_t *part);

/* `descriptor` is the whole file's, or -1 if that is in memory. Returns false if ffmpeg is not
   installed. */
bool hear_with_ffmpeg(sound_part_t *part, int descriptor, attempt_t *attempt);

#endif
