#include "files/tape_out.h"

#include "files/host_files.h"
#include "system/messages.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static bool is_sound(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension != NULL && strcasecmp(extension, ".wav") == 0;
}

static void add_bytes(tape_out_t *out, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        log_byte(&out->tape, bytes[i]);
    }
}

bool open_tape_out(tape_out_t *out, const char *path, nascom_error_t *error) {
    *out = (tape_out_t){.path = path, .is_stream = strcmp(path, "-") == 0};
    struct stat old;
    if (out->is_stream || stat(path, &old) != 0) {
        return true;
    }
    out->is_stream = !S_ISREG(old.st_mode) && !S_ISDIR(old.st_mode);
    if (out->is_stream) {
        return true;
    }
    file_bytes_t file;
    if (!read_file(path, NASCOM_MAX_FILE_SIZE, &file, error)) {
        return false;
    }
    bool can_grow =
        file.size == 0 ||
        (!is_sound(path) && nascom_detect_format(file.data, file.size) == NASCOM_FORMAT_TAPE);
    if (can_grow) {
        add_bytes(out, file.data, file.size);
    }
    free(file.data);
    return can_grow ||
           set_error(error, path, 0, "is there already, and is no tape to add to: name a new file");
}

static bool write_sound(const tape_out_t *out, nascom_error_t *error) {
    size_t size;
    uint8_t *sound =
        nascom_encode_wav(out->tape.bytes, out->tape.size, NASCOM_SIGNAL_1200_BAUD, &size, error);
    if (sound == NULL) {
        error->file_name = out->path;
        return false;
    }
    bool written = write_file(out->path, sound, size, error);
    free(sound);
    return written;
}

bool add_to_tape_out(tape_out_t *out, const uint8_t *bytes, size_t size, nascom_error_t *error) {
    add_bytes(out, bytes, size);
    if (out->tape.overflowed || out->tape.size > NASCOM_MAX_FILE_SIZE) { /* it could not be read */
        return set_error(error, out->path, 0, "the tape is full: the limit is %d MiB",
                         NASCOM_MAX_FILE_SIZE >> 20);
    }
    bool written = is_sound(out->path)
                       ? write_sound(out, error)
                       : write_file(out->path, out->tape.bytes, out->tape.size, error);
    if (written && out->is_stream) {
        clear_log(&out->tape);
    }
    return written;
}

void close_tape_out(tape_out_t *out) {
    clear_log(&out->tape);
}
