/* dumps.c: NAS-SYS 1's T, which shows memory with checksums, and its L, which loads that text.

   A line is an address, eight bytes and their checksum, which two backspaces rub off the screen. */
#include "firmware/nassys/steps.h"

enum {
    BYTES_IN_LINE = 8
};

/* ---- T: HL is the address, DE the end, and BC the lines until a pause ---- */

static void end_listing(nascom_t *machine) {
    print_then(machine, '.', AT_CRLF);
}

/* During a line the count is on the stack, B is the bytes left and C the checksum. */
void nascom_sys_tabulate_with_sums(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case V1_AT_COMMAND_T:
        call_then(machine, AT_ARGS_3, SUMS_LINE);
        break;
    case SUMS_LINE:
        push_word(machine, cpu->bc);
        nascom_charge(machine, 150);
        print_text_then(machine, TEXT_INDENT, SUMS_ADDRESS);
        break;
    case SUMS_ADDRESS:
        cpu->bc = BYTES_IN_LINE << 8;
        use_then(machine, TBCD3, SUMS_VALUE);
        break;
    case SUMS_VALUE:
        if (high(cpu->bc) == 0) {
            cpu->a = low(cpu->bc);
            use_then(machine, B2HEX, SUMS_HIDE);
        } else {
            cpu->a = read_byte(machine, cpu->hl++);
            use_then(machine, TBCD2, SUMS_SPACE);
        }
        break;
    case SUMS_SPACE:
        count_down(cpu);
        use_then(machine, SPACE, SUMS_VALUE);
        break;
    case SUMS_HIDE:
        print_text_then(machine, TEXT_HIDE_SUM, SUMS_LINE_END);
        break;
    case SUMS_LINE_END:
        cpu->bc = pop_word(machine) - 1;
        if (cpu->hl >= cpu->de) {
            end_listing(machine);
        } else if (cpu->bc != 0) {
            jump_to(machine, SUMS_LINE);
        } else {
            restart_then(machine, AT_RIN, SUMS_PAUSED);
        }
        break;
    case SUMS_PAUSED:
        if (cpu->a == ESCAPE) {
            end_listing(machine);
        } else {
            jump_to(machine, V1_AT_COMMAND_T);
        }
        break;
    }
}

/* ---- L ---- */

/* The line's numbers are now the arguments. Returns whether they are sound, and so were stored. */
static bool store_line(nascom_t *machine) {
    uint16_t checksum = ARG2 + 2 * BYTES_IN_LINE;
    uint8_t sum = 0;
    for (uint16_t address = ARG1; address < checksum; address++) {
        sum += read_byte(machine, address);
    }
    if (has_carry(&machine->cpu) || sum != read_byte(machine, checksum)) {
        return false;
    }
    uint16_t address = read_word(machine, ARG1);
    for (int i = 0; i < BYTES_IN_LINE; i++) {
        write_byte(machine, address + i, read_byte(machine, ARG2 + 2 * i));
    }
    return true;
}

static void take_character(nascom_t *machine, uint8_t code, bool follows_full_stop) {
    if (code == '.') {
        restart_then(machine, AT_RIN, L_AFTER_FULL_STOP);
    } else if (code == ENTER && follows_full_stop) {
        print_then(machine, ENTER, R_RESTORE_INPUT);
    } else if (code == ENTER) {
        machine->cpu.hl = read_word(machine, CURSOR);
        use_then(machine, CPOS, L_LINE_FOUND);
    } else if (code >= ' ') {
        print_then(machine, code, L_WAIT);
    } else {
        jump_to(machine, L_WAIT);
    }
}

/* It keeps the tables that were in use on the stack as R does, and so can end as R does. */
void nascom_sys_load(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case V1_AT_COMMAND_L:
        use_then(machine, MFLP, L_SELECT_OUTPUT);
        break;
    case L_SELECT_OUTPUT:
        use_then(machine, NNOM, L_SELECT_INPUT);
        break;
    case L_SELECT_INPUT:
        push_word(machine, cpu->hl);
        use_then(machine, NNIM, L_SELECTED);
        break;
    case L_SELECTED:
        push_word(machine, cpu->hl);
        jump_to(machine, L_WAIT);
        break;
    case L_WAIT:
        restart_then(machine, AT_RIN, L_CHARACTER);
        break;
    case L_CHARACTER:
    case L_AFTER_FULL_STOP:
        take_character(machine, cpu->a & 0x7F, cpu->pc == L_AFTER_FULL_STOP);
        break;
    case L_LINE_FOUND:
        cpu->de = cpu->hl;
        use_then(machine, RLIN, L_LINE_READ);
        break;
    case L_LINE_READ:
        nascom_charge(machine, 1000);
        print_then(machine, store_line(machine) ? ESCAPE : ENTER, L_WAIT);
        break;
    }
}
