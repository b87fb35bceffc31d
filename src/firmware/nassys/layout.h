/* layout.h: the workspace, the data in the ROM and the routine numbers. Where the NAS-SYS manual
   has a name for something, that is its name here. */
#ifndef NASCOM_MONITOR_LAYOUT_H
#define NASCOM_MONITOR_LAYOUT_H

enum {
    PORT0 = 0x0C00, /* a copy of the latch */
    KMAP = 0x0C01,  /* row 0 as last read, then the keys known to be down in rows 1-7 and 0 */
    ARGC = 0x0C0A,  /* the routine that SCALJ calls */
    ARGN = 0x0C0B,  /* how many arguments were typed */
    ARG1 = 0x0C0C,
    ARG2 = 0x0C0E,
    ARG3 = 0x0C10,
    ARG4 = 0x0C12,
    ARG5 = 0x0C14,
    NUMN = 0x0C20,   /* the digits that NUM read, */
    NUMV = 0x0C21,   /* and their value */
    BRKADR = 0x0C23, /* the breakpoint, */
    BRKVAL = 0x0C25, /* and the byte that belongs there */
    CONFLG = 0x0C26, /* set while E takes its first step */
    KOPT = 0x0C27,
    XOPT = 0x0C28,
    CURSOR = 0x0C29,
    ARGX = 0x0C2B, /* the last command */
    KCNT = 0x0C2C, /* scans until a key repeats */
    KLONG = 0x0C2E,
    KSHORT = 0x0C30,
    KBLINK = 0x0C32,
    MONITOR_STACK = 0x0C61,
    RBC = 0x0C61, /* the program's registers */
    RDE = 0x0C63,
    RHL = 0x0C65,
    RAF = 0x0C67,
    RPC = 0x0C69,
    RSP = 0x0C6B,
    KTABL = 0x0C6D, /* the keyboard table's length, */
    KTAB = 0x0C6F,  /* and its last byte */
    STAB = 0x0C71,  /* where routine 00 would be in the routine table */
    OUTPUT_TABLE = 0x0C73,
    INPUT_TABLE = 0x0C75,
    UOUT_JUMP = 0x0C77,
    UIN_JUMP = 0x0C7A,
    NMI_JUMP = 0x0C7D,
    USER_STACK = 0x1000,
};

/* Programs read these. */
enum {
    FIRST_POINTERS = 0x0179, /* what reset copies to KTABL onwards, */
    FIRST_DELAYS = 0x018A,   /* and to KLONG onwards */
    FIRST_VALUES_END = 0x0190,
    KEYBOARD_TABLE = 0x05BA,
    KEYBOARD_TABLE_SIZE = 0x60,
    ROUTINE_TABLE = 0x0700,
    GENERATE_OUTPUT = 0x0774,
    TERMINAL_OUTPUT = 0x0777,
    HOOKED_OUTPUT = 0x0778,
    NORMAL_OUTPUT = 0x0779,
    HOOKED_INPUT = 0x077B,
    NORMAL_INPUT = 0x077C,
    TERMINAL_INPUT = 0x077F,
};

/* Our texts, each ended by a zero. Their places are our own choice. */
enum {
    TEXT_BANNER = 0x0680,
    TEXT_ERROR = 0x0692,
    TEXT_NO_JUMP = 0x069A,
    TEXT_BACK_TO_VALUE = 0x06A0,
    TEXT_GOOD_BLOCK = 0x06A6,
    TEXT_BAD_BLOCK = 0x06AA,
};

/* Routines 41 to 5A are the commands, by their letters. */
enum {
    MRET = 0x5B,
    SCALJ,
    TDEL,
    FFLP,
    MFLP,
    ARGS,
    KBD,
    IN,
    INLIN,
    NUM,
    CRT,
    TBCD3,
    TBCD2,
    B2HEX,
    SPACE,
    CRLF,
    ERRM,
    TX1,
    SOUT,
    XOUT,
    SRLX,
    SRLIN,
    NOM,
    NIM,
    ATE,
    XKBD,
    UOUT,
    UIN,
    NNOM,
    NNIM,
    RLIN,
    B1HEX,
    BLINK,
    CPOS,
    RKBD,
    SP2,
    SCALI,
};

/* Control codes. */
enum {
    BACKSPACE = 0x08,
    LINE_FEED = 0x0A,
    CLEAR_SCREEN = 0x0C,
    ENTER = 0x0D,
    CURSOR_LEFT = 0x11,
    CURSOR_RIGHT = 0x12,
    CURSOR_UP = 0x13,
    CURSOR_DOWN = 0x14,
    DELETE_CHARACTER = 0x15,
    INSERT_SPACE = 0x16,
    CURSOR_HOME = 0x17,
    FRESH_LINE = 0x18,
    ESCAPE = 0x1B,
};

#endif
