/* tape_writer.c: an item as W, G, CSAVE or CSAVE* would have sent it. */
#include "formats/listings/program.h"
#include "formats/tapes/tape.h"

#include <string.h>

static void append_mark(buffer_t *out, const char *mark) {
    nascom_append(out, mark, strlen(mark));
}

static void write_block(buffer_t *out, const image_t *image, uint16_t address, size_t size,
                        uint8_t number) {
    const uint8_t header[] = {(uint8_t)address, (uint8_t)(address >> 8), (uint8_t)size, number};
    append_byte(out, 0);
    append_mark(out, BLOCK_MARK);
    nascom_append(out, header, sizeof header);
    append_byte(out, (uint8_t)sum_of(header, sizeof header));
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = image->bytes[(address + i) % IMAGE_SIZE];
        append_byte(out, byte);
        sum += byte;
    }
    append_byte(out, sum);
    nascom_extend(out, BLOCK_TRAILER_SIZE);
}

size_t nascom_count_blocks(const image_t *image) {
    size_t count = 0;
    for (nascom_range_t range = {0}; nascom_next_range(image, &range);) {
        count += (range.size + BLOCK_SIZE - 1) / BLOCK_SIZE;
    }
    return count;
}

/* The numbers count down through all the ranges, so that one R reads them all. */
static void write_new_blocks(buffer_t *out, const image_t *image) {
    size_t left = nascom_count_blocks(image);
    for (nascom_range_t range = {0}; nascom_next_range(image, &range);) {
        for (size_t done = 0; done < range.size; done += BLOCK_SIZE) {
            write_block(out, image, (uint16_t)(range.address + done),
                        smaller(BLOCK_SIZE, range.size - done), (uint8_t)--left);
        }
    }
}

/* The blocks keep their numbers, so a damaged tape does not come to look like a sound one. */
static void write_same_blocks(buffer_t *out, const image_t *image, const nascom_item_t *item) {
    for (size_t i = 0; i < item->block_count; i++) {
        const nascom_block_t *block = &item->blocks[i];
        if (block->health < NASCOM_BLOCK_BAD) {
            write_block(out, image, block->address, block->size, block->number);
        } else { /* a header with a wrong sum holds its place */
            append_byte(out, 0);
            append_mark(out, BLOCK_MARK "BLOCK");
            nascom_extend(out, BLOCK_SIZE + 1 + BLOCK_TRAILER_SIZE);
        }
    }
}

static void write_array(buffer_t *out, const nascom_item_t *item) {
    const nascom_range_t *range = &item->ranges[0];
    append_mark(out, ARRAY_MARK);
    nascom_append(out, range->bytes, range->size);
    if (!item->damaged) {
        append_word(out, (uint16_t)sum_of(range->bytes, range->size));
    }
}

void nascom_write_tape_item(const nascom_item_t *item, const image_t *image,
                            const nascom_write_options_t *options, buffer_t *out) {
    if (item->kind == NASCOM_ITEM_ARRAY) {
        write_array(out, item);
        return;
    }
    if (item->kind == NASCOM_ITEM_DATA) {
        nascom_append(out, item->ranges[0].bytes, item->ranges[0].size);
        return;
    }
    bool was_self_starting = item->block_count > 0 && item->start == NASCOM_START_RECORDED;
    bool starts_itself = options->has_start || was_self_starting;
    if (starts_itself) {
        append_mark(out, SELF_START_MARK);
    } else if (item->kind == NASCOM_ITEM_BASIC && image->low >= SAVED_FROM) {
        char name = options->name != '\0' ? options->name : item->name[0];
        nascom_append_format(out, BASIC_MARK "%c", name != '\0' ? name : 'A');
    }
    nascom_extend(out, LEADER_SIZE);
    if (item->kind == NASCOM_ITEM_PASCAL) {
        nascom_append_format(out, PASCAL_MARK "%s\r", item->name);
    }
    if (item->block_count > 0) {
        write_same_blocks(out, image, item);
    } else {
        write_new_blocks(out, image);
    }
    if (starts_itself) {
        nascom_append_format(out, "E%04X \r",
                             options->has_start ? options->start_address : item->start_address);
    }
}
