/* renumber_listing.c: renumbering a listing's text. A scratch machine's BASIC renumbers the
   program, and the numbers that it has changed are then changed in the text. */
#include "formats/listings/listing_editor.h"
#include "nascom/basic.h"

#include <stdlib.h>
#include <string.h>

static nascom_file_t *read_listing(const char *file_name, const uint8_t *text, size_t size,
                                   nascom_error_t *error) {
    return nascom_read_file(file_name, text, size,
                            &(nascom_read_options_t){.format = NASCOM_FORMAT_LISTING}, error);
}

static void ignore_finding(void *context, const nascom_basic_finding_t *finding) {
    (void)context;
    (void)finding;
}

/* Whether a line counts as a title depends on the numbers near it, so the result is read back. */
static bool reads_as(const uint8_t *text, size_t size, const nascom_range_t *program) {
    nascom_file_t *file = read_listing(NULL, text, size, NULL);
    bool is_same = file != NULL && file->items[0]->program_size == program->size &&
                   memcmp(file->items[0]->program, program->bytes, program->size) == 0;
    nascom_free_file(file);
    return is_same;
}

/* Appends the text with the numbers of the machine's program. */
static bool write_text(const nascom_t *machine, const nascom_file_t *file, const uint8_t *text,
                       size_t size, nascom_bytes_t *out, nascom_error_t *error) {
    size_t program_size = nascom_basic_program(machine, NULL, 0);
    uint8_t *lines = malloc(program_size);
    if (lines == NULL) {
        return nascom_fail(error, NULL, 0, "out of memory");
    }
    nascom_basic_program(machine, lines, program_size);
    const nascom_range_t program = {.size = program_size, .bytes = lines};
    buffer_t edited = {*out, false};
    nascom_edit_listing(file, text, size, &program, &edited);
    bool is_sound =
        edited.failed ||
        reads_as(edited.bytes.data + out->size, edited.bytes.size - out->size, &program) ||
        nascom_fail(error, file_of(file)->name, 0,
                    "with the new numbers, the first line would be taken for a title");
    free(lines);
    return nascom_hand_over(&edited, is_sound, out, error);
}

bool nascom_renumber_listing(const char *file_name, const uint8_t *text, size_t size,
                             unsigned first, unsigned step, nascom_basic_found_t *found,
                             void *context, nascom_bytes_t *out, nascom_error_t *error) {
    nascom_file_t *file = read_listing(file_name, text, size, error);
    if (file == NULL) {
        return false;
    }
    const nascom_item_t *item = file->items[0];
    nascom_t *machine = nascom_create(NULL);
    bool is_done = ((machine != NULL && nascom_basic_start(machine)) ||
                    nascom_fail(error, NULL, 0, "out of memory")) &&
                   nascom_basic_load(machine, item->program, item->program_size, error) &&
                   nascom_basic_renumber(machine, first, step,
                                         found != NULL ? found : ignore_finding, context, error) &&
                   write_text(machine, file, text, size, out, error);
    nascom_destroy(machine);
    nascom_free_file(file);
    return is_done;
}
