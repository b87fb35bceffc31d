/* audio.h: recordings in any format. The core reads WAV files, libsndfile most others, and the
   `ffmpeg` program, if it is installed, what libsndfile cannot read whole. */
#ifndef APPS_AUDIO_H
#define APPS_AUDIO_H

#include "nascom.h"

enum {
    HELD_AUDIO_LIMIT =
        512 << 20 /* a pipe or a ZIP's member cannot be rewound, so it is held whole */
};

typedef struct {
    const char *name;    /* for messages */
    const char *path;    /* of a file, which is read a piece at a time; or else NULL, and... */
    const uint8_t *data; /* ...the sound is here */
    size_t size;
    nascom_warn_t *warn; /* told where sound could not be read */
    void *context;
    nascom_takes_t *takes; /* that what is heard is added to; or NULL */
    bool is_damaged;       /* set if `warn` was told anything */
} audio_t;

/* Long work shows its progress, if standard error is a terminal. The caller frees the recording. */
bool decode_audio(audio_t *audio, nascom_recording_t *recording, nascom_error_t *error);

/* For front ends, whose standard error may be the screen that they are drawing. */
void hide_audio_progress(void);

#endif
