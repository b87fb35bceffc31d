/* registers.h: the Z80's 8-bit registers and flags, for native firmware. */
#ifndef NASCOM_REGISTERS_H
#define NASCOM_REGISTERS_H

#include "machine/machine.h"

static inline uint8_t high(uint16_t pair) {
    return pair >> 8;
}

static inline uint8_t low(uint16_t pair) {
    return (uint8_t)pair;
}

static inline void set_high(uint16_t *pair, uint8_t value) {
    *pair = (uint16_t)(value << 8 | low(*pair));
}

static inline void set_low(uint16_t *pair, uint8_t value) {
    *pair = (*pair & 0xFF00) | value;
}

static inline void exchange_de_hl(nascom_z80_t *cpu) {
    uint16_t de = cpu->de;
    cpu->de = cpu->hl;
    cpu->hl = de;
}

/* Takes one from B, and returns whether any is left. */
static inline bool count_down(nascom_z80_t *cpu) {
    cpu->bc -= 0x100;
    return high(cpu->bc) != 0;
}

static inline bool has_odd_parity(uint8_t value) {
    return 0x6996 >> ((value ^ value >> 4) & 0x0F) & 1;
}

static inline uint8_t sign_and_zero(uint8_t value) {
    return (value & (FLAG_S | FLAG_Y | FLAG_X)) | (value == 0 ? FLAG_Z : 0);
}

/* Sets A, with the flags that a logical operation would leave. */
static inline void set_a_and_flags(nascom_z80_t *cpu, uint8_t value) {
    cpu->a = value;
    cpu->f = sign_and_zero(value) | (has_odd_parity(value) ? 0 : FLAG_P);
}

static inline bool has_carry(const nascom_z80_t *cpu) {
    return (cpu->f & FLAG_C) != 0;
}

static inline uint16_t af_of(const nascom_z80_t *cpu) {
    return (uint16_t)(cpu->a << 8 | cpu->f);
}

static inline void push_af(nascom_t *machine) {
    push_word(machine, af_of(&machine->cpu));
}

static inline void pop_af(nascom_t *machine) {
    uint16_t af = pop_word(machine);
    machine->cpu.a = high(af);
    machine->cpu.f = low(af);
}

static inline void push_pairs(nascom_t *machine) {
    push_word(machine, machine->cpu.hl);
    push_word(machine, machine->cpu.de);
    push_word(machine, machine->cpu.bc);
}

static inline void pop_pairs(nascom_t *machine) {
    machine->cpu.bc = pop_word(machine);
    machine->cpu.de = pop_word(machine);
    machine->cpu.hl = pop_word(machine);
}

#endif
