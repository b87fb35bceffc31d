/* symbols.h: names for addresses, as the disassembler asks for them. */
#ifndef NASCOM_SYMBOLS_H
#define NASCOM_SYMBOLS_H

#include "machine/part.h"
#include "nascom/debug.h"
#include "support.h"

/* The monitor whose names are to be used: when nothing is known, for a machine, and for a file. */
const nascom_part_t *nascom_usual_monitor(void);
const nascom_part_t *nascom_fitted_monitor(const nascom_t *machine);
const nascom_part_t *nascom_monitor_for_item(const nascom_item_t *item);

/* The firmware's names in turn, from index 0: the monitor's workspace, both ROMs' entry points and
   then BASIC's workspace. */
nascom_name_t nascom_firmware_name_at(const nascom_part_t *monitor, size_t index);

/* Finds one of those by its name. Scripts ask this of every number that they read. */
bool nascom_firmware_address(const nascom_part_t *monitor, const char *name, uint16_t *address);

/* The name of an entry point, or of the variable that holds `address`. BASIC's workspace is where
   most machine code goes instead, so it counts only if asked for. */
nascom_name_t nascom_firmware_name(const nascom_part_t *monitor, uint16_t address,
                                   bool with_basic_workspace);

/* These two look at a program's own names alone. */
const char *nascom_own_name(const nascom_symbols_t *symbols, uint16_t address);
bool nascom_own_address(const nascom_symbols_t *symbols, const char *name, uint16_t *address);

/* Whether two names differ at most in case. */
bool nascom_names_match(const char *name, const char *other);

#endif
