/* basic.h: following a BASIC program line by line, and showing its values. */
#ifndef APPS_SCRIPT_BASIC_H
#define APPS_SCRIPT_BASIC_H

#include "script/script.h"

/* ---- basic_lines.c ---- */

bool script_run_breakline(script_t *script, const char *text);
bool script_has_basic_line(script_t *script, uint16_t number);

/* Prints the line as a listing has it. */
void script_print_basic_line(script_t *script, uint16_t number);

/* Each prints where it has got to. With `over_calls`, a GOSUB is part of one step. */
bool script_step_basic_lines(script_t *script, uint64_t count, bool over_calls);
bool script_finish_subroutine(script_t *script);
bool script_go_back_basic_lines(script_t *script, uint64_t count);

/* ---- basic_values.c ---- */

void script_print_basic_value(script_t *script, const nascom_basic_value_t *value);

/* ---- common_commands.c ---- */

/* Shows where Ctrl-C or the debugger's key has caught the machine: in BASIC, by its line. */
void script_show_interruption(script_t *script);

#endif
