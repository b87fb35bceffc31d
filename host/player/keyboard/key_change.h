/* key_change.h: has the program noticed that a key went down, or came up?

   A monitor says so itself, in the map of keys that it keeps. Of a program that scans the keyboard
   on its own, all that can be told is that it has read the key's row. */
#ifndef NASCOM_PLAYER_KEY_CHANGE_H
#define NASCOM_PLAYER_KEY_CHANGE_H

#include "nascom.h"

enum {
    /* Time enough for a scan to run to its end, through the delays that it makes for bounce. */
    SCAN_T_STATES = 25000
};

typedef struct {
    int key;
    bool down;
    bool noticed;

    uint64_t map; /* the monitor's, when the key moved */
    uint32_t row_reads, all_reads;
    bool row_was_read;
    uint64_t read_at;
    int rounds;
} key_change_t;

key_change_t key_change_start(const nascom_t *machine, int key, bool down);
bool key_change_is_noticed(key_change_t *change, const nascom_t *machine);

/* Whether the monitor believes that a key is down. */
bool is_down_for_monitor(const nascom_t *machine, int key);

/* Of all rows together. The count wraps. */
uint32_t count_keyboard_reads(const nascom_t *machine);

#endif
