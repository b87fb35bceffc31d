/* items.c: making the items of a file, and finding one among them. */
#include "firmware/nasbug/nasbug.h"
#include "formats/file.h"
#include "formats/listings/program.h"
#include "formats/rom_images.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_WARNINGS = 20
};

void nascom_reader_warn(file_reader_t *reader, unsigned line, const char *format, ...) {
    if (reader->options->warn == NULL || reader->warning_count > MAX_WARNINGS) {
        return;
    }
    nascom_error_t warning = {reader->file->name, 0,
                              "there are more warnings, which are not shown"};
    if (reader->warning_count++ < MAX_WARNINGS) {
        warning.line = line;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(warning.message, sizeof warning.message, format, arguments);
        va_end(arguments);
    }
    reader->options->warn(reader->options->context, &warning);
}

void *nascom_keep(file_reader_t *reader, const void *data, size_t size) {
    buffer_t copy = {0};
    nascom_append(&copy, data, size);
    nascom_append(&reader->file->allocations, &copy.bytes.data, sizeof copy.bytes.data);
    if (copy.failed || reader->file->allocations.failed) {
        nascom_free_bytes(&copy.bytes);
        reader->out_of_memory = true;
    }
    return copy.bytes.data;
}

void nascom_release(file_reader_t *reader, buffer_t *buffer) {
    reader->out_of_memory |= buffer->failed;
    nascom_free_bytes(&buffer->bytes);
}

static bool add_item(file_reader_t *reader, const nascom_item_t *item) {
    file_t *file = reader->file;
    if (file->contents.item_count == MAX_ITEMS) {
        return REFUSE(reader, 0, "it holds more than %d files, which is the limit", MAX_ITEMS);
    }
    const void *kept = nascom_keep(reader, item, sizeof *item);
    nascom_append(&file->items, &kept, sizeof kept);
    reader->out_of_memory |= file->items.failed;
    if (reader->out_of_memory) {
        return false;
    }
    file->contents.items = (const nascom_item_t *const *)(void *)file->items.bytes.data;
    file->contents.item_count++;
    return true;
}

static void look_for_basic(file_reader_t *reader, nascom_item_t *item) {
    buffer_t program = {0};
    if (nascom_find_program(reader->image, item->kind == NASCOM_ITEM_BASIC, &program)) {
        item->kind = NASCOM_ITEM_BASIC;
        item->program = nascom_keep(reader, program.bytes.data, program.bytes.size);
        item->program_size = program.bytes.size;
    } else {
        item->kind = NASCOM_ITEM_MEMORY;
    }
    nascom_release(reader, &program);
}

/* Of the known programs, 93% start at 1000 if they cover it, and otherwise at their first byte.
   Those for NASBUG do so whatever they cover. */
static void guess_start(const image_t *image, nascom_item_t *item) {
    if (item->kind != NASCOM_ITEM_MEMORY || item->start != NASCOM_START_NONE) {
        return;
    }
    uint32_t lowest = item->block_count > 0 ? item->blocks[0].address : image->low;
    uint32_t start = image->present[USUAL_START] && !nascom_is_nasbug_start((uint16_t)lowest)
                         ? USUAL_START
                         : lowest;
    if (start < image->high && nascom_is_saved_text(image->bytes + start, image->high - start)) {
        return;
    }
    item->start = NASCOM_START_GUESSED;
    item->start_address = (uint16_t)start;
}

void nascom_take_ranges(file_reader_t *reader, nascom_item_t *item) {
    item->range_count = 0;
    buffer_t ranges = {0};
    for (nascom_range_t range = {0}; nascom_next_range(reader->image, &range);
         item->range_count++) {
        nascom_range_t kept = {range.address, range.size,
                               nascom_keep(reader, range.bytes, range.size)};
        nascom_append(&ranges, &kept, sizeof kept);
    }
    item->ranges = nascom_keep(reader, ranges.bytes.data, ranges.bytes.size);
    nascom_release(reader, &ranges);
    nascom_image_cut(reader->image, 0);
}

bool nascom_add_image(file_reader_t *reader, nascom_item_t item) {
    image_t *image = reader->image;
    if (is_among(&item, PROGRAM_ITEMS)) {
        look_for_basic(reader, &item);
    }
    guess_start(image, &item);
    nascom_take_ranges(reader, &item);
    item.is_rom = !reader->out_of_memory && item.kind == NASCOM_ITEM_MEMORY && !item.damaged &&
                  item.range_count == 1 && nascom_is_rom_at(&item.ranges[0], &item.rom);
    return add_item(reader, &item);
}

bool nascom_add_bytes(file_reader_t *reader, nascom_item_t item, const uint8_t *bytes,
                      size_t size) {
    nascom_range_t range = {0, size, nascom_keep(reader, bytes, size)};
    item.ranges = nascom_keep(reader, &range, sizeof range);
    item.range_count = 1;
    return add_item(reader, &item);
}

char *nascom_copy_name(char *name, const uint8_t *bytes, size_t size) {
    while (size > 0 && (bytes[size - 1] == ' ' || bytes[size - 1] == 0)) {
        size--;
    }
    for (size_t i = 0; i < size; i++) {
        name[i] = (char)(is_printable(bytes[i]) ? bytes[i] : '?');
    }
    name[size] = '\0';
    return name + size;
}

bool nascom_same_contents(const nascom_item_t *a, const nascom_item_t *b) {
    if (a->kind != b->kind || a->range_count != b->range_count) {
        return false;
    }
    for (size_t i = 0; i < a->range_count; i++) {
        const nascom_range_t *ours = &a->ranges[i];
        const nascom_range_t *theirs = &b->ranges[i];
        if (ours->address != theirs->address || ours->size != theirs->size ||
            memcmp(ours->bytes, theirs->bytes, ours->size) != 0) {
            return false;
        }
    }
    return true;
}

bool nascom_item_touches(const nascom_item_t *item, size_t low, size_t high) {
    for (size_t i = 0; i < item->range_count; i++) {
        const nascom_range_t *range = &item->ranges[i];
        if (range->address < high && range->address + range->size > low) {
            return true;
        }
    }
    return false;
}

/* A later, sound recording of what a damaged item was meant to be. */
static bool is_better_copy(const nascom_item_t *item, const nascom_item_t *copy) {
    return item->damaged && !copy->damaged && item->block_count > 0 &&
           copy->block_count >= item->block_count &&
           (item->name[0] == '\0' || strcmp(item->name, copy->name) == 0) &&
           copy->blocks[copy->block_count - item->block_count].address == item->blocks[0].address;
}

const nascom_item_t *nascom_main_item(const nascom_file_t *file, unsigned kinds,
                                      nascom_error_t *error) {
    const char *name = file_of(file)->name;
    if (file_of(file)->file_system != NULL && file->item_count > 1) {
        nascom_fail(error, name, 0, "the disk holds %zu files, and one must be picked",
                    file->item_count);
        return NULL;
    }
    const nascom_item_t *chosen = NULL;
    for (size_t i = 0; i < file->item_count; i++) {
        const nascom_item_t *item = file->items[i];
        bool wants_another =
            chosen == NULL ||
            (kinds == PROGRAM_ITEMS && is_text_in_memory(chosen) && !is_text_in_memory(item));
        if (wants_another ? is_among(item, kinds) : is_better_copy(chosen, item)) {
            chosen = item;
        }
    }
    const nascom_error_t *cause = &file_of(file)->stored_text_error;
    if (chosen == NULL && cause->message[0] != '\0') {
        nascom_fail(error, name, cause->line, "%s", cause->message);
    } else if (chosen == NULL) {
        nascom_fail(error, name, 0, "it holds %s",
                    kinds == BASIC_ITEMS       ? "no BASIC program"
                    : kinds == PROGRAM_ITEMS   ? "no program"
                    : kinds == ADDRESSED_ITEMS ? "nothing with an address, so only raw bytes or a "
                                                 "tape can be made of it"
                                               : "nothing");
    }
    return chosen;
}
