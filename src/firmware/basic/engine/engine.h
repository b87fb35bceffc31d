/* engine.h: running compiled code. code.h has the instructions, and cache.h says where they are
   kept.

   The original tests for Break before each statement, and the machine must get its turn when a
   run's time is up. The engine makes neither test. It counts down a budget of T-states, which is
   the time left in the run, and looks at that as it goes from one statement to the next. Anything
   else that needs attention, such as a key that is down or code that has been dropped, sets the
   budget to zero. So one subtraction and one branch serve for them all.

   The engine stops when the budget is spent, on an error, or when Z80 code must run. It always
   leaves the machine as the original would have it there: between two statements, or with the
   unfinished one on the stack, as suspension.h describes. */
#ifndef NASCOM_ENGINE_H
#define NASCOM_ENGINE_H

#include "firmware/basic/rom/steps.h"

/* Runs on from the colon or zero byte at HL, whose break test has been made. */
void nascom_execute_statements(nascom_t *machine);

/* Finishes one statement or expression, whose innermost frame may want the value in RESULT. If
   `is_called`, Z80 code is waiting for it, and gets control back when it ends. */
void nascom_execute_with_result(nascom_t *machine, place_t place, bool is_called);

/* The engine does not keep the line's number and the statement's start in the workspace as it goes.
   This puts them there, for a PEEK that may be looking. */
void nascom_publish_position(nascom_t *machine, const instruction_t *instruction);

/* The statement with this token, for Z80 code that has called its routine. */
void nascom_execute_routine(nascom_t *machine, uint8_t token);

enum {
    DOT_FOR_Z80 = 1 /* a token of our own: reads (x,y) and returns the dot */
};

static inline bool latch_is_at_rest(const nascom_t *machine) {
    return machine->latch == read_byte(machine, MONITOR_LATCH_COPY) && machine->keyboard.row == 0;
}

enum {
    SHIFT_AND_ENTER = 0x12 /* their bits in row 0 of the keyboard */
};

static inline bool escape_is_down(const nascom_t *machine) {
    return (machine->keyboard.keys_down[0] & SHIFT_AND_ENTER) == SHIFT_AND_ENTER;
}

/* The original looks at these bytes between two statements and the engine does not, so a POKE to
   one of them makes it stop. */
static inline bool is_seen_between_statements(uint16_t address) {
    return address == MONITOR_LATCH_COPY || address == BREAK_FLAG || address == CURRENT_LINE ||
           address == CURRENT_LINE + 1;
}

#endif
