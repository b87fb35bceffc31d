/* history.h: going backwards. A checkpoint is kept from the start of each run, and the machine is
   deterministic, so any moment since can be reached by running a copy on from there. */
#ifndef APPS_SCRIPT_HISTORY_H
#define APPS_SCRIPT_HISTORY_H

#include "script/script.h"

/* Checkpoints take time, so none are made until a debugging command has called this. */
void script_keep_history(script_t *script);

/* Says that the machine may have been changed otherwise than by running. */
void script_note_change(script_t *script);

/* These go round every run. The first returns how much of `t_states` the run may take. */
uint64_t script_begin_run(script_t *script, uint64_t t_states);
void script_end_run(script_t *script);

typedef enum {
    BY_INSTRUCTION,
    BY_SOURCE_LINE,
    BY_BASIC_LINE,
} step_unit_t;

/* Takes the machine back by `count` steps, or fails and leaves it as it is. */
bool script_go_back(script_t *script, step_unit_t unit, uint64_t count);

#endif
