/* registers.h: the Z80's registers by name. */
#ifndef APPS_SCRIPT_REGISTERS_H
#define APPS_SCRIPT_REGISTERS_H

#include "script/script.h"

/* The index of a register such as "HL", "a" or "BC'"; -1 if there is none of that name. */
int find_register(const char *name);
uint16_t register_value(const nascom_registers_t *registers, int index);

/* Fails if the register cannot hold the value. */
bool script_set_register(script_t *script, nascom_registers_t *registers, int index,
                         uint16_t value);

/* Prints SP, AF, BC, DE and HL. */
void script_print_main_registers(script_t *script);

bool script_run_regs(script_t *script, const char *text);

#endif
