#include "firmware/basic/rom/steps.h"

#include "firmware/basic/memory/text.h"

void nascom_stack_routines(nascom_t *machine, const uint16_t *routines, size_t count) {
    while (count-- > 1) {
        push_word(machine, routines[count]);
    }
    jump_to(machine, routines[0]);
}

void nascom_point_at(nascom_t *machine, uint16_t at) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->hl = skip_spaces(machine, at);
    cpu->a = read_byte(machine, cpu->hl);
    cpu->f = FLAG_N | (ends_statement(cpu->a) ? FLAG_Z : 0) | (is_digit(cpu->a) ? FLAG_C : 0);
}

bool nascom_end_statement(nascom_t *machine, uint16_t text) {
    machine->cpu.hl = text;
    jump_to(machine, cache_of(machine)->is_called ? pop_word(machine) : ROM_RUN_ON);
    return false;
}

void nascom_save_registers(nascom_t *machine) {
    push_word(machine, machine->cpu.hl);
    push_word(machine, machine->cpu.bc);
    push_word(machine, machine->cpu.de);
}

void nascom_restore_registers(nascom_t *machine) {
    machine->cpu.de = pop_word(machine);
    machine->cpu.bc = pop_word(machine);
    machine->cpu.hl = pop_word(machine);
}

void nascom_step_just_return(nascom_t *machine) {
    return_to_caller(machine);
}

void nascom_step_pop_af(nascom_t *machine) {
    pop_af(machine);
    return_to_caller(machine);
}

void nascom_step_pop_bc(nascom_t *machine) {
    machine->cpu.bc = pop_word(machine);
    return_to_caller(machine);
}

void nascom_step_pop_de(nascom_t *machine) {
    machine->cpu.de = pop_word(machine);
    return_to_caller(machine);
}

void nascom_step_pop_hl(nascom_t *machine) {
    machine->cpu.hl = pop_word(machine);
    return_to_caller(machine);
}
