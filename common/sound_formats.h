/* sound_formats.h: knowing files of sound by their first bytes. */
#ifndef NASCOM_SOUND_FORMATS_H
#define NASCOM_SOUND_FORMATS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    SOUND_WAV,
    SOUND_MPEG,      /* bare frames, perhaps between tags */
    SOUND_CONTAINER, /* it may hold the header of another format, which then starts no part */
    SOUND_OTHER,
} sound_family_t;

typedef struct {
    const char *name;
    const char *demuxer; /* ffmpeg's name for it; NULL if ffmpeg cannot read it */
    sound_family_t family;
} sound_format_t;

enum {
    SOUND_HEAD_SIZE = 2048, /* as much as nascom_sound_format looks at */
    LONGEST_SOUND_SIGNATURE = 64,
};

/* The format of a file that starts so, or NULL if it is not sound. */
const sound_format_t *nascom_sound_format(const uint8_t *head, size_t size);

/* Whether these bytes start a title, a picture or the like, which may follow the samples. */
bool nascom_is_sound_tag(const uint8_t *bytes, size_t size);

/* The size of the ID3 tag that the bytes start with, or 0. */
size_t nascom_id3_tag_size(const uint8_t *bytes, size_t size);

/* Where the first header is that would start a new file, in bytes from the midst of a file of the
   `current` format. Returns `size` if there is none. */
size_t nascom_find_sound_header(const uint8_t *bytes, size_t size, const sound_format_t *current);

#endif
