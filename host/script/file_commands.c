/* file_commands.c: the commands that read and write files, always through the script's host. */
#include "script/addresses.h"
#include "script/runner.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_PATH = 4096
};

static bool can_use_file(script_t *script, const char *path, bool host_can) {
    if (*path == '\0') {
        return script_fail(script, "the file's name is missing");
    }
    return host_can || script_fail(script, "this command cannot reach files here");
}

bool script_read_file(script_t *script, const char *path, uint8_t **data, size_t *size) {
    nascom_error_t error;
    return can_use_file(script, path, script->host->read != NULL) &&
           (script->host->read(path, data, size, &error) || script_fail_with(script, &error));
}

bool script_write_file(script_t *script, const char *path, const void *data, size_t size) {
    nascom_error_t error;
    return can_use_file(script, path, script->host->write != NULL) &&
           (script->host->write(path, data, size, &error) || script_fail_with(script, &error));
}

/* This and the next return NULL if the script has failed. */
static nascom_file_t *open_path(script_t *script, const char *path, nascom_read_options_t options) {
    options.warn = script->host->warn;
    nascom_error_t error;
    nascom_file_t *file;
    if (script->host->open != NULL && *path != '\0') {
        file = script->host->open(path, &options, &error);
    } else {
        uint8_t *data;
        size_t size;
        if (!script_read_file(script, path, &data, &size)) {
            return NULL;
        }
        file = nascom_read_file(path, data, size, &options, &error);
        free(data);
    }
    if (file == NULL) {
        script_fail_with(script, &error);
    }
    return file;
}

static bool exists(const script_t *script, const char *path) {
    uint8_t *data = NULL;
    size_t size;
    bool was_read =
        script->host->read != NULL && script->host->read(path, &data, &size, &(nascom_error_t){0});
    free(was_read ? data : NULL);
    return was_read;
}

/* `text` is a path; or, if there is no such file, a path and then `@` or a space and the address at
   which its raw bytes belong. The file borrows its name from `path`. */
static nascom_file_t *open_program(script_t *script, const char *text, char path[LONGEST_PATH]) {
    nascom_file_t *file = open_path(script, text, (nascom_read_options_t){0});
    size_t length = strlen(text);
    while (length > 0 && text[length] != '@' && text[length] != ' ') {
        length--;
    }
    nascom_read_options_t raw = {.has_address = true};
    if (file != NULL || length == 0 || length >= LONGEST_PATH ||
        !script_find_address(script, text + length + 1, &raw.address) || exists(script, text)) {
        return file;
    }
    snprintf(path, LONGEST_PATH, "%.*s", (int)length, text);
    return open_path(script, path, raw);
}

static bool run_load(script_t *script, const char *text) {
    char path[LONGEST_PATH];
    nascom_file_t *file = open_program(script, text, path);
    if (file == NULL) {
        return false;
    }
    nascom_error_t error;
    nascom_load_options_t load_options = {.notify = script->host->warn};
    bool loaded = nascom_load_file(script->machine, file, &load_options, &error) ||
                  script_fail_with(script, &error);
    if (loaded && file->format == NASCOM_FORMAT_SNAPSHOT) {
        script_mark(script);
    }
    nascom_free_file(file);
    return loaded;
}

static bool run_start(script_t *script, const char *text) {
    char path[LONGEST_PATH];
    nascom_file_t *file = open_program(script, text, path);
    if (file == NULL) {
        return false;
    }
    nascom_error_t error;
    nascom_load_options_t load_options = {.notify = script->host->warn};
    bool started = nascom_start_file(script->machine, file, &load_options, NULL, &error) ||
                   script_fail_with(script, &error);
    nascom_free_file(file);
    script_mark(script);
    return started && script_wait(script);
}

/* Reads a file and gives its bytes to `use`. */
static bool use_bytes(script_t *script, const char *path,
                      bool (*use)(nascom_t *, const uint8_t *, size_t, nascom_error_t *)) {
    uint8_t *data;
    size_t size;
    if (!script_read_file(script, path, &data, &size)) {
        return false;
    }
    nascom_error_t error;
    bool used = use(script->machine, data, size, &error);
    free(data);
    error.file_name = path;
    return used || script_fail_with(script, &error);
}

static bool run_tape(script_t *script, const char *path) {
    if (script->host->insert_tape == NULL || *path == '\0') {
        return use_bytes(script, path, nascom_insert_tape);
    }
    nascom_error_t error;
    return script->host->insert_tape(script->machine, path, &error) ||
           script_fail_with(script, &error);
}

static bool run_restore(script_t *script, const char *path) {
    if (!use_bytes(script, path, nascom_restore_snapshot)) {
        return false;
    }
    script_drop_keys(script);
    script_mark(script);
    return true;
}

static bool run_save(script_t *script, const char *path) {
    size_t size = nascom_save_snapshot(script->machine, NULL, 0);
    uint8_t *snapshot = malloc(size);
    if (snapshot == NULL) {
        return script_fail(script, "out of memory");
    }
    nascom_save_snapshot(script->machine, snapshot, size);
    bool saved = script_write_file(script, path, snapshot, size);
    free(snapshot);
    return saved;
}

static bool run_screenshot(script_t *script, const char *path) {
    nascom_error_t error;
    return can_use_file(script, path, script->host->screenshot != NULL) &&
           (script->host->screenshot(path, script->machine, &error) ||
            script_fail_with(script, &error));
}

static const script_command_t commands[] = {
    {"load", "FILE[@ADDR]", "Load a program, or raw bytes at ADDR, and start nothing", run_load},
    {"start", "FILE[@ADDR]", "Fit what a file or a disk needs, start it, mark and wait", run_start},
    {"tape", "FILE", "Put a tape in the stopped deck, rewound", run_tape},
    {"save", "FILE", "Write a snapshot of the whole machine", run_save},
    {"restore", "FILE", "Go back to a snapshot, and mark", run_restore},
    {"screenshot", "FILE", "Write the screen as a PNG", run_screenshot},
};

const script_family_t script_file_family = {
    .title = "Files", .commands = commands, .count = COUNT_OF(commands)};
