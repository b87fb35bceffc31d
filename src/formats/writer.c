/* writer.c: what of a file goes into another format, and what is said about the rest. */
#include "formats/listings/program.h"
#include "formats/tapes/tape.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const nascom_file_t *file;
    const nascom_write_options_t *options;
    image_t *image;
    buffer_t out;
    nascom_error_t *error;
} writer_t;

#define WARN(writer, ...)                                                                          \
    WARN_ABOUT((writer)->file, (writer)->options->warn, (writer)->options->context, __VA_ARGS__)

/* Puts the item's bytes in the image, unless they would overwrite some. */
static bool add_if_apart(image_t *image, const nascom_item_t *item) {
    for (size_t i = 0; i < item->range_count; i++) {
        if (memchr(image->present + item->ranges[i].address, true, item->ranges[i].size) != NULL) {
            return false;
        }
    }
    nascom_image_put_item(image, item);
    return true;
}

/* Chooses the item to write, and puts it in the image. If `merging`, the other programs on a tape
   go in too where they fit, for a program is often saved in parts. */
static const nascom_item_t *choose_item(writer_t *writer, unsigned kinds, bool merging) {
    const nascom_file_t *file = writer->file;
    const nascom_item_t *chosen = nascom_main_item(file, kinds, writer->error);
    if (chosen == NULL) {
        return NULL;
    }
    if (is_among(chosen, ADDRESSED_ITEMS)) {
        nascom_image_put_item(writer->image, chosen);
    }
    size_t left_out = 0;
    for (size_t i = 0; i < file->item_count; i++) {
        const nascom_item_t *item = file->items[i];
        left_out +=
            !nascom_same_contents(item, chosen) &&
            !(merging && is_among(item, PROGRAM_ITEMS) && add_if_apart(writer->image, item));
    }
    if (left_out > 0) {
        WARN(writer, "%zu of its %zu files %s left out: TAPE:NAME or TAPE:NUMBER picks another",
             left_out, file->item_count, left_out == 1 ? "is" : "are");
    }
    return chosen;
}

static void fill_holes(writer_t *writer) {
    image_t *image = writer->image;
    size_t holes = 0;
    for (uint32_t address = image->low; address < image->high; address++) {
        holes += !image->present[address];
        image->present[address] = true;
    }
    if (holes > 0) {
        WARN(writer, "%zu bytes between %04X and %04X were not given, and are written as 00", holes,
             (unsigned)image->low, (unsigned)image->high - 1);
    }
}

static bool has_bytes(writer_t *writer) {
    return writer->image->high > 0 || nascom_fail(writer->error, file_of(writer->file)->name, 0,
                                                  "not one block of it is good");
}

static bool write_dump(writer_t *writer) {
    if (choose_item(writer, ADDRESSED_ITEMS, true) == NULL || !has_bytes(writer)) {
        return false;
    }
    nascom_write_dump(writer->image, &writer->out);
    return true;
}

static bool write_hex(writer_t *writer) {
    const nascom_item_t *item = choose_item(writer, ADDRESSED_ITEMS, true);
    if (item == NULL || !has_bytes(writer)) {
        return false;
    }
    uint16_t start = item->start == NASCOM_START_RECORDED ? item->start_address : 0;
    nascom_write_hex(writer->image,
                     writer->options->has_start ? writer->options->start_address : start,
                     &writer->out);
    return true;
}

static bool write_raw(writer_t *writer) {
    const image_t *image = writer->image;
    const nascom_item_t *text = file_of(writer->file)->stored_text;
    const nascom_item_t *item = text != NULL ? text : choose_item(writer, ALL_ITEMS, false);
    if (text != NULL || (item != NULL && !is_among(item, ADDRESSED_ITEMS))) {
        nascom_append(&writer->out, item->ranges[0].bytes, item->ranges[0].size);
        return true;
    }
    if (item == NULL || !has_bytes(writer)) {
        return false;
    }
    fill_holes(writer);
    nascom_append(&writer->out, image->bytes + image->low, image->high - image->low);
    return true;
}

static bool write_listing(writer_t *writer) {
    const nascom_item_t *item = choose_item(writer, BASIC_ITEMS, false);
    if (item == NULL) {
        return false;
    }
    size_t end = FIRST_LINE_ADDRESS + item->program_size;
    if (!item->damaged && (nascom_item_touches(item, 0, WORKSPACE_ADDRESS) ||
                           nascom_item_touches(item, end + 1, IMAGE_SIZE))) {
        WARN(writer, "it holds memory beside the BASIC lines, perhaps machine code, which a "
                     "listing leaves out");
    }
    const file_t *file = file_of(writer->file);
    program_line_t first;
    if (file->command_count > 0 &&
        !nascom_next_program_line(item->program, item->program_size, &(size_t){0}, &first)) {
        WARN(writer, "the program has no lines, so its commands with no number are left out");
        return true; /* alone, they would not read back as a listing */
    }
    for (size_t i = 0; i < file->command_count; i++) {
        nascom_append_format(&writer->out, "%s\n", file->commands[i].text);
    }
    return nascom_write_listing(item->program, item->program_size, &writer->out.bytes,
                                writer->error);
}

static bool write_tape(writer_t *writer) {
    const nascom_file_t *file = writer->file;
    nascom_write_options_t options = *writer->options;
    if (file->bytes != NULL && file_of(file)->is_as_read && !options.has_start &&
        options.name == '\0') {
        nascom_append(&writer->out, file->bytes, file->size);
        return true;
    }
    if (nascom_main_item(file, options.has_start ? PROGRAM_ITEMS : ALL_ITEMS, writer->error) ==
        NULL) {
        return false;
    }
    for (size_t i = 0; i < file->item_count; i++) {
        const nascom_item_t *item = file->items[i];
        nascom_image_cut(writer->image, 0);
        if (is_among(item, ADDRESSED_ITEMS)) {
            nascom_image_put_item(writer->image, item);
        }
        if (item->block_count == 0 && nascom_count_blocks(writer->image) > MAX_BLOCKS) {
            fill_holes(writer);
        }
        nascom_write_tape_item(item, writer->image, &options, &writer->out);
        options.has_start &= !is_among(item, PROGRAM_ITEMS); /* only the first can start itself */
    }
    return true;
}

bool nascom_write_file(const nascom_file_t *file, nascom_format_t format,
                       const nascom_write_options_t *options, nascom_bytes_t *out,
                       nascom_error_t *error) {
    static bool (*const writers[])(writer_t *) = {
        [NASCOM_FORMAT_DUMP] = write_dump,       [NASCOM_FORMAT_TAPE] = write_tape,
        [NASCOM_FORMAT_HEX] = write_hex,         [NASCOM_FORMAT_RAW] = write_raw,
        [NASCOM_FORMAT_LISTING] = write_listing,
    };
    static const nascom_write_options_t defaults = {0};
    if ((size_t)format >= COUNT_OF(writers) || writers[format] == NULL) {
        return nascom_fail(error, NULL, 0, "that format cannot be written");
    }
    if (file->format == NASCOM_FORMAT_SNAPSHOT) {
        return nascom_fail(error, file_of(file)->name, 0,
                           "a snapshot is a whole machine: start it, and save from there");
    }
    writer_t writer = {
        file, options != NULL ? options : &defaults, nascom_new_image(), {*out, false}, error};
    writer.out.failed = writer.image == NULL;
    bool complete = writer.image != NULL && writers[format](&writer);
    if (complete && format != NASCOM_FORMAT_LISTING && file_of(file)->command_count > 0) {
        WARN(&writer, "only a listing holds lines with no number, so %s%s left out",
             file_of(file)->commands[0].text,
             file_of(file)->command_count > 1 ? " and the like are" : " is");
    }
    free(writer.image);
    return nascom_hand_over(&writer.out, complete, out, error);
}
