/* tape_blocks.c: finding the blocks on a tape, and telling which of them belong together. */
#include "formats/tape.h"

#include <string.h>

size_t nascom_find_mark(const uint8_t *data, size_t from, size_t to, const char *mark) {
    size_t length = strlen(mark);
    for (size_t at = from; at + length <= to; at++) {
        if (data[at] == (uint8_t)mark[0] && memcmp(data + at, mark, length) == 0) {
            return at;
        }
    }
    return to;
}

/* Finds the next header whose sum is right. */
static bool find_block(const uint8_t *data, size_t size, size_t from, tape_block_t *block) {
    for (size_t at = from;; at++) {
        at = nascom_find_mark(data, at, size, BLOCK_MARK);
        if (size - at < BLOCK_HEADER_SIZE) {
            return false;
        }
        const uint8_t *header = data + at + LENGTH_OF(BLOCK_MARK);
        if ((uint8_t)sum_of(header, 4) != header[4]) {
            continue;
        }
        uint16_t length = header[2] != 0 ? header[2] : BLOCK_SIZE;
        size_t start = at + BLOCK_HEADER_SIZE;
        bool is_good =
            size - start > length && (uint8_t)sum_of(data + start, length) == data[start + length];
        *block = (tape_block_t){
            .report = {is_good ? NASCOM_BLOCK_GOOD : NASCOM_BLOCK_BAD, header[3], word_at(header),
                       length, -1},
            .offset = at,
            .end = is_good ? start + length + 1 : start, /* bytes may have been lost from it */
            .data = is_good ? data + start : NULL,
        };
        return true;
    }
}

/* FFs and then zeros make a header with a right sum, and any binary file may have those. */
static bool is_convincing(const uint8_t *data, const tape_block_t *block) {
    size_t zeros = count_zeros_before(data, 0, block->offset);
    if (block->report.address == 0 && block->report.number == 0) {
        return block->data != NULL && zeros > 0 && block->offset - zeros < 16;
    }
    return block->data != NULL
               ? zeros > 0 || block->offset == 0
               : zeros >= BLOCK_TRAILER_SIZE || (zeros > 0 && zeros == block->offset);
}

bool nascom_is_tape(const uint8_t *data, size_t size) {
    tape_block_t block;
    for (size_t at = 0; find_block(data, size, at, &block); at = block.offset + 1) {
        if (is_convincing(data, &block)) {
            return true;
        }
    }
    /* With no blocks, it may still start as a tape does: an array, a program that is cut short
       before its first block, or an assembler's own format. */
    size_t zeros = count_zeros(data, 0, size);
    size_t end = smaller(size, zeros + 4);
    return nascom_find_mark(data, zeros, end, ARRAY_MARK) < end ||
           nascom_find_mark(data, zeros, end, BASIC_MARK) < end ||
           (zeros >= 8 && zeros <= 2 * LEADER_SIZE &&
            nascom_find_mark(data, zeros, end, BLOCK_MARK) < end);
}

/* The same for every block that one W writes. */
static uint16_t last_address(const nascom_block_t *block) {
    return (uint16_t)(block->address + block->number * BLOCK_SIZE);
}

static bool continues(const tape_block_t *last, const tape_block_t *next) {
    if (next->report.number >= last->report.number) {
        return false;
    }
    if (last_address(&next->report) == last_address(&last->report)) {
        /* The lost blocks may have left their bytes behind, but more would be a new leader. */
        size_t blocks = (size_t)last->report.number - next->report.number;
        return blocks > 1 || next->offset - last->offset < BLOCK_STRIDE + LEADER_SIZE;
    }
    /* R takes blocks for any addresses, so one run can fill several ranges. */
    return next->report.number == last->report.number - 1 &&
           next->offset - last->offset < last->report.size + LEADER_SIZE / 2U;
}

/* What the decoder knew of a block. Blocks come in order, so `*heard` only moves on. */
static double take_times(const nascom_recording_t *recording, size_t *heard, tape_block_t *block) {
    for (; recording != NULL && *heard < recording->block_count; ++*heard) {
        const nascom_heard_block_t *known = &recording->blocks[*heard];
        if (known->offset > block->offset) {
            break;
        }
        if (known->offset == block->offset) {
            block->report.seconds = known->start;
            if (block->data != NULL && known->health == NASCOM_BLOCK_REPAIRED) {
                block->report.health = NASCOM_BLOCK_REPAIRED;
            }
            return known->end;
        }
    }
    return -1;
}

static void add_block(tape_layout_t *layout, tape_run_t *run, const tape_block_t *block) {
    nascom_append(&layout->blocks, block, sizeof *block);
    run->count++;
}

/* Adds the blocks between `last` and the one numbered `next`, which is -1 at the end of a run. */
static void add_missing(tape_layout_t *layout, tape_run_t *run, nascom_block_t last, int next,
                        double seconds) {
    for (int number = last.number - 1; number > next; number--) {
        uint16_t address = (uint16_t)(last_address(&last) - number * BLOCK_SIZE);
        tape_block_t missing = {.report = {NASCOM_BLOCK_MISSING, (uint8_t)number, address,
                                           number > 0 ? BLOCK_SIZE : 0, seconds}};
        add_block(layout, run, &missing);
    }
}

void nascom_find_blocks(const reader_t *reader, tape_layout_t *layout) {
    tape_run_t run = {0};
    tape_block_t last = {0};
    tape_block_t block;
    double last_seconds = -1;
    size_t heard = 0;
    for (size_t at = 0; count_runs(layout) <= MAX_ITEMS;) {
        bool found = find_block(reader->data, reader->size, at, &block);
        bool joins = found && run.count > 0 && continues(&last, &block);
        bool is_inside_last = found && run.count > 0 && last.data == NULL &&
                              block.offset < last.end + last.report.size;
        if (found && !joins &&
            (is_inside_last || block.data == NULL || last_address(&block.report) == 0) &&
            !is_convincing(reader->data, &block)) {
            at = block.offset + 1; /* it is data that looks like a header */
            continue;
        }
        if (run.count > 0) {
            add_missing(layout, &run, last.report, joins ? block.report.number : -1, last_seconds);
        }
        if (run.count > 0 && !joins) {
            nascom_append(&layout->runs, &run, sizeof run);
            run = (tape_run_t){.first = run.first + run.count};
        }
        if (!found) {
            return;
        }
        last_seconds = take_times(reader->recording, &heard, &block);
        run.start = run.count == 0 ? block.offset : run.start;
        at = run.end = block.end;
        add_block(layout, &run, &block);
        last = block;
    }
}

/* ---- Repeated copies ---- */

/* Both runs end with block 0, so they line up from the end. */
static tape_block_t *numbered(const tape_layout_t *layout, const tape_run_t *run, size_t number) {
    return &blocks_of(layout)[run->first + run->count - 1 - number];
}

/* Two runs are copies if they agree wherever both are good, and that is somewhere. */
static bool are_copies(const tape_layout_t *layout, const tape_run_t *a, const tape_run_t *b) {
    bool agreed = false;
    for (size_t number = 0; number < smaller(a->count, b->count); number++) {
        const tape_block_t *ours = numbered(layout, a, number);
        const tape_block_t *theirs = numbered(layout, b, number);
        bool both_found = ours->report.health != NASCOM_BLOCK_MISSING &&
                          theirs->report.health != NASCOM_BLOCK_MISSING;
        if (ours->report.address != theirs->report.address ||
            (both_found && ours->report.size != theirs->report.size)) {
            return false;
        }
        if (ours->data != NULL && theirs->data != NULL) {
            if (memcmp(ours->data, theirs->data, ours->report.size) != 0) {
                return false;
            }
            agreed = true;
        }
    }
    return agreed;
}

static bool mend(const tape_layout_t *layout, const tape_run_t *run, const tape_run_t *copy) {
    bool mended = false;
    for (size_t number = 0; number < smaller(run->count, copy->count); number++) {
        tape_block_t *block = numbered(layout, run, number);
        const tape_block_t *other = numbered(layout, copy, number);
        if (block->data == NULL && other->data != NULL) {
            block->data = other->data;
            block->report.size = other->report.size;
            block->report.health = NASCOM_BLOCK_REPAIRED;
            mended = true;
        }
    }
    return mended;
}

static bool is_whole(const tape_layout_t *layout, const tape_run_t *run) {
    for (size_t i = 0; i < run->count; i++) {
        if (blocks_of(layout)[run->first + i].data == NULL) {
            return false;
        }
    }
    return true;
}

bool nascom_mend_runs(tape_layout_t *layout) {
    enum {
        FURTHEST_COPY = 16 /* runs away; it bounds the work on a hostile tape */
    };
    const tape_run_t *runs = runs_of(layout);
    size_t count = count_runs(layout);
    bool mended = false;
    for (size_t i = 0; i < count; i++) {
        size_t end = smaller(count, i + FURTHEST_COPY + 1);
        for (size_t j = i - smaller(i, FURTHEST_COPY); j < end && !is_whole(layout, &runs[i]);
             j++) {
            if (j != i && are_copies(layout, &runs[i], &runs[j])) {
                mended |= mend(layout, &runs[i], &runs[j]);
            }
        }
    }
    return mended;
}
