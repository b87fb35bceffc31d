/* output.h: BASIC's printing, by its own rules for the column, the width and silence. */
#ifndef NASCOM_OUTPUT_H
#define NASCOM_OUTPUT_H

#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/rom/steps.h"

enum {
    NEW_LINE = 0x0D,
    NO_WIDTH_LIMIT = 255,
};

/* Does one of ROM_PRINT_STRING, ROM_PRINT_NUMBER, ROM_PRINT_SPACES and ROM_NEW_LINE at once, if no
   Z80 code can be involved. Otherwise returns false, and the routine must be called. */
bool nascom_print_directly(nascom_t *machine, uint16_t routine);

#endif
