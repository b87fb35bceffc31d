#include "firmware/common/routines.h"

#include "hardware/uart.h"

#include <string.h>

void nascom_put_rom_bytes(uint8_t *memory, const nascom_rom_bytes_t *rows, size_t count) {
    for (size_t i = 0; i < count; i++) {
        memcpy(memory + rows[i].address, rows[i].bytes, rows[i].size);
    }
}

void nascom_copy_range(nascom_t *machine, uint16_t to, uint16_t from, uint16_t end) {
    while (from < end) {
        write_byte(machine, to++, read_byte(machine, from++));
    }
}

/* How many of a loop's `rounds` to do now: all that begin before the deadline, and at least one. */
static uint32_t rounds_in_time(const nascom_t *machine, uint32_t rounds, unsigned t_states) {
    uint64_t in_time = nascom_time_left(machine) / t_states + 1;
    return in_time < rounds ? (uint32_t)in_time : rounds;
}

void nascom_delay(nascom_t *machine, unsigned round_t_states, unsigned last_t_states) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->a != 1) {
        uint32_t rounds = rounds_in_time(machine, (uint8_t)(cpu->a - 1), round_t_states);
        cpu->a -= rounds;
        nascom_charge(machine, rounds * round_t_states);
        return;
    }
    cpu->a = 0;
    cpu->f = (cpu->f & FLAG_C) | FLAG_Z | FLAG_N;
    return_after(machine, last_t_states);
}

void nascom_copy_memory(nascom_t *machine, int direction) {
    enum {
        BYTE_T_STATES = 21
    };
    nascom_z80_t *cpu = &machine->cpu;
    uint32_t count = rounds_in_time(machine, cpu->bc == 0 ? 0x10000 : cpu->bc, BYTE_T_STATES);
    for (uint32_t i = 0; i < count; i++) {
        write_byte(machine, cpu->de, read_byte(machine, cpu->hl));
        cpu->hl += direction;
        cpu->de += direction;
    }
    cpu->bc -= count;
    nascom_charge(machine, count * BYTE_T_STATES);
    if (cpu->bc == 0) {
        cpu->f &= FLAG_S | FLAG_Z | FLAG_C;
        return_after(machine, 5);
    }
}

int nascom_choose_safe_end(nascom_z80_t *cpu) {
    if (cpu->hl >= cpu->de) {
        return +1;
    }
    cpu->hl += cpu->bc - 1;
    cpu->de += cpu->bc - 1;
    return -1;
}

void nascom_receive_byte(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t status = nascom_port_read(machine, PORT_UART_STATUS);
    bool ready = status & UART_DATA_READY;
    cpu->a = ready ? nascom_port_read(machine, PORT_UART_DATA) : status << 1 | has_carry(cpu);
    cpu->f = (cpu->f & (FLAG_S | FLAG_Z | FLAG_P)) | (ready ? FLAG_C : 0);
    return_after(machine, ready ? 41 : 26);
}

void nascom_flip_latch(nascom_t *machine, uint8_t mask) {
    set_a_and_flags(&machine->cpu, read_byte(machine, PORT0) ^ mask);
    write_byte(machine, PORT0, machine->cpu.a);
    nascom_port_write(machine, PORT_LATCH, machine->cpu.a);
}

uint8_t nascom_next_of_text(nascom_t *machine) {
    uint16_t address = pop_word(machine);
    set_a_and_flags(&machine->cpu, read_byte(machine, address));
    push_word(machine, address + 1);
    return machine->cpu.a;
}

/* ---- Running and stopping a program ---- */

void nascom_step_program(nascom_t *machine, uint16_t pc, uint16_t sp, unsigned t_states) {
    machine->cpu.sp = sp;
    push_word(machine, pc);

    /* The original spends all but the last of the circuit's fetches on getting to the program. */
    nascom_port_write(machine, PORT_LATCH, LATCH_SINGLE_STEP);
    if (machine->stepper.fetches_left != 0) {
        machine->stepper.fetches_left = 1;
    }
    return_from_nmi(machine, t_states);
}

/* After E, the trap has to run before a native routine does, which may never return. */
void nascom_choose_step(nascom_t *machine, bool is_execute) {
    machine->stepper.mode = is_execute ? STEP_BEFORE_NATIVE : STEP_OVER_NATIVE;
    machine->stepper.held = false;
}

void nascom_save_program(nascom_t *machine, uint16_t first) {
    nascom_z80_t *cpu = &machine->cpu;
    uint16_t pc = pop_word(machine);
    const uint16_t saved[] = {cpu->bc, cpu->de, cpu->hl, af_of(cpu), pc, cpu->sp};
    for (size_t i = 0; i < COUNT_OF(saved); i++) {
        write_word(machine, first + 2 * i, saved[i]);
    }
    cpu->sp = first;
}

bool nascom_next_flag(nascom_z80_t *cpu, uint8_t flags, uint8_t *letter) {
    static const char letters[8] = {'C', 'N', 'P', 0, 'H', 0, 'Z', 'S'};
    while (high(cpu->bc) != 0) {
        count_down(cpu);
        unsigned bit = high(cpu->bc) % 8;
        if (flags >> bit & 1) {
            *letter = letters[bit];
            return true;
        }
    }
    return false;
}
