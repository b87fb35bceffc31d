/* disk_files.c: making disk images, and putting files on them. It is here and not among the formats
   because NAS-DOS keeps a BASIC program with BASIC's workspace, which only BASIC can make. */
#include "firmware/nasdos/nasdos.h"
#include "formats/disks/file_system.h"
#include "formats/listings/program.h"
#include "loader/load.h"
#include "machine/machine.h"
#include "nascom/disks.h"

#include <stdio.h>

bool nascom_make_disk(const char *system, nascom_bytes_t *out, nascom_error_t *error) {
    char known[80] = "";
    for (const file_system_t *const *files = nascom_file_systems; *files != NULL; files++) {
        for (size_t i = 0; i < COUNT_OF((*files)->blanks) && (*files)->blanks[i].name != NULL;
             i++) {
            const blank_disk_t *blank = &(*files)->blanks[i];
            if (strcmp(blank->name, system) == 0) {
                buffer_t buffer = {.bytes = *out};
                uint8_t *image =
                    nascom_extend(&buffer, image_size_of(&nascom_shapes[blank->shape]));
                if (image != NULL) {
                    (*files)->make_blank(image, &nascom_shapes[blank->shape]);
                }
                return nascom_hand_over(&buffer, true, out, error);
            }
            size_t length = strlen(known);
            snprintf(known + length, sizeof known - length, "%s%s", length ? ", " : "",
                     blank->name);
        }
    }
    return nascom_fail(error, NULL, 0, "there is no disk system `%.24s`; they are %s", system,
                       known);
}

/* Adds the workspace that BASIC has once it has loaded the program. Its memory ends below the two
   pages that NAS-DOS takes for buffers. */
static bool add_workspace(image_t *memory, const nascom_file_t *file, nascom_error_t *error) {
    enum {
        MEMORY_END = 0xCE00
    };
    nascom_t *machine = nascom_create(&(nascom_options_t){.ram_size = MEMORY_END - WORKSPACE_RAM});
    if (machine == NULL) {
        return nascom_fail(error, NULL, 0, "out of memory");
    }
    bool loaded = nascom_load_file(machine, file, NULL, error);
    nascom_complete_basic_workspace(machine);
    nascom_image_put(memory, WORKSPACE_ADDRESS, machine->bus.memory + WORKSPACE_ADDRESS,
                     WORKSPACE_SIZE);
    nascom_destroy(machine);
    return loaded;
}

/* Fills in what `new_file` holds, which may then point into `memory`. */
static bool take_contents(const nascom_file_t *file, const nascom_write_options_t *options,
                          const file_system_t *files, image_t *memory, new_file_t *new_file,
                          nascom_error_t *error) {
    const nascom_item_t *item = file_of(file)->stored_text;
    item = item != NULL ? item : nascom_main_item(file, ALL_ITEMS, error);
    if (item == NULL) {
        return false;
    }
    if (item->range_count == 0) {
        return nascom_fail(error, file_of(file)->name, 0, "not one block of it is good");
    }
    if (!is_among(item, PROGRAM_ITEMS)) {
        new_file->kind = NASCOM_ITEM_DATA;
        new_file->contents = (nascom_range_t){0, item->ranges[0].size, item->ranges[0].bytes};
        return true;
    }
    bool is_basic =
        item->kind == NASCOM_ITEM_BASIC && !options->has_start && item->start == NASCOM_START_NONE;
    nascom_image_put_item(memory, item);
    if (is_basic && !memory->present[files->basic_saved_from] &&
        files->basic_saved_from == WORKSPACE_ADDRESS && !add_workspace(memory, file, error)) {
        return false;
    }
    uint16_t from = is_basic ? files->basic_saved_from : memory->low;
    if (from > memory->low && memory->low < WORKSPACE_ADDRESS) {
        WARN_ABOUT(file, options->warn, options->context,
                   "the memory below BASIC's program is left out");
    }
    new_file->kind = is_basic ? NASCOM_ITEM_BASIC : NASCOM_ITEM_MEMORY;
    new_file->contents = (nascom_range_t){from, memory->high - from, memory->bytes + from};
    new_file->start_address = options->has_start ? options->start_address : item->start_address;
    return true;
}

bool nascom_add_to_disk(nascom_bytes_t *image, const char *name, bool replaces,
                        const nascom_file_t *file, const nascom_write_options_t *options,
                        nascom_error_t *error) {
    static const nascom_write_options_t defaults = {0};
    const file_system_t *files = nascom_detect_file_system(image->data, image->size);
    if (files == NULL || files->add == NULL) {
        return nascom_fail(error, NULL, 0, "it is not a disk image with a directory");
    }
    size_t usual_size = image_size_of(files->shape_of(image->data, image->size));
    if (image->size < usual_size) {
        return nascom_fail(error, NULL, 0,
                           "the disk image is cut short: it has %zu bytes, and should have %zu",
                           image->size, usual_size);
    }
    new_file_t new_file = {.name = name, .replaces = replaces};
    image_t *memory = nascom_new_image();
    buffer_t copy = {0};
    nascom_append(&copy, image->data, image->size);
    bool added = memory == NULL || copy.failed
                     ? nascom_fail(error, NULL, 0, "out of memory")
                     : take_contents(file, options != NULL ? options : &defaults, files, memory,
                                     &new_file, error) &&
                           files->add(copy.bytes.data, image->size, &new_file, error);
    if (added) {
        memcpy(image->data, copy.bytes.data, image->size);
    }
    nascom_free_bytes(&copy.bytes);
    free(memory);
    return added;
}
