#include "key_change.h"

#include "keymap.h"

enum {
    ROWS = 8,
    /* A program that reads other rows this often has no use for the key. */
    READS_OF_OTHER_ROWS = 64,
    MOST_ROUNDS = 6,
};

uint32_t count_keyboard_reads(const nascom_t *machine) {
    uint32_t reads = 0;
    for (int row = 0; row < ROWS; row++) {
        reads += nascom_keyboard_reads(machine, row);
    }
    return reads;
}

bool is_down_for_monitor(const nascom_t *machine, int key) {
    return nascom_keys_known(machine) & key_bit(key);
}

static void start_round(key_change_t *change, const nascom_t *machine) {
    change->map = nascom_keys_known(machine);
    change->row_reads = nascom_keyboard_reads(machine, change->key / 8);
    change->all_reads = count_keyboard_reads(machine);
    change->row_was_read = false;
    change->rounds++;
}

key_change_t key_change_start(const nascom_t *machine, int key, bool down) {
    key_change_t change = {.key = key, .down = down};
    start_round(&change, machine);
    return change;
}

static bool look(key_change_t *change, const nascom_t *machine) {
    uint64_t map = nascom_keys_known(machine);
    uint64_t bit = key_bit(change->key);
    if ((map ^ change->map) & bit && ((map & bit) != 0) == change->down) {
        return true;
    }
    if (!change->row_was_read) {
        change->row_was_read = nascom_keyboard_reads(machine, change->key / 8) != change->row_reads;
        change->read_at = nascom_clock(machine);
        return !change->row_was_read &&
               count_keyboard_reads(machine) - change->all_reads >= READS_OF_OTHER_ROWS;
    }
    if (nascom_clock(machine) - change->read_at < SCAN_T_STATES) {
        return false;
    }
    /* A monitor takes one change in a row at each scan. If it took another, ours is still to come.
     */
    if (map != change->map && change->rounds < MOST_ROUNDS) {
        start_round(change, machine);
        return false;
    }
    return true;
}

bool key_change_is_noticed(key_change_t *change, const nascom_t *machine) {
    change->noticed = change->noticed || look(change, machine);
    return change->noticed;
}
