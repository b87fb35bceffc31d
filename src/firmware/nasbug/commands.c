/* commands.c: the commands that work on memory, ports and options. They read their arguments from
   the workspace, and may change AF, BC, DE and HL. */
#include "firmware/nasbug/steps.h"

/* A: the sum, the difference, and the displacement of a relative jump. */
void nascom_bug_arithmetic(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_A:
        load_arguments(machine);
        cpu->hl += cpu->de;
        nascom_charge(machine, 190);
        use_then(machine, AT_TBCD3, A_DIFFERENCE);
        break;
    case A_DIFFERENCE:
        cpu->hl = cpu->de - read_word(machine, ARG1);
        use_then(machine, AT_TBCD3, A_JUMP);
        break;
    case A_JUMP:
        cpu->hl -= 2;
        cpu->a = low(cpu->hl);
        if ((int16_t)cpu->hl == (int8_t)cpu->a) {
            use_then(machine, AT_B2HEX, AT_CRLF);
        } else {
            print_text_then(machine, TEXT_NO_JUMP, pop_word(machine));
        }
        break;
    }
}

/* C copies upwards. I starts at whichever end leaves an overlap unharmed. */
void nascom_bug_copy(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == COPY_UP || cpu->pc == COPY_DOWN) {
        nascom_copy_memory(machine, cpu->pc == COPY_UP ? +1 : -1);
        return;
    }
    load_arguments(machine);
    cpu->bc = read_word(machine, ARG3);
    if (cpu->pc == AT_COMMAND_C) {
        jump_after(machine, 56, COPY_UP);
    } else {
        jump_after(machine, 140, nascom_choose_safe_end(cpu) > 0 ? COPY_UP : COPY_DOWN);
    }
}

/* B, K and Z */
void nascom_bug_store_argument(nascom_t *machine) {
    if (machine->cpu.pc == AT_COMMAND_K) {
        write_byte(machine, KOPT, read_byte(machine, ARG1));
    } else {
        write_word(machine, machine->cpu.pc == AT_COMMAND_B ? BRKADR : CTAB,
                   read_word(machine, ARG1));
    }
    return_after(machine, 42);
}

/* O and Q. Both show the port and then the value, which waits in E. */
void nascom_bug_use_port(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_O:
    case AT_COMMAND_Q:
        load_arguments(machine);
        nascom_charge(machine, 70);
        if (cpu->pc == AT_COMMAND_O) {
            nascom_port_write(machine, cpu->hl, low(cpu->de));
        } else {
            cpu->de = nascom_port_read(machine, cpu->hl);
        }
        cpu->a = low(cpu->hl);
        use_then(machine, AT_B2HEX, PORT_SPACE);
        break;
    case PORT_SPACE:
        use_then(machine, AT_SPACE, PORT_VALUE);
        break;
    case PORT_VALUE:
        cpu->a = low(cpu->de);
        use_then(machine, AT_B2HEX, AT_CRLF);
        break;
    }
}

/* ---- M: HL is the address ---- */

/* Stores the numbers that were typed, and acts on the character that ended them. */
static void obey_changes(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    bool has_stored = false;
    cpu->de = ENTERED_LINE + sizeof "AAAA VV>" - 1;
    for (; nascom_bug_read_number(machine); has_stored = true) {
        write_byte(machine, cpu->hl++, read_byte(machine, NUMV));
        nascom_charge(machine, 100);
    }
    uint8_t ending = read_byte(machine, cpu->de++);
    if (ending == '.') {
        return_after(machine, 100);
        return;
    }
    cpu->hl += (has_stored ? 0 : 1) - (ending == ':' ? 2 : 0);
    if (ending == '/') {
        nascom_bug_read_number(machine);
        cpu->hl = read_word(machine, NUMV);
    }
    jump_after(machine, 180, M_OFFER);
}

void nascom_bug_modify(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_M:
        load_arguments(machine);
        jump_after(machine, 16, M_OFFER);
        break;
    case M_OFFER:
        use_then(machine, AT_TBCD3, M_SHOW_VALUE);
        break;
    case M_SHOW_VALUE:
        cpu->a = read_byte(machine, cpu->hl);
        use_then(machine, AT_B2HEX, M_READ_LINE);
        break;
    case M_READ_LINE:
        prompt_then(machine, M_OBEY_LINE);
        break;
    case M_OBEY_LINE:
        obey_changes(machine);
        break;
    }
}
