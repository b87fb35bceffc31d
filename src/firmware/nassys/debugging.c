/* debugging.c: running and stepping a program, its breakpoint, and the display of its registers. */
#include "firmware/nassys/steps.h"

enum {
    SAVED_PAIRS = 6
};

unsigned nascom_sys_lift_breakpoint(nascom_t *machine) {
    uint16_t address = read_word(machine, BRKADR);
    if (address == 0) {
        return 35;
    }
    write_byte(machine, address, read_byte(machine, BRKVAL));
    return 59;
}

/* B */
void nascom_sys_set_breakpoint(nascom_t *machine) {
    write_word(machine, BRKADR, machine->cpu.hl);
    return_after(machine, 26);
}

/* E */
void nascom_sys_execute(nascom_t *machine) {
    write_byte(machine, CONFLG, 0xFF);
    nascom_charge(machine, 20);
    jump_to(machine, OWN(machine, AT_COMMAND_S));
}

/* S. Under the command loop, the saved registers lie just above the return address. */
void nascom_sys_step(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (read_byte(machine, ARGN) != 0) {
        write_word(machine, RPC, cpu->hl);
        nascom_charge(machine, 11);
    }
    pop_word(machine);
    cpu->bc = pop_word(machine);
    cpu->de = pop_word(machine);
    cpu->hl = pop_word(machine);
    pop_af(machine);
    nascom_step_program(machine, read_word(machine, RPC), read_word(machine, RSP), 198);
}

/* RST 20 makes its return address its own, where the program's real instruction belongs. */
void nascom_sys_breakpoint(nascom_t *machine) {
    push_word(machine, pop_word(machine) - 1);
    nascom_charge(machine, 54);
    jump_to(machine, is_version_1(machine) ? V1_AT_TRAP : NMI_JUMP);
}

void nascom_sys_nmi(nascom_t *machine) {
    nascom_charge(machine, 10);
    jump_to(machine, NMI_JUMP);
}

static void plant_breakpoint_and_resume(nascom_t *machine) {
    uint16_t address = read_word(machine, BRKADR);
    write_byte(machine, CONFLG, 0);
    write_byte(machine, BRKVAL, read_byte(machine, address));
    if (address != 0) {
        write_byte(machine, address, BREAKPOINT_OPCODE);
    }
    return_from_nmi(machine, address != 0 ? 209 : 204);
}

void nascom_sys_trap(nascom_t *machine) {
    nascom_port_write(machine, PORT_LATCH, read_byte(machine, PORT0));
    if (read_byte(machine, CONFLG) != 0) {
        plant_breakpoint_and_resume(machine);
        return;
    }
    nascom_charge(machine, 907 + nascom_sys_lift_breakpoint(machine));
    nascom_save_program(machine, RBC);
    call_then(machine, AT_COMMAND_P, AT_COMMAND_LOOP);
}

/* Prints the letter of the next flag that is set, of the B that are left. */
static void show_next_flag(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t letter;
    if (nascom_next_flag(cpu, read_byte(machine, RAF), &letter)) {
        print_then(machine, letter, P_FLAG);
    } else if (is_version_1(machine)) {
        print_last(machine, FRESH_LINE);
    } else {
        cpu->de = 0x04EE; /* as the original leaves it */
        use_last(machine, CRLF);
    }
}

/* P. Version 1 has no such command, and its trap leaves out the words that the pairs point to. */
void nascom_sys_show_registers(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_P:
        set_high(&cpu->bc, SAVED_PAIRS);
        nascom_charge(machine, 1270);
        print_then(machine, FRESH_LINE, P_PAIR);
        break;
    case P_PAIR:
        if (high(cpu->bc) == 0) {
            cpu->a = cpu->i;
            use_then(machine, B2HEX, P_SPACE);
            break;
        }
        count_down(cpu);
        cpu->hl = read_word(machine, RBC + 2 * high(cpu->bc));
        if (is_version_1(machine)) {
            use_then(machine, TBCD3, P_PAIR);
            break;
        }
        cpu->de = read_word(machine, cpu->hl);
        use_then(machine, TX1, P_GAP);
        break;
    case P_GAP:
        use_then(machine, SP2, P_PAIR);
        break;
    case P_SPACE:
        use_then(machine, SPACE, P_IX);
        break;
    case P_IX:
        cpu->hl = cpu->ix;
        use_then(machine, TBCD3, P_IY);
        break;
    case P_IY:
        cpu->hl = cpu->iy;
        use_then(machine, TBCD3, P_FLAGS);
        break;
    case P_FLAGS:
        set_high(&cpu->bc, 8);
        show_next_flag(machine);
        break;
    case P_FLAG:
        show_next_flag(machine);
        break;
    }
}
