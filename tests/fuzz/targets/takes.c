/* takes.c: several hearings of a tape, through the repair of blocks, merging and salvage.

   Sound is slow to decode, so this starts from the bytes that were heard. The input is those bytes,
   except that ESCAPE and the byte after it say how the hearing goes on. */
#include "fuzz.h"

#include "cassette/blocks/transcript.h"
#include "cassette/takes.h"

#define FRAME_SECONDS (10.0F / 1200)

enum {
    ESCAPE = 0x1B,
    MOST_TAKES = 5,
};

/* The top two bits of the byte after ESCAPE. The other six are an amount. */
enum {
    SET_ODDS,    /* of the bits that follow */
    DOUBT_A_BIT, /* of the next byte */
    DROP_OUT,    /* for so many frames */
    END_TAKE,
};

typedef struct {
    transcript_t *transcript;
    double time;
    int odds;
    uint8_t doubtful; /* a mask */
} hearing_t;

static void hear(hearing_t *hearing, uint8_t value) {
    heard_byte_t byte = {.time = hearing->time,
                         .seconds = FRAME_SECONDS,
                         .eye = (float)hearing->odds / 10,
                         .value = value,
                         .real = hearing->odds > ODDS_SCALE,
                         .after_tone = true};
    for (int bit = 0; bit < 8; bit++) {
        int odds = hearing->doubtful >> bit & 1 ? 1 : hearing->odds;
        byte.soft.odds[bit] = (int8_t)(value >> bit & 1 ? odds : -odds);
    }
    nascom_transcribe_byte(hearing->transcript, &byte);
    hearing->time += FRAME_SECONDS;
    hearing->doubtful = 0;
}

static void obey(hearing_t *hearing, int action, int amount) {
    if (action == SET_ODDS) {
        hearing->odds = 2 * amount;
    } else if (action == DOUBT_A_BIT) {
        hearing->doubtful |= 1 << amount % 8;
    } else if (action == DROP_OUT) {
        hearing->time += (double)amount * FRAME_SECONDS;
    } else if (hearing->transcript->take_count + 1 < MOST_TAKES) {
        nascom_end_take(hearing->transcript, hearing->time);
        hearing->time = 0;
    }
}

static void check_health(const nascom_recording_t *recording, const nascom_heard_block_t *block) {
    size_t data = block->offset + PREAMBLE_SIZE;
    bool is_sum_right = data + block->length < recording->size;
    if (is_sum_right) {
        uint8_t sum = 0;
        for (size_t i = 0; i < block->length; i++) {
            sum += recording->bytes[data + i];
        }
        is_sum_right = sum == recording->bytes[data + block->length];
    }
    require(is_sum_right == (block->health != NASCOM_BLOCK_BAD),
            "a block's sum is right just when the block is good or repaired");
}

static void check_merging(nascom_takes_t *takes) {
    nascom_recording_t recording;
    uint8_t *doubts;
    if (nascom_merge_takes(takes, &recording, &doubts, NULL)) {
        for (size_t i = 0; i < recording.block_count; i++) {
            check_health(&recording, &recording.blocks[i]);
        }
    }
    nascom_free_recording(&recording);
    free(doubts);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hearing_t hearing = {.transcript = nascom_takes_create(), .odds = INT8_MAX};
    require(hearing.transcript != NULL, "there is memory for a transcript");
    for (size_t i = 0; i < size; i++) {
        if (data[i] == ESCAPE && i + 1 < size) {
            i++;
            obey(&hearing, data[i] >> 6, data[i] & 0x3F);
        } else {
            hear(&hearing, data[i]);
        }
    }
    nascom_end_take(hearing.transcript, hearing.time);

    check_merging(hearing.transcript);
    nascom_error_t error = {0};
    nascom_read_options_t options = {.warn = check_message};
    check_file(nascom_read_takes("input", hearing.transcript, true, &options, &error), &error,
               size);
    nascom_takes_destroy(hearing.transcript);
    return 0;
}
