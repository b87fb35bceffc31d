#include "cassette/blocks/block.h"

#include <stdlib.h>
#include <string.h>

/* The most that is risked on a block. Nearly all that pass are far safer. */
#define BLOCK_RISK 1e-4

/* The odds may have missed some flaw, and then only the sum can show it. So little of its power may
   be spent on doubtful bits: without the sum, all must be right at least one time in so many. */
#define MOST_READINGS 12

enum {
    NEGLIGIBLE_ODDS = 16 * ODDS_SCALE,
    HEARD_ODDS = 3 * ODDS_SCALE, /* for each bit, on average */
};

bool nascom_is_heard(const soft_byte_t *byte) {
    int sum = 0;
    for (int bit = 0; bit < 8; bit++) {
        sum += abs(byte->odds[bit]) < 2 * HEARD_ODDS ? abs(byte->odds[bit]) : 2 * HEARD_ODDS;
    }
    return sum >= 8 * HEARD_ODDS;
}

float nascom_odds_against(const soft_byte_t *byte, uint8_t value) {
    int sum = 0;
    for (int bit = 0; bit < 8; bit++) {
        sum += (byte->odds[bit] > 0) != (value >> bit & 1) ? abs(byte->odds[bit]) : 0;
    }
    return (float)sum / ODDS_SCALE;
}

/* The last of the `count` bytes is the sum of the others. */
static bool sum_fits(const soft_byte_t *bytes, size_t count) {
    uint8_t sum = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        sum += value_of(&bytes[i]);
    }
    return sum == value_of(&bytes[count - 1]);
}

bool nascom_header_fits(const block_t *block) {
    size_t heard = 0;
    for (size_t i = SYNC_SIZE; i < PREAMBLE_SIZE; i++) {
        heard += nascom_is_heard(&block->bytes[i]);
    }
    return heard + 1 >= HEADER_SIZE && sum_fits(&block->bytes[SYNC_SIZE], HEADER_SIZE);
}

size_t nascom_block_size(const block_t *block) {
    return PREAMBLE_SIZE + (uint8_t)(value_of(&block->bytes[LENGTH_AT]) - 1) + 2;
}

bool nascom_data_fits(const block_t *block) {
    return sum_fits(&block->bytes[PREAMBLE_SIZE], nascom_block_size(block) - PREAMBLE_SIZE);
}

/* Where the last block of the file belongs, given the header that follows `sync`. */
static uint16_t last_address(const soft_byte_t *sync) {
    return (uint16_t)(value_of(&sync[SYNC_SIZE]) +
                      256 * (value_of(&sync[SYNC_SIZE + 1]) + value_of(&sync[NUMBER_AT])));
}

bool nascom_in_same_file(const block_t *a, const block_t *b) {
    return last_address(a->bytes) == last_address(b->bytes);
}

bool nascom_contradict(const block_t *a, const block_t *b, size_t size) {
    for (size_t place = SYNC_SIZE; place < size; place++) {
        for (int bit = 0; bit < 8; bit++) {
            int first = (int)a->bytes[place].odds[bit];
            int second = (int)b->bytes[place].odds[bit];
            if (first * second < 0 &&
                smaller((float)abs(first), (float)abs(second)) >= FIRM_ODDS * ODDS_SCALE) {
                return true;
            }
        }
    }
    return false;
}

/* How likely it is that some bits are wrong and yet the sum is right, compared with their all being
   right. ways[n] adds that up for all the sets of errors so far that put the sum out by n. */
static double risk_of_hidden_errors(const soft_byte_t *bytes, size_t count) {
    double ways[256] = {1};
    double readings = 1;
    for (size_t place = 0; place < count; place++) {
        for (int bit = 0; bit < 8; bit++) {
            int odds = (int)bytes[place].odds[bit];
            if (abs(odds) >= NEGLIGIBLE_ODDS) {
                continue;
            }
            double chance = exp(-(double)abs(odds) / ODDS_SCALE);
            readings *= 1 + chance;
            if (readings > MOST_READINGS) {
                return INFINITY;
            }
            bool lowers = (odds > 0) != (place == count - 1);
            unsigned change = lowers ? 256 - (1U << bit) : 1U << bit;
            double before[256];
            memcpy(before, ways, sizeof ways);
            for (unsigned n = 0; n < 256; n++) {
                ways[(n + change) % 256] += chance * before[n];
            }
        }
    }
    return ways[0] - 1;
}

static bool is_heard_as(const block_t *block, size_t place, uint8_t value) {
    const soft_byte_t *byte = &block->bytes[place];
    return nascom_is_heard(byte) && nascom_odds_against(byte, value) < FIRM_ODDS;
}

/* A splice that takes out whole frames leaves no mark on the bits. It shows only in that the zeros
   after the block come too soon. If a few bytes are lost, one of those zeros is read as the sum. */
static bool is_trailer_in_place(const block_t *block, size_t size) {
    /* More zeros than a header has must be heard in a row, before any other byte is. */
    for (size_t place = size, zeros = 0; zeros < HEADER_SIZE - 1 && place < size + GAP_SIZE - 1;
         place++) {
        if (nascom_odds_against(&block->bytes[place], 0) >= FIRM_ODDS) {
            return false;
        }
        zeros = is_heard_as(block, place, 0) ? zeros + 1 : 0;
    }
    size_t next = size + GAP_SIZE;
    return value_of(&block->bytes[size - 1]) != 0 ||
           (!is_heard_as(block, next - 1, 0xFF) &&
            (is_heard_as(block, next - 2, 0) || is_heard_as(block, next + SYNC_SIZE - 1, 0xFF) ||
             block->count < next));
}

/* A longer splice brings the next block's header inside this one. */
static bool runs_into_next(const block_t *block, size_t size) {
    for (const soft_byte_t *at = &block->bytes[PREAMBLE_SIZE]; at < &block->bytes[size]; at++) {
        if ((value_of(at) & value_of(at + 1) & value_of(at + 2) & value_of(at + 3)) == 0xFF &&
            sum_fits(at + SYNC_SIZE, HEADER_SIZE) && value_of(at + NUMBER_AT) < number_of(block) &&
            last_address(at) == last_address(block->bytes)) {
            return true;
        }
    }
    return false;
}

bool nascom_block_is_sure(const block_t *block, bool has_trailer) {
    size_t size = nascom_block_size(block);
    return nascom_header_fits(block) && nascom_data_fits(block) &&
           (!has_trailer || is_trailer_in_place(block, size)) && !runs_into_next(block, size) &&
           risk_of_hidden_errors(&block->bytes[SYNC_SIZE], HEADER_SIZE) +
                   risk_of_hidden_errors(&block->bytes[PREAMBLE_SIZE], size - PREAMBLE_SIZE) <
               BLOCK_RISK;
}
