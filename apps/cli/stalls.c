#include "cli/stalls.h"

#include "player/keyboard/key_change.h"

enum {
    KEYBOARD_ROWS = 8,
    SLOWEST_SCAN_T_STATES = 25000, /* a short loop in BASIC */
    SLOWEST_READ_T_STATES = 100000,

    /* A waiting loop leaves litter on the stack, and may count: to blink a cursor, or to seed
       random numbers. A calculation can look just like that, so it is given much longer. */
    STACK_LITTER = 64,
    MOST_COUNTING_BYTES = 32,
    PATIENCE_MINUTES = 1,
    COUNTING_PATIENCE_MINUTES = 30,
    MINUTE_T_STATES = 60 * 4000000,
};

static size_t count_changed_bytes(const activity_t *activity, const nascom_t *machine) {
    uint16_t litter = nascom_get_registers(machine).sp - STACK_LITTER / 2;
    size_t count = 0;
    for (size_t offset = STACK_LITTER; offset < sizeof activity->memory; offset++) {
        uint16_t address = (uint16_t)(litter + offset);
        count += nascom_peek(machine, address) != activity->memory[address];
    }
    return count;
}

static void start_idling(activity_t *activity, const nascom_t *machine) {
    activity->may_be_idle = true;
    activity->is_counting = false;
    activity->idle_since = activity->clock;
    for (size_t address = 0; address < sizeof activity->memory; address++) {
        activity->memory[address] = nascom_peek(machine, (uint16_t)address);
    }
}

static bool has_long_been_idle(activity_t *activity, const nascom_t *machine) {
    size_t changed = activity->may_be_idle ? count_changed_bytes(activity, machine) : SIZE_MAX;
    activity->is_counting |= changed > 0;
    if (changed > MOST_COUNTING_BYTES) {
        start_idling(activity, machine);
    }
    uint64_t minutes = (activity->clock - activity->idle_since) / MINUTE_T_STATES;
    return minutes >= (activity->is_counting ? COUNTING_PATIENCE_MINUTES : PATIENCE_MINUTES);
}

stall_t find_stall(activity_t *activity, const nascom_t *machine, bool was_heard) {
    uint64_t t_states = nascom_clock(machine) - activity->clock;
    uint32_t reads = count_keyboard_reads(machine) - activity->keyboard_reads;
    activity->clock += t_states;
    activity->keyboard_reads += reads;

    nascom_deck_status_t deck = nascom_deck_status(machine);
    bool wants_tape = deck.led && deck.position == deck.size;
    bool wants_key = (uint64_t)reads * SLOWEST_READ_T_STATES > t_states;
    if (was_heard || !(wants_tape || wants_key)) {
        activity->may_be_idle = false;
        return STALL_NONE;
    }
    if (has_long_been_idle(activity, machine)) {
        return wants_tape ? STALL_FOR_TAPE : STALL_FOR_KEY;
    }
    uint64_t scans = reads / KEYBOARD_ROWS;
    return scans * SLOWEST_SCAN_T_STATES > t_states ? STALL_SCANNING : STALL_NONE;
}
