/* command_loop.c: starting NASBUG, reading and obeying its commands, and running a program. */
#include "firmware/nasbug/steps.h"

enum {
    MOST_ARGUMENTS = 3,
    COMMAND_SIZE = 3, /* in the table: a letter and an address */
    SAVED_PAIRS = 6,
};

static void lift_breakpoint(nascom_t *machine) {
    write_byte(machine, read_word(machine, BRKADR), read_byte(machine, BRKVAL));
}

void nascom_bug_start(nascom_t *machine) {
    machine->cpu.sp = MONITOR_STACK;
    lift_breakpoint(machine);
    for (int address = PORT0; address < CURSOR; address++) {
        write_byte(machine, address, 0);
    }
    nascom_copy_range(machine, RSP, FIRST_VALUES, FIRST_VALUES_END);
    nascom_charge(machine, 1180);
    print_text_then(machine, TEXT_SIGN_ON, AT_STOPPED);
}

static void go_on_from_new_line(nascom_t *machine, uint16_t next) {
    nascom_charge(machine, 100);
    if (read_word(machine, CURSOR) == BOTTOM_LINE) {
        jump_to(machine, next);
    } else {
        call_then(machine, AT_CRLF, next);
    }
}

void nascom_bug_return_to_monitor(nascom_t *machine) {
    if (machine->cpu.pc == AT_RESTART) {
        machine->cpu.sp = MONITOR_STACK;
        write_word(machine, RSP, USER_STACK);
        nascom_charge(machine, 64);
    }
    lift_breakpoint(machine);
    write_byte(machine, CONFLG, 0);
    nascom_charge(machine, 63);
    go_on_from_new_line(machine, AT_COMMAND_LOOP);
}

/* ---- Commands ---- */

/* Returns false if there are too many. */
static bool read_arguments(nascom_t *machine) {
    uint8_t count = 0;
    while (count <= MOST_ARGUMENTS && nascom_bug_read_number(machine)) {
        write_word(machine, ARG1 + 2 * count++, read_word(machine, NUMV));
        nascom_charge(machine, 140);
    }
    write_byte(machine, ARGN, count);
    return count <= MOST_ARGUMENTS;
}

/* The table ends with a zero, and the routine for any other letter. A program's own table may have
   no end, but then the search comes to the zero in the ROM's. */
static uint16_t find_command(nascom_t *machine, uint8_t letter) {
    uint16_t entry = read_word(machine, CTAB);
    while (read_byte(machine, entry) != 0 && read_byte(machine, entry) != letter) {
        entry += COMMAND_SIZE;
        nascom_charge(machine, 59);
    }
    return read_word(machine, entry + 1);
}

static void obey_line(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t letter = read_byte(machine, ENTERED_LINE + 1); /* after the prompt */
    if (letter == ' ' && read_byte(machine, ARGC) != 'S') {
        jump_after(machine, 67, AT_COMMAND_LOOP);
        return;
    }
    letter = letter == ' ' ? 'S' : letter; /* Enter alone takes another step */
    write_byte(machine, ARGC, letter);
    cpu->de = ENTERED_LINE + 2;
    if (!read_arguments(machine)) {
        print_text_then(machine, TEXT_ERROR, AT_COMMAND_LOOP);
        return;
    }
    cpu->a = letter;
    cpu->bc = ARG1 + 2 * read_byte(machine, ARGN);
    cpu->de = AT_COMMAND_LOOP;
    cpu->hl = find_command(machine, letter);
    nascom_charge(machine, 300);
    call_then(machine, cpu->hl, AT_COMMAND_LOOP);
}

void nascom_bug_command_loop(nascom_t *machine) {
    if (machine->cpu.pc == AT_COMMAND_LOOP) {
        prompt_then(machine, AT_OBEY_LINE);
    } else {
        obey_line(machine);
    }
}

/* The command for any letter that the table lacks. It drops its return address. */
void nascom_bug_error(nascom_t *machine) {
    pop_word(machine);
    nascom_charge(machine, 22);
    print_text_then(machine, TEXT_ERROR, AT_COMMAND_LOOP);
}

/* ? */
void nascom_bug_list_commands(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_HELP:
        cpu->hl = read_word(machine, CTAB);
        jump_after(machine, 37, HELP_LETTER);
        break;
    case HELP_LETTER:
        if (read_byte(machine, cpu->hl) == 0) {
            jump_to(machine, AT_CRLF);
        } else {
            print_then(machine, read_byte(machine, cpu->hl), HELP_SPACE);
        }
        break;
    case HELP_SPACE:
        cpu->hl += COMMAND_SIZE;
        nascom_charge(machine, 51);
        use_then(machine, AT_SPACE, HELP_LETTER);
        break;
    }
}

/* ---- Running a program ---- */

/* E and S. Under the command loop, the saved registers lie just above the return address. */
void nascom_bug_execute(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    write_byte(machine, CONFLG, cpu->pc == AT_COMMAND_E ? 0xFF : 0);
    set_hook(machine, NMI_JUMP, AT_TRAP);
    if (read_byte(machine, ARGN) != 0) {
        write_word(machine, RPC, read_word(machine, ARG1));
    }
    pop_word(machine);
    cpu->bc = pop_word(machine);
    cpu->de = pop_word(machine);
    pop_word(machine);
    pop_af(machine);
    cpu->hl = read_word(machine, RHL);
    nascom_step_program(machine, read_word(machine, RPC), read_word(machine, RSP), 270);
}

/* RST 20 makes its return address its own, where the program's real instruction belongs. */
void nascom_bug_breakpoint(nascom_t *machine) {
    push_word(machine, pop_word(machine) - 1);
    jump_after(machine, 54, AT_TRAP);
}

void nascom_bug_trap(nascom_t *machine) {
    nascom_port_write(machine, PORT_LATCH, read_byte(machine, PORT0));
    if (read_byte(machine, CONFLG) != 0) {
        uint16_t address = read_word(machine, BRKADR);
        write_byte(machine, BRKVAL, read_byte(machine, address));
        write_byte(machine, address, BREAKPOINT_OPCODE);
        write_byte(machine, CONFLG, 0);
        return_from_nmi(machine, 175);
    } else {
        nascom_save_program(machine, RBC);
        nascom_charge(machine, 900);
        go_on_from_new_line(machine, REGISTERS);
    }
}

/* B counts the saved pairs, and then the flags. */
void nascom_bug_show_registers(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t letter;
    switch (cpu->pc) {
    case REGISTERS:
        set_high(&cpu->bc, SAVED_PAIRS);
        jump_to(machine, REGISTERS_NEXT);
        break;
    case REGISTERS_NEXT:
        if (high(cpu->bc) == 0) {
            cpu->a = cpu->i;
            use_then(machine, AT_B2HEX, REGISTERS_SPACE);
            break;
        }
        count_down(cpu);
        cpu->hl = read_word(machine, RBC + 2 * high(cpu->bc));
        call_then(machine, AT_TBCD3, REGISTERS_NEXT);
        break;
    case REGISTERS_SPACE:
        use_then(machine, AT_SPACE, REGISTERS_IX);
        break;
    case REGISTERS_IX:
        cpu->hl = cpu->ix;
        use_then(machine, AT_TBCD3, REGISTERS_IY);
        break;
    case REGISTERS_IY:
        cpu->hl = cpu->iy;
        use_then(machine, AT_TBCD3, REGISTERS_FLAGS);
        break;
    case REGISTERS_FLAGS:
        set_high(&cpu->bc, 8);
        jump_to(machine, REGISTERS_FLAG);
        break;
    case REGISTERS_FLAG:
        if (nascom_next_flag(cpu, read_byte(machine, RAF), &letter)) {
            print_then(machine, letter, REGISTERS_FLAG);
        } else {
            jump_to(machine, AT_STOPPED);
        }
        break;
    }
}
