#include "files/tape_out.h"

#include "files/host_files.h"
#include "system/messages.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* The header of the WAV files that nascom_encode_wav makes: two lengths, with the form of the
   samples between them. Each length counts the bytes from its own end to that of the file. */
enum {
    WAV_FILE_LENGTH = 4,
    WAV_FORM = 8,
    WAV_DATA_LENGTH = 40,
    WAV_HEADER_SIZE = 44,
    LONGEST_SOUND = 1 << 30,
};

static bool is_sound(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension != NULL && strcasecmp(extension, ".wav") == 0;
}

/* Past this a tape could not be read again. */
static size_t limit_for(const char *path) {
    return is_sound(path) ? LONGEST_SOUND : NASCOM_MAX_FILE_SIZE;
}

static void set_wav_lengths(uint8_t *header, size_t file_size) {
    for (int i = 0; i < 4; i++) {
        header[WAV_FILE_LENGTH + i] = (uint8_t)((file_size - WAV_FORM) >> 8 * i);
        header[WAV_DATA_LENGTH + i] = (uint8_t)((file_size - WAV_HEADER_SIZE) >> 8 * i);
    }
}

/* Whether our samples can follow the file's: it has the very header that we would have given it. */
static bool is_our_sound(const file_bytes_t *file) {
    size_t size;
    uint8_t *silence =
        nascom_encode_wav(file->data, 0, NASCOM_SIGNAL_1200_BAUD, &size, &(nascom_error_t){0});
    bool is_ours = silence != NULL && file->size >= WAV_HEADER_SIZE;
    if (is_ours) {
        set_wav_lengths(silence, file->size);
        is_ours = memcmp(silence, file->data, WAV_HEADER_SIZE) == 0;
    }
    free(silence);
    return is_ours;
}

static bool refuse(const char *path, nascom_error_t *error) {
    return set_error(error, path, 0, "is there already, and is no tape to add to: name a new file");
}

/* What the file holds so far, which is nothing if it is new or a stream. */
static bool read_tape(const char *path, file_bytes_t *tape, nascom_error_t *error) {
    *tape = (file_bytes_t){0};
    if (is_stream(path) || access(path, F_OK) != 0) {
        return true;
    }
    return read_file(path, limit_for(path), tape, error) &&
           (tape->size == 0 || !is_sound(path) || is_our_sound(tape) || refuse(path, error));
}

/* Only here must bytes look like a tape. Later they may be anything that a machine has sent. */
bool open_tape_out(tape_out_t *out, const char *path, nascom_error_t *error) {
    *out = (tape_out_t){.path = path};
    file_bytes_t tape;
    bool is_tape =
        read_tape(path, &tape, error) &&
        (tape.size == 0 || is_sound(path) ||
         nascom_detect_format(tape.data, tape.size) == NASCOM_FORMAT_TAPE || refuse(path, error));
    free(tape.data);
    return is_tape;
}

static bool append(const char *path, file_bytes_t *tape, const uint8_t *bytes, size_t size,
                   nascom_error_t *error) {
    if (tape->size + size > limit_for(path)) {
        set_error(error, path, 0, "the tape is full: the limit is %zu MiB", limit_for(path) >> 20);
        return false;
    }
    uint8_t *grown = realloc(tape->data, tape->size + size);
    if (grown == NULL) {
        set_error(error, path, 0, "out of memory");
        return false;
    }
    memcpy(grown + tape->size, bytes, size);
    *tape = (file_bytes_t){grown, tape->size + size};
    return true;
}

static bool append_sound(const char *path, file_bytes_t *tape, const byte_log_t *bytes,
                         nascom_error_t *error) {
    size_t size;
    uint8_t *sound =
        nascom_encode_wav(bytes->bytes, bytes->size, NASCOM_SIGNAL_1200_BAUD, &size, error);
    error->file_name = path;
    size_t skipped = tape->size > 0 ? WAV_HEADER_SIZE : 0;
    bool appended = sound != NULL && append(path, tape, sound + skipped, size - skipped, error);
    if (appended) {
        set_wav_lengths(tape->data, tape->size);
    }
    free(sound);
    return appended;
}

bool add_to_tape_out(tape_out_t *out, const uint8_t *bytes, size_t size, nascom_error_t *error) {
    const char *path = out->path;
    byte_log_t *unwritten = &out->unwritten;
    for (size_t i = 0; i < size; i++) {
        log_byte(unwritten, bytes[i]);
    }
    if (unwritten->overflowed) {
        return set_error(error, path, 0, "there is too much to add to the tape");
    }
    int lock = is_stream(path) ? -1 : lock_file(path);
    file_bytes_t tape;
    bool written =
        read_tape(path, &tape, error) &&
        (is_sound(path) ? append_sound(path, &tape, unwritten, error)
                        : append(path, &tape, unwritten->bytes, unwritten->size, error)) &&
        write_file(path, tape.data, tape.size, error);
    unlock_file(lock);
    free(tape.data);
    if (written) {
        clear_log(unwritten);
    }
    return written;
}

void close_tape_out(tape_out_t *out) {
    clear_log(&out->unwritten);
}
