/* copies.c: mends a block from other hearings of it: copies saved on the same tape, and other
   takes. The odds of each bit are added up, so several hearings that are all bad can make a sure
   one. */
#include "cassette/blocks/transcript.h"

#include <stdlib.h>

enum {
    MOST_COPIES = 16,
    MOST_ALIGNMENTS = 48, /* for one block; it bounds the work on a long tape */
};

static bool agree(const soft_byte_t *a, const soft_byte_t *b) {
    return nascom_is_heard(a) && nascom_is_heard(b) &&
           smaller(nascom_odds_against(a, value_of(b)), nascom_odds_against(b, value_of(a))) <
               FIRM_ODDS / 2;
}

/* Having no quarrel is not enough: they must share a header, or much data that is not just a run.
 */
static bool have_enough_in_common(const block_t *a, const block_t *b, size_t size) {
    size_t in_header = 0;
    size_t telling = 0;
    size_t differing = 0;
    for (size_t place = SYNC_SIZE; place < size; place++) {
        const soft_byte_t *byte = &a->bytes[place];
        bool agreed = agree(byte, &b->bytes[place]);
        in_header += agreed && place < PREAMBLE_SIZE;
        telling += agreed && value_of(byte) != value_of(byte - 1) && nascom_is_heard(byte - 1);
        differing += !agreed && nascom_is_heard(byte) && nascom_is_heard(&b->bytes[place]);
    }
    return (in_header == HEADER_SIZE || telling >= FEWEST_TELLING_BYTES) && differing <= size / 32;
}

static size_t size_of_either(const block_t *a, const block_t *b) {
    return nascom_header_fits(a)   ? nascom_block_size(a)
           : nascom_header_fits(b) ? nascom_block_size(b)
                                   : MAX_BLOCK_SIZE;
}

static bool is_match(const block_t *a, const block_t *b) {
    size_t size = size_of_either(a, b);
    return !nascom_contradict(a, b, size) && have_enough_in_common(a, b, size);
}

static bool may_share_header(const block_t *a, const block_t *b) {
    if (!nascom_header_fits(a) || !nascom_header_fits(b)) {
        return true; /* a splice may have moved it */
    }
    for (size_t place = SYNC_SIZE; place < PREAMBLE_SIZE; place++) {
        if (!agree(&a->bytes[place], &b->bytes[place]) && nascom_is_heard(&a->bytes[place]) &&
            nascom_is_heard(&b->bytes[place])) {
            return false;
        }
    }
    return true;
}

/* Lines the two up if they need it and `budget` allows, and returns whether they then match. */
static bool line_up(block_t *a, block_t *b, size_t *budget) {
    if (is_match(a, b)) {
        return true;
    }
    if (*budget == 0) {
        return false;
    }
    --*budget;
    nascom_align_blocks(a, b, size_of_either(a, b));
    return is_match(a, b);
}

/* ---- Telling a copy from another version ---- */

/* The next candidate with a header in one direction, if it was saved with `from`. */
static const candidate_t *next_in_file(const transcript_t *transcript, const candidate_t *from,
                                       int step) {
    size_t index = (size_t)(from - transcript->candidates);
    do {
        index += (size_t)step;
    } while (index < transcript->candidate_count && !transcript->candidates[index].has_header);
    if (index >= transcript->candidate_count) {
        return NULL;
    }
    const candidate_t *next = &transcript->candidates[index];
    int fall = number_of(&from->own) - number_of(&next->own);
    return next->take == from->take && (!from->has_header || fall * step > 0) ? next : NULL;
}

/* People saved a program twice over, but they also saved it again after a small change. A block's
   own checksum would show a change in the part of it that is lost. If that is lost too, the blocks
   around it must agree instead. Two takes are said to be of one tape, so they need only not differ.
 */
static bool is_same_version(const transcript_t *transcript, const candidate_t *ours,
                            const candidate_t *theirs) {
    size_t agreeing = ours->take != theirs->take;
    size_t budget = 2 * FILE_REACH;
    for (int step = -1; step <= 1; step += 2) {
        const candidate_t *a = ours;
        const candidate_t *b = theirs;
        for (int i = 0; i < FILE_REACH && (a = next_in_file(transcript, a, step)) != NULL &&
                        (b = next_in_file(transcript, b, step)) != NULL && a != b &&
                        may_share_header(&a->own, &b->own);
             i++) {
            block_t pair[2] = {a->own, b->own};
            if (!line_up(&pair[0], &pair[1], &budget)) {
                return false;
            }
            agreeing++;
        }
    }
    return agreeing > 0;
}

/* ---- Adding the odds ---- */

/* How far the two hearings are sure and unsure in the same places, from 0 to 1. The hiss on a tape
   is the same in every take of it. */
static float shared_noise(const block_t *a, const block_t *b, size_t size) {
    float count = 1e-3F;
    float sums[2] = {0};
    float squares[2] = {0};
    float products = 0;
    for (size_t place = SYNC_SIZE; place < size; place++) {
        for (int bit = 0; bit < 8; bit++) {
            float x = a->bytes[place].odds[bit];
            float y = b->bytes[place].odds[bit];
            float sign = x + y > 0 ? 1 : -1;
            /* Only doubt matters, so the odds are measured down from where they are firm. */
            x = smaller(sign * x - FIRM_ODDS * ODDS_SCALE, 0);
            y = smaller(sign * y - FIRM_ODDS * ODDS_SCALE, 0);
            count++;
            sums[0] += x;
            sums[1] += y;
            squares[0] += x * x;
            squares[1] += y * y;
            products += x * y;
        }
    }
    float variances =
        (squares[0] - sums[0] * sums[0] / count) * (squares[1] - sums[1] * sums[1] / count);
    return clamped((products - sums[0] * sums[1] / count) / sqrtf(larger(variances, 1)), 0, 1);
}

/* Odds from unrelated noise add. As far as the noise is shared, the fainter says nothing new. */
static void add_odds(block_t *sum, const block_t *other) {
    float shared = shared_noise(sum, other, size_of_either(sum, other));
    for (size_t place = SYNC_SIZE; place < BLOCK_ROOM; place++) {
        for (int bit = 0; bit < 8; bit++) {
            float a = sum->bytes[place].odds[bit];
            float b = other->bytes[place].odds[bit];
            float repeated = a * b > 0 ? shared * (fabsf(a) < fabsf(b) ? a : b) : 0;
            sum->bytes[place].odds[bit] =
                (int8_t)clamped(roundf(a + b - repeated), -INT8_MAX, INT8_MAX);
        }
    }
    sum->count = sum->count > other->count ? sum->count : other->count;
}

static bool add_if_copy(const transcript_t *transcript, candidate_t *candidate,
                        const candidate_t *other, size_t *budget) {
    /* Two candidates that overlap are the same sound. */
    size_t distance =
        candidate->at > other->at ? candidate->at - other->at : other->at - candidate->at;
    if ((candidate->take == other->take &&
         distance < size_of_either(&candidate->own, &other->own) / 2) ||
        !may_share_header(&candidate->best, &other->own)) {
        return false;
    }
    block_t ours = candidate->best;
    block_t theirs = other->own;
    if (!line_up(&ours, &theirs, budget)) {
        return false;
    }
    bool has_checksum = weakest_odds(&ours.bytes[size_of_either(&ours, &theirs) - 1]) > 2;
    if (!has_checksum && !is_same_version(transcript, candidate, other)) {
        return false;
    }
    add_odds(&ours, &theirs);
    candidate->best = ours;
    return true;
}

/* The nearest are tried first, and those with a header before those without. */
static void merge(transcript_t *transcript, size_t index) {
    candidate_t *candidate = &transcript->candidates[index];
    size_t count = transcript->candidate_count;
    size_t copies = 0;
    for (int with_header = 1; with_header >= 0; with_header--) {
        size_t budget = MOST_ALIGNMENTS;
        for (size_t i = 1; i < 2 * count && copies < MOST_COPIES; i++) {
            size_t other = i % 2 == 1 ? index + (i + 1) / 2 : index - i / 2;
            if (other < count && transcript->candidates[other].has_header == with_header) {
                copies +=
                    add_if_copy(transcript, candidate, &transcript->candidates[other], &budget);
            }
        }
    }
    if (copies > 0 && nascom_block_is_sure(&candidate->best, candidate->has_trailer)) {
        candidate->health = NASCOM_BLOCK_REPAIRED;
        candidate->is_listed = true;
    } else if (!nascom_header_fits(&candidate->best)) {
        candidate->best = candidate->own;
    } else if (copies > 0) {
        candidate->is_listed = true;
    }
}

void nascom_merge_copies(transcript_t *transcript) {
    for (size_t i = 0; i < transcript->candidate_count; i++) {
        if (transcript->candidates[i].health == NASCOM_BLOCK_BAD) {
            merge(transcript, i);
        }
    }
}
