/* steps.h: what BASIC's native steps are written with. */
#ifndef NASCOM_STEPS_H
#define NASCOM_STEPS_H

#include "firmware/basic/costs.h"
#include "firmware/basic/rom/rom.h"
#include "firmware/nasbug/nasbug.h"
#include "machine/registers.h"

/* Returns false, so that a service can end with it. */
static inline bool raise_error(nascom_t *machine, basic_error_t error) {
    machine->cpu.de = offset_of_error(error);
    jump_to(machine, ROM_ERROR);
    return false;
}

static inline bool succeeds(nascom_t *machine, basic_error_t error) {
    return LIKELY(error == NO_ERROR) || raise_error(machine, error);
}

static inline void return_or_raise(nascom_t *machine, basic_error_t error) {
    if (succeeds(machine, error)) {
        return_to_caller(machine);
    }
}

/* Charges a routine's time, and returns from it. */
static inline void spend_and_return(nascom_t *machine, int cost) {
    spend(machine, cost);
    return_to_caller(machine);
}

/* Is ?TM unless the result has this type. */
static inline bool has_type(nascom_t *machine, bool is_string) {
    return (read_byte(machine, RESULT_IS_STRING) != 0) == is_string ||
           raise_error(machine, ERROR_TM);
}

/* Does these routines one after another, by stacking all but the first as return addresses. Any of
   them may call Z80 code or wait. Unless the last never returns, the step's caller comes next. */
#define IN_TURN(machine, ...)                                                                      \
    nascom_stack_routines(machine, (const uint16_t[]){__VA_ARGS__},                                \
                          COUNT_OF(((const uint16_t[]){__VA_ARGS__})))
void nascom_stack_routines(nascom_t *machine, const uint16_t *routines, size_t count);

/* Items for that list. SAY changes only AF, and WITH only the registers that it names. */
#define SAY(code) ROM_SAY_CODE, (code)
#define SAY_TEXT(address) ROM_SAY_TEXT, (address)
#define WITH_A(value) ROM_POP_AF, (uint16_t)((value) << 8)
#define WITH_AF(value) ROM_POP_AF, (value)
#define WITH_BC(value) ROM_POP_BC, (value)
#define WITH_DE(value) ROM_POP_DE, (value)
#define WITH_HL(value) ROM_POP_HL, (value)
#define CALL_MONITOR(call) RESTART_SCAL, ((call) + 1)
#define CALL_EITHER_MONITOR(machine, call, nasbug_routine)                                         \
    is_under_nasbug(machine) ? (nasbug_routine) : RESTART_SCAL,                                    \
        is_under_nasbug(machine) ? ROM_JUST_RETURN : (call) + 1

/* BASIC looks each time that it needs the monitor. Under NASBUG it uses no restart, and keeps out
   of NAS-SYS's workspace, which is then the stack or the user's memory. */
static inline bool is_under_nasbug(const nascom_t *machine) {
    return is_nasbug(machine->bus.memory);
}

enum {
    RESTART_SCAL = 0x18,
    RESTART_ROUT = 0x30,
    MONITOR_START_UP = 0x0D,
};

/* HL, BC and DE, in the original's order, which hooks can see. */
void nascom_save_registers(nascom_t *machine);
void nascom_restore_registers(nascom_t *machine);

/* Points HL at the first character from `at` that is not a space, and loads it into A, with Z set
   if it ends a statement and carry set if it is a digit. */
void nascom_point_at(nascom_t *machine, uint16_t at);

/* Ends a statement before the colon or zero byte at `text`. Returns false, as raise_error does. */
bool nascom_end_statement(nascom_t *machine, uint16_t text);

/* Whether the code at `address` is still the three bytes that a cold start put there. */
static inline bool is_unpatched(const nascom_t *machine, uint16_t address, uint8_t opcode,
                                uint16_t operand) {
    return read_byte(machine, address) == opcode && read_word(machine, address + 1) == operand;
}

#endif
