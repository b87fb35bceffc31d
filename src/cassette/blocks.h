/* blocks.h: NAS-SYS blocks as they were heard: each bit with its odds.

   The checksum has eight bits, and two wrong bits cancel in it one time in sixteen. So a block is
   sure only if the sum is right and the odds of the bits leave no room for errors that cancel. No
   bit is ever changed to make the sum fit. */
#ifndef NASCOM_CASSETTE_BLOCKS_H
#define NASCOM_CASSETTE_BLOCKS_H

#include "cassette/demodulator.h"

enum {
    SYNC_SIZE = 4,
    HEADER_SIZE = 5, /* address, length, number, sum */
    PREAMBLE_SIZE = SYNC_SIZE + HEADER_SIZE,
    MAX_BLOCK_SIZE = PREAMBLE_SIZE + 256 + 1,
};

/* From its first FF to its checksum. A byte that was not heard is 0, and so are its odds. */
typedef struct {
    uint8_t values[MAX_BLOCK_SIZE];
    int8_t odds[MAX_BLOCK_SIZE][8];
    uint16_t heard; /* how many bytes, up to the last that was */
    double start, end;
} block_t;

/* Whether a block starts at `bytes`, going by the look of its first few. */
bool nascom_block_may_start(const heard_byte_t *bytes, size_t count);
bool nascom_block_surely_starts(const heard_byte_t *bytes, size_t count);

/* Fills `block` from the bytes at its start, and returns how many it took. If `by_time`, the places
   of bytes after a dropout are worked out from the time that has passed. */
size_t nascom_gather_block(const heard_byte_t *bytes, size_t count, bool by_time, block_t *block);

bool nascom_header_fits(const block_t *block);
size_t nascom_block_size(const block_t *block);

/* Whether the sums are right, and the odds that errors hide behind them are below `risk`. */
bool nascom_block_is_sure(const block_t *block, double risk);

/* Weighs what two hearings of one block say of each bit, and leaves the result in `block`. */
void nascom_combine_blocks(block_t *block, const block_t *other);

/* Makes the checksum wrong, if it is not already. */
void nascom_spoil_checksum(block_t *block);

/* The most that is risked on one hearing of a block. Nearly all that pass are far safer. */
#define BLOCK_RISK 4e-3

#endif
