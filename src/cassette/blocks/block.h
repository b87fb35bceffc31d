/* block.h: a NAS-SYS block as it was heard: each bit with its odds.

   The checksum has eight bits, and two wrong bits cancel in it one time in sixteen. So a block is
   sure only if the sum is right and the odds of the bits leave no room for errors that cancel. No
   bit is ever changed to make the sum fit. */
#ifndef NASCOM_CASSETTE_BLOCK_H
#define NASCOM_CASSETTE_BLOCK_H

#include "cassette/bits.h"

/* Four FFs, a header, the data and its sum. Eleven zeros lie between one block and the next. */
enum {
    SYNC_SIZE = 4,
    HEADER_SIZE = 5, /* address, length, number, sum */
    LENGTH_AT = SYNC_SIZE + 2,
    NUMBER_AT = SYNC_SIZE + 3,
    PREAMBLE_SIZE = SYNC_SIZE + HEADER_SIZE,
    MAX_BLOCK_SIZE = PREAMBLE_SIZE + 256 + 1,
    GAP_SIZE = 11,
    BLOCK_ROOM = MAX_BLOCK_SIZE + GAP_SIZE + SYNC_SIZE,
};

#define FIRM_ODDS 12.0F /* no bit of a whole tape is expected to be wrong at these odds */

/* From its first FF, and on past its end as far as the next block's sync. */
typedef struct {
    soft_byte_t bytes[BLOCK_ROOM];
    size_t count; /* less than BLOCK_ROOM only if the recording ends */
} block_t;

static inline uint8_t value_of(const soft_byte_t *byte) {
    uint8_t value = 0;
    for (int bit = 0; bit < 8; bit++) {
        value |= (byte->odds[bit] > 0) << bit;
    }
    return value;
}

static inline soft_byte_t certainly(uint8_t value) {
    soft_byte_t byte;
    for (int bit = 0; bit < 8; bit++) {
        byte.odds[bit] = value >> bit & 1 ? INT8_MAX : -INT8_MAX;
    }
    return byte;
}

/* The blocks of a file are numbered down to 0. */
static inline int number_of(const block_t *block) {
    return value_of(&block->bytes[NUMBER_AT]);
}

/* Whether there is more to it than a guess, although some of its bits may be wrong. */
bool nascom_is_heard(const soft_byte_t *byte);

/* The odds against the byte's being `value`. */
float nascom_odds_against(const soft_byte_t *byte, uint8_t value);

/* Whether the header was heard, and its sum is right. */
bool nascom_header_fits(const block_t *block);

/* From the first FF to the checksum, going by the header. */
size_t nascom_block_size(const block_t *block);

bool nascom_data_fits(const block_t *block);

/* Whether one command wrote them both, to judge by the headers. They may be the same block. */
bool nascom_in_same_file(const block_t *a, const block_t *b);

/* Whether, in their first `size` bytes, each is firm about some bit that the other has reversed. */
bool nascom_contradict(const block_t *a, const block_t *b, size_t size);

/* Whether the sums are right, and it is very unlikely that errors hide behind them. */
bool nascom_block_is_sure(const block_t *block, bool has_trailer);

/* alignment.c: lines two hearings up, putting in blank bytes where one has lost some to a splice
   and taking out those that a dropout has made too many. */
void nascom_align_blocks(block_t *a, block_t *b, size_t size);

#endif
