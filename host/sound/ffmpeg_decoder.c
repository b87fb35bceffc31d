/* ffmpeg_decoder.c: hearing a part with the ffmpeg program.

   ffmpeg is started with no shell, and is given the file as its standard input, never its name. It
   is told the format and may use no network, so a file cannot lead it to any other. It answers in
   the AU format, whose header is a few numbers. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for memfd_create */
#include "sound/sound_decoders.h"
#include "system/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only some systems declare it */

/* A file with no name, in memory where the system allows that. Returns -1 on failure. */
static int make_scratch_file(void) {
#ifdef MFD_CLOEXEC
    return memfd_create("nascom", MFD_CLOEXEC);
#else
    FILE *file = tmpfile();
    int descriptor = file != NULL ? fcntl(fileno(file), F_DUPFD_CLOEXEC, 0) : -1;
    if (file != NULL) {
        fclose(file);
    }
    return descriptor;
#endif
}

/* ffmpeg must be able to seek, since an M4A file may have its index at the end. */
static int copy_part(sound_part_t *part) {
    int copy = make_scratch_file();
    uint8_t bytes[1 << 16];
    for (uint64_t at = 0; copy >= 0 && at < part->size; at += sizeof bytes) {
        size_t count = nascom_read_part(part, at, bytes, sizeof bytes);
        if (pwrite(copy, bytes, count, (off_t)at) != (ssize_t)count) {
            close(copy);
            copy = -1;
        }
    }
    return copy;
}

/* `streams` become its standard input, output and error. Returns 0 or an errno value. */
static int start_ffmpeg(const sound_part_t *part, uint64_t start, const int streams[3],
                        pid_t *child) {
    char input[100];
    snprintf(input, sizeof input, "subfile,,start,%" PRIu64 ",end,%" PRIu64 ",,:file:/dev/stdin",
             start, start + part->size);
    // clang-format off
    const char *const arguments[] = {
        "ffmpeg", "-nostdin", "-loglevel", "error", "-err_detect", "crccheck",
        "-protocol_whitelist", "subfile,file", "-f", part->format->demuxer, "-i", input,
        "-map", "0:a:0", "-map_metadata", "-1", "-codec:a", "pcm_s16be", "-f", "au", "pipe:1", NULL,
    };
    // clang-format on
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure != 0) {
        return failure;
    }
    for (int i = 0; i < 3 && failure == 0; i++) {
        failure = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    }
    if (failure == 0) {
        failure = posix_spawnp(child, "ffmpeg", &actions, NULL, (char *const *)arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* Returns less than `size` only at the end. */
static size_t read_fully(int descriptor, uint8_t *bytes, size_t size) {
    size_t done = 0;
    while (done < size) {
        ssize_t count = read(descriptor, bytes + done, size - done);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            break;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return done;
}

static uint32_t big_endian(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

/* ffmpeg does not say where it met damage. But it runs only a pipe's length ahead, so the time at
   which its `complaints` grow is right to about a second. */
static void hear_output(sound_part_t *part, int output, int complaints, attempt_t *attempt) {
    enum {
        HEADER_SIZE = 24,
        SAMPLES_AT_ONCE = 16384
    };
    uint8_t bytes[2 * SAMPLES_AT_ONCE];
    if (read_fully(output, bytes, HEADER_SIZE) < HEADER_SIZE || memcmp(bytes, ".snd", 4) != 0) {
        return;
    }
    uint32_t note_size = big_endian(bytes + 4) - HEADER_SIZE;
    uint32_t rate = big_endian(bytes + 16);
    uint32_t channels = big_endian(bytes + 20);
    if (note_size > sizeof bytes || read_fully(output, bytes, note_size) < note_size ||
        !nascom_begin_hearing(part, rate, channels, &attempt->error)) {
        return;
    }
    off_t complaints_seen = 0;
    for (size_t count = 1; count > 0;) {
        float samples[SAMPLES_AT_ONCE];
        count = read_fully(output, bytes, sizeof bytes - sizeof bytes % (2 * channels)) / 2;
        for (size_t i = 0; i < count; i++) {
            samples[i] = (float)(int16_t)(bytes[2 * i] << 8 | bytes[2 * i + 1]) / 32768;
        }
        nascom_hear_frames(part, samples, count / channels);
        struct stat status;
        if (fstat(complaints, &status) == 0 && status.st_size > complaints_seen) {
            complaints_seen = status.st_size;
            note_flaw(attempt, seconds_heard(part));
        }
    }
    end_attempt(attempt, part);
}

static bool ends_well(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

bool hear_with_ffmpeg(sound_part_t *part, int descriptor, attempt_t *attempt) {
    *attempt = (attempt_t){0};
    int input = descriptor >= 0 ? fcntl(descriptor, F_DUPFD_CLOEXEC, 0) : copy_part(part);
    int complaints = make_scratch_file();
    int output[2] = {-1, -1};
    pid_t child = 0;
    int failure = 0;
    if (input < 0 || complaints < 0 || pipe(output) != 0) {
        failure = errno != 0 ? errno : ENOMEM;
    } else {
        fcntl(output[0], F_SETFD, FD_CLOEXEC);
        fcntl(output[1], F_SETFD, FD_CLOEXEC);
        failure = start_ffmpeg(part, descriptor >= 0 ? part->start : 0,
                               (const int[]){input, output[1], complaints}, &child);
    }
    close(output[1]);
    if (failure == 0) {
        hear_output(part, output[0], complaints, attempt);
    } else if (failure != ENOENT) {
        set_error(&attempt->error, NULL, 0, "cannot start ffmpeg: %s", strerror(failure));
    }
    close(output[0]); /* if there is more to come, this ends ffmpeg */
    attempt->is_unfinished = failure != 0 || !ends_well(child);
    close(complaints);
    close(input);
    return failure != ENOENT;
}
