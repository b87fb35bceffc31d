#include "files/open_file.h"

#include "sound/plot.h"
#include "system/messages.h"

#include <stdlib.h>

void warn_on_stderr(void *context, const nascom_error_t *warning) {
    (void)context;
    report(warning->file_name, warning->line, "warning: %s", warning->message);
}

void ignore_warning(void *context, const nascom_error_t *warning) {
    (void)context;
    (void)warning;
}

nascom_file_t *parse_source(const source_t *source, nascom_read_options_t options,
                            nascom_error_t *error) {
    options.item_name = source->item_name != NULL ? source->item_name : options.item_name;
    nascom_file_t *file =
        source->is_recording
            ? nascom_read_recording(source->name, &source->recording, &options, error)
            : nascom_read_file(source->name, source->bytes.data, source->bytes.size, &options,
                               error);
    for (size_t i = 0; file != NULL && i < source->companion_count; i++) {
        nascom_add_companion(file, source->companions[i].data, source->companions[i].size);
    }
    if (file != NULL && source->is_damaged) {
        file->damaged = true; /* a whole program may be lost, and have left no trace */
    }
    return file;
}

static bool plot_source(const source_t *source, const char *plot_path, nascom_error_t *error) {
    return source->is_recording
               ? write_plot(plot_path, &source->recording, error)
               : set_error(error, source->name, 0, "--plot needs a recording, and this is not one");
}

/* `command` is NULL unless the path is a subcommand's operand. */
static bool open_path(const char *path, nascom_read_options_t reading, const options_t *command,
                      nascom_file_t **file, byte_log_t *members, nascom_error_t *error) {
    reading.warn = reading.warn != NULL ? reading.warn : warn_on_stderr;
    const source_options_t options = {.is_raw = reading.has_address,
                                      .kind = reading.has_address ? MEMBER_OTHER : MEMBER_PROGRAM,
                                      .warn = reading.warn,
                                      .context = reading.context,
                                      .members = members,
                                      .as_json = command != NULL && command->json};
    source_t source;
    *file = NULL;
    if (!open_source(path, &options, &source, error)) {
        return false;
    }
    bool is_empty = !source.is_recording && source.bytes.data == NULL;
    if (!is_empty &&
        (command == NULL || command->plot == NULL || plot_source(&source, command->plot, error))) {
        *file = parse_source(&source, reading, error);
    }
    close_source(&source);
    return is_empty || *file != NULL;
}

nascom_file_t *open_file(const char *path, const nascom_read_options_t *options,
                         nascom_error_t *error) {
    nascom_file_t *file;
    open_path(path, options != NULL ? *options : (nascom_read_options_t){0}, NULL, &file, NULL,
              error);
    return file;
}

bool open_input_and_list(const options_t *options, nascom_file_t **file, byte_log_t *members,
                         nascom_error_t *error) {
    nascom_read_options_t reading = {.has_address = options->address.given,
                                     .address = options->address.value};
    return open_path(options->files[0], reading, options, file, members, error);
}

nascom_file_t *open_input(const options_t *options, nascom_error_t *error) {
    nascom_file_t *file;
    open_input_and_list(options, &file, NULL, error);
    return file;
}

/* Adds a recording to `takes`, and to `all` what else is known of it. */
static bool add_take(const char *path, const options_t *options, nascom_takes_t *takes,
                     source_t *all, nascom_error_t *error) {
    source_t source;
    if (!open_source(path, &(source_options_t){.warn = warn_on_stderr, .takes = takes}, &source,
                     error)) {
        return false;
    }
    bool added = source.is_recording ||
                 set_error(error, source.name, 0, "%s, and this is not one",
                           options->salvage ? "--salvage needs a recording"
                                            : "several inputs must be recordings of one tape");
    added = added && (options->plot == NULL || plot_source(&source, options->plot, error));
    all->name = all->name != NULL ? all->name : source.name;
    all->item_name = source.item_name != NULL ? source.item_name : all->item_name;
    all->is_damaged &= source.is_damaged; /* a take that is whole has what another has lost */
    close_source(&source);
    return added;
}

nascom_file_t *open_inputs(const options_t *options, size_t count, nascom_error_t *error) {
    if (count == 1 && !options->salvage) {
        return open_input(options, error);
    }
    if (options->address.given || (count > 1 && options->plot != NULL)) {
        set_error(error, NULL, 0, "%s cannot be used with %s",
                  options->address.given ? "--address" : "--plot",
                  count > 1 ? "several inputs" : "--salvage");
        return NULL;
    }
    nascom_takes_t *takes = nascom_takes_create();
    source_t all = {.is_damaged = true};
    bool added = takes != NULL || set_error(error, NULL, 0, "out of memory");
    for (size_t i = 0; i < count && added; i++) {
        added = add_take(options->files[i], options, takes, &all, error);
    }
    const nascom_read_options_t reading = {.item_name = all.item_name, .warn = warn_on_stderr};
    nascom_file_t *file =
        added ? nascom_read_takes(all.name, takes, options->salvage, &reading, error) : NULL;
    if (file != NULL) {
        file->damaged |= all.is_damaged;
    }
    nascom_takes_destroy(takes);
    return file;
}

bool read_path(const char *path, member_kind_t kind, file_bytes_t *bytes, nascom_error_t *error) {
    source_t source;
    *bytes = (file_bytes_t){0};
    if (!open_source(path, &(source_options_t){.is_raw = true, .kind = kind}, &source, error)) {
        return false;
    }
    if (source.item_name != NULL) {
        close_source(&source);
        return set_error(error, source.name, 0, "a whole file is needed here, not one part of it");
    }
    *bytes = source.bytes;
    return true;
}

bool read_symbols_path(nascom_symbols_t *symbols, const char *path, nascom_error_t *error) {
    file_bytes_t bytes;
    if (!read_path(path, MEMBER_SYMBOLS, &bytes, error)) {
        return false;
    }
    bool was_read = nascom_read_symbols(symbols, input_name(path), bytes.data, bytes.size, error);
    free(bytes.data);
    return was_read;
}

static bool make_tape(const source_t *source, nascom_bytes_t *tape, nascom_error_t *error) {
    nascom_file_t *file =
        parse_source(source, (nascom_read_options_t){.warn = warn_on_stderr}, error);
    bool made = file != NULL && nascom_write_file(file, NASCOM_FORMAT_TAPE, NULL, tape, error);
    nascom_free_file(file);
    return made;
}

bool insert_tape_file(nascom_t *machine, const char *path, nascom_error_t *error) {
    source_t source;
    if (!open_source(path, &(source_options_t){.warn = warn_on_stderr}, &source, error)) {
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
    if (!read_path(path, MEMBER_ROM, &bytes, error)) {
        return false;
    }
    bool installed =
        nascom_install_rom_file(machine, rom, input_name(path), bytes.data, bytes.size,
                                &(nascom_read_options_t){.warn = warn_on_stderr}, error);
    free(bytes.data);
    return installed;
}
