/* repair.c: second chances for a block that is not sure: other settings, and other copies. */
#include "cassette/transcript.h"

#include <stdlib.h>
#include <string.h>

/* Every retry is another chance for errors to hide, so each is allowed less risk. */
#define RETRY_RISK (BLOCK_RISK / 4)

enum {
    LEAD_FRAMES = 10,
    HOPELESS_DOUBT = 12, /* wrong bits */
    FEW_DIFFERENCES = 3,
    DISPUTED_ODDS = 4 * ODDS_SCALE,
    FIRM_ODDS = 12 * ODDS_SCALE,
};

/* ---- Other settings ---- */

static const struct {
    method_t method;
    int steadiness;
    float treble;     /* times the block's own */
    float pause_cost; /* likewise */
} variations[] = {
    {METHOD_COHERENT, USUAL_STEADINESS, 1, 2}, /* a block has no pauses */
    {METHOD_LIMITED, USUAL_STEADINESS, 1, 1},
    {METHOD_COHERENT, 24, 0.7F, 2}, /* a steady deck, and much hiss */
    {METHOD_COHERENT, 7, 1.5F, 1},  /* flutter, or a patch where the tape left the head */
    {METHOD_COHERENT_EQUALISED, USUAL_STEADINESS, 1, 1},
    {METHOD_TONES, 3, 1, 0.5F}, /* bits of uneven length */
};

static bool hear_again(tuner_t *tuner, const heard_byte_t *start, const settings_t *settings,
                       block_t *block) {
    double frame = frame_seconds(settings);
    time_span_t span = {start->time - LEAD_FRAMES * frame,
                        start->time + 1.2 * MAX_BLOCK_SIZE * frame, start->time};
    demodulation_t *reading = &tuner->trial;
    nascom_demodulate(&tuner->demodulator, tuner->sound, span, settings, reading);
    for (size_t i = 0; i + PREAMBLE_SIZE <= reading->count; i++) {
        const heard_byte_t *bytes = &reading->bytes[i];
        if (fabs(bytes->time - start->time) < frame / 2 &&
            nascom_block_may_start(bytes, reading->count - i)) {
            nascom_gather_block(bytes, reading->count - i, false, block);
            if (!nascom_block_is_sure(block, RETRY_RISK)) {
                nascom_gather_block(bytes, reading->count - i, true, block);
            }
            return true;
        }
    }
    return false;
}

/* How many of a block's bits are expected to be wrong. */
static float doubt_in(const block_t *block) {
    float doubt = 0;
    for (size_t place = SYNC_SIZE; place < nascom_block_size(block); place++) {
        for (int bit = 0; bit < 8; bit++) {
            int certainty = abs(block->odds[place][bit]);
            doubt += certainty < FIRM_ODDS ? 1 / (1 + expf((float)certainty / ODDS_SCALE)) : 0;
        }
    }
    return doubt;
}

/* Where two hearings of one sound differ in just a few bits, something there has fooled one of
   them, and it may as well have been the later. */
static void doubt_differences(block_t *block, const block_t *earlier) {
    block_t doubted = *block;
    int differences = 0;
    for (size_t place = SYNC_SIZE; place < block->heard; place++) {
        for (int bit = 0; bit < 8; bit++) {
            if ((block->values[place] ^ earlier->values[place]) >> bit & 1) {
                doubted.odds[place][bit] =
                    (int8_t)clamped(block->odds[place][bit], -DISPUTED_ODDS, DISPUTED_ODDS);
                differences++;
            }
        }
    }
    if (differences <= FEW_DIFFERENCES) {
        *block = doubted;
    }
}

/* Keeps the clearer hearing in `best`, for the sake of merging. Returns whether it is sure. */
static bool keep_better(block_t *best, const block_t *other) {
    bool sure = nascom_block_is_sure(other, RETRY_RISK);
    if (sure || (nascom_header_fits(other) &&
                 (!nascom_header_fits(best) || doubt_in(other) < doubt_in(best)))) {
        *best = *other;
    }
    return sure;
}

bool nascom_retry_block(tuner_t *tuner, const heard_byte_t *bytes, block_t *block) {
    block_t heard;
    settings_t settings = bytes->settings;
    for (size_t i = 0; i < COUNT_OF(variations) && (i < 2 || doubt_in(block) < HOPELESS_DOUBT);
         i++) {
        /* Limiting cannot tell a click from a dip, so it is only for sound that is mostly clear. */
        if (variations[i].method == METHOD_LIMITED &&
            larger(bytes[0].eye, bytes[PREAMBLE_SIZE - 1].eye) < 1.2F * EYE_BEYOND_DOUBT) {
            continue;
        }
        settings.pause_cost = bytes->settings.pause_cost * variations[i].pause_cost;
        settings.method = variations[i].method;
        settings.steadiness = variations[i].steadiness;
        settings.treble = bytes->settings.treble * variations[i].treble;
        if (hear_again(tuner, bytes, &settings, &heard)) {
            doubt_differences(&heard, block);
            if (keep_better(block, &heard)) {
                return true;
            }
        }
        if (i == 0) {
            settings.speed = tuner->trial.adapted.speed;
        }
    }

    /* A flaw in the tape seldom covers the whole track, so channels may mend each other. */
    unsigned channels[MAX_CHANNELS];
    size_t count = nascom_list_channels(tuner->sound, channels);
    block_t together = *block;
    settings = bytes->settings;
    for (size_t i = 0; i < count; i++) {
        settings.channel = channels[i];
        if (settings.channel != bytes->settings.channel &&
            hear_again(tuner, bytes, &settings, &heard)) {
            nascom_combine_blocks(&together, &heard);
            if (keep_better(block, &heard) || keep_better(block, &together)) {
                return true;
            }
        }
    }
    return false;
}

/* ---- Other copies ---- */

static bool same_header(const block_t *a, const block_t *b) {
    return memcmp(a->values, b->values, PREAMBLE_SIZE) == 0;
}

/* Whether each is firm about some bit that the other has the other way. */
static bool contradict(const block_t *a, const block_t *b) {
    for (size_t place = PREAMBLE_SIZE; place < nascom_block_size(a); place++) {
        for (int bit = 0; bit < 8; bit++) {
            if ((a->values[place] ^ b->values[place]) >> bit & 1 &&
                abs(a->odds[place][bit]) >= FIRM_ODDS && abs(b->odds[place][bit]) >= FIRM_ODDS) {
                return true;
            }
        }
    }
    return false;
}

static bool is_firm(const block_t *block, size_t place) {
    for (int bit = 0; bit < 8; bit++) {
        if (abs(block->odds[place][bit]) < FIRM_ODDS / 3) {
            return false;
        }
    }
    return true;
}

/* The blocks written with block `index`: their numbers fall as their addresses rise. */
static range_t file_around(const nascom_recording_t *recording, size_t index) {
    const nascom_heard_block_t *blocks = recording->blocks;
    range_t file = {index, index + 1};
    while (file.first > 0 && blocks[file.first - 1].number > blocks[file.first].number) {
        file.first--;
    }
    while (file.end < recording->block_count &&
           blocks[file.end].number < blocks[file.end - 1].number) {
        file.end++;
    }
    return file;
}

/* People saved a program twice over, but they also saved it again after a small change. A copy must
   agree with all that was heard of the block. If a change could hide in what was lost, because one
   of the checksums was lost too, then the rest of the two files must agree as well. */
static bool is_copy(const transcript_t *transcript, size_t index, size_t other) {
    const block_t *hearings = transcript->hearings;
    if (index == other || !same_header(&hearings[index], &hearings[other]) ||
        contradict(&hearings[index], &hearings[other])) {
        return false;
    }
    size_t checksum = nascom_block_size(&hearings[index]) - 1;
    if (is_firm(&hearings[index], checksum) && is_firm(&hearings[other], checksum)) {
        return hearings[index].values[checksum] == hearings[other].values[checksum];
    }
    range_t file = file_around(&transcript->recording, index);
    range_t other_file = file_around(&transcript->recording, other);
    size_t agreeing = 0;
    for (size_t i = file.first; i < file.end; i++) {
        for (size_t j = other_file.first; j < other_file.end; j++) {
            if (same_header(&hearings[i], &hearings[j])) {
                if (contradict(&hearings[i], &hearings[j])) {
                    return false;
                }
                agreeing++;
            }
        }
    }
    return agreeing > 1;
}

void nascom_merge_copies(transcript_t *transcript) {
    nascom_recording_t *recording = &transcript->recording;
    for (size_t index = 0; index < recording->block_count; index++) {
        nascom_heard_block_t *entry = &recording->blocks[index];
        block_t merged = transcript->hearings[index];
        size_t size = nascom_block_size(&merged);
        for (size_t other = 0;
             other < recording->block_count && entry->health == NASCOM_BLOCK_BAD &&
             entry->offset + size <= recording->size;
             other++) {
            if (!is_copy(transcript, index, other)) {
                continue;
            }
            nascom_combine_blocks(&merged, &transcript->hearings[other]);
            if (nascom_block_is_sure(&merged, RETRY_RISK)) {
                memcpy(&recording->bytes[entry->offset], merged.values, size);
                entry->health = NASCOM_BLOCK_REPAIRED;
            }
        }
    }
}
