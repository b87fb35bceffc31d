/* alignment.c: lines up two hearings of a block of which one or both have lost or gained bytes. It
   is the alignment of sequences by dynamic programming, with a cost for opening a gap (Gotoh's). */
#include "cassette/blocks/block.h"

#include <string.h>

#define GAP_COST 14.0F
#define HEARD_BYTE_COST 0.3F /* for each that a gap passes over */
#define WORST_MATCH (-10.0F)

enum {
    MOST_SHIFT = 48, /* bytes */
    SHIFTS = 2 * MOST_SHIFT + 1,
};

/* The last move of a path: it took a byte from both hearings, or from just one. */
typedef enum {
    BOTH,
    ONLY_A,
    ONLY_B,
    MOVES
} move_t;

/* A cell is for the first i bytes of A and the first j of B. It is at [i][j - i + MOST_SHIFT]. */
typedef struct {
    float leanings[2][BLOCK_ROOM][8]; /* of each bit, from -1 for a sure 0 to 1 for a sure 1 */
    float skip_costs[2][BLOCK_ROOM];
    float scores[2][SHIFTS + 1][MOVES];      /* of the even rows and the odd */
    uint8_t earlier[BLOCK_ROOM + 1][SHIFTS]; /* for each move, two bits: the move before it */
} table_t;

static void prepare(table_t *table, int side, const block_t *block) {
    for (size_t i = 0; i < BLOCK_ROOM; i++) {
        for (int bit = 0; bit < 8; bit++) {
            table->leanings[side][i][bit] =
                tanhf((float)block->bytes[i].odds[bit] / (2 * ODDS_SCALE));
        }
        table->skip_costs[side][i] = nascom_is_heard(&block->bytes[i]) ? HEARD_BYTE_COST : 0;
    }
}

/* The odds that two bytes are the same one, rather than any two. */
static float match(const float a[8], const float b[8]) {
    float ratio = 1;
    for (int bit = 0; bit < 8; bit++) {
        ratio *= 1 + a[bit] * b[bit];
    }
    return ratio > expf(WORST_MATCH) ? logf(ratio) : WORST_MATCH;
}

/* The best score from which `move` can be made. Notes in `earlier` the move that led to it. */
static float best_before(const float scores[MOVES], move_t move, uint8_t *earlier) {
    float best = -INFINITY;
    unsigned chosen = BOTH;
    for (move_t before = BOTH; before < MOVES; before++) {
        float score = scores[before] - (move != BOTH && move != before ? GAP_COST : 0);
        if (score > best) {
            best = score;
            chosen = before;
        }
    }
    *earlier |= (uint8_t)(chosen << 2 * move);
    return best;
}

typedef struct {
    int i, j;
    move_t move;
    float score;
} path_end_t;

static void fill_cell(table_t *table, int i, int j) {
    int shift = j - i + MOST_SHIFT;
    float(*above)[MOVES] = table->scores[(i + 1) % 2];
    float(*row)[MOVES] = table->scores[i % 2];
    uint8_t *earlier = &table->earlier[i][shift];
    *earlier = 0;
    if (i > 0 && j > 0) {
        row[shift][BOTH] = best_before(above[shift], BOTH, earlier) +
                           match(table->leanings[0][i - 1], table->leanings[1][j - 1]);
    } else if (i == j) {
        row[shift][BOTH] = 0;
    }
    if (i > 0) {
        row[shift][ONLY_A] =
            best_before(above[shift + 1], ONLY_A, earlier) - table->skip_costs[0][i - 1];
    }
    if (j > 0 && shift > 0) {
        row[shift][ONLY_B] =
            best_before(row[shift - 1], ONLY_B, earlier) - table->skip_costs[1][j - 1];
    }
}

/* A path may end as soon as either hearing does. */
static path_end_t fill_table(table_t *table, int length) {
    path_end_t best = {.score = -INFINITY};
    for (int i = 0; i <= length; i++) {
        float(*row)[MOVES] = table->scores[i % 2];
        for (int shift = 0; shift <= SHIFTS; shift++) {
            row[shift][BOTH] = row[shift][ONLY_A] = row[shift][ONLY_B] = -INFINITY;
        }
        for (int j = i > MOST_SHIFT ? i - MOST_SHIFT : 0; j <= i + MOST_SHIFT && j <= length; j++) {
            fill_cell(table, i, j);
            float score = row[j - i + MOST_SHIFT][BOTH];
            if ((i == length || j == length) && score > best.score) {
                best = (path_end_t){i, j, BOTH, score};
            }
        }
    }
    return best;
}

/* Returns the first move. The moves end at `end`. */
static uint8_t *trace_moves(const table_t *table, path_end_t path, uint8_t *end) {
    while (path.i > 0 || path.j > 0) {
        move_t move = path.move;
        *--end = (uint8_t)move;
        path.move = table->earlier[path.i][path.j - path.i + MOST_SHIFT] >> 2 * move & 3;
        path.i -= move != ONLY_B;
        path.j -= move != ONLY_A;
    }
    return end;
}

void nascom_align_blocks(block_t *a, block_t *b, size_t size) {
    table_t table;
    prepare(&table, 0, a);
    prepare(&table, 1, b);
    uint8_t moves[2 * BLOCK_ROOM];
    const uint8_t *end = moves + sizeof moves;
    const uint8_t *first = trace_moves(&table, fill_table(&table, (int)size + GAP_SIZE + SYNC_SIZE),
                                       moves + sizeof moves);

    const block_t old[2] = {*a, *b};
    block_t *aligned[2] = {a, b};
    size_t taken[2] = {0, 0};
    size_t count = 0;
    memset(a->bytes, 0, sizeof a->bytes);
    memset(b->bytes, 0, sizeof b->bytes);
    for (const uint8_t *move = first; move < end && count < BLOCK_ROOM; move++) {
        bool is_kept = *move == BOTH;
        for (int side = 0; side < 2; side++) {
            /* The bytes at the two ends of a splice may each be made of parts of two. */
            uint8_t skips_side = side == 0 ? ONLY_B : ONLY_A;
            bool is_at_splice = (move > first && move[-1] == skips_side) ||
                                (move + 1 < end && move[1] == skips_side);
            aligned[side]->bytes[count] = (soft_byte_t){0};
            if (*move != skips_side) {
                const soft_byte_t *byte = &old[side].bytes[taken[side]++];
                is_kept |= nascom_is_heard(byte);
                aligned[side]->bytes[count] = is_at_splice ? (soft_byte_t){0} : *byte;
            }
        }
        count += is_kept;
    }
}
