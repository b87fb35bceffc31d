/* addresses.h: addresses by name, and the code at them, for any command to use. */
#ifndef APPS_SCRIPT_ADDRESSES_H
#define APPS_SCRIPT_ADDRESSES_H

#include "script/script.h"

enum {
    MONITOR_END = 0x0800,
    BASIC_ROM_START = 0xE000
};

/* The program's names, and those of the firmware that is fitted. */
const nascom_symbols_t *script_symbols(script_t *script);

/* Adds a symbol file, as the command `symbols` does. */
bool script_read_symbols(script_t *script, const char *path, nascom_error_t *error);

/* Finds the value of a hexadecimal number or a name. */
bool script_find_address(script_t *script, const char *word, uint16_t *address);

/* Takes a word that is a hexadecimal number or a name, with perhaps +N or -N after it. */
bool script_take_address(script_t *script, const char **text, uint16_t *address);

/* Prints "1005", or "1005 (loop)". */
void script_print_address(script_t *script, uint16_t address);

/* Prints "1005 in _main+1A, at game.c:12", or as much of that as is known. */
void script_print_location(script_t *script, uint16_t address);

/* Prints the instruction at `address`, and returns the column that it reached on the line. */
int script_print_instruction(script_t *script, uint16_t address);

/* Prints the instruction at PC as a line, after its line of source if that is known.
   `disassemble` alone then starts there. */
void script_show_position(script_t *script);

#endif
