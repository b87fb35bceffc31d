/* steps.h: what the monitor's routines are written in: the 8-bit registers, and the ways to end a
   step. The numbers given to nascom_charge are the T-states that NAS-SYS 3 was measured to take. */
#ifndef NASCOM_MONITOR_STEPS_H
#define NASCOM_MONITOR_STEPS_H

#include "monitor/entries.h"
#include "monitor/layout.h"

enum {
    RESTART_T_STATES = 11,
    TABLE_CALL_T_STATES = 334, /* a SCAL, its restart included */
    /* Running an input or output table. */
    ROUT_T_STATES = 31,
    TABLE_T_STATES = 132,
    TABLE_ENTRY_T_STATES = 282,
};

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
static inline void set_result(nascom_z80_t *cpu, uint8_t value) {
    cpu->a = value;
    cpu->f = sign_and_zero(value) | (has_odd_parity(value) ? 0 : FLAG_P);
}

static inline bool has_carry(const nascom_z80_t *cpu) {
    return (cpu->f & FLAG_C) != 0;
}

static inline void push_af(nascom_t *machine) {
    push_word(machine, (uint16_t)(machine->cpu.a << 8 | machine->cpu.f));
}

static inline void pop_af(nascom_t *machine) {
    uint16_t af = pop_word(machine);
    machine->cpu.a = high(af);
    machine->cpu.f = low(af);
}

/* Where the routine table, which a program may have replaced, has routine `number`. */
static inline uint16_t routine_address(const nascom_t *machine, uint8_t number) {
    return read_word(machine, read_word(machine, STAB) + 2 * number);
}

static inline void return_after(nascom_t *machine, unsigned t_states) {
    nascom_charge(machine, t_states);
    return_to_caller(machine);
}

/* Calls a routine through the table, and goes on at `next`. */
static inline void use_then(nascom_t *machine, uint8_t number, uint16_t next) {
    nascom_charge(machine, TABLE_CALL_T_STATES);
    call_then(machine, routine_address(machine, number), next);
}

/* The same, where the routine's return is also ours. */
static inline void use_last(nascom_t *machine, uint8_t number) {
    use_then(machine, number, pop_word(machine));
}

static inline void restart_then(nascom_t *machine, uint16_t restart, uint16_t next) {
    nascom_charge(machine, RESTART_T_STATES);
    call_then(machine, restart, next);
}

static inline void print_then(nascom_t *machine, uint8_t code, uint16_t next) {
    machine->cpu.a = code;
    restart_then(machine, AT_ROUT, next);
}

static inline void print_last(nascom_t *machine, uint8_t code) {
    print_then(machine, code, pop_word(machine));
}

/* Prints one of the texts in layout.h, which leaves A zero. */
static inline void print_text_then(nascom_t *machine, uint16_t text, uint16_t next) {
    nascom_charge(machine, RESTART_T_STATES);
    push_word(machine, next);
    push_word(machine, text);
    jump_to(machine, TEXT_NEXT);
}

/* The longest pause that RDEL makes: 2.7 ms at 4 MHz. */
static inline void pause_then(nascom_t *machine, uint16_t next) {
    set_result(&machine->cpu, 0);
    restart_then(machine, AT_RDEL, next);
}

/* How many of a loop's `rounds` to do now: all that begin before the deadline, and at least one. */
static inline uint32_t rounds_in_time(const nascom_t *machine, uint32_t rounds, unsigned t_states) {
    uint64_t in_time = nascom_time_left(machine) / t_states + 1;
    return in_time < rounds ? (uint32_t)in_time : rounds;
}

/* Puts back the byte that the breakpoint replaced, and returns the T-states that takes. */
unsigned nascom_sys_lift_breakpoint(nascom_t *machine);

/* Flips the bits `mask` of the latch, and flips them back. */
void nascom_sys_pulse(nascom_t *machine, uint8_t mask);

/* Does what ROUT would, but for A and the flags, if its table leads straight to the screen. */
bool nascom_sys_output_directly(nascom_t *machine, uint8_t code);

void nascom_sys_fill_keyboard_table(uint8_t *table);

#endif
