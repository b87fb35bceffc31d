/* stepping.h: running machine code by instructions, by lines of its source, or to a return. */
#ifndef APPS_SCRIPT_STEPPING_H
#define APPS_SCRIPT_STEPPING_H

#include "script/script.h"

/* Each prints where it has got to. With `over_calls`, a call is part of one step. */
bool script_step_instructions(script_t *script, uint64_t count, bool over_calls);
bool script_step_source_lines(script_t *script, uint64_t count, bool over_calls);
bool script_finish_routine(script_t *script);

/* Whether the symbols give a line of source for PC. */
bool script_is_in_source(script_t *script);

bool script_run_continue(script_t *script, const char *text);

#endif
