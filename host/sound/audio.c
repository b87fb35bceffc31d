#include "sound/audio.h"

#include "sound/sound_decoders.h"
#include "system/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    audio_t *audio;
    int descriptor; /* -1 if the sound is in memory */
    int failure;    /* the errno value of the first read that failed */
    uint64_t failed_at;
    bool shows_progress, has_shown_progress;
    clock_t progress_due;
} listener_t;

/* ---- Progress ---- */

static bool progress_hidden;

void hide_audio_progress(void) {
    progress_hidden = true;
}

static void show_progress(const sound_part_t *part) {
    listener_t *listener = part->file->context;
    if (!listener->shows_progress || clock() < listener->progress_due) {
        return;
    }
    long seconds = (long)(part->seconds_before + seconds_heard(part));
    char share[16] = "";
    if (part->position > 0) { /* ffmpeg does its own reading */
        snprintf(share, sizeof share, "(%.0f%%)",
                 100.0 * (double)(part->start + part->position) / (double)part->file->size);
    }
    fprintf(stderr, "\rListening: %ld:%02ld %-8s", seconds / 60, seconds % 60, share);
    listener->has_shown_progress = true;
    listener->progress_due = clock() + CLOCKS_PER_SEC / 10;
}

static void clear_progress(listener_t *listener) {
    if (listener->has_shown_progress) {
        fprintf(stderr, "\r%30s\r", "");
    }
    listener->has_shown_progress = false;
}

/* ---- Losses ---- */

static void warn(listener_t *listener, const nascom_error_t *warning) {
    clear_progress(listener);
    listener->audio->is_damaged = true;
    listener->audio->warn(listener->audio->context, warning);
}

static void report_loss(void *context, double seconds, const char *cause) {
    listener_t *listener = context;
    nascom_error_t warning;
    unsigned tenths = (unsigned)(seconds * 10);
    set_error(&warning, listener->audio->name, 0, "%u:%02u.%u into the recording, %s", tenths / 600,
              tenths / 10 % 60, tenths % 10, cause);
    warn(listener, &warning);
}

static void report_losses(const sound_part_t *part, const attempt_t *attempt, bool lacks_ffmpeg) {
    void *listener = part->file->context;
    for (size_t i = 0; i < attempt->flaw_count; i++) {
        report_loss(listener, part->seconds_before + attempt->flaws[i], "the file is damaged");
    }
    if (attempt->is_unfinished) {
        char cause[120];
        snprintf(cause, sizeof cause, "the %s file's sound ends before it should%s",
                 part->format->name,
                 lacks_ffmpeg ? ": install ffmpeg, which may read the rest" : "");
        report_loss(listener, part->seconds_before + attempt->seconds, cause);
    }
}

/* ---- Decoding ---- */

static bool read_bytes(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    listener_t *listener = context;
    if (listener->descriptor < 0) {
        memcpy(bytes, listener->audio->data + offset, size);
        return true;
    }
    for (size_t done = 0; done < size;) {
        ssize_t count =
            pread(listener->descriptor, bytes + done, size - done, (off_t)(offset + done));
        if (count > 0) {
            done += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            listener->failed_at = listener->failure == 0 ? offset + done : listener->failed_at;
            listener->failure = count == 0 ? EIO : errno;
            return false;
        }
    }
    return true;
}

/* The second attempt counts if it got further, or if it alone knows what went wrong. */
static bool is_better(const attempt_t *second, const attempt_t *first) {
    const double slack_seconds = 0.1; /* decoders differ in how they pad the ends */
    if (first->seconds == 0) {
        return second->seconds > 0 || second->error.message[0] != '\0';
    }
    bool knows_more = first->flaw_count == 0 && second->flaw_count > 0;
    return second->seconds > first->seconds + (knows_more ? -slack_seconds : slack_seconds);
}

/* Damage that the first attempt met is still there, and libsndfile says more exactly where. */
static void replace_attempt(attempt_t *first, const attempt_t *second) {
    attempt_t merged = *second;
    memcpy(merged.flaws, first->flaws, sizeof merged.flaws);
    merged.flaw_count = first->flaw_count;
    for (size_t i = 0; i < second->flaw_count; i++) {
        note_flaw(&merged, second->flaws[i]);
    }
    nascom_free_recording(&first->recording);
    *first = merged;
}

static bool explain_refusal(const sound_part_t *part, const attempt_t *attempt, bool lacks_ffmpeg,
                            nascom_error_t *error) {
    const char *name = part->format->name;
    if (attempt->error.message[0] != '\0') {
        *error = attempt->error;
        return false;
    }
    if (part->format->family == SOUND_WAV) {
        return false; /* the core has said what is wrong with its header */
    }
    return lacks_ffmpeg
               ? set_error(error, NULL, 0, "cannot read the sound in this %s file: install ffmpeg",
                           name)
               : set_error(error, NULL, 0,
                           "cannot read the sound: the %s file is damaged, or has none", name);
}

static bool hear_other(sound_part_t *part, nascom_recording_t *recording, nascom_error_t *error) {
    const listener_t *listener = part->file->context;
    attempt_t attempt = hear_with_sndfile(part);
    bool lacks_ffmpeg = false;
    if ((attempt.seconds == 0 || attempt.is_unfinished) && part->format->demuxer != NULL) {
        const sound_part_t after_first = *part;
        attempt_t second;
        part->position = 0;
        part->decoder = NULL;
        lacks_ffmpeg = !hear_with_ffmpeg(part, listener->descriptor, &second);
        if (is_better(&second, &attempt)) {
            replace_attempt(&attempt, &second);
            nascom_decoder_destroy(after_first.decoder);
        } else {
            nascom_free_recording(&second.recording);
            nascom_decoder_destroy(part->decoder);
            *part = after_first;
        }
    }
    if (attempt.seconds == 0) {
        return explain_refusal(part, &attempt, lacks_ffmpeg, error);
    }
    report_losses(part, &attempt, lacks_ffmpeg);
    *recording = attempt.recording;
    *error = attempt.error;
    return attempt.is_heard;
}

bool decode_audio(audio_t *audio, nascom_recording_t *recording, nascom_error_t *error) {
    listener_t listener = {.audio = audio,
                           .descriptor = -1,
                           .shows_progress = !progress_hidden && isatty(STDERR_FILENO),
                           .progress_due = clock() + CLOCKS_PER_SEC / 2};
    sound_file_t file = {audio->size, &listener,     read_bytes,  hear_other,
                         report_loss, show_progress, audio->takes};
    if (audio->path != NULL) {
        listener.descriptor = open(audio->path, O_RDONLY | O_CLOEXEC);
        if (listener.descriptor < 0) {
            return set_error(error, audio->name, 0, "cannot read: %s", strerror(errno));
        }
        file.size = (uint64_t)lseek(listener.descriptor, 0, SEEK_END);
    }
    bool heard = nascom_hear_file(&file, recording, error);
    clear_progress(&listener);
    if (listener.descriptor >= 0) {
        close(listener.descriptor);
    }
    if (listener.failure != 0) {
        set_error(error, audio->name, 0, "cannot read at byte %llu: %s",
                  (unsigned long long)listener.failed_at, strerror(listener.failure));
        if (heard) {
            warn(&listener, error);
        }
    }
    error->file_name = audio->name;
    return heard;
}
