/* tape.c: makes one tape of the transcript. It cuts each take into a row of pieces, has takes.c
   merge the rows, and writes out the bytes. */
#include "cassette/blocks/transcript.h"

#include <stdlib.h>
#include <string.h>

#define DOUBTFUL_ODDS 6.0F /* at which a bit is wrong one time in 400 */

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
            row->pieces[row->count++] = (piece_t){
                .loose = {done < block->at ? done : block->at, block->at}, .block = block};
            done = block->at + size_of(block);
            last = block;
        }
    }
    row->pieces[row->count++] = (piece_t){.loose = {done < end ? done : end, end}};
}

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
    if (is_bad && nascom_data_fits(block)) {
        bytes[size - 1] ^= 0xFF;
        doubts[recording->size + size - 1] = 0xFF;
    }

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

static void write_loose(const transcript_t *transcript, range_t loose,
                        nascom_recording_t *recording, uint8_t *doubts) {
    for (size_t i = loose.first; i < loose.end; i++) {
        if (transcript->bytes[i].real) {
            doubts[recording->size] = doubtful_bits(&transcript->bytes[i].soft);
            recording->bytes[recording->size++] = transcript->bytes[i].value;
        }
    }
}

/* The size of the block that a Nascom would accept at the start of `bytes`, or 0. */
static size_t measure_block(const uint8_t *bytes, size_t count) {
    if (count < PREAMBLE_SIZE || memcmp(bytes, "\xFF\xFF\xFF\xFF", SYNC_SIZE) != 0) {
        return 0;
    }
    block_t block = {0};
    for (size_t i = 0; i < count && i < MAX_BLOCK_SIZE; i++) {
        block.bytes[i] = certainly(bytes[i]);
    }
    size_t size = nascom_block_size(&block);
    return size <= count && nascom_header_fits(&block) && nascom_data_fits(&block) ? size : 0;
}

/* Loose bytes may look like a sound block too: noise turns steady tone into FFs, and one wrong bit
   in the leader after them can make a header that fits. There a doubtful bit is read the other way.
 */
static void spoil_chance_blocks(nascom_recording_t *recording, const uint8_t *doubts) {
    size_t at = 0;
    for (size_t next = 0; next <= recording->block_count; next++) {
        const nascom_heard_block_t *block = &recording->blocks[next];
        size_t loose_end = next < recording->block_count ? block->offset : recording->size;
        for (; at < loose_end; at++) {
            size_t end = at + measure_block(&recording->bytes[at], recording->size - at);
            for (size_t i = at; i < end && i < loose_end; i++) {
                if (doubts[i] != 0) {
                    recording->bytes[i] ^= doubts[i] & -doubts[i]; /* the lowest of them */
                    break;
                }
            }
        }
        at += next < recording->block_count ? PREAMBLE_SIZE + block->length + 1U : 0;
    }
}

static void write_tape(transcript_t *transcript, row_t row, nascom_recording_t *recording,
                       uint8_t **doubts) {
    size_t room = transcript->count + row.count * MAX_BLOCK_SIZE;
    recording->bytes = calloc(room, 1);
    recording->blocks = calloc(row.count, sizeof *recording->blocks);
    *doubts = calloc(room, 1);
    if (recording->bytes == NULL || recording->blocks == NULL || *doubts == NULL) {
        transcript->out_of_memory = true;
        return;
    }
    for (const piece_t *piece = row.pieces; piece < row.pieces + row.count; piece++) {
        write_loose(transcript, piece->loose, recording, *doubts);
        if (piece->block != NULL) {
            write_block(transcript, piece->block, recording, *doubts);
        }
        write_loose(transcript, piece->ending, recording, *doubts);
    }
    spoil_chance_blocks(recording, *doubts);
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
        nascom_merge_rows(transcript, earlier, next, &spare);
        tape = spare;
        spare = earlier;
    }
    if (!transcript->out_of_memory) {
        write_tape(transcript, tape, recording, doubts);
    }
    free(pieces);
}
