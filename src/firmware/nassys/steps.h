/* steps.h: the ways in which the monitor's routines end a step. The numbers given to nascom_charge
   are the T-states that NAS-SYS 3 was measured to take. */
#ifndef NASCOM_MONITOR_STEPS_H
#define NASCOM_MONITOR_STEPS_H

#include "firmware/common/keys.h"
#include "firmware/nassys/version_1.h"

enum {
    TABLE_CALL_T_STATES = 334, /* a SCAL, its restart included */
    /* Running an input or output table. */
    ROUT_T_STATES = 31,
    TABLE_T_STATES = 132,
    TABLE_ENTRY_T_STATES = 282,
};

/* Where the routine table, which a program may have replaced, has routine `number`. */
static inline uint16_t routine_address(const nascom_t *machine, uint8_t number) {
    return read_word(machine, read_word(machine, STAB) + 2 * number);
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
    set_a_and_flags(&machine->cpu, 0);
    restart_then(machine, AT_RDEL, next);
}

/* Puts back the byte that the breakpoint replaced, and returns the T-states that takes. */
unsigned nascom_sys_lift_breakpoint(nascom_t *machine);

/* Drops from the map the keys that repeat, so that they look new. Returns whether any was down. */
bool nascom_sys_forget_held_keys(nascom_t *machine);

/* Does what ROUT would, but for A and the flags, if its table leads straight to the screen. */
bool nascom_sys_output_directly(nascom_t *machine, uint8_t code);

extern const nascom_key_codes_t nascom_sys_key_codes;
extern const nascom_monitor_names_t nascom_sys_names;

#endif
