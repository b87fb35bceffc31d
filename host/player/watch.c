#include "watch.h"

#include "keymap.h"

enum {
    KEY_MAP = 0x0C02, /* rows 1 to 7, and then row 0 */
    ROWS = 8,
    /* A program that reads other rows this often has no use for the key. */
    READS_OF_OTHER_ROWS = 64,
    MOST_ROUNDS = 6,
};

static uint64_t read_map(const nascom_t *machine) {
    uint64_t map = 0;
    for (int step = 0; step < ROWS; step++) {
        map |= (uint64_t)nascom_peek(machine, KEY_MAP + step) << 8 * ((step + 1) % ROWS);
    }
    return map;
}

static uint32_t count_all_reads(const nascom_t *machine) {
    uint32_t reads = 0;
    for (int row = 0; row < ROWS; row++) {
        reads += nascom_keyboard_reads(machine, row);
    }
    return reads;
}

bool watch_is_mapped(const nascom_t *machine, int key) {
    return read_map(machine) & key_bit(key);
}

static void start_round(watch_t *watch, const nascom_t *machine) {
    watch->map = read_map(machine);
    watch->row_reads = nascom_keyboard_reads(machine, watch->key / 8);
    watch->all_reads = count_all_reads(machine);
    watch->row_was_read = false;
    watch->rounds++;
}

watch_t watch_start(const nascom_t *machine, int key, bool down) {
    watch_t watch = {.key = key, .down = down};
    start_round(&watch, machine);
    return watch;
}

static bool look(watch_t *watch, const nascom_t *machine) {
    uint64_t map = read_map(machine);
    uint64_t bit = key_bit(watch->key);
    if ((map ^ watch->map) & bit && ((map & bit) != 0) == watch->down) {
        return true;
    }
    if (!watch->row_was_read) {
        watch->row_was_read = nascom_keyboard_reads(machine, watch->key / 8) != watch->row_reads;
        watch->read_at = nascom_clock(machine);
        return !watch->row_was_read &&
               count_all_reads(machine) - watch->all_reads >= READS_OF_OTHER_ROWS;
    }
    if (nascom_clock(machine) - watch->read_at < SCAN_T_STATES) {
        return false;
    }
    /* NAS-SYS takes one change in a row at each scan. If it took another, ours is still to come. */
    if (map != watch->map && watch->rounds < MOST_ROUNDS) {
        start_round(watch, machine);
        return false;
    }
    return true;
}

bool watch_is_noticed(watch_t *watch, const nascom_t *machine) {
    watch->noticed = watch->noticed || look(watch, machine);
    return watch->noticed;
}
