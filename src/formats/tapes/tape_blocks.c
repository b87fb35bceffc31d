/* tape_blocks.c: finding the blocks on a tape, and telling which of them belong together. */
#include "formats/listings/program.h"
#include "formats/tapes/tape.h"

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

size_t nascom_find_last_mark(gap_t gap, const char *mark) {
    size_t last = gap.to;
    for (size_t at = gap.from; (at = nascom_find_mark(gap.data, at, gap.to, mark)) < gap.to;) {
        last = at;
        at += strlen(mark) + 1;
    }
    return last;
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
static bool has_blank_header(const tape_block_t *block) {
    return block->report.address == 0 && block->report.size == BLOCK_SIZE &&
           block->report.number == 0;
}

/* Whether a block that continues no run is more than chance. */
static bool is_convincing(const uint8_t *data, const tape_block_t *block) {
    size_t zeros = count_zeros_before(data, block->offset - smaller(block->offset, 2 * LEADER_SIZE),
                                      block->offset);
    bool starts_tape = zeros > 0 && block->offset - zeros <= LENGTH_OF(SELF_START_MARK);
    if (block->data == NULL) {
        return !has_blank_header(block) && (zeros >= BLOCK_TRAILER_SIZE || starts_tape);
    }
    if (has_blank_header(block) && count_zeros(block->data, 0, BLOCK_SIZE) == BLOCK_SIZE) {
        return starts_tape;
    }
    return zeros > 0 || block->offset == 0;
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

/* Adds the blocks numbered from `first` down to `last`, that were written with `sibling`. */
static void add_missing(tape_layout_t *layout, tape_run_t *run, const nascom_block_t *sibling,
                        int first, int last, double seconds) {
    for (int number = first; number >= last; number--) {
        uint16_t address = (uint16_t)(last_address(sibling) - number * BLOCK_SIZE);
        tape_block_t missing = {.report = {NASCOM_BLOCK_MISSING, (uint8_t)number, address,
                                           number > 0 ? BLOCK_SIZE : 0, seconds}};
        add_block(layout, run, &missing);
    }
}

/* Nothing says how many blocks a run has, so first blocks whose headers are lost are known only by
   what they have left between the leader and the next block. */
static size_t count_remains(gap_t gap) {
    enum {
        SHORTEST_LEADER = 32,
        SLACK = 16
    };
    size_t start = gap.from;
    size_t zeros = 0;
    while (start < gap.to && zeros < SHORTEST_LEADER) {
        zeros = count_zeros(gap.data, start, gap.to);
        start += zeros > 0 ? zeros : 1;
    }
    size_t trailer = count_zeros_before(gap.data, gap.from, gap.to);
    bool ends_like_a_block = trailer >= BLOCK_TRAILER_SIZE && trailer <= BLOCK_TRAILER_SIZE + 3;
    if (zeros < SHORTEST_LEADER) { /* the recording starts in the middle */
        return ends_like_a_block && gap.to - gap.from > SHORTEST_LEADER;
    }
    size_t mark_end = smaller(gap.to, start + LENGTH_OF(BLOCK_MARK));
    bool starts_like_a_block = nascom_find_mark(gap.data, start, mark_end, "\xFF\xFF") < mark_end &&
                               (gap.to - start + SLACK) % BLOCK_STRIDE <= 2 * SLACK;
    return starts_like_a_block || ends_like_a_block
               ? (gap.to - start + BLOCK_STRIDE / 2) / BLOCK_STRIDE
               : 0;
}

static void begin_run(tape_layout_t *layout, tape_run_t *run, gap_t before,
                      const tape_block_t *block) {
    const nascom_block_t *first = &block->report;
    bool lies_like_basic =
        first->address >= SAVED_FROM && (first->address - SAVED_FROM) % BLOCK_SIZE == 0;
    bool is_basic = first->address == SAVED_FROM ||
                    (lies_like_basic && nascom_find_last_mark(before, BASIC_MARK) < before.to);
    size_t lost =
        is_basic ? (size_t)(first->address - SAVED_FROM) / BLOCK_SIZE : count_remains(before);
    lost = smaller(lost, smaller(MAX_BLOCKS - 1 - first->number, first->address / BLOCK_SIZE));
    *run = (tape_run_t){.first = run->first + run->count, .start = block->offset};
    add_missing(layout, run, first, first->number + (int)lost, first->number + 1, -1);
}

/* Noise in the leader can spoil the signs that is_convincing looks for, but the decoder knows. */
static bool was_heard(const nascom_recording_t *recording, const tape_block_t *block) {
    for (size_t i = 0; recording != NULL && i < recording->block_count; i++) {
        if (recording->blocks[i].offset == block->offset) {
            return true;
        }
    }
    return false;
}

/* Finds the next block, passing over data that only looks like a header. */
static bool find_next(const file_reader_t *reader, const tape_block_t *last, tape_block_t *block) {
    for (size_t at = last->end; find_block(reader->data, reader->size, at, block);
         at = block->offset + 1) {
        bool is_inside_last = last->data == NULL && block->offset < last->end + last->report.size;
        bool is_doubtful = is_inside_last || block->data == NULL || has_blank_header(block);
        if (!is_doubtful || continues(last, block) || is_convincing(reader->data, block) ||
            (!is_inside_last && was_heard(reader->recording, block))) {
            return true;
        }
    }
    return false;
}

void nascom_find_blocks(const file_reader_t *reader, tape_layout_t *layout) {
    tape_run_t run = {0};
    tape_block_t last = {0};
    tape_block_t block;
    double last_seconds = -1;
    size_t heard = 0;
    while (count_runs(layout) <= MAX_ITEMS) {
        bool found = find_next(reader, &last, &block);
        bool joins = found && continues(&last, &block);
        add_missing(layout, &run, &last.report, last.report.number - 1,
                    joins ? block.report.number + 1 : 0, last_seconds);
        if (!joins && run.count > 0) {
            nascom_append(&layout->runs, &run, sizeof run);
        }
        if (!found) {
            return;
        }
        if (!joins) {
            size_t from = last.data != NULL ? last.end : last.end + last.report.size;
            begin_run(layout, &run,
                      (gap_t){reader->data, smaller(from, block.offset), block.offset}, &block);
        }
        last_seconds = take_times(reader->recording, &heard, &block);
        add_block(layout, &run, &block);
        run.end = block.end;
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
    /* If the copy shows that still more is lost from the start, the run must not come out whole. */
    size_t count = copy->count > run->count ? run->count - 1 : copy->count;
    bool mended = false;
    for (size_t number = 0; number < count; number++) {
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
