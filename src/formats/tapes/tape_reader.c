/* tape_reader.c: from a tape's runs of blocks, and the gaps between them, to its items. */
#include "formats/listings/program.h"
#include "formats/tapes/tape.h"

#include <string.h>

static bool starts_with(gap_t gap, const char *mark) {
    size_t end = smaller(gap.to, gap.from + strlen(mark));
    return nascom_find_mark(gap.data, gap.from, end, mark) < end;
}

/* ---- Arrays ---- */

static bool starts_an_item(gap_t gap) {
    size_t size = gap.to - gap.from;
    return size == 0 || starts_with(gap, ARRAY_MARK) || starts_with(gap, BASIC_MARK) ||
           starts_with(gap, SELF_START_MARK) ||
           (size == LEADER_SIZE + 1 && count_zeros(gap.data, gap.from, gap.to) == size);
}

/* An array does not say how long it is: it ends where the next two bytes are the sum so far. Zeros
   sum to zero all along, so it is best if something else starts just there. 0 if no sum fits. */
static size_t measure_array(gap_t gap) {
    enum {
        ELEMENT_SIZE = 4
    };
    size_t limit = smaller(gap.to - gap.from, IMAGE_SIZE);
    size_t plausible = 0;
    uint16_t sum = 0;
    for (size_t size = ELEMENT_SIZE; size + 2 <= limit; size += ELEMENT_SIZE) {
        size_t end = gap.from + size;
        sum += sum_of(gap.data + end - ELEMENT_SIZE, ELEMENT_SIZE);
        if (word_at(gap.data + end) == sum) {
            if (starts_an_item((gap_t){gap.data, end + 2, gap.to})) {
                return size;
            }
            plausible = sum != 0 || plausible == 0 ? size : plausible;
        }
    }
    return plausible;
}

/* Reads the arrays in a gap, and leaves what follows them. */
static bool read_arrays(file_reader_t *reader, gap_t *gap) {
    for (size_t at; (at = nascom_find_mark(gap->data, gap->from, gap->to, ARRAY_MARK)) < gap->to;) {
        gap->from = at + LENGTH_OF(ARRAY_MARK);
        size_t size = measure_array(*gap);
        nascom_item_t item = {.kind = NASCOM_ITEM_ARRAY, .damaged = size == 0, .tape_start = at};
        if (item.damaged) {
            size_t end = nascom_find_mark(gap->data, gap->from, gap->to, ARRAY_MARK);
            item.tape_end = nascom_find_mark(gap->data, gap->from, end, BASIC_MARK);
            size = item.tape_end - gap->from;
        } else {
            item.tape_end = gap->from + size + 2;
        }
        if (!nascom_add_bytes(reader, item, gap->data + gap->from, size)) {
            return false;
        }
        gap->from = item.tape_end;
    }
    return true;
}

/* ---- What comes before the blocks ---- */

static void read_name(gap_t gap, const nascom_block_t *first, nascom_item_t *item) {
    size_t name = nascom_find_last_mark(gap, BASIC_MARK) + LENGTH_OF(BASIC_MARK);
    if (name < gap.to && first->address == SAVED_FROM) {
        item->kind = NASCOM_ITEM_BASIC;
        nascom_copy_name(item->name, gap.data + name, 1);
        return;
    }
    name = nascom_find_last_mark(gap, PASCAL_MARK) + LENGTH_OF(PASCAL_MARK);
    size_t limit = smaller(gap.to, name + sizeof item->name);
    size_t end = nascom_find_mark(gap.data, name, limit, "\r");
    if (end < limit) {
        item->kind = NASCOM_ITEM_PASCAL;
        nascom_copy_name(item->name, gap.data + name, end - name);
    }
}

/* ---- What comes after them ---- */

/* G ends with "E1000 " and CR, or NASBUG's 1F. A bad last block may have swallowed that. */
static void read_start(gap_t gap, nascom_item_t *item) {
    size_t end = smaller(gap.to, gap.from + BLOCK_STRIDE + BLOCK_TRAILER_SIZE);
    for (size_t at = gap.from; at < end; at++) {
        text_t command = {.at = gap.data + at, .end = gap.data + end, .unit_size = 1};
        unsigned address;
        if (gap.data[at] == 'E' && nascom_take_word(&command, "E") &&
            nascom_take_hex(&command, 4, &address) &&
            (nascom_take_word(&command, " \r") || nascom_take_word(&command, "\r") ||
             nascom_take_word(&command, " \x1F"))) {
            item->start = NASCOM_START_RECORDED;
            item->start_address = (uint16_t)address;
            item->tape_end = (size_t)(command.at - gap.data);
            return;
        }
    }
}

/* ---- Items ---- */

static bool read_run(file_reader_t *reader, const tape_block_t *blocks, const tape_run_t *run,
                     gap_t before, gap_t *after) {
    nascom_item_t item = {.tape_start = run->start, .tape_end = run->end};
    read_name(before, &blocks[0].report, &item);
    read_start(*after, &item);
    after->from = item.tape_end;

    nascom_block_t reports[MAX_BLOCKS];
    for (const tape_block_t *block = blocks; block < blocks + run->count; block++) {
        reports[item.block_count++] = block->report;
        if (block->data != NULL) {
            nascom_image_put(reader->image, block->report.address, block->data, block->report.size);
        } else {
            item.damaged = true;
        }
    }
    item.blocks = nascom_keep(reader, reports, item.block_count * sizeof reports[0]);
    return item.blocks != NULL && nascom_add_image(reader, item);
}

static bool read_items(file_reader_t *reader, const tape_layout_t *layout) {
    const tape_run_t *runs = runs_of(layout);
    size_t count = count_runs(layout);
    gap_t gap = {reader->data, 0, count > 0 ? runs[0].start : reader->size};
    for (size_t i = 0; i < count; i++) {
        gap_t after = {gap.data, runs[i].end, i + 1 < count ? runs[i + 1].start : reader->size};
        if (!read_arrays(reader, &gap) ||
            !read_run(reader, blocks_of(layout) + runs[i].first, &runs[i], gap, &after)) {
            return false;
        }
        gap = after;
    }
    return read_arrays(reader, &gap);
}

/* A tape with no block on it may be in a program's own format. */
static bool read_unblocked(file_reader_t *reader) {
    gap_t all = {reader->data, count_zeros(reader->data, 0, reader->size), reader->size};
    bool ends_in_header = all.to - all.from < BLOCK_HEADER_SIZE && starts_with(all, BLOCK_MARK);
    if (ends_in_header || starts_with(all, BASIC_MARK)) {
        return REFUSE(reader, 0, "the tape is cut short or spoilt: it has not one block");
    }
    nascom_item_t item = {.kind = NASCOM_ITEM_DATA, .tape_end = reader->size};
    return nascom_add_bytes(reader, item, reader->data, reader->size);
}

bool nascom_read_tape(file_reader_t *reader) {
    tape_layout_t layout = {0};
    nascom_find_blocks(reader, &layout);
    bool done = !layout.blocks.failed && !layout.runs.failed;
    if (done) {
        reader->file->is_as_read = !nascom_mend_runs(&layout);
        done = read_items(reader, &layout);
    }
    nascom_release(reader, &layout.blocks);
    nascom_release(reader, &layout.runs);
    return done && (reader->file->contents.item_count > 0 || read_unblocked(reader));
}
