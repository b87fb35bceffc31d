/* calls.c: calling by number, the input and output tables, and the small services. */
#include "firmware/nassys/steps.h"

void nascom_sys_return(nascom_t *machine) {
    return_after(machine, 10);
}

/* RCAL and SCAL are told apart by the restart's opcode, and not by where it went. */
void nascom_sys_call(nascom_t *machine) {
    uint16_t at = pop_word(machine);
    uint8_t operand = read_byte(machine, at);
    if (read_byte(machine, at - 1) & 0x08) {
        nascom_charge(machine, TABLE_CALL_T_STATES - RESTART_T_STATES);
        call_then(machine, routine_address(machine, operand), at + 1);
    } else {
        nascom_charge(machine, 269 - RESTART_T_STATES);
        call_then(machine, at + 1 + (int8_t)operand, at + 1);
    }
}

void nascom_sys_call_by_workspace(nascom_t *machine) {
    nascom_charge(machine, 192);
    jump_to(machine, routine_address(machine, read_byte(machine, ARGC)));
}

void nascom_sys_call_by_register(nascom_t *machine) {
    nascom_charge(machine, 175);
    jump_to(machine, routine_address(machine, low(machine->cpu.de)));
}

/* ---- The input and output tables ---- */

static void end_table(nascom_t *machine, unsigned t_states) {
    machine->cpu.bc = pop_word(machine);
    machine->cpu.de = pop_word(machine);
    machine->cpu.hl = pop_word(machine);
    return_after(machine, t_states);
}

static void call_table_entry(nascom_t *machine, uint16_t entry) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t number = read_byte(machine, entry);
    if (number == 0) {
        end_table(machine, TABLE_T_STATES);
        return;
    }
    set_a_and_flags(cpu, cpu->a);
    cpu->de = (entry & 0xFF00) | number;
    set_low(&cpu->hl, number);
    nascom_charge(machine, TABLE_ENTRY_T_STATES);
    push_word(machine, entry + 1);
    call_then(machine, routine_address(machine, number), TABLE_RETURN);
}

/* Hooks look at the stack, so its layout and the return address are the original's. */
static void begin_table(nascom_t *machine, uint16_t pointer) {
    push_word(machine, machine->cpu.de);
    push_word(machine, machine->cpu.bc);
    machine->cpu.hl = pointer;
    call_table_entry(machine, read_word(machine, pointer));
}

void nascom_sys_run_table(nascom_t *machine) {
    if (machine->cpu.pc == AT_ATE) {
        begin_table(machine, machine->cpu.hl);
        return;
    }
    uint16_t next_entry = pop_word(machine);
    if (has_carry(&machine->cpu)) {
        end_table(machine, TABLE_T_STATES - 34);
    } else {
        call_table_entry(machine, next_entry);
    }
}

void nascom_sys_input(nascom_t *machine) {
    nascom_charge(machine, 33);
    push_word(machine, machine->cpu.hl);
    begin_table(machine, INPUT_TABLE);
}

void nascom_sys_output(nascom_t *machine) {
    if (nascom_sys_output_directly(machine, machine->cpu.a)) {
        set_a_and_flags(&machine->cpu, machine->cpu.a);
        return_to_caller(machine);
        return;
    }
    nascom_charge(machine, ROUT_T_STATES);
    push_word(machine, machine->cpu.hl);
    begin_table(machine, OUTPUT_TABLE);
}

static void select_table(nascom_t *machine, uint16_t pointer, uint16_t table, unsigned t_states) {
    machine->cpu.hl = read_word(machine, pointer);
    write_word(machine, pointer, table);
    return_after(machine, t_states);
}

void nascom_sys_select_output(nascom_t *machine) {
    bool normal = machine->cpu.pc == AT_NNOM;
    select_table(machine, OUTPUT_TABLE, normal ? OWN(machine, NORMAL_OUTPUT) : machine->cpu.hl,
                 normal ? 92 : 82);
}

void nascom_sys_select_input(nascom_t *machine) {
    bool normal = machine->cpu.pc == AT_NNIM;
    select_table(machine, INPUT_TABLE, normal ? OWN(machine, NORMAL_INPUT) : machine->cpu.hl,
                 normal ? 92 : 82);
}

/* N */
void nascom_sys_use_normal_tables(nascom_t *machine) {
    use_then(machine, NNIM, AT_NNOM);
}

/* U */
void nascom_sys_use_hooks(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_COMMAND_U:
        nascom_charge(machine, 30);
        machine->cpu.hl = OWN(machine, HOOKED_INPUT);
        use_then(machine, NIM, HOOKS_OUTPUT);
        break;
    case HOOKS_OUTPUT:
        machine->cpu.hl = OWN(machine, HOOKED_OUTPUT);
        use_last(machine, NOM);
        break;
    }
}

/* ---- Delays ---- */

void nascom_sys_short_delay(nascom_t *machine) {
    nascom_delay(machine, 42, 15);
}

/* 256 times two pauses, counted in B. */
void nascom_sys_long_delay(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_TDEL:
        set_high(&machine->cpu.bc, 0);
        nascom_charge(machine, 8);
        pause_then(machine, DELAY_SECOND_HALF);
        break;
    case DELAY_SECOND_HALF:
        pause_then(machine, DELAY_COUNT);
        break;
    case DELAY_COUNT:
        if (count_down(&machine->cpu)) {
            nascom_charge(machine, 13);
            pause_then(machine, DELAY_SECOND_HALF);
        } else {
            return_after(machine, 18);
        }
        break;
    }
}

/* ---- The latch ---- */

void nascom_sys_pulse_latch(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    nascom_pulse_latch(machine, cpu->a);
    set_a_and_flags(cpu, read_byte(machine, PORT0) ^ cpu->a);
    cpu->a = read_byte(machine, PORT0);
    return_to_caller(machine);
}

/* Games enter just after MFLP with a mask of their own in A, to make sound. */
void nascom_sys_flip_latch(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    bool is_led = cpu->pc == AT_MFLP;
    nascom_charge(machine, is_led ? 65 : 58);
    nascom_flip_latch(machine, is_led ? LATCH_TAPE_LED : cpu->a);
    return_after(machine, 20);
}
