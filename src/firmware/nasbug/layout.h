/* layout.h: NASBUG's workspace, the data in its ROM, and its control codes. The first bytes of the
   workspace are in common/layout.h. */
#ifndef NASCOM_NASBUG_LAYOUT_H
#define NASCOM_NASBUG_LAYOUT_H

#include "firmware/common/layout.h"
#include "firmware/nasbug/nasbug.h"

enum {
    NUMN = 0x0C12,          /* the digits that NEXNUM read, */
    NUMV = 0x0C13,          /* and their value */
    BRKADR = 0x0C15,        /* the breakpoint, */
    BRKVAL = 0x0C17,        /* and the byte that belongs there */
    CURSOR = NASBUG_CURSOR, /* programs write it */
    CONFLG = 0x0C1A,        /* set while E takes its first step */
    MONITOR_STACK = 0x0C33, /* only 24 bytes, so the steps must be sparing with it */
    RBC = 0x0C33,           /* the program's registers */
    RDE = 0x0C35,
    RHL = 0x0C37,
    RAF = 0x0C39,
    RPC = 0x0C3B,
    RSP = 0x0C3D,
    KTABL = 0x0C3F, /* the keyboard table's length */
    KOPT = 0x0C41,
    XOPT = 0x0C42,
    KTAB = 0x0C43, /* its first byte */
    CTAB = 0x0C45, /* the command table */
    NMI_JUMP = 0x0C47,
    DISPLAY_HOOK = NASBUG_DISPLAY_HOOK, /* a jump, as is the next */
    INPUT_HOOK = NASBUG_INPUT_HOOK,
    FIRST_FREE = 0x0C50,
};

/* RST 18 calls one of the program's own jumps, from a table of them here. */
static inline uint16_t user_jump(uint8_t number) {
    return 0x0E00 + 3 * number;
}

/* A line that has been entered has scrolled up to here. */
enum {
    ENTERED_LINE = BOTTOM_LINE - ROW
};

/* Programs read these. */
enum {
    FIRST_VALUES = 0x0128, /* what reset copies to RSP onwards */
    FIRST_VALUES_END = 0x013B,
    KEYBOARD_TABLE = 0x05D4,
    COMMAND_TABLE = 0x0755,
};

/* Our texts, each ended by a zero. Their places are our own choice. */
enum {
    TEXT_SIGN_ON = 0x0560,
    TEXT_ERROR = 0x0570,
    TEXT_NO_JUMP = 0x0578,
    TEXT_INDENT = 0x0580,
    TEXT_HIDE_SUM = 0x0584,
    TEXT_LAST_LINE = 0x0588,
    TEXT_LOADED = 0x058C,
};

#endif
