/* tape.h: the layout of a tape, which is the bytes that pass through the UART.

   The monitor's W sends a leader of zeros and then blocks. A block is 00 FF FF FF FF, an address, a
   length (0 for 256), a number that counts down to 0, the sum of those four bytes, the data, their
   sum, and ten zeros. Other commands put a mark before the leader, or text after the blocks. */
#ifndef NASCOM_TAPE_FILE_H
#define NASCOM_TAPE_FILE_H

#include "formats/file.h"
#include "nascom/files.h"

#define BLOCK_MARK "\xFF\xFF\xFF\xFF"
#define BASIC_MARK "\xD3\xD3\xD3"      /* then one character of a name */
#define ARRAY_MARK "\xD2\xD2\xD2\xD2"  /* then the elements and their 16-bit sum, with no blocks */
#define PASCAL_MARK "\xAA\xAA\xAA\xAA" /* after a leader; then a name and CR */
#define SELF_START_MARK "\rE0\rR\r"    /* G types these commands, and an E after the blocks */
#define LENGTH_OF(mark) (sizeof(mark) - 1)

enum {
    LEADER_SIZE = 256,
    BLOCK_SIZE = 256,
    BLOCK_HEADER_SIZE = 9, /* from the first FF */
    BLOCK_TRAILER_SIZE = 10,
    BLOCK_STRIDE = 1 + BLOCK_HEADER_SIZE + BLOCK_SIZE + 1 + BLOCK_TRAILER_SIZE,
    MAX_BLOCKS = 256,
};

/* A stretch of a tape that holds no block. */
typedef struct {
    const uint8_t *data;
    size_t from, to;
} gap_t;

/* A block as it lies on a tape. */
typedef struct {
    nascom_block_t report;
    size_t offset;       /* of its first FF */
    size_t end;          /* just past its sum; for a bad block, just past its header */
    const uint8_t *data; /* NULL unless it is good or repaired */
} tape_block_t;

/* The blocks that one command wrote, lost ones included. */
typedef struct {
    size_t first, count; /* among all the blocks of the tape */
    size_t start, end;   /* on the tape: of the first and the last block that were found */
} tape_run_t;

typedef struct {
    buffer_t blocks; /* of tape_block_t */
    buffer_t runs;   /* of tape_run_t */
} tape_layout_t;

/* Finds the blocks and sorts them into runs, filling in those that are missing. Stops after
   MAX_ITEMS + 1 runs. */
void nascom_find_blocks(const file_reader_t *reader, tape_layout_t *layout);

/* Mends each run from any others that are copies of it. Returns whether it mended a block. */
bool nascom_mend_runs(tape_layout_t *layout);

/* The offset of the first `mark` that lies within `from` to `to`; `to` if there is none. */
size_t nascom_find_mark(const uint8_t *data, size_t from, size_t to, const char *mark);

size_t nascom_find_last_mark(gap_t gap, const char *mark);

static inline tape_block_t *blocks_of(const tape_layout_t *layout) {
    return (void *)layout->blocks.bytes.data;
}

static inline tape_run_t *runs_of(const tape_layout_t *layout) {
    return (void *)layout->runs.bytes.data;
}

static inline size_t count_runs(const tape_layout_t *layout) {
    return layout->runs.bytes.size / sizeof(tape_run_t);
}

static inline size_t count_zeros(const uint8_t *data, size_t from, size_t to) {
    size_t at = from;
    while (at < to && data[at] == 0) {
        at++;
    }
    return at - from;
}

static inline size_t count_zeros_before(const uint8_t *data, size_t from, size_t to) {
    size_t at = to;
    while (at > from && data[at - 1] == 0) {
        at--;
    }
    return to - at;
}

#endif
