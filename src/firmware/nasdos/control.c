/* control.c: starting NAS-DOS, calling its routines, and talking to the user. */
#include "firmware/nasdos/rom.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    RETURN_OPCODE = 0xC9,
    LONGEST_TEXT = 64,
    USUAL_NEW_FILE_SECTORS = 0x30,
};

/* ---- Starting ---- */

static void write_jump(nascom_t *machine, uint16_t at, uint16_t to) {
    write_byte(machine, at, JUMP_OPCODE);
    write_word(machine, at + 1, to);
}

static void set_up_workspace(nascom_t *machine) {
    size_t ram_end = smaller(WORKSPACE_RAM + machine->options.ram_size, NASDOS_COLD_JUMP) & 0xFF00;
    for (int address = WORKSPACE; address < WORKSPACE_END; address++) {
        write_byte(machine, address, 0);
    }
    write_jump(machine, WORKSPACE, NASDOS_WARM_START);
    write_jump(machine, WORKSPACE + 3, NASDOS_COLD_JUMP);
    write_jump(machine, DISK_ERROR_JUMP, NASDOS_DISK_ERROR);
    write_byte(machine, COMMAND_CHARACTER, ']');
    write_word(machine, COMMAND_TABLE, FIRST_COMMAND_TABLE);
    write_word(machine, ROUTINE_LIST, FIRST_ROUTINE_LIST);
    write_word(machine, NEW_FILE_SECTORS, USUAL_NEW_FILE_SECTORS);
    write_byte(machine, DIRECTORY_DRIVE, NO_DRIVE);
    write_byte(machine, INPUT_FILE + FILE_FIRST, CLOSED);
    write_byte(machine, OUTPUT_FILE + FILE_FIRST, CLOSED);
    write_word(machine, INPUT_BUFFER, ram_end - SECTOR_SIZE - SECTOR_SIZE);
    write_word(machine, OUTPUT_BUFFER, ram_end - SECTOR_SIZE);
    write_byte(machine, SELECTED_DRIVE, NO_DRIVE);
}

void nascom_nasdos_cold_start(nascom_t *machine) {
    if (machine->cpu.pc != COLD_CLEARED) {
        machine->cpu.sp = USER_STACK;
        restart_then(machine, AT_STMON, COLD_CLEARED);
        return;
    }
    bool has_jump = read_byte(machine, WORKSPACE) == JUMP_OPCODE;
    jump_to(machine, has_jump ? read_word(machine, WORKSPACE + 1) : NASDOS_WARM_START);
    set_up_workspace(machine);
    nascom_charge(machine, 10000);
}

void nascom_nasdos_warm_start(nascom_t *machine) {
    if (machine->cpu.pc != WARM_SIGNED_ON) {
        machine->cpu.sp = USER_STACK;
        write_word(machine, UOUT_JUMP + 1, NASDOS_OUTPUT);
        nascom_nasdos_say(machine, WARM_SIGNED_ON, "NAS-DOS: ]D lists files");
    } else {
        nascom_nasdos_initialise(machine);
        use_then(machine, 'U', GIVE_UP);
    }
}

/* ---- Routines ---- */

/* The routine's number follows the call. */
void nascom_nasdos_call(nascom_t *machine) {
    if (machine->cpu.pc == CALL_END) {
        pop_pairs(machine);
        return_after(machine, 40);
        return;
    }
    uint16_t operand = pop_word(machine);
    unsigned row = read_word(machine, ROUTINE_LIST);
    while (row < MEMORY_SIZE && read_byte(machine, row) != 0 &&
           read_byte(machine, row) != read_byte(machine, operand)) {
        row += 3;
    }
    nascom_charge(machine, 800);
    if (row >= MEMORY_SIZE || read_byte(machine, row) == 0) {
        nascom_nasdos_fail(machine, ERROR_NO_ROUTINE);
        return;
    }
    push_word(machine, operand + 1);
    push_pairs(machine);
    call_then(machine, read_word(machine, row + 1), CALL_END);
}

outcome_t nascom_nasdos_do(nascom_t *machine, uint8_t number) {
#define AS_ROW(number, function) [number] = (function),
    static outcome_t (*const routines[])(nascom_t *) = {NASDOS_ROUTINES(AS_ROW)};
    return routines[number](machine);
}

void nascom_nasdos_return(nascom_t *machine, outcome_t outcome) {
    if (outcome != JUMPED) {
        set_a_and_flags(&machine->cpu, machine->cpu.a);
        machine->cpu.f |= outcome == REFUSED ? FLAG_C : 0;
        return_after(machine, 200);
    }
}

void nascom_nasdos_routine(nascom_t *machine) {
    nascom_nasdos_return(machine, nascom_nasdos_do(machine, machine->cpu.pc - ROUTINES));
}

/* ---- Talking ---- */

/* PRS prints the text at its return address and comes back after it, where we put a RET. */
outcome_t nascom_nasdos_say(nascom_t *machine, uint16_t next, const char *format, ...) {
    char text[LONGEST_TEXT];
    va_list arguments;
    va_start(arguments, format);
    int length = (int)smaller(vsnprintf(text, sizeof text, format, arguments), sizeof text - 1);
    va_end(arguments);
    write_bytes(machine, TEXT_BUFFER, (const uint8_t *)text, length);
    write_word(machine, TEXT_BUFFER + length, RETURN_OPCODE << 8);
    push_word(machine, next);
    restart_then(machine, AT_PRS, TEXT_BUFFER);
    return JUMPED;
}

/* Takes a key to A, echoes it and, unless it is ESC, ends the line. Keeps BC, DE and HL. */
void nascom_nasdos_ask(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case ASK:
        push_pairs(machine);
        use_then(machine, BLINK, ASK_ECHO);
        break;
    case ASK_ECHO:
        cpu->a = cpu->a == ENTER ? read_byte(machine, read_word(machine, CURSOR)) : cpu->a;
        push_af(machine);
        print_then(machine, cpu->a, cpu->a == ESCAPE ? ASK_END : ASK_END_LINE);
        break;
    case ASK_END_LINE:
        use_then(machine, CRLF, ASK_END);
        break;
    case ASK_END:
        pop_af(machine);
        pop_pairs(machine);
        return_after(machine, 100);
        break;
    }
}

/* ---- Errors ---- */

outcome_t nascom_nasdos_fail(nascom_t *machine, nasdos_error_t error) {
    write_byte(machine, OUTPUT_FILE + FILE_FIRST, CLOSED);
    return nascom_nasdos_say(machine, GIVE_UP_SAY_ERROR, "%02X ", (unsigned)error);
}

void nascom_nasdos_report_error(nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == NASDOS_DISK_ERROR) {
        write_byte(machine, OUTPUT_FILE + FILE_FIRST, CLOSED);
        nascom_nasdos_say(machine, GIVE_UP, "\rErr.%02X @ %04X %02X/%02X/%02X\r", cpu->a, cpu->hl,
                          high(cpu->de), low(cpu->de), low(cpu->bc));
    } else {
        use_then(machine, cpu->pc == GIVE_UP ? MRET : ERRM, GIVE_UP);
    }
}
