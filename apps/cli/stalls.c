#include "cli/stalls.h"

enum {
    KEYBOARD_ROWS = 8,
    SLOWEST_POLL_T_STATES = 25000, /* a short loop in BASIC */
    TAPE_PATIENCE_T_STATES = 60 * 4000000,
    RAM_START = 0x0800,
    RAM_END = 0xE000,
};

static uint32_t count_keyboard_reads(const nascom_t *machine) {
    uint32_t reads = 0;
    for (int row = 0; row < KEYBOARD_ROWS; row++) {
        reads += nascom_keyboard_reads(machine, row);
    }
    return reads;
}

/* FNV-1a */
static uint64_t hash_memory(const nascom_t *machine) {
    uint64_t hash = 0xCBF29CE484222325;
    for (unsigned address = RAM_START; address < RAM_END; address++) {
        hash = (hash ^ nascom_peek(machine, (uint16_t)address)) * 0x100000001B3;
    }
    return hash;
}

stall_t find_stall(activity_t *activity, const nascom_t *machine) {
    activity_t old = *activity;
    nascom_deck_status_t deck = nascom_deck_status(machine);
    bool tape_has_ended = deck.led && deck.position == deck.size;
    activity->clock = nascom_clock(machine);
    activity->keyboard_reads = count_keyboard_reads(machine);
    activity->memory_hash = tape_has_ended ? hash_memory(machine) : 0;
    if (!tape_has_ended || activity->memory_hash != old.memory_hash) {
        activity->unchanged_since = activity->clock;
    }
    if (activity->clock - activity->unchanged_since > TAPE_PATIENCE_T_STATES) {
        return STALL_FOR_TAPE;
    }
    uint64_t scans = (activity->keyboard_reads - old.keyboard_reads) / KEYBOARD_ROWS;
    return scans * SLOWEST_POLL_T_STATES > activity->clock - old.clock ? STALL_FOR_KEY : STALL_NONE;
}
