#include "cli/onto_disk.h"

#include "files/new_files.h"
#include "files/open_file.h"
#include "system/messages.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum {
    LONGEST_STEM = 8 /* on every system */
};

typedef struct {
    char path[PATH_MAX];
    const char *name; /* empty to have one made up */
    nascom_bytes_t image;
} target_t;

static bool ends_with(const char *text, const char *ending) {
    size_t length = strlen(text);
    return length >= strlen(ending) && strcasecmp(text + length - strlen(ending), ending) == 0;
}

/* Folders may have colons in their names, but a file on a disk has none. */
static void split_target(const char *out, target_t *target) {
    const char *colon = access(out, F_OK) != 0 ? strrchr(out, ':') : NULL;
    size_t length = colon != NULL ? (size_t)(colon - out) : strlen(out);
    snprintf(target->path, sizeof target->path, "%.*s", (int)length, out);
    target->name = colon != NULL ? colon + 1 : "";
}

static bool is_system(const char *name) {
    nascom_bytes_t image = {0};
    bool is_one = nascom_make_disk(name, &image, NULL);
    nascom_free_bytes(&image);
    return is_one;
}

bool is_for_disk(const options_t *options) {
    if (options->to != NULL) {
        return is_system(options->to);
    }
    target_t target;
    split_target(last_operand(options), &target);
    return ends_with(target.path, ".dsk") || ends_with(target.path, ".img") ||
           (strcmp(target.path, last_operand(options)) != 0 && access(target.path, F_OK) == 0);
}

static bool open_image(const options_t *options, bool is_new, target_t *target,
                       nascom_error_t *error) {
    if (is_new) {
        return options->to != NULL
                   ? nascom_make_disk(options->to, &target->image, error)
                   : set_error(error, target->path, 0,
                               "there is no such disk image: to make one, add --to with nasdos, "
                               "polydos2, polydos3, polydos4 or map80");
    }
    file_bytes_t bytes = {0};
    bool was_read = read_file(target->path, NASCOM_MAX_FILE_SIZE, &bytes, error);
    target->image = (nascom_bytes_t){bytes.data, bytes.size, bytes.size};
    return was_read;
}

/* CP/M's files and PolyDos's text are taken as they are, and so is whatever has no Nascom format.
 */
static nascom_file_t *open_contents(const options_t *options, const target_t *target,
                                    nascom_error_t *error) {
    const char *path = options->files[0];
    if (options->file_count > 2 || options->salvage) {
        return open_inputs(options, options->file_count - 1, error);
    }
    bool is_plain_file = !options->address.given && access(path, F_OK) == 0;
    bool is_cpm = nascom_detect_format(target->image.data, target->image.size) == NASCOM_FORMAT_CPM;
    bool wants_bytes =
        (is_plain_file || strcmp(path, "-") == 0) && (is_cpm || ends_with(target->name, ".TX"));
    nascom_file_t *file = wants_bytes ? NULL : open_input(options, error);
    file_bytes_t bytes;
    if (file != NULL || !(wants_bytes || is_plain_file) ||
        !read_file(path, NASCOM_MAX_FILE_SIZE, &bytes,
                   wants_bytes ? error : &(nascom_error_t){0})) {
        return file;
    }
    if (wants_bytes || nascom_detect_format(bytes.data, bytes.size) == NASCOM_FORMAT_UNKNOWN) {
        file = nascom_read_file(input_name(path), bytes.data, bytes.size,
                                &(nascom_read_options_t){.format = NASCOM_FORMAT_DATA}, error);
    }
    if (file != NULL && !wants_bytes) {
        report(path, 0, "warning: it goes on the disk as data; for machine code, give --address");
    }
    free(bytes.data);
    return file;
}

/* A file from a disk of the same system keeps its name. Any other gets the start of the input's, in
   capitals, and only CP/M has use for its extension. */
static void make_up_name(const char *path, const nascom_file_t *file, const target_t *target,
                         char *name, size_t size) {
    nascom_format_t format = nascom_detect_format(target->image.data, target->image.size);
    bool is_cpm = format == NASCOM_FORMAT_CPM;
    const char *colon = strrchr(base_name(path), ':');
    const char *source = colon != NULL ? colon + 1 : base_name(path);
    if (colon != NULL && file->item_count == 1 && file->items[0]->name[0] != '\0') {
        source = file->items[0]->name;
    }
    if (file->format == format) {
        snprintf(name, size, "%s", source);
        return;
    }
    const char *dot = strrchr(source, '.');
    int length = (int)strcspn(source, ". ");
    snprintf(name, size, "%.*s%s", length < LONGEST_STEM ? length : LONGEST_STEM, source,
             is_cpm && dot != NULL ? dot : "");
    for (; *name != '\0'; name++) {
        *name = (char)toupper((unsigned char)*name);
    }
}

static bool add_input(const options_t *options, target_t *target, bool *is_damaged,
                      nascom_error_t *error) {
    nascom_file_t *file = open_contents(options, target, error);
    if (file == NULL) {
        return false;
    }
    char made_up[32];
    make_up_name(options->files[0], file, target, made_up, sizeof made_up);
    const char *name = target->name[0] != '\0' ? target->name : made_up;
    const nascom_write_options_t writing = {.has_start = options->start.given,
                                            .start_address = options->start.value,
                                            .warn = warn_on_stderr};
    bool added = nascom_add_to_disk(&target->image, name, options->replace, file, &writing, error);
    if (!added && error->file_name == NULL) {
        error->file_name = target->path;
    }
    *is_damaged = file->damaged;
    nascom_free_file(file);
    return added;
}

static bool change_image(const options_t *options, target_t *target, bool *is_damaged,
                         nascom_error_t *error) {
    bool is_new = strcmp(target->path, "-") == 0 || access(target->path, F_OK) != 0;
    bool is_blank = strcmp(options->files[0], "blank") == 0 && access("blank", F_OK) != 0;
    if (is_blank && !is_new) {
        return set_error(error, target->path, 0, "it exists already, and is left as it is");
    }
    return open_image(options, is_new, target, error) &&
           (is_blank || add_input(options, target, is_damaged, error)) &&
           write_file(target->path, target->image.data, target->image.size, error);
}

int convert_onto_disk(const options_t *options) {
    target_t target = {0};
    split_target(last_operand(options), &target);
    bool is_damaged = false;
    nascom_error_t error;
    int lock = lock_file(target.path);
    bool done = change_image(options, &target, &is_damaged, &error);
    unlock_file(lock);
    nascom_free_bytes(&target.image);
    return !done ? report_error(&error) : is_damaged ? STATUS_FAILED : STATUS_DONE;
}
