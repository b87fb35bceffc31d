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

/* Zeros, then a dropout, then much that is not zeros: a block whose whole start may be lost. */
static bool is_lost_start(const transcript_t *transcript, size_t take, size_t at, size_t zeros) {
    if (zeros < ZEROS_BEFORE - 2 || nascom_is_heard(&transcript->bytes[at].soft)) {
        return false;
    }
    size_t data = 0;
    for (size_t i = at; i < at + MAX_BLOCK_SIZE && i < transcript->take_starts[take + 1]; i++) {
        data += transcript->bytes[i].real && transcript->bytes[i].value != 0;
    }
    return data >= FEWEST_TELLING_BYTES;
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
        return (has_edge && against < FIRM_ODDS) || is_lost_start(transcript, take, at, zeros)
                   ? START_POSSIBLE
                   : START_NONE;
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
        bool follows_on =
            i > 0 && here[-1].take == take && here[-1].has_header && number_of(&here[-1].own) > 0;
        size_t to_come = (size_t)number_of(&here->own);
        for (size_t n = 1; n <= to_come && at + n * BLOCK_PITCH + SLACK < to; n++) {
            add_candidate(transcript, take, at + n * BLOCK_PITCH, false);
        }
        if (!follows_on && at >= transcript->take_starts[take] + BLOCK_PITCH &&
            at + SLACK >= from + BLOCK_PITCH) {
            add_candidate(transcript, take, at - BLOCK_PITCH, false);
        }
    }
}

/* The header of the block that is `distance` blocks after `block`, if that is not the file's last.
 */
static block_t predict_header(const block_t *block, int distance) {
    uint8_t header[HEADER_SIZE] = {value_of(&block->bytes[SYNC_SIZE]),
                                   (uint8_t)(value_of(&block->bytes[SYNC_SIZE + 1]) + distance), 0,
                                   (uint8_t)(number_of(block) - distance)};
    header[HEADER_SIZE - 1] = (uint8_t)(header[0] + header[1] + header[3]);
    block_t predicted = {0};
    for (size_t i = 0; i < HEADER_SIZE; i++) {
        predicted.bytes[SYNC_SIZE + i] = certainly(header[i]);
    }
    return predicted;
}

/* Between two blocks of one file, a block's header is known from its place. It must be just where
   one of the two says, and they must be as far apart as their numbers say. */
static void infer_headers_between(candidate_t *before, const candidate_t *after) {
    int count = number_of(&before->own) - number_of(&after->own);
    size_t end = before->at + (size_t)count * BLOCK_PITCH;
    if (count < 2 || before->take != after->take || after->at + SLACK < end ||
        after->at > end + SLACK || !nascom_in_same_file(&before->own, &after->own)) {
        return;
    }
    int done = 0;
    for (candidate_t *lost = before + 1; lost < after; lost++) {
        int distance = (int)((lost->at - before->at + SLACK) / BLOCK_PITCH);
        size_t place = before->at + (size_t)distance * BLOCK_PITCH;
        block_t predicted = predict_header(&before->own, distance);
        if (distance > done && distance < count &&
            (lost->at == place || lost->at + end == place + after->at) &&
            !nascom_contradict(&lost->own, &predicted, PREAMBLE_SIZE)) {
            memcpy(lost->own.bytes, predicted.bytes, PREAMBLE_SIZE * sizeof(soft_byte_t));
            lost->has_header = lost->is_header_inferred = true;
            done = distance;
        }
    }
}

static void infer_headers(transcript_t *transcript) {
    candidate_t *before = NULL;
    for (size_t i = 0; i < transcript->candidate_count; i++) {
        candidate_t *candidate = &transcript->candidates[i];
        if (candidate->has_header) {
            if (before != NULL) {
                infer_headers_between(before, candidate);
            }
            before = candidate;
        }
    }
}

static int compare_places(const void *a, const void *b) {
    size_t first = ((const candidate_t *)a)->at;
    size_t second = ((const candidate_t *)b)->at;
    return (first > second) - (first < second);
}

static bool has_zeros_at(const transcript_t *transcript, size_t at) {
    return count_heard(&transcript->bytes[at], GAP_SIZE - 1, 0) == GAP_SIZE - 1;
}

/* What one block shows of its file: above 0 if there are zeros between the blocks. A sum that is
   zero shows nothing, since it may be one of those zeros, brought forward by a splice. */
static int evidence_of_trailers(const transcript_t *transcript, const candidate_t *candidate,
                                bool follows_another) {
    size_t size = nascom_block_size(&candidate->own);
    int evidence =
        follows_another && has_zeros_at(transcript, candidate->at - GAP_SIZE + 1) ? 2 : 0;
    if (nascom_data_fits(&candidate->own) && value_of(&candidate->own.bytes[size - 1]) != 0 &&
        size + GAP_SIZE <= candidate->own.count) {
        evidence += has_zeros_at(transcript, candidate->at + size) ? 2 : -1;
    }
    return evidence;
}

/* NAS-SYS writes zeros after each block, but other programs write its blocks with other gaps. */
static bool expects_trailer(const transcript_t *transcript, size_t index) {
    const candidate_t *candidate = &transcript->candidates[index];
    range_t near = range_around(index, FILE_REACH, transcript->candidate_count);
    const candidate_t *last = NULL;
    int evidence = 0;
    for (size_t i = near.first; i < near.end; i++) {
        const candidate_t *other = &transcript->candidates[i];
        if (other->has_header && nascom_in_same_file(&candidate->own, &other->own)) {
            bool follows = last != NULL && last->at + GAP_SIZE <= other->at &&
                           number_of(&other->own) < number_of(&last->own);
            evidence += evidence_of_trailers(transcript, other, follows);
            last = other;
        }
    }
    return evidence >= 0;
}

static bool needed_help(const transcript_t *transcript, const candidate_t *candidate) {
    const heard_byte_t *bytes = &transcript->bytes[candidate->at];
    bool helped = candidate->is_header_inferred || count_heard(bytes, SYNC_SIZE, 0xFF) < SYNC_SIZE;
    for (size_t i = 0; i < nascom_block_size(&candidate->own) && i < candidate->own.count; i++) {
        helped |= bytes[i].borrowed;
    }
    return helped;
}

static nascom_block_health_t judge_health(const transcript_t *transcript,
                                          const candidate_t *candidate) {
    if (!candidate->has_header || !nascom_block_is_sure(&candidate->own, candidate->has_trailer)) {
        return NASCOM_BLOCK_BAD;
    }
    return needed_help(transcript, candidate) ? NASCOM_BLOCK_REPAIRED : NASCOM_BLOCK_GOOD;
}

void nascom_find_candidates(transcript_t *transcript) {
    for (size_t take = 0; take < transcript->take_count; take++) {
        find_starts(transcript, take);
    }
    infer_starts(transcript);
    if (transcript->candidate_count > 0) {
        qsort(transcript->candidates, transcript->candidate_count, sizeof(candidate_t),
              compare_places);
    }
    infer_headers(transcript);
    for (size_t i = 0; i < transcript->candidate_count; i++) {
        candidate_t *candidate = &transcript->candidates[i];
        /* The sync says nothing of the block, and may be garbled. */
        memset(candidate->own.bytes, 0, SYNC_SIZE * sizeof(soft_byte_t));
        candidate->best = candidate->own;
        candidate->is_listed = candidate->has_header;
        candidate->has_trailer = expects_trailer(transcript, i);
        candidate->health = judge_health(transcript, candidate);
    }
}
