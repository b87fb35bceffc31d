/* control.c: booting, overlays, errors and the break keys. */
#include "firmware/polydos/rom.h"

enum {
    BREAK_KEYS = 0x38, /* CTRL, SHIFT and @, in row 0 */
};

static uint16_t place_in_table(uint8_t number) {
    return TABLE + 2 * number;
}

static void install(nascom_t *machine, uint8_t drive) {
    for (int address = WORKSPACE; address < WORKSPACE_END; address++) {
        write_byte(machine, address, 0);
    }
    write_byte(machine, MASTER_DRIVE, drive);
    write_byte(machine, DIRECTORY_DRIVE, NONE);
    write_byte(machine, OVERLAY, NONE);
    write_word(machine, BREAK_ROUTINE, BREAK);
    write_word(machine, MONITOR_CRT, routine_address(machine, CRT));
    write_word(machine, MONITOR_KBD, routine_address(machine, KBD));
    for (int number = 'A'; number < RKBD; number++) {
        write_word(machine, place_in_table(number), routine_address(machine, number));
    }
#define INSTALL(name, address, function) write_word(machine, place_in_table(name), address);
    POLYDOS_ROUTINES(INSTALL)
    write_word(machine, place_in_table('Y'), OVERLAY);
    write_word(machine, STAB, TABLE);
    write_word(machine, UOUT_JUMP + 1, POLYDOS_POUT);
    nascom_charge(machine, 9500);
}

void nascom_polydos_boot(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case BOOT:
        cpu->sp = USER_STACK;
        restart_then(machine, AT_STMON, BOOT_ASK);
        break;
    case BOOT_ASK:
        SAY(machine, QUESTION, AFTER_QUESTION);
        break;
    case AFTER_QUESTION:
        use_then(machine, BLINK, BOOT_ANSWERED);
        break;
    case BOOT_ANSWERED:
        if (cpu->a == 'N') {
            print_then(machine, ESCAPE, AT_WARM_START);
        } else if (cpu->a >= '0' && cpu->a < '0' + nascom_polydos_drive_count(machine)) {
            print_then(machine, cpu->a, BOOT_INSTALL);
        } else {
            use_then(machine, BLINK, BOOT_ANSWERED);
        }
        break;
    case BOOT_INSTALL:
        install(machine, cpu->a - '0');
        use_then(machine, NNIM, BOOT_TEST_DRIVE);
        break;
    case BOOT_TEST_DRIVE:
        if (nascom_polydos_select_drive(machine, read_byte(machine, MASTER_DRIVE)) ==
            ERROR_NO_DISK) {
            write_byte(machine, LAST_ERROR, ERROR_NO_DISK);
            jump_to(machine, GIVE_UP);
        } else {
            use_then(machine, MRET, BOOT);
        }
        break;
    }
}

/* For an error that the overlay with the messages cannot report. */
void nascom_polydos_give_up(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case GIVE_UP:
        restart_then(machine, AT_STMON, GIVE_UP_CLEARED);
        break;
    case GIVE_UP_CLEARED:
        SAY(machine, ERROR_OPENING, AFTER_ERROR_OPENING);
        break;
    case AFTER_ERROR_OPENING:
        machine->cpu.a = read_byte(machine, LAST_ERROR);
        use_then(machine, B2HEX, GIVE_UP_CODE_SHOWN);
        break;
    case GIVE_UP_CODE_SHOWN:
        SAY(machine, ERROR_CLOSING, AFTER_ERROR_CLOSING);
        break;
    case AFTER_ERROR_CLOSING:
        use_then(machine, MRET, BOOT);
        break;
    }
}

/* MRET */
void nascom_polydos_command_loop(nascom_t *machine) {
    machine->cpu.sp = USER_STACK;
    set_a_and_flags(&machine->cpu, 0);
    use_then(machine, COV, AFTER_EXEC - OVERLAY_NAME_SIZE);
}

/* ---- Overlays ---- */

/* COV and COVR */
void nascom_polydos_call_overlay(nascom_t *machine) {
    if (machine->cpu.pc == OVERLAY_CALLED) {
        write_word(machine, WANTED_OVERLAY + 2, pop_word(machine));
        write_word(machine, WANTED_OVERLAY, pop_word(machine));
        jump_to(machine, OVERLAY_LOAD);
        return;
    }
    uint16_t name = pop_word(machine);
    push_word(machine, name + OVERLAY_NAME_SIZE);
    if (machine->cpu.pc == POLYDOS_COVR) {
        push_word(machine, read_word(machine, OVERLAY));
        push_word(machine, read_word(machine, OVERLAY + 2));
        push_word(machine, OVERLAY_CALLED);
    }
    write_word(machine, WANTED_OVERLAY, read_word(machine, name));
    write_word(machine, WANTED_OVERLAY + 2, read_word(machine, name + 2));
    nascom_charge(machine, 500);
    call_then(machine, OVERLAY_LOAD, OVERLAY + OVERLAY_NAME_SIZE);
}

static void begin_loading(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    static const char rest_of_name[] = "    OV";
    for (size_t i = 0; i < sizeof rest_of_name - 1; i++) {
        write_byte(machine, WANTED_OVERLAY + OVERLAY_NAME_SIZE + i, rest_of_name[i]);
    }
    push_af(machine);
    push_pairs(machine);
    set_low(&cpu->bc, read_byte(machine, MASTER_DRIVE));
    use_checked_then(machine, RDIR, OVERLAY_LOOK_UP);
}

/* Has the wanted overlay in memory, and keeps all the registers. */
void nascom_polydos_load_overlay(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case OVERLAY_LOAD:
        if (read_word(machine, WANTED_OVERLAY) == read_word(machine, OVERLAY) &&
            read_word(machine, WANTED_OVERLAY + 2) == read_word(machine, OVERLAY + 2)) {
            return_after(machine, 100);
        } else {
            begin_loading(machine);
        }
        break;
    case OVERLAY_LOOK_UP:
        cpu->hl = WANTED_OVERLAY;
        set_high(&cpu->bc, LOCKED_TOO);
        use_checked_then(machine, LOOK, OVERLAY_READ);
        break;
    case OVERLAY_READ:
        set_high(&cpu->bc, read_byte(machine, cpu->de + ENTRY_SECTORS));
        cpu->de = read_word(machine, cpu->de + ENTRY_FIRST_SECTOR);
        cpu->hl = OVERLAY;
        use_checked_then(machine, DRD, OVERLAY_LOADED);
        break;
    case OVERLAY_LOADED:
        pop_pairs(machine);
        pop_af(machine);
        return_after(machine, 50);
        break;
    }
}

/* ---- Errors and breaks ---- */

/* CKER, which ends as a break does. */
void nascom_polydos_check_error(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case CHECK_STATUS:
        use_last(machine, CKER);
        break;
    case POLYDOS_CKER:
        if (cpu->a == NO_ERROR) {
            return_status(machine, NO_ERROR, 15);
        } else {
            push_af(machine);
            use_then(machine, NNOM, ERROR_OUTPUT_NORMAL);
        }
        break;
    case ERROR_OUTPUT_NORMAL:
        pop_af(machine);
        if (read_byte(machine, IS_REPORTING) != 0) {
            jump_to(machine, GIVE_UP);
            break;
        }
        write_byte(machine, IS_REPORTING, 0xFF);
        write_byte(machine, LAST_ERROR, cpu->a);
        use_then(machine, COV, AFTER_EMSG - OVERLAY_NAME_SIZE);
        break;
    case AFTER_EMSG:
        use_then(machine, CRLF, ERROR_REPORTED);
        break;
    case ERROR_REPORTED:
        write_byte(machine, IS_REPORTING, 0);
        jump_to(machine, BREAK);
        break;
    case BREAK:
        use_then(machine, CFMA, BREAK_ABORTED);
        break;
    case BREAK_ABORTED:
        use_then(machine, MRET, BOOT);
        break;
    }
}

/* CKBRK */
void nascom_polydos_check_break(nascom_t *machine) {
    nascom_pulse_latch(machine, LATCH_KEYBOARD_RESET);
    uint8_t keys = ~nascom_port_read(machine, PORT_KEYBOARD) & 0x7F;
    if (keys != BREAK_KEYS) {
        return_status(machine, keys ^ BREAK_KEYS, 60);
        return;
    }
    if (read_byte(machine, UNDER_CURSOR) != 0) {
        write_byte(machine, read_word(machine, CURSOR), read_byte(machine, UNDER_CURSOR));
        write_byte(machine, UNDER_CURSOR, 0);
    }
    jump_to(machine, read_word(machine, BREAK_ROUTINE));
}

/* CFMA */
void nascom_polydos_abort_command_file(nascom_t *machine) {
    if (read_byte(machine, COMMAND_FILE) == 0) {
        return_status(machine, 0, 32);
    } else {
        write_byte(machine, COMMAND_FILE, 0);
        SAY(machine, ABORT_TEXT, AFTER_ABORT_TEXT);
    }
}

/* ---- Calling by number ---- */

/* SSCV */
void nascom_polydos_replace_routine(nascom_t *machine) {
    uint16_t operand = pop_word(machine);
    uint8_t number = read_byte(machine, operand);
    uint16_t old = routine_address(machine, number);
    write_word(machine, read_word(machine, STAB) + 2 * number, machine->cpu.hl);
    machine->cpu.hl = old;
    nascom_charge(machine, 150);
    jump_to(machine, operand + 1);
}

/* JUMP */
void nascom_polydos_jump_by_number(nascom_t *machine) {
    nascom_charge(machine, 140);
    jump_to(machine, read_word(machine, pop_word(machine) + 2 * machine->cpu.a));
}
