/* layout.h: the workspace, the data in the ROM and the routine numbers. Where the NAS-SYS manual
   has a name for something, that is its name here. What it shares with NASBUG is in
   common/layout.h. */
#ifndef NASCOM_MONITOR_LAYOUT_H
#define NASCOM_MONITOR_LAYOUT_H

#include "firmware/common/layout.h"

enum {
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
    KTAB = 0x0C6F,  /* and its last byte; in version 1, its first */
    STAB = 0x0C71,  /* where routine 00 would be in the routine table */
    OUTPUT_TABLE = 0x0C73,
    INPUT_TABLE = 0x0C75,
    UOUT_JUMP = 0x0C77,
    UIN_JUMP = 0x0C7A,
    NMI_JUMP = 0x0C7D,
};

/* Programs read these. */
enum {
    FIRST_POINTERS = 0x0179, /* what reset copies to KTABL onwards, */
    FIRST_DELAYS = 0x018A,   /* and to KLONG onwards */
    FIRST_VALUES_END = 0x0190,
    KEYBOARD_TABLE = 0x05BA,
    ROUTINE_TABLE = 0x0700,
    GENERATE_OUTPUT = 0x0774,
    TERMINAL_OUTPUT = 0x0777,
    HOOKED_OUTPUT = 0x0778,
    NORMAL_OUTPUT = 0x0779,
    HOOKED_INPUT = 0x077B,
    NORMAL_INPUT = 0x077C,
    TERMINAL_INPUT = 0x077F,
};

/* Version 1 has them here. */
enum {
    V1_KEYBOARD_TABLE = 0x059E,
    V1_ROUTINE_TABLE = 0x0706,
    V1_GENERATE_OUTPUT = 0x077A,
    V1_TERMINAL_OUTPUT = 0x077D,
    V1_HOOKED_OUTPUT = 0x077E,
    V1_NORMAL_OUTPUT = 0x077F,
    V1_HOOKED_INPUT = 0x0781,
    V1_NORMAL_INPUT = 0x0782,
    V1_TERMINAL_INPUT = 0x0785,
};

/* Programs tell the versions apart by this byte of the ROM. */
enum {
    VERSION_BYTE = 0x0006,
    VERSION_1 = 0xB2,
    VERSION_3 = 0xFE,
};

/* Our texts, each ended by a zero. Their places are our own choice. */
enum {
    TEXT_BANNER = 0x0680,
    TEXT_ERROR = 0x0692,
    TEXT_NO_JUMP = 0x069A,
    TEXT_BACK_TO_VALUE = 0x06A0,
    TEXT_GOOD_BLOCK = 0x06A6,
    TEXT_BAD_BLOCK = 0x06AA,
    TEXT_INDENT = 0x06AE,
    TEXT_HIDE_SUM = 0x06B2,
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

#endif
