/* console.c: the screen, the keyboard, and command files, which stand in for the keyboard. */
#include "firmware/common/keys.h"
#include "firmware/polydos/rom.h"

enum {
    TAB_WIDTH = 8,
};

/* The host has been told of the code already, so the monitor's own probe is passed over. */
static void enter_monitor_display(nascom_t *machine) {
    jump_to(machine, read_word(machine, MONITOR_CRT));
    machine->arrival = ARRIVAL_PAST_PROBE;
    machine->arrival_pc = machine->cpu.pc;
}

/* PolyDos shows a character much faster than the monitor does, which sets the pace of some games.
   Returns false for what needs the monitor: a control code, or the end of a line. */
static bool show_quickly(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint16_t cursor = read_word(machine, CURSOR);
    if (cpu->a < ' ' || read_byte(machine, cursor + 1) == 0) {
        return false;
    }
    write_byte(machine, cursor, cpu->a);
    cpu->hl = cursor + 1;
    write_word(machine, CURSOR, cpu->hl);
    return_status(machine, cpu->a, 115);
    return true;
}

/* CRT */
void nascom_polydos_display(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == TAB_SPACE_SHOWN && (read_word(machine, CURSOR) - LEFT_MARGIN) % TAB_WIDTH == 0) {
        return_status(machine, TAB, 30);
        return;
    }
    if (cpu->pc == TAB_SPACE_SHOWN || cpu->a == TAB) {
        cpu->a = ' ';
        push_word(machine, TAB_SPACE_SHOWN);
        nascom_charge(machine, 48);
    }
    if (!show_quickly(machine)) {
        nascom_charge(machine, 77);
        enter_monitor_display(machine);
    }
}

/* SP2 */
void nascom_polydos_print_two_spaces(nascom_t *machine) {
    use_then(machine, SPACE, machine->cpu.pc == POLYDOS_SP2 ? SECOND_SPACE : pop_word(machine));
}

/* NNIM */
void nascom_polydos_select_input(nascom_t *machine) {
    machine->cpu.hl = INPUT_LIST;
    use_last(machine, NIM);
}

/* RKBD. Its scan is quicker than the monitor's, which is left to deal with any change. */
void nascom_polydos_scan(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == POLYDOS_RKBD) {
        use_then(machine, CKBRK, SCAN_BEGIN);
        return;
    }
    if (cpu->pc == SCAN_BEGIN) {
        nascom_begin_scan(machine, 37);
        if (nascom_find_changed_row(machine, 30)) {
            call_then(machine, read_word(machine, MONITOR_KBD), SCAN_END);
            return;
        }
        set_a_and_flags(cpu, 0);
    }
    uint16_t count = has_carry(cpu) ? read_word(machine, FIRST_REPEAT_POLLS)
                                    : read_word(machine, REPEAT_COUNT) - 1;
    if (!has_carry(cpu) && count == 0 && nascom_sys_forget_held_keys(machine)) {
        write_word(machine, REPEAT_COUNT, read_word(machine, REPEAT_POLLS));
        jump_to(machine, read_word(machine, MONITOR_KBD));
    } else {
        write_word(machine, REPEAT_COUNT, count);
        return_after(machine, 60);
    }
}

static void show_cursor(nascom_t *machine, bool shows) {
    uint16_t cursor = read_word(machine, CURSOR);
    uint8_t hidden = read_byte(machine, UNDER_CURSOR);
    if (shows) {
        write_byte(machine, UNDER_CURSOR, read_byte(machine, cursor));
        write_byte(machine, cursor, read_byte(machine, CURSOR_CODE));
    } else if (hidden != 0) {
        write_byte(machine, UNDER_CURSOR, 0);
        write_byte(machine, cursor, hidden);
    }
}

/* Half a blink. H is whether the cursor shows, and E counts the polls. */
static void begin_polling(nascom_t *machine, bool shows_cursor) {
    show_cursor(machine, shows_cursor);
    set_high(&machine->cpu.hl, shows_cursor);
    set_low(&machine->cpu.de, read_byte(machine, BLINK_POLLS));
    use_then(machine, IN, BLINK_POLLED);
}

/* BLINK */
void nascom_polydos_blink(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    nascom_charge(machine, 25);
    if (cpu->pc == POLYDOS_BLINK && read_byte(machine, COMMAND_FILE) != 0) {
        use_then(machine, CKBRK, COMMAND_FILE_NEXT);
    } else if (cpu->pc == POLYDOS_BLINK) {
        begin_polling(machine, true);
    } else if (has_carry(cpu)) {
        show_cursor(machine, false);
        cpu->hl = read_word(machine, CURSOR); /* programs find their input line by it */
        return_after(machine, 60);
    } else if (low(cpu->de) == 1) {
        begin_polling(machine, high(cpu->hl) == 0);
    } else {
        set_low(&cpu->de, low(cpu->de) - 1);
        use_then(machine, IN, BLINK_POLLED);
    }
}

static void read_command_sector(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    push_word(machine, cpu->bc);
    cpu->bc = 1 << 8 | read_byte(machine, COMMAND_DRIVE);
    cpu->de = read_word(machine, COMMAND_SECTOR);
    cpu->hl = COMMAND_BUFFER;
    write_word(machine, COMMAND_SECTOR, cpu->de + 1);
    write_byte(machine, COMMAND_SECTORS_LEFT, read_byte(machine, COMMAND_SECTORS_LEFT) - 1);
    use_checked_then(machine, DRD, COMMAND_SECTOR_READ);
}

/* The rest of BLINK. An offset of zero means that the buffer has been used up. */
void nascom_polydos_read_command_file(nascom_t *machine) {
    uint8_t offset = read_byte(machine, COMMAND_OFFSET);
    if (machine->cpu.pc == COMMAND_SECTOR_READ) {
        machine->cpu.bc = pop_word(machine);
    } else if (offset == 0 && read_byte(machine, COMMAND_SECTORS_LEFT) != 0) {
        read_command_sector(machine);
        return;
    } else if (offset == 0) {
        write_byte(machine, COMMAND_FILE, 0);
        begin_polling(machine, true);
        return;
    }
    uint8_t code = read_byte(machine, COMMAND_BUFFER + offset);
    write_byte(machine, COMMAND_OFFSET, offset + 1);
    nascom_charge(machine, 100);
    set_a_and_flags(&machine->cpu, code);
    jump_to(machine, code != 0 ? pop_word(machine) : COMMAND_FILE_NEXT);
}
