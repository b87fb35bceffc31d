/* audio.h: recordings in any format that libsndfile reads. */
#ifndef APPS_AUDIO_H
#define APPS_AUDIO_H

#include "nascom.h"

enum {
    PIPED_AUDIO_LIMIT = 512 << 20 /* a pipe cannot be rewound, so what it carries is held whole */
};

/* These go by the first few bytes, and do not load the library. A pipe or a device is not looked
   at, and so is not an audio file. */
bool is_audio(const uint8_t *data, size_t size);
bool is_audio_file(const char *path);

/* Long work shows its progress, if standard error is a terminal. A file is read a piece at a time.
   The caller frees the recording. */
bool decode_audio_file(const char *path, nascom_recording_t *recording, nascom_error_t *error);
bool decode_audio(const char *name, const uint8_t *data, size_t size, nascom_recording_t *recording,
                  nascom_error_t *error);

/* For front ends, whose standard error may be the screen that they are drawing. */
void hide_audio_progress(void);

#endif
