/* machine.h: the whole computer, as the firmware sees it. */
#ifndef NASCOM_MACHINE_H
#define NASCOM_MACHINE_H

#include "machine/firmware.h"
#include "support.h"
#include "z80/z80.h"

enum {
    MARK_READ_ONLY = 0x01,
    MARK_CACHED = 0x02, /* the firmware's cache depends on this byte */
    MARK_WATCHED = 0x04,
    MARK_NATIVE = 0x10,
    MARK_PROBE = 0x20,
    MARK_BREAKPOINT = 0x40,
};

struct nascom {
    nascom_z80_t cpu;
    nascom_z80_bus_t bus; /* a long step ends when cpu.clock reaches bus.deadline */

    /* The host's, and in no snapshot. */
    struct nascom_basic *basic; /* a cache that can be dropped at any moment */
    unsigned watch_count;       /* bytes marked MARK_WATCHED */
};

/* Ends the run after this step, if `reason` is one that the host wants. Returns whether it is. */
bool nascom_machine_stop(nascom_t *machine, nascom_stop_t reason);

uint8_t nascom_port_read(nascom_t *machine, uint16_t port);
void nascom_port_write(nascom_t *machine, uint16_t port, uint8_t value);

/* Adds the time that the original took with no wait states, and advances R to match. Charging in
   one piece or in several gives the same clock and the same R. */
void nascom_charge(nascom_t *machine, uint64_t t_states);

/* The most that can be charged before the clock reaches the deadline; 0 if it has. */
uint64_t nascom_time_left(const nascom_t *machine);

void nascom_write_marked(nascom_t *machine, uint16_t address, uint8_t value);

static inline uint8_t read_byte(const nascom_t *machine, uint16_t address) {
    return machine->bus.memory[address];
}

static inline uint16_t read_word(const nascom_t *machine, uint16_t address) {
    return (uint16_t)(read_byte(machine, address) | read_byte(machine, address + 1) << 8);
}

static inline void write_byte(nascom_t *machine, uint16_t address, uint8_t value) {
    if (UNLIKELY(machine->bus.marks[address] & Z80_MARKS_ON_WRITE)) {
        nascom_write_marked(machine, address, value);
    } else {
        machine->bus.memory[address] = value;
    }
}

static inline void write_word(nascom_t *machine, uint16_t address, uint16_t value) {
    write_byte(machine, address, (uint8_t)value);
    write_byte(machine, address + 1, (uint8_t)(value >> 8));
}

static inline void push_word(nascom_t *machine, uint16_t value) {
    machine->cpu.sp -= 2;
    write_word(machine, machine->cpu.sp, value);
}

static inline uint16_t pop_word(nascom_t *machine) {
    machine->cpu.sp += 2;
    return read_word(machine, machine->cpu.sp - 2);
}

/* The three ways for a step to end. */
static inline void jump_to(nascom_t *machine, uint16_t address) {
    machine->cpu.pc = address;
}

static inline void call_then(nascom_t *machine, uint16_t routine, uint16_t next_step) {
    push_word(machine, next_step);
    jump_to(machine, routine);
}

static inline void return_to_caller(nascom_t *machine) {
    jump_to(machine, pop_word(machine));
}

#endif
