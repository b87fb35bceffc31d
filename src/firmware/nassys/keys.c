/* keys.c: scanning the keyboard, turning a key into a code, and repeating it. */
#include "firmware/nassys/steps.h"

enum {
    LAST_ROW_MAP = KMAP + KEYBOARD_ROWS,
    GRAPH_ROW_MAP = KMAP + 5,
    GRAPH_KEY = 0x40,
};

const nascom_key_codes_t nascom_sys_key_codes = {
    .alone = {"\b\r-~~@\x17", "HB5FXT\x13", "JN6DZY\x11", "KM7ESU\x14", "L,8WAI\x12", ";.93QO",
              ":/021P[", "GV4C R]"},
    .shifted = {"\f\x1B=~~~\n", "~~%", "~~&~~~\x15", "~~'", "~<(~~~\x16", "+>)#", "*?^\"!~\\",
                "~~$~~~_"},
};

/* Searches the keyboard table, and leaves the index in BC. Version 3 starts at the table's end. */
static bool look_up(nascom_t *machine, uint8_t number) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->hl = read_word(machine, KTAB);
    cpu->bc = read_word(machine, KTABL);
    if (!is_version_1(machine)) {
        return nascom_search_table(machine, number, -1);
    }
    bool found = nascom_search_table(machine, number, +1);
    cpu->bc = cpu->hl - 1 - read_word(machine, KTAB);
    return found;
}

static uint8_t apply_modifiers(const nascom_t *machine, uint8_t code) {
    code = nascom_modify_code(machine, read_byte(machine, KOPT), code);
    code ^= read_byte(machine, KMAP) & CTRL_KEY ? 0x40 : 0;
    return code ^ (read_byte(machine, GRAPH_ROW_MAP) & GRAPH_KEY ? 0x80 : 0);
}

/* B is the rows left to scan, this one included, and C the key's bit number. */
void nascom_sys_decode_key(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t number = nascom_key_number(machine);
    bool found = look_up(machine, number);
    if (!found) {
        nascom_charge(machine, 324);
        number &= ~SHIFTED;
        found = look_up(machine, number);
    }
    if (!found || is_control_key(machine, low(cpu->bc))) {
        set_a_and_flags(cpu, found ? '@' : number);
        return_after(machine, 400);
        return;
    }
    set_a_and_flags(cpu, apply_modifiers(machine, low(cpu->bc)));
    cpu->f = (read_byte(machine, KOPT) & OPTION_GRAPHICS ? cpu->f : FLAG_Z | FLAG_P) | FLAG_C;
    cpu->hl = KOPT;
    return_after(machine, 585);
}

static void scan_rows(nascom_t *machine) {
    if (nascom_find_changed_row(machine, 83)) {
        pause_then(machine, SCAN_SETTLED); /* for the contacts to stop bouncing */
    } else {
        set_a_and_flags(&machine->cpu, 0);
        return_after(machine, 9);
    }
}

void nascom_sys_scan(nascom_t *machine) {
    if (machine->cpu.pc == AT_KBD) {
        nascom_begin_scan(machine, 63);
        scan_rows(machine);
    } else if (nascom_settle_key(machine)) {
        jump_to(machine, AT_DECODE_KEY);
    } else {
        count_down(&machine->cpu);
        scan_rows(machine);
    }
}

bool nascom_sys_forget_held_keys(nascom_t *machine) {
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
    } else if (nascom_sys_forget_held_keys(machine)) {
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
