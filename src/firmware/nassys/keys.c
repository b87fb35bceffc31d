/* keys.c: scanning the keyboard, turning a key into a code, and repeating it. */
#include "firmware/nassys/steps.h"

#include <string.h>

enum {
    NO_KEY = 0xFF,
    SHIFTED = 0x80, /* in a key's number */
    LAST_ROW_MAP = KMAP + KEYBOARD_ROWS,
    GRAPH_ROW_MAP = KMAP + 5,

    CTRL_KEY = 0x08,
    SHIFT_KEY = 0x10,
    AT_KEY = 0x20,
    GRAPH_KEY = 0x40,

    OPTION_LOWER_CASE = 0x01,
    OPTION_GRAPHICS = 0x04,
};

/* The code of each key alone and with SHIFT, by row of the matrix. */
#define NONE "\xFF"
static const struct {
    char alone[8], shifted[8];
} key_codes[KEYBOARD_ROWS] = {
    {"\b\r-" NONE NONE "@\x17", "\f\x1B=" NONE NONE NONE "\n"},
    {"HB5FXT\x13", NONE NONE "%" NONE NONE NONE NONE},
    {"JN6DZY\x11", NONE NONE "&" NONE NONE NONE "\x15"},
    {"KM7ESU\x14", NONE NONE "'" NONE NONE NONE NONE},
    {"L,8WAI\x12", NONE "<(" NONE NONE NONE "\x16"},
    {";.93QO" NONE, "+>)#" NONE NONE NONE},
    {":/021P[", "*?^\"!" NONE "\\"},
    {"GV4C R]", NONE NONE "$" NONE NONE NONE "_"},
};

/* The table is the other way round: for each code, the number of the key that gives it. */
void nascom_sys_fill_keyboard_table(uint8_t *table) {
    memset(table, NO_KEY, KEYBOARD_TABLE_SIZE);
    for (int row = 0; row < KEYBOARD_ROWS; row++) {
        int rows_left = row == 0 ? 1 : KEYBOARD_ROWS + 1 - row; /* row 0 is scanned last */
        for (int bit = 0; bit < 7; bit++) {
            uint8_t alone = key_codes[row].alone[bit], shifted = key_codes[row].shifted[bit];
            if (alone != NO_KEY) {
                table[alone] = 8 * rows_left + bit;
            }
            if (shifted != NO_KEY) {
                table[shifted] = SHIFTED | (8 * rows_left + bit);
            }
        }
    }
}

/* Searches the keyboard table from its end, and leaves the index in BC. */
static bool look_up(nascom_t *machine, uint8_t number) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->hl = read_word(machine, KTAB);
    cpu->bc = read_word(machine, KTABL);
    bool found;
    do {
        found = read_byte(machine, cpu->hl--) == number;
        nascom_charge(machine, 21);
    } while (--cpu->bc != 0 && !found);
    return found;
}

static uint8_t apply_modifiers(const nascom_t *machine, uint8_t code) {
    uint8_t modifiers = read_byte(machine, KMAP);
    uint8_t options = read_byte(machine, KOPT);
    if (code >= 'A' && code <= 'Z' && !(modifiers & SHIFT_KEY) != !(options & OPTION_LOWER_CASE)) {
        code += 'a' - 'A';
    }
    code ^= code != '@' && (modifiers & AT_KEY) ? 0x40 : 0;
    code ^= modifiers & CTRL_KEY ? 0x40 : 0;
    code ^= read_byte(machine, GRAPH_ROW_MAP) & GRAPH_KEY ? 0x80 : 0;
    code ^= options & OPTION_GRAPHICS ? 0x80 : 0;
    return code;
}

/* B is the rows left to scan, this one included, and C the key's bit number. */
void nascom_sys_decode_key(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    bool shift = read_byte(machine, KMAP) & SHIFT_KEY;
    uint8_t number = (8 * high(cpu->bc) + low(cpu->bc)) | (shift ? SHIFTED : 0);
    bool found = look_up(machine, number);
    if (!found) {
        nascom_charge(machine, 324);
        number &= ~SHIFTED;
        found = look_up(machine, number);
    }
    /* Without SHIFT, the @ key is only a second CTRL. */
    if (!found || (low(cpu->bc) == '@' && !shift)) {
        set_a_and_flags(cpu, found ? '@' : number);
        return_after(machine, 400);
        return;
    }
    set_a_and_flags(cpu, apply_modifiers(machine, low(cpu->bc)));
    cpu->f = (read_byte(machine, KOPT) & OPTION_GRAPHICS ? cpu->f : FLAG_Z | FLAG_P) | FLAG_C;
    cpu->hl = KOPT;
    return_after(machine, 585);
}

static uint8_t read_row(nascom_t *machine) {
    return (uint8_t)~nascom_port_read(machine, PORT_KEYBOARD);
}

/* Goes through the B rows that are left, with HL in the map, until one has changed. */
static void scan_rows(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    for (; high(cpu->bc) != 0; count_down(cpu)) {
        nascom_sys_pulse(machine, LATCH_KEYBOARD_CLOCK);
        nascom_charge(machine, 83);
        uint8_t row = read_row(machine) & 0x7F;
        uint8_t changed = row ^ read_byte(machine, ++cpu->hl);
        set_high(&cpu->de, row);
        if (changed != 0) {
            set_low(&cpu->de, changed & -changed);
            pause_then(machine, SCAN_SETTLED); /* for the contacts to stop bouncing */
            return;
        }
    }
    set_a_and_flags(cpu, 0);
    return_after(machine, 9);
}

void nascom_sys_scan(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == AT_KBD) {
        nascom_sys_pulse(machine, LATCH_KEYBOARD_RESET);
        nascom_charge(machine, 63);
        write_byte(machine, KMAP, read_row(machine));
        cpu->hl = KMAP;
        set_high(&cpu->bc, KEYBOARD_ROWS);
        scan_rows(machine);
        return;
    }

    /* E is the one key to be dealt with, as a mask. */
    uint8_t key = low(cpu->de);
    uint8_t bit = 0;
    while (key >> bit > 1) {
        bit++;
    }
    uint8_t down = read_row(machine) & key;
    uint8_t map = read_byte(machine, cpu->hl);
    set_low(&cpu->bc, bit);
    cpu->de = (uint16_t)(key << 8 | down);
    nascom_charge(machine, 171 + 28 * bit);
    write_byte(machine, cpu->hl, (map & ~key) | down);
    if (down & ~map) {
        jump_to(machine, AT_DECODE_KEY);
    } else {
        count_down(cpu);
        scan_rows(machine);
    }
}

/* Drops from the map the keys that repeat, so that they look new. Returns whether any was down. */
static bool forget_held_keys(nascom_t *machine) {
    bool any = false;
    for (int address = KMAP + 1; address <= LAST_ROW_MAP; address++) {
        uint8_t kept = address == GRAPH_ROW_MAP  ? GRAPH_KEY
                       : address == LAST_ROW_MAP ? CTRL_KEY | SHIFT_KEY | AT_KEY
                                                 : 0;
        uint8_t map = read_byte(machine, address);
        any |= (map & ~kept) != 0;
        write_byte(machine, address, map & kept);
    }
    return any;
}

void nascom_sys_scan_with_repeat(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == AT_RKBD) {
        use_then(machine, KBD, REPEAT_SCANNED);
        return;
    }
    cpu->hl = has_carry(cpu) ? read_word(machine, KLONG) : read_word(machine, KCNT) - 1;
    write_word(machine, KCNT, cpu->hl);
    if (has_carry(cpu)) {
        return_after(machine, 49);
    } else if (cpu->hl != 0) {
        set_a_and_flags(cpu, high(cpu->hl) | low(cpu->hl));
        return_after(machine, 69);
    } else if (forget_held_keys(machine)) {
        write_word(machine, KCNT, read_word(machine, KSHORT));
        nascom_charge(machine, 879);
        jump_to(machine, AT_KBD);
    } else {
        set_a_and_flags(cpu, 0);
        cpu->bc = 0;
        set_high(&cpu->de, (uint8_t) ~(CTRL_KEY | SHIFT_KEY | AT_KEY));
        cpu->hl = LAST_ROW_MAP + 1;
        return_after(machine, 829);
    }
}
