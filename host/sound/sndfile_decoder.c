/* sndfile_decoder.c: hearing a part with libsndfile, and noticing what it leaves unread. */
#include "sound/sound_decoders.h"
#include "system/libraries.h"
#include "system/messages.h"

#include <fcntl.h>
#include <sndfile.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_RESTARTS = 1000,
    SHORTEST_SKIP = 1 << 10, /* frames */
    LONGEST_SKIP = 1 << 20,
    PADDING_SIZE = 512,     /* so little after the sound is no loss */
    LONGEST_PADDING = 8192, /* nor are zeros that fill a disk's last block */
};

static struct {
    LIBRARY_FUNCTION(sf_open_virtual);
    LIBRARY_FUNCTION(sf_readf_float);
    LIBRARY_FUNCTION(sf_command);
    LIBRARY_FUNCTION(sf_seek);
    LIBRARY_FUNCTION(sf_error);
    LIBRARY_FUNCTION(sf_close);
} sndfile;

static bool open_sndfile(nascom_error_t *error) {
    const library_symbol_t symbols[] = {
        LIBRARY_SYMBOL(sndfile, sf_open_virtual), LIBRARY_SYMBOL(sndfile, sf_readf_float),
        LIBRARY_SYMBOL(sndfile, sf_command),      LIBRARY_SYMBOL(sndfile, sf_error),
        LIBRARY_SYMBOL(sndfile, sf_close),        LIBRARY_SYMBOL(sndfile, sf_seek),
    };
    return open_library(LIBRARY_SNDFILE, symbols, COUNT_OF(symbols), error);
}

/* ---- The part, from some offset on, as libsndfile's file ---- */

typedef struct {
    sound_part_t *part;
    sf_count_t start, at; /* `at` counts from `start` */
    int real_stderr, null_device;
} stream_t;

static sf_count_t stream_length(void *context) {
    const stream_t *stream = context;
    return (sf_count_t)stream->part->size - stream->start;
}

static sf_count_t stream_tell(void *context) {
    return ((const stream_t *)context)->at;
}

static sf_count_t stream_seek(sf_count_t offset, int whence, void *context) {
    stream_t *stream = context;
    sf_count_t from = whence == SEEK_END   ? stream_length(stream)
                      : whence == SEEK_CUR ? stream->at
                                           : 0;
    if (offset < -from || offset > SF_COUNT_MAX / 2 - from) {
        return -1;
    }
    stream->at = from + offset;
    return stream->at;
}

static sf_count_t stream_read(void *bytes, sf_count_t count, void *context) {
    stream_t *stream = context;
    size_t got = nascom_read_part(stream->part, (uint64_t)(stream->start + stream->at), bytes,
                                  count > 0 ? (size_t)count : 0);
    stream->at += (sf_count_t)got;
    return (sf_count_t)got;
}

/* The MP3 library within libsndfile prints notes of its own, and cannot be told not to. */
static void set_quiet(const stream_t *stream, bool quiet) {
    if (stream->real_stderr >= 0 && stream->null_device >= 0) {
        dup2(quiet ? stream->null_device : stream->real_stderr, STDERR_FILENO);
    }
}

static SNDFILE *open_stream(stream_t *stream, SF_INFO *info) {
    static SF_VIRTUAL_IO functions = {stream_length, stream_seek, stream_read, NULL, stream_tell};
    set_quiet(stream, true);
    SNDFILE *file = sndfile.sf_open_virtual(&functions, SFM_READ, info, stream);
    set_quiet(stream, false);
    return file;
}

/* ---- Reading ---- */

/* Each read clears the error of the one before, so each is checked. */
static void hear_stream(stream_t *stream, SNDFILE *file, int channels, attempt_t *attempt) {
    float samples[16384];
    for (sf_count_t count = 1; count > 0;) {
        set_quiet(stream, true);
        count = sndfile.sf_readf_float(file, samples, (sf_count_t)COUNT_OF(samples) / channels);
        set_quiet(stream, false);
        if (count > 0) {
            nascom_hear_frames(stream->part, samples, (size_t)count);
        }
        if (sndfile.sf_error(file) != SF_ERR_NO_ERROR) {
            note_flaw(attempt, seconds_heard(stream->part));
        }
    }
}

/* libsndfile gives up at a FLAC file's first flaw, but can open it again and seek to a later place.
   What is skipped is heard as silence, so that times stay right. Returns whether it got further. */
static bool hear_past_flaw(stream_t *stream, attempt_t *attempt) {
    static const float silence[SHORTEST_SKIP] = {0};
    sound_part_t *part = stream->part;
    bool has_moved = false;
    for (sf_count_t skip = SHORTEST_SKIP; !has_moved && skip <= LONGEST_SKIP; skip *= 2) {
        SF_INFO info = {0};
        stream->at = 0;
        SNDFILE *file = open_stream(stream, &info);
        if (file == NULL) {
            break;
        }
        has_moved = sndfile.sf_seek(file, (sf_count_t)part->frame_count + skip, SEEK_SET) >= 0;
        if (has_moved) {
            note_flaw(attempt, seconds_heard(part));
            for (sf_count_t done = 0; done < skip; done += SHORTEST_SKIP / 8) {
                nascom_hear_frames(part, silence,
                                   SHORTEST_SKIP / 8); /* FLAC has 8 channels at most */
            }
            hear_stream(stream, file, info.channels, attempt);
        }
        sndfile.sf_close(file);
    }
    return has_moved;
}

static bool has_more_sound(const stream_t *stream) {
    uint8_t next[PADDING_SIZE];
    size_t count =
        nascom_read_part(stream->part, (uint64_t)(stream->start + stream->at), next, sizeof next);
    bool is_blank = count == sizeof next && next[0] == 0 &&
                    memcmp(next, next + 1, count - 1) == 0 &&
                    stream->part->size - stream->part->position < LONGEST_PADDING;
    return count == sizeof next && !is_blank && !nascom_is_sound_tag(next, count) &&
           !nascom_is_sound_tag(next + 1, count - 1); /* a byte may pad the samples */
}

/* Plain samples go on past the length that the header gives, and need no header to be read. */
static void hear_beyond_length(stream_t *stream, SNDFILE *file, SF_INFO info, attempt_t *attempt) {
    int major = info.format & SF_FORMAT_TYPEMASK;
    int encoding = info.format & SF_FORMAT_SUBMASK;
    if (major == SF_FORMAT_FLAC || major == SF_FORMAT_VOC || encoding > SF_FORMAT_ALAW) {
        return;
    }
    bool is_swapped = sndfile.sf_command(file, SFC_RAW_DATA_NEEDS_ENDSWAP, NULL, 0) == SF_TRUE;
    bool host_is_little = *(const uint8_t *)&(uint16_t){1} == 1;
    info.format = SF_FORMAT_RAW | encoding |
                  (is_swapped == host_is_little ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
    stream->start += stream->at;
    stream->at = 0;
    SNDFILE *rest = open_stream(stream, &info);
    if (rest != NULL) {
        hear_stream(stream, rest, info.channels, attempt);
        sndfile.sf_close(rest);
    }
}

/* FLAC and Ogg know their exact length, if they know it at all. Their decoders read ahead, and may
   pass over a spoilt page without a word. */
static bool is_short(const sound_part_t *part, const SF_INFO *info) {
    int major = info->format & SF_FORMAT_TYPEMASK;
    return (major == SF_FORMAT_FLAC || major == SF_FORMAT_OGG) && info->frames < SF_COUNT_MAX &&
           part->frame_count < (uint64_t)info->frames;
}

static void hear_file(stream_t *stream, SNDFILE *file, const SF_INFO *info, attempt_t *attempt) {
    sound_part_t *part = stream->part;
    if (!nascom_begin_hearing(part, (uint32_t)info->samplerate, (unsigned)info->channels,
                              &attempt->error)) {
        return;
    }
    hear_stream(stream, file, info->channels, attempt);
    bool is_flac = (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC;
    for (int restarts = 0; is_flac && restarts < MOST_RESTARTS && is_short(part, info);
         restarts++) {
        if (!hear_past_flaw(stream, attempt)) {
            break;
        }
    }
    if (has_more_sound(stream)) {
        hear_beyond_length(stream, file, *info, attempt);
    }
    attempt->is_unfinished = is_short(part, info) || has_more_sound(stream);
    end_attempt(attempt, part);
}

attempt_t hear_with_sndfile(sound_part_t *part) {
    attempt_t attempt = {0};
    if (!open_sndfile(&attempt.error)) {
        return attempt;
    }
    stream_t stream = {.part = part,
                       .real_stderr = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0),
                       .null_device = open("/dev/null", O_WRONLY | O_CLOEXEC)};
    SF_INFO info = {0};
    SNDFILE *file = open_stream(&stream, &info);
    if (file != NULL) {
        hear_file(&stream, file, &info, &attempt);
        sndfile.sf_close(file);
    }
    close(stream.real_stderr);
    close(stream.null_device);
    return attempt;
}
