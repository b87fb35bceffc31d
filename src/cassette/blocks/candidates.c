/* candidates.c: finds where blocks start. A whole sync and header are the best sign, but either may
   be lost. Then a block is known by the rest, or by where its neighbours are. */
#include "cassette/blocks/transcript.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_PITCH = MAX_BLOCK_SIZE + GAP_SIZE,
    SLACK = 40,         /* bytes by which damage may move a block from where it should be */
    ZEROS_BEFORE = 8,   /* that are looked at */
    MOST_SYNC_ODDS = 64 /* against it, if the rest of the block is sure: two wrong bits */
};

typedef enum {
    START_NONE,
    START_POSSIBLE, /* it is a block only if it proves to be sure, alone or with its copies */
    START_CERTAIN,
} start_t;

static void copy_block(const transcript_t *transcript, size_t take, size_t at, size_t wanted,
                       block_t *block) {
    size_t left = transcript->take_starts[take + 1] - at;
    block->count = left < wanted ? left : wanted;
    for (size_t i = 0; i < wanted; i++) {
        block->bytes[i] = i < left ? transcript->bytes[at + i].soft : (soft_byte_t){0};
    }
}

static size_t count_heard(const heard_byte_t *bytes, size_t count, uint8_t value) {
    size_t heard = 0;
    for (size_t i = 0; i < count; i++) {
        heard += nascom_is_heard(&bytes[i].soft) &&
                 nascom_odds_against(&bytes[i].soft, value) < FIRM_ODDS / 2;
    }
    return heard;
}

static start_t judge_start(const transcript_t *transcript, size_t take, size_t at) {
    const heard_byte_t *bytes = &transcript->bytes[at];
    float against = 0;
    for (size_t i = 0; i < SYNC_SIZE && against <= MOST_SYNC_ODDS; i++) {
        against += nascom_odds_against(&bytes[i].soft, 0xFF);
    }
    if (against > MOST_SYNC_ODDS) {
        return START_NONE;
    }
    block_t block;
    copy_block(transcript, take, at, PREAMBLE_SIZE, &block);
    size_t before = at - transcript->take_starts[take];
    before = before < ZEROS_BEFORE ? before : ZEROS_BEFORE;
    size_t sync = count_heard(bytes, SYNC_SIZE, 0xFF);
    size_t zeros = count_heard(bytes - before, before, 0);
    if (!nascom_header_fits(&block)) {
        bool has_edge = zeros >= ZEROS_BEFORE / 2 && count_heard(bytes - 1, 1, 0) == 1 &&
                        count_heard(bytes, 1, 0xFF) == 1;
        return has_edge && against < FIRM_ODDS ? START_POSSIBLE : START_NONE;
    }
    /* Five zeros make a header that fits, and they are common: in data, and in every leader. */
    if (count_heard(bytes + SYNC_SIZE, HEADER_SIZE, 0) >= HEADER_SIZE - 1 &&
        value_of(&block.bytes[PREAMBLE_SIZE - 1]) == 0) {
        return sync == SYNC_SIZE ? START_POSSIBLE : START_NONE;
    }
    bool is_vouched_for = sync == SYNC_SIZE || (against < FIRM_ODDS && zeros + 2 * sync >= 6 &&
                                                count_heard(bytes + SYNC_SIZE, 1, 0xFF) == 0 &&
                                                count_heard(bytes + PREAMBLE_SIZE - 1, 1,
                                                            bytes[PREAMBLE_SIZE - 1].value) == 1);
    return is_vouched_for ? START_CERTAIN : START_POSSIBLE;
}

static candidate_t *add_candidate(transcript_t *transcript, size_t take, size_t at,
                                  bool has_header) {
    transcript->candidates =
        nascom_with_room(transcript, transcript->candidates, &transcript->candidate_capacity,
                         transcript->candidate_count + 1, sizeof(candidate_t));
    if (transcript->out_of_memory) {
        return NULL;
    }
    candidate_t *candidate = &transcript->candidates[transcript->candidate_count++];
    *candidate = (candidate_t){.at = at, .take = take, .has_header = has_header};
    copy_block(transcript, take, at, BLOCK_ROOM, &candidate->own);
    return candidate;
}

/* Nothing within a sure block starts another. Within a bad one, only a certain start does: the tape
   may have been stopped and recorded over. */
static void find_starts(transcript_t *transcript, size_t take) {
    size_t bad_until = 0;
    for (size_t at = transcript->take_starts[take];
         at + PREAMBLE_SIZE <= transcript->take_starts[take + 1]; at++) {
        start_t start = judge_start(transcript, take, at);
        if (start == START_NONE || (start == START_POSSIBLE && at + SLACK < bad_until)) {
            continue;
        }
        candidate_t *candidate = add_candidate(transcript, take, at, start == START_CERTAIN);
        if (candidate == NULL) {
            return;
        }
        size_t size = nascom_block_size(&candidate->own);
        if (nascom_block_is_sure(&candidate->own, true)) {
            candidate->has_header = true;
            at += size - 1;
        } else if (candidate->has_header) {
            bad_until = at + size;
            at += PREAMBLE_SIZE - 1;
        } else if (!nascom_header_fits(&candidate->own)) {
            at += SYNC_SIZE;
        }
    }
}

/* Between two candidates, or before the first or after the last, there may be room for blocks of
   which no start was heard. They are put where a neighbour with a header says they would be. */
static void infer_starts(transcript_t *transcript) {
    size_t found = transcript->candidate_count;
    for (size_t i = 0; i < found && !transcript->out_of_memory; i++) {
        const candidate_t *here = &transcript->candidates[i];
        size_t take = here->take;
        size_t at = here->at;
        size_t from = i > 0 && here[-1].take == take ? here[-1].at + BLOCK_PITCH
                                                     : transcript->take_starts[take];
        size_t to =
            i + 1 < found && here[1].take == take ? here[1].at : transcript->take_starts[take + 1];
        if (!here->has_header) {
            continue;
        }
        bool follows_on = i > 0 && here[-1].take == take && here[-1].has_header &&
                          value_of(&here[-1].own.bytes[NUMBER_AT]) > 0;
        size_t to_come = value_of(&here->own.bytes[NUMBER_AT]);
        for (size_t n = 1; n <= to_come && at + n * BLOCK_PITCH + SLACK < to; n++) {
            add_candidate(transcript, take, at + n * BLOCK_PITCH, false);
        }
        if (!follows_on && at >= transcript->take_starts[take] + BLOCK_PITCH &&
            at + SLACK >= from + BLOCK_PITCH) {
            add_candidate(transcript, take, at - BLOCK_PITCH, false);
        }
    }
}

static int compare_places(const void *a, const void *b) {
    size_t first = ((const candidate_t *)a)->at;
    size_t second = ((const candidate_t *)b)->at;
    return (first > second) - (first < second);
}

/* Other programs write NAS-SYS's blocks with other gaps between them. */
static bool has_trailers(const transcript_t *transcript) {
    long balance = 0;
    for (size_t i = 0; i < transcript->candidate_count; i++) {
        const candidate_t *candidate = &transcript->candidates[i];
        size_t end = candidate->at + nascom_block_size(&candidate->own);
        if (candidate->has_header && nascom_data_fits(&candidate->own) &&
            end + GAP_SIZE <= transcript->take_starts[candidate->take + 1]) {
            balance +=
                count_heard(&transcript->bytes[end], GAP_SIZE - 1, 0) == GAP_SIZE - 1 ? 2 : -1;
        }
    }
    return balance >= 0;
}

static bool needed_help(const transcript_t *transcript, const candidate_t *candidate) {
    const heard_byte_t *bytes = &transcript->bytes[candidate->at];
    bool helped = count_heard(bytes, SYNC_SIZE, 0xFF) < SYNC_SIZE;
    for (size_t i = 0; i < nascom_block_size(&candidate->own) && i < candidate->own.count; i++) {
        helped |= bytes[i].borrowed;
    }
    return helped;
}

void nascom_find_candidates(transcript_t *transcript) {
    for (size_t take = 0; take < transcript->take_count; take++) {
        find_starts(transcript, take);
    }
    transcript->has_trailers = has_trailers(transcript);
    infer_starts(transcript);
    if (transcript->candidate_count > 0) {
        qsort(transcript->candidates, transcript->candidate_count, sizeof(candidate_t),
              compare_places);
    }
    for (size_t i = 0; i < transcript->candidate_count; i++) {
        candidate_t *candidate = &transcript->candidates[i];
        /* The sync says nothing of the block, and may be garbled. */
        memset(candidate->own.bytes, 0, SYNC_SIZE * sizeof(soft_byte_t));
        candidate->best = candidate->own;
        candidate->is_listed = candidate->has_header;
        candidate->health = !candidate->has_header ||
                                    !nascom_block_is_sure(&candidate->own, transcript->has_trailers)
                                ? NASCOM_BLOCK_BAD
                            : needed_help(transcript, candidate) ? NASCOM_BLOCK_REPAIRED
                                                                 : NASCOM_BLOCK_GOOD;
    }
}
