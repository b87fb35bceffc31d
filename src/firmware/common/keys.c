#include "firmware/common/keys.h"

enum {
    NO_KEY = 0xFF
};

static uint8_t number_of_key(int key) {
    int row = key / 8;
    int rows_left = row == 0 ? 1 : KEYBOARD_ROWS + 1 - row; /* row 0 is scanned last */
    return (uint8_t)(8 * rows_left + key % 8);
}

void nascom_fill_keyboard_table(uint8_t *table, const nascom_key_codes_t *codes) {
    for (int code = 0; code < KEYBOARD_TABLE_SIZE; code++) {
        int alone = nascom_key_with(codes->alone, code);
        int shifted = nascom_key_with(codes->shifted, code);
        table[code] = alone >= 0     ? number_of_key(alone)
                      : shifted >= 0 ? number_of_key(shifted) | SHIFTED
                                     : NO_KEY;
    }
}

nascom_chord_t nascom_plain_chord(const nascom_key_codes_t *codes, uint8_t options, uint8_t code) {
    uint8_t capital = code & ~0x20;
    if (capital >= 'A' && capital <= 'Z') {
        bool shift = (code != capital) != ((options & OPTION_SMALL_LETTERS) != 0);
        return (nascom_chord_t){nascom_key_with(codes->alone, capital), shift ? HOLD_SHIFT : 0};
    }
    int key = nascom_key_with(codes->alone, code);
    return key >= 0 ? (nascom_chord_t){key, code == '@' ? HOLD_SHIFT : 0}
                    : (nascom_chord_t){nascom_key_with(codes->shifted, code), HOLD_SHIFT};
}

/* ---- Scanning ---- */

void nascom_pulse_latch(nascom_t *machine, uint8_t mask) {
    uint8_t latch = read_byte(machine, PORT0);
    nascom_charge(machine, 39);
    nascom_port_write(machine, PORT_LATCH, latch ^ mask);
    nascom_charge(machine, 18);
    nascom_port_write(machine, PORT_LATCH, latch);
    nascom_charge(machine, 20);
}

static uint8_t read_row(nascom_t *machine) {
    return (uint8_t)~nascom_port_read(machine, PORT_KEYBOARD);
}

void nascom_begin_scan(nascom_t *machine, unsigned t_states) {
    nascom_pulse_latch(machine, LATCH_KEYBOARD_RESET);
    nascom_charge(machine, t_states);
    write_byte(machine, KMAP, read_row(machine));
    machine->cpu.hl = KMAP;
    set_high(&machine->cpu.bc, KEYBOARD_ROWS);
}

bool nascom_find_changed_row(nascom_t *machine, unsigned t_states) {
    nascom_z80_t *cpu = &machine->cpu;
    for (; high(cpu->bc) != 0; count_down(cpu)) {
        nascom_pulse_latch(machine, LATCH_KEYBOARD_CLOCK);
        nascom_charge(machine, t_states);
        uint8_t row = read_row(machine) & 0x7F;
        uint8_t changed = row ^ read_byte(machine, ++cpu->hl);
        set_high(&cpu->de, row);
        if (changed != 0) {
            set_low(&cpu->de, changed & -changed);
            return true;
        }
    }
    return false;
}

bool nascom_settle_key(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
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
    return (down & ~map) != 0;
}

/* ---- Decoding ---- */

uint8_t nascom_key_number(const nascom_t *machine) {
    bool shift = read_byte(machine, KMAP) & SHIFT_KEY;
    return (8 * high(machine->cpu.bc) + low(machine->cpu.bc)) | (shift ? SHIFTED : 0);
}

bool nascom_search_table(nascom_t *machine, uint8_t number, int direction) {
    nascom_z80_t *cpu = &machine->cpu;
    bool found;
    do {
        found = read_byte(machine, cpu->hl) == number;
        cpu->hl += direction;
        nascom_charge(machine, 21);
    } while (--cpu->bc != 0 && !found);
    return found;
}

uint8_t nascom_modify_code(const nascom_t *machine, uint8_t options, uint8_t code) {
    uint8_t modifiers = read_byte(machine, KMAP);
    if (code >= 'A' && code <= 'Z' &&
        !(modifiers & SHIFT_KEY) != !(options & OPTION_SMALL_LETTERS)) {
        code += 'a' - 'A';
    }
    code ^= code != '@' && (modifiers & AT_KEY) ? 0x40 : 0;
    return code ^ (options & OPTION_GRAPHICS ? 0x80 : 0);
}
