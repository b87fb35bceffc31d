/* nasbug.h: NASBUG, as the rest of the core sees it. */
#ifndef NASCOM_NASBUG_H
#define NASCOM_NASBUG_H

#include "machine/machine.h"

extern const nascom_part_t nascom_nasbug_part;

/* For another monitor's `explain_fault`: says so if the program seems to be for NASBUG. */
const char *nascom_suspect_nasbug(const nascom_t *machine, uint16_t address);

/* Whether a program that loads from here can only be NASBUG's. */
bool nascom_is_nasbug_start(uint16_t address);

/* What ROM BASIC knows of NASBUG, as any program written for it does. */
enum {
    NASBUG_START = 0x0000,
    NASBUG_FLIP_LED = 0x0051,
    NASBUG_WRITE = 0x0400,
    NASBUG_READ = 0x070C,
    NASBUG_CURSOR = 0x0C18,
    NASBUG_DISPLAY_HOOK = 0x0C4A,
    NASBUG_INPUT_HOOK = 0x0C4D,
};

/* Its control codes. */
enum {
    NASBUG_HOME = 0x1C, /* to the start of the bottom line */
    NASBUG_BACKSPACE = 0x1D,
    NASBUG_CLEAR = 0x1E,
    NASBUG_NEW_LINE = 0x1F,
};

/* Programs know it, and T2 and B-BUG, by the stack that its first instruction sets. */
static inline bool is_nasbug(const uint8_t *rom) {
    return rom[1] == 0x33;
}

#endif
