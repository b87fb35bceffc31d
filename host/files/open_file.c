#include "files/open_file.h"

#include "files/host_files.h"
#include "sound/audio.h"
#include "sound/plot.h"
#include "system/messages.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* What a path leads to: a decoded recording, or else the file's bytes. */
typedef struct {
    const char *name;      /* for messages */
    const char *item_name; /* NULL unless the path is FILE:NAME */
    bool is_recording;
    nascom_recording_t recording;
    file_bytes_t bytes;
} source_t;

void warn_on_stderr(void *context, const nascom_error_t *warning) {
    (void)context;
    report(warning->file_name, warning->line, "warning: %s", warning->message);
}

static bool exists(const char *path) {
    struct stat status;
    return strcmp(path, "-") == 0 || stat(path, &status) == 0;
}

/* Either part may have colons of its own, so the longest file name that exists wins. Returns the
   item's name, or NULL if all of `path` is the file's. */
static const char *split_path(const char *path, char file[PATH_MAX]) {
    size_t length = strlen(path);
    if (length >= PATH_MAX || exists(path)) {
        return NULL;
    }
    memcpy(file, path, length + 1);
    for (char *colon; (colon = strrchr(file, ':')) != NULL;) {
        *colon = '\0';
        if (exists(file)) {
            return path + (colon - file) + 1;
        }
    }
    return NULL;
}

static size_t limit_of(const uint8_t *data, size_t size) {
    return is_audio(data, size) ? PIPED_AUDIO_LIMIT : usual_limit_of(data, size);
}

static bool read_source(const char *path, bool is_raw, source_t *source, nascom_error_t *error) {
    if (!is_raw && is_audio_file(path)) { /* it may be huge, so it is never held whole */
        source->is_recording = decode_audio_file(path, &source->recording, error);
        return source->is_recording;
    }
    if (!read_file_or_more(path, NASCOM_MAX_FILE_SIZE, limit_of, &source->bytes, error)) {
        return false;
    }
    if (is_raw || !is_audio(source->bytes.data, source->bytes.size)) {
        return true;
    }
    source->is_recording =
        decode_audio(path, source->bytes.data, source->bytes.size, &source->recording, error);
    free(source->bytes.data);
    source->bytes = (file_bytes_t){0};
    return source->is_recording;
}

static bool open_source(const char *path, bool is_raw, source_t *source, nascom_error_t *error) {
    char file[PATH_MAX];
    *source = (source_t){.name = input_name(path), .item_name = split_path(path, file)};
    if (!read_source(source->item_name != NULL ? file : path, is_raw, source, error)) {
        error->file_name = source->name;
        return false;
    }
    return true;
}

static void close_source(source_t *source) {
    if (source->is_recording) {
        nascom_free_recording(&source->recording);
    }
    free(source->bytes.data);
}

static nascom_file_t *parse_source(const source_t *source, const nascom_read_options_t *given,
                                   nascom_error_t *error) {
    nascom_read_options_t options = given != NULL ? *given : (nascom_read_options_t){0};
    options.warn = options.warn != NULL ? options.warn : warn_on_stderr;
    options.item_name = source->item_name != NULL ? source->item_name : options.item_name;
    return source->is_recording
               ? nascom_read_recording(source->name, &source->recording, &options, error)
               : nascom_read_file(source->name, source->bytes.data, source->bytes.size, &options,
                                  error);
}

static bool plot_source(const source_t *source, const char *plot_path, nascom_error_t *error) {
    return source->is_recording
               ? write_plot(plot_path, &source->recording, error)
               : set_error(error, source->name, 0, "--plot needs a recording, and this is not one");
}

static nascom_file_t *open_file_and_plot(const char *path, const nascom_read_options_t *options,
                                         const char *plot_path, nascom_error_t *error) {
    source_t source;
    if (!open_source(path, options != NULL && options->has_address, &source, error)) {
        return NULL;
    }
    bool ready = plot_path == NULL || plot_source(&source, plot_path, error);
    nascom_file_t *file = ready ? parse_source(&source, options, error) : NULL;
    close_source(&source);
    return file;
}

nascom_file_t *open_file(const char *path, const nascom_read_options_t *options,
                         nascom_error_t *error) {
    return open_file_and_plot(path, options, NULL, error);
}

nascom_file_t *open_input(const options_t *options, nascom_error_t *error) {
    nascom_read_options_t read_options = {.has_address = options->address.given,
                                          .address = options->address.value};
    return open_file_and_plot(options->files[0], &read_options, options->plot, error);
}

static bool make_tape(const source_t *source, nascom_bytes_t *tape, nascom_error_t *error) {
    nascom_file_t *file = parse_source(source, NULL, error);
    bool made = file != NULL && nascom_write_file(file, NASCOM_FORMAT_TAPE, NULL, tape, error);
    nascom_free_file(file);
    return made;
}

bool insert_tape_file(nascom_t *machine, const char *path, nascom_error_t *error) {
    source_t source;
    if (!open_source(path, false, &source, error)) {
        return false;
    }
    nascom_bytes_t tape = {0};
    bool inserted = source.is_recording || source.item_name != NULL
                        ? make_tape(&source, &tape, error) &&
                              nascom_insert_tape(machine, tape.data, tape.size, error)
                        : nascom_insert_tape(machine, source.bytes.data, source.bytes.size, error);
    error->file_name = source.name;
    nascom_free_bytes(&tape);
    close_source(&source);
    return inserted;
}

bool install_rom_path(nascom_t *machine, nascom_rom_t rom, const char *path,
                      nascom_error_t *error) {
    file_bytes_t bytes;
    if (!read_file(path, NASCOM_MAX_FILE_SIZE, &bytes, error)) {
        return false;
    }
    bool installed =
        nascom_install_rom_file(machine, rom, input_name(path), bytes.data, bytes.size,
                                &(nascom_read_options_t){.warn = warn_on_stderr}, error);
    free(bytes.data);
    return installed;
}
