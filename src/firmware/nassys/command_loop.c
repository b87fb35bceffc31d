/* command_loop.c: starting the monitor, and reading and obeying its commands. */
#include "firmware/nassys/steps.h"

void nascom_sys_start(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_START:
        machine->cpu.sp = USER_STACK;
        nascom_charge(machine, 287);
        call_then(machine, AT_STMON, AT_WARM_START);
        break;
    case AT_WARM_START:
        nascom_charge(machine, 10);
        jump_to(machine, OWN(machine, AT_MRET));
        break;
    }
}

/* STMON */
void nascom_sys_initialise(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == INITIALISE_END) {
        set_a_and_flags(cpu, 0);
        return_after(machine, 82);
        return;
    }
    nascom_charge(machine, (cpu->pc == AT_STMON ? 10 : 0) + nascom_sys_lift_breakpoint(machine));
    for (int address = PORT0; address < KTABL; address++) {
        write_byte(machine, address, 0);
    }
    nascom_copy_range(machine, KTABL, FIRST_POINTERS, FIRST_DELAYS);
    nascom_copy_range(machine, KLONG, FIRST_DELAYS, FIRST_VALUES_END);
    cpu->bc = 0;
    cpu->de = KBLINK + 2;
    cpu->hl = FIRST_VALUES_END;
    nascom_charge(machine, 3684);
    print_then(machine, CLEAR_SCREEN, INITIALISE_END);
}

/* MRET */
void nascom_sys_sign_on(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_MRET:
        machine->cpu.sp = MONITOR_STACK;
        write_word(machine, RSP, USER_STACK);
        nascom_charge(machine, 36);
        print_text_then(machine, TEXT_BANNER, SIGN_ON_END);
        break;
    case SIGN_ON_END:
        nascom_charge(machine, 254 + nascom_sys_lift_breakpoint(machine));
        jump_to(machine, AT_COMMAND_LOOP);
        break;
    }
}

void nascom_sys_prompt(nascom_t *machine) {
    write_byte(machine, CONFLG, 0);
    write_byte(machine, BRKVAL, read_byte(machine, read_word(machine, BRKADR)));
    machine->cpu.hl = OWN(machine, AT_TRAP);
    write_word(machine, NMI_JUMP + 1, machine->cpu.hl);
    nascom_charge(machine, 358);
    jump_to(machine, AT_INLIN);
}

static void parse_command(nascom_t *machine) {
    uint8_t letter = read_byte(machine, machine->cpu.de);
    if (letter == ' ') {
        /* Enter alone takes another step. */
        letter = read_byte(machine, ARGX);
        nascom_charge(machine, 21);
        if (letter != 'S') {
            nascom_charge(machine, 36);
            jump_to(machine, AT_COMMAND_LOOP);
            return;
        }
    }
    if (letter < 'A' || letter > 'Z') {
        nascom_charge(machine, 67);
        use_then(machine, ERRM, AT_COMMAND_LOOP);
        return;
    }
    write_byte(machine, ARGC, letter);
    write_byte(machine, ARGX, letter);
    machine->cpu.de++;
    nascom_charge(machine, 90);
    use_then(machine, RLIN, LOOP_LOAD);
}

void nascom_sys_command_loop(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_COMMAND_LOOP:
        nascom_charge(machine, 17);
        call_then(machine, AT_PROMPT, LOOP_PARSE);
        break;
    case LOOP_PARSE:
        parse_command(machine);
        break;
    case LOOP_LOAD:
        nascom_charge(machine, 12);
        if (has_carry(&machine->cpu)) {
            use_then(machine, ERRM, AT_COMMAND_LOOP);
        } else {
            use_then(machine, ARGS, LOOP_OBEY);
        }
        break;
    case LOOP_OBEY:
        use_then(machine, SCALJ, AT_COMMAND_LOOP);
        break;
    }
}
