/* steps.h: the ways in which NASBUG's routines end a step. The numbers given to nascom_charge are
   the T-states that NASBUG T4 was measured to take. */
#ifndef NASCOM_NASBUG_STEPS_H
#define NASCOM_NASBUG_STEPS_H

#include "firmware/common/keys.h"
#include "firmware/nasbug/entries.h"
#include "firmware/nasbug/layout.h"

enum {
    CALL_T_STATES = 17
};

static inline void use_then(nascom_t *machine, uint16_t routine, uint16_t next) {
    nascom_charge(machine, CALL_T_STATES);
    call_then(machine, routine, next);
}

static inline void jump_after(nascom_t *machine, unsigned t_states, uint16_t address) {
    nascom_charge(machine, t_states);
    jump_to(machine, address);
}

/* All printing goes through the display hook. */
static inline void print_then(nascom_t *machine, uint8_t code, uint16_t next) {
    machine->cpu.a = code;
    nascom_charge(machine, 21);
    call_then(machine, DISPLAY_HOOK, next);
}

/* Prints one of the texts in layout.h, which leaves A zero. */
static inline void print_text_then(nascom_t *machine, uint16_t text, uint16_t next) {
    nascom_charge(machine, RESTART_T_STATES);
    push_word(machine, next);
    push_word(machine, text);
    jump_to(machine, TEXT_NEXT);
}

/* Every prompt notes the byte at the breakpoint, which may have been changed since the last. */
static inline void prompt_then(nascom_t *machine, uint16_t next) {
    write_byte(machine, BRKVAL, read_byte(machine, read_word(machine, BRKADR)));
    nascom_charge(machine, 67);
    use_then(machine, AT_INLINE, next);
}

static inline void load_arguments(nascom_t *machine) {
    machine->cpu.hl = read_word(machine, ARG1);
    machine->cpu.de = read_word(machine, ARG2);
}

static inline void set_hook(nascom_t *machine, uint16_t hook, uint16_t routine) {
    write_word(machine, hook + 1, routine);
}

/* Reads hexadecimal at DE into NUMN and NUMV, and returns whether there was any. */
bool nascom_bug_read_number(nascom_t *machine);

extern const nascom_key_codes_t nascom_bug_key_codes;
extern const nascom_monitor_names_t nascom_bug_names;

#endif
