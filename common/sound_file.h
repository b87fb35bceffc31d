/* sound_file.h: from a file of sound to what the cassette decoder hears in it.

   A file may be several that were joined with `cat`, even of different formats and rates. Every
   decoder of sound stops at the end of the first, so the file is cut into *parts* at the headers,
   each part is heard alone, and the results are joined. */
#ifndef NASCOM_SOUND_FILE_H
#define NASCOM_SOUND_FILE_H

#include "nascom/cassette.h"
#include "sound_formats.h"

typedef struct sound_part sound_part_t;

typedef struct {
    uint64_t size;
    void *context;

    /* Fills all of `bytes`, or returns false. */
    bool (*read)(void *context, uint64_t offset, uint8_t *bytes, size_t size);

    /* Hears a part that is not a WAV file of a common encoding, with the three functions at the
     * end. */
    bool (*hear_other)(sound_part_t *part, nascom_recording_t *recording, nascom_error_t *error);

    /* Told of sound that is lost. Without it, a part that cannot be read fails the whole. */
    void (*on_loss)(void *context, double seconds, const char *cause);

    void (*on_progress)(const sound_part_t *part);

    nascom_takes_t *takes; /* each part that is heard is added to these */
} sound_file_t;            /* the last four may be NULL */

struct sound_part {
    const sound_file_t *file;
    const sound_format_t *format;
    uint64_t start, size;
    uint64_t position; /* within the part: just past what was read last */
    double seconds_before;

    nascom_decoder_t *decoder; /* it outlasts the hearing only if the file has `takes` */
    uint32_t rate;
    uint64_t frame_count; /* that the decoder has been given */
};

sound_file_t nascom_sound_in_memory(const uint8_t *data, size_t size);

bool nascom_hear_file(const sound_file_t *file, nascom_recording_t *recording,
                      nascom_error_t *error);

/* Makes `part`, whose `file` is set, the one that starts at `start`. Its `format` stays as it was
   if no header says otherwise. */
void nascom_find_sound_part(sound_part_t *part, uint64_t start);

/* Returns how many bytes it read, which is less than `size` at the part's end or on failure. */
size_t nascom_read_part(sound_part_t *part, uint64_t offset, uint8_t *bytes, size_t size);

/* How much of the part has been heard. */
static inline double seconds_heard(const sound_part_t *part) {
    return part->frame_count > 0 ? (double)part->frame_count / part->rate : 0;
}

bool nascom_begin_hearing(sound_part_t *part, uint32_t rate, unsigned channels,
                          nascom_error_t *error);
void nascom_hear_frames(sound_part_t *part, const float *frames, size_t count);
bool nascom_end_hearing(sound_part_t *part, nascom_recording_t *recording, nascom_error_t *error);

#endif
