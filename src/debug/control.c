/* control.c: registers, breakpoints, watches and stepping. The run loop does the work; these only
   leave it marks. */
#include "machine/machine.h"

nascom_registers_t nascom_get_registers(const nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    return (nascom_registers_t){.pc = cpu->pc,
                                .sp = cpu->sp,
                                .af = cpu->a << 8 | cpu->f,
                                .bc = cpu->bc,
                                .de = cpu->de,
                                .hl = cpu->hl,
                                .ix = cpu->ix,
                                .iy = cpu->iy,
                                .other_af = cpu->other_af,
                                .other_bc = cpu->other_bc,
                                .other_de = cpu->other_de,
                                .other_hl = cpu->other_hl,
                                .i = cpu->i,
                                .r = cpu->r,
                                .interrupt_mode = cpu->interrupt_mode,
                                .iff1 = cpu->iff1,
                                .iff2 = cpu->iff2,
                                .halted = cpu->halted};
}

void nascom_set_registers(nascom_t *machine, const nascom_registers_t *registers) {
    nascom_z80_t *cpu = &machine->cpu;
    if (registers->pc != cpu->pc) {
        for (size_t kind = 0; kind < WAIT_KINDS; kind++) {
            machine->waits[kind].begun = false;
        }
        if (machine->monitor->abandon_wait != NULL) {
            machine->monitor->abandon_wait(machine);
        }
    }
    cpu->halted = registers->halted && registers->pc == cpu->pc;
    cpu->pc = registers->pc;
    cpu->sp = registers->sp;
    cpu->a = registers->af >> 8;
    cpu->f = (uint8_t)registers->af;
    cpu->bc = registers->bc;
    cpu->de = registers->de;
    cpu->hl = registers->hl;
    cpu->ix = registers->ix;
    cpu->iy = registers->iy;
    cpu->other_af = registers->other_af;
    cpu->other_bc = registers->other_bc;
    cpu->other_de = registers->other_de;
    cpu->other_hl = registers->other_hl;
    cpu->i = registers->i;
    cpu->r = registers->r;
    cpu->interrupt_mode = registers->interrupt_mode % 3;
    cpu->iff1 = registers->iff1;
    cpu->iff2 = registers->iff2;
}

bool nascom_is_native(const nascom_t *machine, uint16_t address) {
    return is_native(machine, address);
}

/* Returns whether there is a breakpoint at PC that has not yet stopped the machine. */
static bool pass_breakpoint(nascom_t *machine) {
    bool passed = machine->arrival_pc == machine->cpu.pc && machine->arrival != ARRIVAL_NEW;
    if (passed || machine->cpu.halted || !nascom_has_breakpoint(machine, machine->cpu.pc)) {
        return false;
    }
    machine->arrival_pc = machine->cpu.pc;
    machine->arrival = ARRIVAL_PAST_BREAKPOINT;
    return true;
}

nascom_stop_t nascom_step(nascom_t *machine, unsigned stop_on) {
    pass_breakpoint(machine);
    nascom_stop_t stop = nascom_run(machine, 1, stop_on);
    bool breaks = stop == NASCOM_STOP_TIME && pass_breakpoint(machine) &&
                  host_wants_stop(machine, NASCOM_STOP_BREAKPOINT);
    return breaks ? NASCOM_STOP_BREAKPOINT : stop;
}

void nascom_set_stop_hook(nascom_t *machine, nascom_stop_hook_t *on_stop, void *context) {
    machine->on_stop = on_stop;
    machine->stop_context = context;
}

void nascom_set_instruction_hook(nascom_t *machine, nascom_instruction_hook_t *on_instruction,
                                 void *context) {
    machine->on_instruction = on_instruction;
    machine->instruction_context = context;
}

static void set_mark(nascom_t *machine, uint16_t address, uint8_t mark, bool on) {
    machine->bus.marks[address] = (machine->bus.marks[address] & ~mark) | (on ? mark : 0);
}

void nascom_set_breakpoint(nascom_t *machine, uint16_t address, bool on) {
    set_mark(machine, address, MARK_BREAKPOINT, on);
}

bool nascom_has_breakpoint(const nascom_t *machine, uint16_t address) {
    return machine->bus.marks[address] & MARK_BREAKPOINT;
}

void nascom_set_watch(nascom_t *machine, uint16_t address, bool on) {
    machine->watch_count += on - nascom_has_watch(machine, address);
    set_mark(machine, address, MARK_WATCHED, on);
}

bool nascom_has_watch(const nascom_t *machine, uint16_t address) {
    return machine->bus.marks[address] & MARK_WATCHED;
}

nascom_watch_report_t nascom_watch_report(const nascom_t *machine) {
    return (nascom_watch_report_t){.address = machine->watch_address, .writer = machine->last_pc};
}
