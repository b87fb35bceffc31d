/* input.c: waiting for a character or a line, and reading the numbers in a line. */
#include "firmware/nassys/steps.h"

enum {
    MOST_ARGUMENTS = 10
};

void nascom_sys_wait_for_input(nascom_t *machine) {
    if (machine->cpu.pc == AT_RIN) {
        use_then(machine, IN, WAIT_POLLED);
    } else if (has_carry(&machine->cpu)) {
        return_after(machine, 11);
    } else {
        nascom_charge(machine, 17);
        jump_to(machine, AT_RIN);
    }
}

/* Looks for input KBLINK times, counted in HL. */
void nascom_sys_poll(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == AT_POLL) {
        nascom_charge(machine, 27);
        push_word(machine, cpu->hl);
        cpu->hl = read_word(machine, KBLINK);
        use_then(machine, IN, POLL_POLLED);
    } else if (has_carry(cpu)) {
        cpu->hl = pop_word(machine);
        return_after(machine, 32);
    } else if (--cpu->hl != 0) {
        nascom_charge(machine, 33);
        use_then(machine, IN, POLL_POLLED);
    } else {
        set_a_and_flags(cpu, 0);
        cpu->hl = pop_word(machine);
        return_after(machine, 48);
    }
}

void nascom_sys_blink(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_BLINK:
        cpu->hl = read_word(machine, CURSOR);
        set_high(&cpu->de, read_byte(machine, cpu->hl));
        write_byte(machine, cpu->hl, CURSOR_SHAPE);
        nascom_charge(machine, 302);
        call_then(machine, AT_POLL, BLINK_DARK);
        break;
    case BLINK_DARK:
        write_byte(machine, cpu->hl, high(cpu->de));
        if (has_carry(cpu)) {
            return_after(machine, 18);
        } else {
            nascom_charge(machine, 281);
            call_then(machine, AT_POLL, BLINK_AGAIN);
        }
        break;
    case BLINK_AGAIN:
        nascom_charge(machine, has_carry(cpu) ? 17 : 12);
        jump_to(machine, has_carry(cpu) ? pop_word(machine) : AT_BLINK);
        break;
    }
}

/* The line is the row that the cursor was in at Enter, which is the one above it now. */
void nascom_sys_input_line(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_INLIN:
        nascom_charge(machine, 11);
        push_word(machine, cpu->hl);
        use_then(machine, BLINK, LINE_ECHO);
        break;
    case LINE_ECHO:
        print_then(machine, cpu->a, LINE_ECHOED);
        break;
    case LINE_ECHOED:
        nascom_charge(machine, 19);
        if (cpu->a != ENTER) {
            use_then(machine, BLINK, LINE_ECHO);
            break;
        }
        cpu->de = read_word(machine, CURSOR) - 0x40;
        cpu->f = FLAG_Z | FLAG_H | FLAG_C;
        cpu->hl = pop_word(machine);
        return_after(machine, 56);
        break;
    }
}

static void reject_number(nascom_t *machine, uint8_t result, unsigned t_states) {
    set_a_and_flags(&machine->cpu, result);
    machine->cpu.f |= FLAG_C;
    return_after(machine, t_states);
}

/* Reads hexadecimal at DE into NUMN and NUMV. Memory holds a zero somewhere, so the loops end. */
void nascom_sys_read_number(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    for (; read_byte(machine, cpu->de) == ' '; cpu->de++) {
        nascom_charge(machine, 32);
    }
    cpu->hl = NUMN;
    write_byte(machine, NUMN, 0);
    write_word(machine, NUMV, 0);
    uint8_t code;
    while ((code = read_byte(machine, cpu->de)) != 0 && code != ' ') {
        int digit = hex_value(code);
        if (digit < 0) {
            reject_number(machine, code - (code < '0' ? '0' : 'A' - 10), 150);
            return;
        }
        uint16_t value = read_word(machine, NUMV);
        write_byte(machine, NUMN, read_byte(machine, NUMN) + 1);
        write_word(machine, NUMV, value << 4 | digit);
        nascom_charge(machine, digit < 10 ? 148 : 181);
        cpu->de++;
        if (value >> 12 != 0) {
            cpu->de--;
            reject_number(machine, value >> 12, 100);
            return;
        }
    }
    cpu->a = code;
    cpu->f = FLAG_Z | (code == 0 ? FLAG_P : FLAG_N);
    return_after(machine, code == 0 ? 102 : 114);
}

/* BC is the last byte stored. */
void nascom_sys_read_arguments(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == AT_RLIN) {
        cpu->bc = ARGN;
        write_byte(machine, ARGN, 0);
        nascom_charge(machine, 21);
        use_then(machine, NUM, ARGUMENT_READ);
        return;
    }
    if (has_carry(cpu)) {
        return_after(machine, 11);
        return;
    }
    if (read_byte(machine, cpu->hl) == 0) {
        set_a_and_flags(cpu, 0);
        return_after(machine, 27);
        return;
    }
    write_word(machine, cpu->bc + 1, read_word(machine, cpu->hl + 1));
    cpu->bc += 2;
    cpu->hl = ARGN;
    uint8_t count = read_byte(machine, ARGN) + 1;
    write_byte(machine, ARGN, count);
    nascom_charge(machine, 120);
    if (count <= MOST_ARGUMENTS) {
        use_then(machine, NUM, ARGUMENT_READ);
    } else {
        reject_number(machine, count, 9);
    }
}

/* The later entries leave HL, or HL and DE, alone. */
void nascom_sys_load_arguments(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == AT_ARGS) {
        cpu->hl = read_word(machine, ARG1);
        nascom_charge(machine, 16);
    }
    if (cpu->pc != AT_ARGS_3) {
        cpu->de = read_word(machine, ARG2);
        nascom_charge(machine, 20);
    }
    cpu->bc = read_word(machine, ARG3);
    return_after(machine, 30);
}
