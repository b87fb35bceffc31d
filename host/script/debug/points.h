/* points.h: breakpoints and watches in machine code, and the breakpoints that the debugger sets for
   itself to catch a routine's return. */
#ifndef APPS_SCRIPT_POINTS_H
#define APPS_SCRIPT_POINTS_H

#include "script/script.h"

bool script_run_break(script_t *script, const char *text);

/* Until script_forget_returns, a run ends quietly at `address` if SP is then above `slot`. */
void script_expect_return(script_t *script, uint16_t address, uint16_t slot);
bool script_has_returned(script_t *script);
void script_forget_returns(script_t *script);

/* How often the machine has stopped for one of the user's breakpoints or watches, of any kind. */
uint64_t script_stop_count(script_t *script);

#endif
