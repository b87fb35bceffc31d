/* keys.h: how NASBUG and NAS-SYS scan the keyboard and turn a key into a code, and the other way
   round: which keys a host must hold for a code.

   During a scan, B is the rows that are left, HL is the row's byte in KMAP, and E is the key that
   has changed, as a mask. A key's number is 8 x B + its bit, plus 80 if SHIFT is down. The keyboard
   table holds, for each code, the number of the key that gives it. */
#ifndef NASCOM_COMMON_KEYS_H
#define NASCOM_COMMON_KEYS_H

#include "firmware/common/routines.h"
#include "hardware/keyboard.h"

enum {
    KEYBOARD_TABLE_SIZE = 0x60,
    SHIFTED = 0x80, /* in a key's number */

    /* In row 0. */
    CTRL_KEY = 0x08,
    SHIFT_KEY = 0x10,
    AT_KEY = 0x20,
};

typedef struct {
    nascom_key_legend_t alone, shifted;
} nascom_key_codes_t;

void nascom_fill_keyboard_table(uint8_t *table, const nascom_key_codes_t *codes);

/* The key for a code that needs no modifier but SHIFT; -1 if there is none. `options` is the value
   of the K command, here and below. */
nascom_chord_t nascom_plain_chord(const nascom_key_codes_t *codes, uint8_t options, uint8_t code);

/* Flips the bits `mask` of the latch, and flips them back. It takes 77 T-states. */
void nascom_pulse_latch(nascom_t *machine, uint8_t mask);

/* These charge `t_states` between each pulse and the reading of its row. The second goes on until
   a row differs from the map, and returns whether one does. */
void nascom_begin_scan(nascom_t *machine, unsigned t_states);
bool nascom_find_changed_row(nascom_t *machine, unsigned t_states);

/* Reads the row again, now that the contacts have stopped bouncing, and puts the key in the map and
   its bit's number in C. Returns whether it has gone down. */
bool nascom_settle_key(nascom_t *machine);

uint8_t nascom_key_number(const nascom_t *machine);

/* Looks through BC bytes from HL, as CPIR does if `direction` is +1, or CPDR if it is -1. */
bool nascom_search_table(nascom_t *machine, uint8_t number, int direction);

/* What SHIFT, the @ key and the options make of a code from the table. */
uint8_t nascom_modify_code(const nascom_t *machine, uint8_t options, uint8_t code);

/* Without SHIFT, the @ key is only a control key. */
static inline bool is_control_key(const nascom_t *machine, uint8_t code) {
    return code == '@' && !(read_byte(machine, KMAP) & SHIFT_KEY);
}

#endif
