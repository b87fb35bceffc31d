/* disk_commands.c: the commands for the disk drives. */
#include "script/runner.h"

#include <stdlib.h>
#include <string.h>

static bool take_drive(script_t *script, const char **text, unsigned *drive) {
    uint32_t number = 0;
    bool taken = script_take_hex(script, text, "a drive from 0 to 3", NASCOM_DRIVES - 1, &number);
    *drive = number;
    return taken;
}

static bool run_disk(script_t *script, const char *text) {
    unsigned drive;
    uint8_t *image = NULL;
    size_t size = 0;
    if (!take_drive(script, &text, &drive) ||
        (strcmp(text, "blank") != 0 && !script_read_file(script, text, &image, &size))) {
        return false;
    }
    nascom_error_t error;
    bool inserted = nascom_insert_disk(script->machine, drive, text, image, size, &error);
    free(image);
    error.file_name = nascom_drive(script->machine, drive) != NULL ? text : NULL;
    return inserted || script_fail_with(script, &error);
}

static bool run_eject(script_t *script, const char *text) {
    unsigned drive;
    if (!take_drive(script, &text, &drive) || !script_take_end(script, text)) {
        return false;
    }
    nascom_eject_disk(script->machine, drive);
    return true;
}

static bool run_protect(script_t *script, const char *text) {
    unsigned drive;
    bool is_protected;
    nascom_error_t error;
    return take_drive(script, &text, &drive) &&
           script_take_switch(script, "protect", text, &is_protected) &&
           (nascom_protect_disk(script->machine, drive, is_protected, &error) ||
            script_fail_with(script, &error));
}

static bool make_image(script_t *script, unsigned drive, nascom_bytes_t *image) {
    nascom_error_t error;
    return nascom_disk_image(script->machine, drive, image, NULL, &error) ||
           script_fail_with(script, &error);
}

static bool run_sector(script_t *script, const char *text) {
    unsigned drive;
    uint32_t offset, length;
    nascom_bytes_t image = {0};
    if (!take_drive(script, &text, &drive) ||
        !script_take_hex(script, &text, "an offset", NASCOM_MAX_FILE_SIZE, &offset) ||
        !script_take_hex(script, &text, "a length", NASCOM_MAX_FILE_SIZE, &length) ||
        !script_take_end(script, text) || !make_image(script, drive, &image)) {
        return false;
    }
    bool fits = offset + length <= image.size ||
                script_fail(script, "the image ends at %zX", image.size - 1);
    for (size_t i = 0; fits && i < length; i++) {
        script_print_byte(script, image.data[offset + i], i, length);
    }
    nascom_free_bytes(&image);
    return fits;
}

static bool run_image(script_t *script, const char *text) {
    unsigned drive;
    nascom_bytes_t image = {0};
    bool written = take_drive(script, &text, &drive) && make_image(script, drive, &image) &&
                   script_write_file(script, text, image.data, image.size);
    nascom_free_bytes(&image);
    return written;
}

static const script_command_t commands[] = {
    {"disk", "DRIVE FILE|blank", "Put in a working copy of an image, or an unformatted disk",
     run_disk},
    {"eject", "DRIVE", "Take the disk out", run_eject},
    {"protect", "DRIVE [on|off]", "Write-protect the disk", run_protect},
    {"sector", "DRIVE OFFSET LEN", "Print bytes of the disk's image", run_sector},
    {"image", "DRIVE FILE", "Write the disk's image as it is now", run_image},
};

const script_family_t script_disk_family = {
    .title = "Disks", .commands = commands, .count = COUNT_OF(commands)};
