/* input.c: scanning the keyboard, waiting for a character or a line, and reading numbers. */
#include "firmware/nasbug/steps.h"

/* ---- KBD ---- */

/* The keys that the Nascom 1 lacks give nothing. */
const nascom_key_codes_t nascom_bug_key_codes = {
    .alone = {"\x1D\x1F-~~@", "HB5FXT", "JN6DZY", "KM7ESU", "L,8WAI", ";.93QO", ":/021P", "GV4C R"},
    .shifted = {"\x1E\x1C=", "~~%", "~~&", "~~'", "~<(", "+>)#", "*?^\"!", "~~$"},
};

enum {
    SPACE_ROW_MAP = KMAP + 7,
    SPACE_KEY = 0x10,
};

static void restore_registers(nascom_t *machine) {
    machine->cpu.hl = pop_word(machine);
    machine->cpu.de = pop_word(machine);
    machine->cpu.bc = pop_word(machine);
}

static void end_scan(nascom_t *machine, uint8_t code, bool has_key, unsigned t_states) {
    set_a_and_flags(&machine->cpu, code);
    if (has_key) {
        machine->cpu.f = FLAG_Z | FLAG_H | FLAG_P | FLAG_C;
    }
    restore_registers(machine);
    return_after(machine, t_states);
}

static void scan_rows(nascom_t *machine) {
    if (nascom_find_changed_row(machine, 181)) {
        use_then(machine, AT_KDEL, SCAN_SETTLED); /* for the contacts to stop bouncing */
    } else {
        end_scan(machine, 0, false, 57);
    }
}

static bool look_up(nascom_t *machine, uint8_t number) {
    machine->cpu.hl = read_word(machine, KTAB);
    machine->cpu.bc = read_word(machine, KTABL);
    return nascom_search_table(machine, number, +1);
}

static void decode_key(nascom_t *machine) {
    uint8_t number = nascom_key_number(machine);
    uint8_t options = read_byte(machine, KOPT);
    if (!look_up(machine, number) && !look_up(machine, number & ~SHIFTED)) {
        end_scan(machine, number & ~SHIFTED, false, 230);
        return;
    }
    uint8_t index = machine->cpu.hl - 1 - read_word(machine, KTAB);
    if (is_control_key(machine, index)) {
        end_scan(machine, 1, false, 330); /* A is as the original leaves it */
        return;
    }
    uint8_t code = nascom_modify_code(machine, options, index);
    if ((options & OPTION_SHOW_CODES) && (read_byte(machine, SPACE_ROW_MAP) & SPACE_KEY) &&
        code != ' ') {
        restore_registers(machine);
        set_hook(machine, DISPLAY_HOOK, AT_CRT);
        machine->cpu.a = code;
        nascom_charge(machine, 560);
        use_then(machine, AT_B2HEX, CODE_SHOWN);
    } else {
        end_scan(machine, code, true, 420);
    }
}

void nascom_bug_scan(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_KBD:
        push_word(machine, cpu->bc);
        push_word(machine, cpu->de);
        push_word(machine, cpu->hl);
        nascom_begin_scan(machine, 193);
        scan_rows(machine);
        break;
    case SCAN_SETTLED:
        if (nascom_settle_key(machine)) {
            decode_key(machine);
        } else {
            count_down(cpu);
            scan_rows(machine);
        }
        break;
    case CODE_SHOWN:
        jump_after(machine, 14, AT_SPACE);
        break;
    }
}

/* ---- Characters and lines ---- */

/* The usual input hook: the keyboard, and then the UART. */
void nascom_bug_input(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_IN:
        use_then(machine, AT_KBD, INPUT_SCANNED);
        break;
    case INPUT_SCANNED:
        if (has_carry(&machine->cpu)) {
            return_after(machine, 11);
        } else {
            jump_after(machine, 5, AT_SRLIN);
        }
        break;
    case AT_SRLIN:
        nascom_receive_byte(machine);
        break;
    }
}

void nascom_bug_wait_for_input(nascom_t *machine) {
    if (machine->cpu.pc == AT_CHIN) {
        use_then(machine, INPUT_HOOK, WAIT_POLLED);
    } else if (has_carry(&machine->cpu)) {
        return_after(machine, 11);
    } else {
        jump_after(machine, 17, AT_CHIN);
    }
}

/* There is no editor. The prompt can be neither typed nor rubbed out. */
static void echo_key(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t concerned = cpu->a;
    if (cpu->a == NASBUG_BACKSPACE) {
        cpu->de = read_word(machine, CURSOR) - 1;
        concerned = read_byte(machine, cpu->de);
    }
    nascom_charge(machine, 80);
    print_then(machine, concerned == '>' ? 0 : cpu->a, AT_READ_LINE);
}

void nascom_bug_input_line(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_INLINE:
        nascom_charge(machine, 124);
        print_then(machine, '>', AT_READ_LINE);
        break;
    case AT_READ_LINE:
        use_then(machine, AT_CHIN, LINE_KEY);
        break;
    case LINE_KEY:
        if (machine->cpu.a == NASBUG_NEW_LINE) {
            jump_after(machine, 19, AT_CRLF);
        } else {
            echo_key(machine);
        }
        break;
    }
}

/* ---- Numbers ---- */

/* The ROM holds other characters, so the loops end. */
bool nascom_bug_read_number(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    for (; read_byte(machine, cpu->de) == ' '; cpu->de++) {
        nascom_charge(machine, 32);
    }
    uint8_t digits = 0;
    uint16_t value = 0;
    for (int digit; (digit = hex_value(read_byte(machine, cpu->de))) >= 0; cpu->de++, digits++) {
        value = (uint16_t)(value << 4 | digit);
        nascom_charge(machine, digit < 10 ? 127 : 153);
    }
    write_byte(machine, NUMN, digits);
    write_word(machine, NUMV, value);
    nascom_charge(machine, 117);
    return digits != 0;
}

void nascom_bug_next_number(nascom_t *machine) {
    nascom_bug_read_number(machine);
    machine->cpu.hl = NUMN;
    return_to_caller(machine);
}
