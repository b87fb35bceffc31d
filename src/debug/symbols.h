/* symbols.h: names for addresses, as the disassembler asks for them. */
#ifndef NASCOM_SYMBOLS_H
#define NASCOM_SYMBOLS_H

#include "nascom/debug.h"
#include "support.h"

typedef struct {
    const char *name; /* NULL if there is none */
    uint16_t address;
    uint16_t size; /* of a variable; 0 for code */
} nascom_name_t;

/* The firmware's names in turn, from index 0: the monitor's workspace, both ROMs' entry points and
   then BASIC's workspace. */
nascom_name_t nascom_firmware_name_at(size_t index);

/* Finds one of those by its name. Scripts ask this of every number that they read. */
bool nascom_firmware_address(const char *name, uint16_t *address);

/* The name of an entry point, or of the variable that holds `address`. BASIC's workspace is where
   most machine code goes instead, so it counts only if asked for. */
nascom_name_t nascom_firmware_name(uint16_t address, bool with_basic_workspace);

/* The routine that SCAL calls for a number; NULL for the commands, and for numbers not in use. */
const char *nascom_routine_name(uint8_t number);

/* These two look at a program's own names alone. */
const char *nascom_own_name(const nascom_symbols_t *symbols, uint16_t address);
bool nascom_own_address(const nascom_symbols_t *symbols, const char *name, uint16_t *address);

/* Whether two names differ at most in case. */
bool nascom_names_match(const char *name, const char *other);

#endif
