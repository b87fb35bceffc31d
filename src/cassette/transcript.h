/* transcript.h: what has been heard so far, made into a tape and a list of its blocks. */
#ifndef NASCOM_CASSETTE_TRANSCRIPT_H
#define NASCOM_CASSETTE_TRANSCRIPT_H

#include "cassette/blocks.h"
#include "cassette/tuner.h"
#include "nascom/cassette.h"

enum {
    LOOKAHEAD = MAX_BLOCK_SIZE + 64 /* bytes; a dropout may turn into more than it destroyed */
};

typedef struct {
    nascom_recording_t recording;
    block_t *hearings; /* one for each of the recording's blocks */
    size_t byte_capacity, block_capacity, hearing_capacity, moment_capacity;
    bool out_of_memory;
    float bytes_in_moment;
    size_t bytes_by_signal[SIGNAL_COUNT];
    size_t bytes_by_channel[MAX_CHANNELS];

    /* Bytes wait here until it is known whether they are part of a block. */
    size_t pending_count;
    heard_byte_t pending[LOOKAHEAD + 2 * MAX_READING];
} transcript_t;

void nascom_transcribe_moment(transcript_t *transcript, float level);
void nascom_transcribe_byte(transcript_t *transcript, const heard_byte_t *byte);

/* Deals with the pending bytes, as far as is safe when all before `now` has been heard. At the end
   of the recording that is INFINITY. `tuner` is used to listen again to blocks that are not sure.
 */
void nascom_settle_transcript(transcript_t *transcript, tuner_t *tuner, double now);

/* Reads the sound from `bytes` on with other settings. If that gives a sure block, it replaces
   `block`. */
bool nascom_retry_block(tuner_t *tuner, const heard_byte_t *bytes, block_t *block);

/* Mends bad blocks from other copies of them on the tape. */
void nascom_merge_copies(transcript_t *transcript);

#endif
