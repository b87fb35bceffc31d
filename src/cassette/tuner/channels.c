/* channels.c: a flaw in the tape seldom covers the whole track, so the channels of a stereo
   recording can mend each other. They are in step, so their bytes are paired by their times. */
#include "cassette/tuner/tuner.h"

static bool is_clear(const heard_byte_t *byte) {
    return byte->real && weakest_odds(&byte->soft) >= CLEAR_ODDS;
}

static void add_byte(heard_bytes_t *bytes, heard_byte_t byte) {
    if (bytes->count < MAX_BYTES) {
        bytes->at[bytes->count++] = byte;
    }
}

/* Makes `mended` of `bytes`, with the clear bytes of `other` wherever `bytes` has no clear one. */
static void borrow_bytes(const heard_bytes_t *bytes, const heard_bytes_t *other,
                         heard_bytes_t *mended) {
    const heard_byte_t *own = bytes->at;
    const heard_byte_t *end = bytes->at + bytes->count;
    mended->count = 0;
    for (const heard_byte_t *offer = other->at; offer < other->at + other->count; offer++) {
        if (!is_clear(offer)) {
            continue;
        }
        for (; own < end && own->time < offer->time - offer->seconds / 2; own++) {
            add_byte(mended, *own);
        }
        heard_byte_t chosen = *offer;
        chosen.borrowed = true;
        for (; own < end && own->time < offer->time + offer->seconds / 2; own++) {
            chosen = is_clear(own) ? *own : chosen;
        }
        add_byte(mended, chosen);
    }
    for (; own < end; own++) {
        add_byte(mended, *own);
    }
}

/* Reads another channel as `best` was read, with whichever demodulator does better. */
static const demodulation_t *read_channel(tuner_t *tuner, const passage_t *passage,
                                          unsigned channel) {
    settings_t settings = tuner->best.adapted;
    settings.channel = channel;
    nascom_read_passage(tuner, passage, &settings, &tuner->trial);
    if (!nascom_has_doubt(&tuner->trial, passage)) {
        return &tuner->trial;
    }
    conditions_t conditions = tuner->best.coherent ? tuner->best.conditions : tuner->conditions;
    nascom_read_coherently(tuner, passage, &settings, conditions, &tuner->coherent);
    return nascom_is_clearer(&tuner->coherent, &tuner->trial, passage) ? &tuner->coherent
                                                                       : &tuner->trial;
}

void nascom_try_channels(tuner_t *tuner, const passage_t *passage) {
    demodulation_t *best = &tuner->best;
    unsigned channels[MAX_CHANNELS];
    size_t first_moment = (size_t)lround(passage->start * NASCOM_MOMENTS_PER_SECOND);
    size_t count = nascom_list_channels(tuner->sound, first_moment, channels);
    unsigned tried = best->settings.channel;
    for (size_t i = 0; i < count && nascom_has_doubt(best, passage); i++) {
        if (channels[i] == tried) {
            continue;
        }
        const demodulation_t *other = read_channel(tuner, passage, channels[i]);
        tuner->rival = *best;
        if (nascom_is_clearer(other, best, passage)) {
            *best = *other;
            borrow_bytes(&other->bytes, &tuner->rival.bytes, &best->bytes);
        } else {
            borrow_bytes(&tuner->rival.bytes, &other->bytes, &best->bytes);
        }
    }
}
