/* transcript.h: all the bytes that were heard, with their odds, and how a tape is made of them.

   A *take* is one playing of the cassette. The transcript holds each take in turn. Within a take
   there is a byte for every frame's worth of time, heard or not, so that a dropout moves nothing
   after it out of place. */
#ifndef NASCOM_CASSETTE_TRANSCRIPT_H
#define NASCOM_CASSETTE_TRANSCRIPT_H

#include "cassette/blocks/block.h"

enum {
    MAX_TAKES = 64,
    FEWEST_TELLING_BYTES = 24, /* of data, by which a block with no header can be known */
    FILE_REACH = 8, /* blocks on each side that are looked at, to learn about a block's file */
};

/* A place in the transcript where a block may start. */
typedef struct {
    size_t at, take;
    block_t own;             /* as it was heard here */
    block_t best;            /* with its copies added */
    bool has_header;         /* `own` leaves no doubt that it is a block, or which */
    bool is_listed;          /* the same is true of `best`, so it goes on the tape */
    bool is_header_inferred; /* from its neighbours' */
    bool has_trailer;        /* its file's blocks are followed by zeros, as NAS-SYS writes them */
    nascom_block_health_t health;
} candidate_t;

/* A decoder's transcript has one take. The public nascom_takes_t is one that has several. */
typedef struct nascom_takes {
    heard_byte_t *bytes;
    size_t count, capacity;
    size_t take_starts[MAX_TAKES + 1], take_count; /* of those that have ended */
    size_t real_end;                               /* just after the last real byte */
    float pitch; /* from one byte to the next, in units of ten bits: 1.1 with two stop bits */

    candidate_t *candidates; /* in order */
    size_t candidate_count, candidate_capacity;
    bool out_of_memory;
} transcript_t;

/* Returns `items` with room for at least `count`, or as it was if memory has run out. */
void *nascom_with_room(transcript_t *transcript, void *items, size_t *capacity, size_t count,
                       size_t item_size);

void nascom_transcribe_byte(transcript_t *transcript, const heard_byte_t *byte);
void nascom_end_take(transcript_t *transcript, double time);
void nascom_append_take(transcript_t *transcript, const transcript_t *take);
void nascom_free_transcript(transcript_t *transcript);

/* Fills the bytes and blocks of `recording`, unless it sets `out_of_memory`. Unless `doubts` is
   NULL it gets an array, which the caller frees: for each byte that is not in a sure block, a mask
   of its doubtful bits. */
void nascom_make_tape(transcript_t *transcript, nascom_recording_t *recording, uint8_t **doubts);

/* ---- The steps of nascom_make_tape ---- */

/* candidates.c: fills `candidates`, and judges each by itself. */
void nascom_find_candidates(transcript_t *transcript);

/* copies.c: adds to each candidate that is not sure what its copies say. */
void nascom_merge_copies(transcript_t *transcript);

/* A block, and the loose bytes before it, such as a leader or a program's name. */
typedef struct {
    range_t loose;            /* in the transcript */
    const candidate_t *block; /* NULL in a row's last piece */
    range_t ending;           /* loose bytes after it, if its take ends and another goes on */
} piece_t;

/* A take, a tape or one file of either. */
typedef struct {
    piece_t *pieces;
    size_t count;
} row_t;

/* takes.c: makes one row of two. `merged` has room for all their pieces. */
void nascom_merge_rows(transcript_t *transcript, row_t a, row_t b, row_t *merged);

/* tape.c: puts the blocks and the bytes between them in order. */
void nascom_assemble_tape(transcript_t *transcript, nascom_recording_t *recording,
                          uint8_t **doubts);

#endif
