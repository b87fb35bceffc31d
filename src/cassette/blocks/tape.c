/* tape.c: makes one tape of the transcript. Each take is a row of *pieces*: a block, and the loose
   bytes before it, such as a leader or a program's name. The rows are merged as a diff tool merges
   lines, so the tape has each block once, and has those that only some of the takes reached. */
#include "cassette/blocks/transcript.h"

#include <stdlib.h>
#include <string.h>

#define DOUBTFUL_ODDS 5.0F

enum {
    MOST_COMPARISONS = 1 << 25, /* of two rows' pieces; takes of several hours stay within it */
};

typedef struct {
    range_t loose;            /* in the transcript */
    const candidate_t *block; /* NULL for the loose bytes at the end */
} piece_t;

typedef struct {
    piece_t *pieces;
    size_t count;
} row_t;

static size_t size_of(const candidate_t *candidate) {
    return nascom_block_size(&candidate->best);
}

/* `row` has room for all the candidates, and one more. */
static void list_pieces(const transcript_t *transcript, size_t take, row_t *row) {
    size_t done = transcript->take_starts[take];
    size_t end = transcript->take_starts[take + 1];
    const candidate_t *last = NULL;
    row->count = 0;
    for (size_t i = 0; i < transcript->candidate_count; i++) {
        const candidate_t *block = &transcript->candidates[i];
        bool is_repeat =
            last != NULL && !block->has_header && block->at < last->at + size_of(last) / 2;
        if (block->take == take && block->is_listed && !is_repeat) {
            row->pieces[row->count++] =
                (piece_t){{done < block->at ? done : block->at, block->at}, block};
            done = block->at + size_of(block);
            last = block;
        }
    }
    row->pieces[row->count++] = (piece_t){{done < end ? done : end, end}, NULL};
}

/* ---- Merging takes ---- */

static bool have_same_bytes(const block_t *a, const block_t *b, size_t end) {
    for (size_t place = SYNC_SIZE; place < end; place++) {
        if (value_of(&a->bytes[place]) != value_of(&b->bytes[place])) {
            return false;
        }
    }
    return true;
}

static bool is_same_block(const candidate_t *a, const candidate_t *b) {
    bool are_sure = a->health != NASCOM_BLOCK_BAD && b->health != NASCOM_BLOCK_BAD;
    return have_same_bytes(&a->best, &b->best, are_sure ? size_of(a) : PREAMBLE_SIZE);
}

static float clarity_in(const transcript_t *transcript, range_t range) {
    float sum = 0;
    for (size_t i = range.first; i < range.end; i++) {
        sum += clarity_of(&transcript->bytes[i]) / transcript->bytes[i].seconds;
    }
    return sum;
}

/* Element [i][j] is how many blocks the rows have in common, in order, from pieces i and j on. */
static uint16_t *count_common_blocks(row_t a, row_t b) {
    uint16_t *common =
        a.count <= MOST_COMPARISONS / b.count ? calloc(a.count * b.count, sizeof *common) : NULL;
    for (size_t i = a.count - 1; common != NULL && i-- > 0;) {
        for (size_t j = b.count - 1; j-- > 0;) {
            uint16_t *here = &common[i * b.count + j];
            *here = is_same_block(a.pieces[i].block, b.pieces[j].block) ? here[b.count + 1] + 1
                    : here[1] > here[b.count]                           ? here[1]
                                                                        : here[b.count];
        }
    }
    return common;
}

/* Whether two blocks were written by one command, `a` first. */
static bool comes_before(const candidate_t *a, const candidate_t *b) {
    int distance = value_of(&a->best.bytes[NUMBER_AT]) - value_of(&b->best.bytes[NUMBER_AT]);
    const soft_byte_t *addresses[2] = {&a->best.bytes[SYNC_SIZE], &b->best.bytes[SYNC_SIZE]};
    return distance > 0 && value_of(addresses[0]) == value_of(addresses[1]) &&
           value_of(addresses[0] + 1) + distance == value_of(addresses[1] + 1);
}

typedef enum {
    FROM_BOTH,
    FROM_A,
    FROM_B
} source_t;

/* `common` is the element for the two pieces, in a table that is `width` wide. */
static source_t choose_source(const candidate_t *a, const candidate_t *b, const uint16_t *common,
                              size_t width) {
    if (a == NULL || b == NULL) {
        return a == b ? FROM_BOTH : a != NULL ? FROM_A : FROM_B;
    }
    if (is_same_block(a, b)) {
        return FROM_BOTH;
    }
    if (common[1] != common[width]) {
        return common[1] > common[width] ? FROM_B : FROM_A;
    }
    return comes_before(b, a) ? FROM_B : FROM_A;
}

/* In a take that lacks the block before, the loose bytes are what is left of that block. */
static piece_t combine(const transcript_t *transcript, piece_t a, piece_t b, source_t before) {
    bool is_b_clearer = clarity_in(transcript, b.loose) > clarity_in(transcript, a.loose) + 0.5F;
    if (before == FROM_B || (before == FROM_BOTH && is_b_clearer)) {
        a.loose = b.loose;
    }
    if (a.block != NULL && a.block->health == NASCOM_BLOCK_BAD &&
        b.block->health != NASCOM_BLOCK_BAD) {
        a.block = b.block;
    }
    return a;
}

static void merge_rows(transcript_t *transcript, row_t a, row_t b, row_t *merged) {
    uint16_t *common = count_common_blocks(a, b);
    transcript->out_of_memory |= common == NULL;
    merged->count = 0;
    source_t before = FROM_BOTH;
    for (size_t i = 0, j = 0; common != NULL && i < a.count;) {
        source_t source =
            choose_source(a.pieces[i].block, b.pieces[j].block, &common[i * b.count + j], b.count);
        merged->pieces[merged->count++] =
            source == FROM_A   ? a.pieces[i]
            : source == FROM_B ? b.pieces[j]
                               : combine(transcript, a.pieces[i], b.pieces[j], before);
        i += source != FROM_B;
        j += source != FROM_A;
        before = source;
    }
    free(common);
}

/* ---- Writing ---- */

static uint8_t doubtful_bits(const soft_byte_t *byte) {
    uint8_t mask = 0;
    for (int bit = 0; bit < 8; bit++) {
        mask |= (abs(byte->odds[bit]) < DOUBTFUL_ODDS * ODDS_SCALE) << bit;
    }
    return mask;
}

static void write_block(const transcript_t *transcript, const candidate_t *candidate,
                        nascom_recording_t *recording, uint8_t *doubts) {
    const block_t *block = &candidate->best;
    bool is_bad = candidate->health == NASCOM_BLOCK_BAD;
    size_t size = size_of(candidate);
    uint8_t *bytes = &recording->bytes[recording->size];
    for (size_t i = 0; i < size; i++) {
        bytes[i] = i < SYNC_SIZE ? 0xFF : value_of(&block->bytes[i]);
        doubts[recording->size + i] =
            is_bad && i >= SYNC_SIZE ? doubtful_bits(&block->bytes[i]) : 0;
    }
    /* No program that reads the tape is to take a bad block for a good one. */
    bytes[size - 1] ^= is_bad && nascom_data_fits(block) ? 0xFF : 0;

    const heard_byte_t *first = &transcript->bytes[candidate->at];
    const heard_byte_t *last =
        first + (size < candidate->own.count ? size : candidate->own.count) - 1;
    recording->blocks[recording->block_count++] = (nascom_heard_block_t){
        .offset = recording->size,
        .address = (uint16_t)(bytes[SYNC_SIZE] | bytes[SYNC_SIZE + 1] << 8),
        .length = (uint16_t)(size - PREAMBLE_SIZE - 1),
        .number = bytes[NUMBER_AT],
        .health = candidate->health,
        .start = first->time,
        .end = last->time + last->seconds,
    };
    recording->size +=
        is_bad && block->count < size && transcript->take_count == 1 ? block->count : size;
}

static void write_tape(transcript_t *transcript, row_t row, nascom_recording_t *recording,
                       uint8_t **doubts) {
    size_t room = transcript->count + row.count * MAX_BLOCK_SIZE;
    recording->bytes = malloc(room);
    recording->blocks = malloc(row.count * sizeof *recording->blocks);
    *doubts = calloc(room, 1);
    if (recording->bytes == NULL || recording->blocks == NULL || *doubts == NULL) {
        transcript->out_of_memory = true;
        return;
    }
    for (const piece_t *piece = row.pieces; piece < row.pieces + row.count; piece++) {
        for (size_t i = piece->loose.first; i < piece->loose.end; i++) {
            if (transcript->bytes[i].real) {
                recording->bytes[recording->size++] = transcript->bytes[i].value;
            }
        }
        if (piece->block != NULL) {
            write_block(transcript, piece->block, recording, *doubts);
        }
    }
}

void nascom_assemble_tape(transcript_t *transcript, nascom_recording_t *recording,
                          uint8_t **doubts) {
    size_t room = transcript->candidate_count + 1;
    piece_t *pieces = calloc(3 * room, sizeof *pieces);
    if (pieces == NULL) {
        transcript->out_of_memory = true;
        return;
    }
    row_t tape = {pieces, 0};
    row_t next = {pieces + room, 0};
    row_t spare = {pieces + 2 * room, 0};
    list_pieces(transcript, 0, &tape);
    for (size_t take = 1; take < transcript->take_count && !transcript->out_of_memory; take++) {
        row_t earlier = tape;
        list_pieces(transcript, take, &next);
        merge_rows(transcript, earlier, next, &spare);
        tape = spare;
        spare = earlier;
    }
    if (!transcript->out_of_memory) {
        write_tape(transcript, tape, recording, doubts);
    }
    free(pieces);
}
