/* load.h: putting the items of files into a machine. */
#ifndef NASCOM_LOAD_H
#define NASCOM_LOAD_H

#include "formats/file.h"
#include "nascom/basic.h"
#include "nascom/devices.h"
#include "nascom/loader.h"

enum {
    BASIC_ROM_ADDRESS = 0xE000
};

typedef struct {
    nascom_t *machine;
    const nascom_file_t *file;
    const nascom_item_t *item;
    const nascom_load_options_t *options;
    nascom_error_t *error;
} load_t;

#define NOTIFY(load, ...)                                                                          \
    WARN_ABOUT((load)->file, (load)->options->notify, (load)->options->context, __VA_ARGS__)

/* Runs until the machine waits for a key, or it is plain that it will not. */
void nascom_settle(nascom_t *machine);

/* Types text, and settles. */
void nascom_type_text(nascom_t *machine, const char *text);

/* Unless nothing is to be started, types a command and leaves its Enter waiting in the queue. */
void nascom_launch(const load_t *load, const char *command);

/* Presses reset and waits for the monitor's prompt. */
void nascom_restart(nascom_t *machine);

bool nascom_load_memory(const load_t *load);

/* Starts BASIC first, unless it `is_started`. */
bool nascom_load_basic(const load_t *load, bool is_started);

/* Types the commands that a listing has with no line number, such as CLEAR 500. */
void nascom_type_direct_commands(const load_t *load);

/* Whether a BASIC program comes with BASIC's workspace, and so needs only a warm start. */
bool nascom_has_workspace(const nascom_item_t *item);

/* Adds a name to a list such as "nasdos and avc". */
void nascom_add_to_list(char *list, size_t size, const char *name);

/* Returns `succeeded`; if it is false, the error first gets the file's name. */
bool nascom_blame(bool succeeded, const char *file_name, nascom_error_t *error);

#endif
