#include "cassette/blocks.h"

#include <stdlib.h>
#include <string.h>

enum {
    LENGTH_AT = SYNC_SIZE + 2,
    MOST_SYNC_ERRORS = 3,
    NEGLIGIBLE_ODDS = 20 * ODDS_SCALE,
};

static uint8_t sum_of(const uint8_t *values, size_t count) {
    uint8_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i];
    }
    return sum;
}

static bool header_fits(const uint8_t values[PREAMBLE_SIZE]) {
    return sum_of(values + SYNC_SIZE, HEADER_SIZE - 1) == values[PREAMBLE_SIZE - 1];
}

bool nascom_header_fits(const block_t *block) {
    return block->heard >= PREAMBLE_SIZE && header_fits(block->values);
}

/* Data often has four FFs and then five zeros, which make a header that fits. */
static bool is_convincing(const uint8_t values[PREAMBLE_SIZE]) {
    return memcmp(values, "\xFF\xFF\xFF\xFF", SYNC_SIZE) == 0 && header_fits(values) &&
           memcmp(values + SYNC_SIZE, "\0\0\0\0", HEADER_SIZE - 1) != 0;
}

size_t nascom_block_size(const block_t *block) {
    return PREAMBLE_SIZE + (uint8_t)(block->values[LENGTH_AT] - 1) + 2;
}

bool nascom_block_surely_starts(const heard_byte_t *bytes, size_t count) {
    uint8_t values[PREAMBLE_SIZE];
    if (count < PREAMBLE_SIZE || bytes->value != 0xFF) {
        return false;
    }
    for (size_t i = 0; i < PREAMBLE_SIZE; i++) {
        values[i] = bytes[i].value;
    }
    return is_convincing(values);
}

bool nascom_block_may_start(const heard_byte_t *bytes, size_t count) {
    if (count < PREAMBLE_SIZE) {
        return false;
    }
    int errors = 0;
    bool worth_trying = false; /* it might be whole on another hearing, or prove itself */
    for (size_t i = 0; i < PREAMBLE_SIZE && errors <= MOST_SYNC_ERRORS; i++) {
        for (int bit = 0; bit < 8; bit++) {
            int8_t odds = bytes[i].odds[bit];
            if (i < SYNC_SIZE && odds <= 0) {
                errors += odds > -NEGLIGIBLE_ODDS ? 1 : MOST_SYNC_ERRORS + 1;
            }
            worth_trying |= abs(odds) < NEGLIGIBLE_ODDS / 2;
        }
    }
    worth_trying |= errors == 0 && bytes[PREAMBLE_SIZE - 1].value == 0;
    /* Noise on a steady tone makes FFs too, but not one straight after another. */
    return nascom_block_surely_starts(bytes, count) ||
           (errors <= MOST_SYNC_ERRORS && worth_trying && bytes[1].real &&
            bytes[PREAMBLE_SIZE - 1].time - bytes->time <
                (PREAMBLE_SIZE + 1) * frame_seconds(&bytes->settings));
}

/* A byte's length in bits, which shows the number of stop bits. */
static double usual_frame_bits(const heard_byte_t *bytes, size_t count) {
    double baud = nascom_signal(bytes->settings.signal)->baud;
    double sum = FRAME_BITS;
    double samples = 1;
    for (size_t i = 1; i < count && i < MAX_BLOCK_SIZE; i++) {
        double bits = (bytes[i].time - bytes[i - 1].time) * baud * bytes[i].speed;
        if (bytes[i].real && bytes[i - 1].real && bits < FRAME_BITS + 3) {
            sum += bits;
            samples++;
        }
    }
    return sum / samples;
}

static void place_byte(block_t *block, size_t place, const heard_byte_t *byte) {
    block->values[place] = byte->value;
    memcpy(block->odds[place], byte->odds, sizeof byte->odds);
    block->heard = (uint16_t)(place + 1);
    block->end = byte->time + frame_seconds(&byte->settings);
}

static double frames_between(const heard_byte_t *from, const heard_byte_t *to, double frame_bits) {
    double baud = nascom_signal(from->settings.signal)->baud * (from->speed + to->speed) / 2;
    return (to->time - from->time) * baud / frame_bits;
}

size_t nascom_gather_block(const heard_byte_t *bytes, size_t count, bool by_time, block_t *block) {
    *block = (block_t){.start = bytes->time};
    size_t taken = 0;
    for (; taken < PREAMBLE_SIZE && taken < count; taken++) {
        place_byte(block, taken, &bytes[taken]);
    }
    memset(block->values, 0xFF, SYNC_SIZE);
    size_t size = nascom_block_size(block);
    double frame_bits = usual_frame_bits(bytes, count);
    const heard_byte_t *landmark =
        &bytes[taken - 1]; /* the last byte whose place is not in doubt */
    size_t landmark_place = taken - 1;
    for (; taken < count && block->heard < size; taken++) {
        const heard_byte_t *byte = &bytes[taken];
        size_t place = block->heard;
        if (by_time) {
            double frames = frames_between(landmark, byte, frame_bits);
            place = landmark_place + (size_t)fmin(fmax(frames + 0.5, 1), MAX_BLOCK_SIZE);
            /* If the tape was stopped and recorded over, the next block is not to be swallowed. */
            if (place >= size || nascom_block_surely_starts(byte, count - taken)) {
                break;
            }
            if (!byte->real) {
                continue;
            }
        }
        place_byte(block, place, byte);
        /* A block is sent without pauses. A byte that is out of step may have been framed wrongly,
           and in a run of like bytes so may all that follow it, however clear their bits. */
        bool in_step = fabs(frames_between(byte - 1, byte, frame_bits) - 1) * FRAME_BITS < 0.5;
        if (!in_step && byte->eye < 2 * EYE_BEYOND_DOUBT) {
            memset(block->odds[place], 0, sizeof block->odds[place]);
        } else if (byte->eye > EYE_OF_SIGNAL && byte[-1].real) {
            landmark = byte;
            landmark_place = place;
        }
    }
    return taken;
}

/* The odds that some bits are wrong and yet the sum is right. The last of `count` bytes is the sum.
   ways[n] holds the odds of all the sets of errors so far that put the sum out by n. */
static double odds_of_hidden_errors(const block_t *block, size_t first, size_t count) {
    double ways[256] = {1};
    double total = 1;
    for (size_t place = first; place < first + count; place++) {
        for (int bit = 0; bit < 8; bit++) {
            int certainty = abs(block->odds[place][bit]);
            if (certainty >= NEGLIGIBLE_ODDS) {
                continue;
            }
            double odds = exp(-(double)certainty / ODDS_SCALE);
            total *= 1 + odds;
            if (total > 100) {
                return INFINITY;
            }
            bool lowers = (block->values[place] >> bit & 1) != (place == first + count - 1);
            unsigned change = lowers ? 256 - (1U << bit) : 1U << bit;
            double before[256];
            memcpy(before, ways, sizeof ways);
            for (unsigned n = 0; n < 256; n++) {
                ways[(n + change) % 256] += odds * before[n];
            }
        }
    }
    return ways[0] - 1;
}

static bool data_fits(const block_t *block) {
    size_t last = nascom_block_size(block) - 1;
    return sum_of(block->values + PREAMBLE_SIZE, last - PREAMBLE_SIZE) == block->values[last];
}

bool nascom_block_is_sure(const block_t *block, double risk) {
    size_t size = nascom_block_size(block);
    return nascom_header_fits(block) && block->heard >= size && data_fits(block) &&
           odds_of_hidden_errors(block, SYNC_SIZE, HEADER_SIZE) +
                   odds_of_hidden_errors(block, PREAMBLE_SIZE, size - PREAMBLE_SIZE) <
               risk;
}

/* Odds from unrelated noise would add. But two hearings may share their noise, so where both are
   faint the result is no surer than the better of them. */
static int8_t combine_odds(int a, int b) {
    if (a > 0 && b > 0) {
        return (int8_t)(a > b ? a : b);
    }
    if (a < 0 && b < 0) {
        return (int8_t)(a < b ? a : b);
    }
    return (int8_t)(a + b);
}

void nascom_combine_blocks(block_t *block, const block_t *other) {
    for (size_t place = SYNC_SIZE; place < other->heard; place++) {
        uint8_t value = 0;
        for (int bit = 0; bit < 8; bit++) {
            int8_t *odds = &block->odds[place][bit];
            *odds = combine_odds(*odds, other->odds[place][bit]);
            value |= (*odds != 0 ? *odds > 0 : block->values[place] >> bit & 1) << bit;
        }
        block->values[place] = value;
    }
    block->heard = block->heard > other->heard ? block->heard : other->heard;
}

void nascom_spoil_checksum(block_t *block) {
    if (data_fits(block)) {
        block->values[nascom_block_size(block) - 1] ^= 0xFF;
    }
}
