/* names.c: what a debugger calls NAS-SYS's workspace and routines. The names are its manual's. */
#include "firmware/nassys/steps.h"

#include <stdio.h>

#define ROUTINE(name) [(name)-MRET] = #name

static const char *const routines[] = {
    ROUTINE(MRET),  ROUTINE(SCALJ), ROUTINE(TDEL),  ROUTINE(FFLP),  ROUTINE(MFLP), ROUTINE(ARGS),
    ROUTINE(KBD),   ROUTINE(IN),    ROUTINE(INLIN), ROUTINE(NUM),   ROUTINE(CRT),  ROUTINE(TBCD3),
    ROUTINE(TBCD2), ROUTINE(B2HEX), ROUTINE(SPACE), ROUTINE(CRLF),  ROUTINE(ERRM), ROUTINE(TX1),
    ROUTINE(SOUT),  ROUTINE(XOUT),  ROUTINE(SRLX),  ROUTINE(SRLIN), ROUTINE(NOM),  ROUTINE(NIM),
    ROUTINE(ATE),   ROUTINE(XKBD),  ROUTINE(UOUT),  ROUTINE(UIN),   ROUTINE(NNOM), ROUTINE(NNIM),
    ROUTINE(RLIN),  ROUTINE(B1HEX), ROUTINE(BLINK), ROUTINE(CPOS),  ROUTINE(RKBD), ROUTINE(SP2),
    ROUTINE(SCALI),
};

static const nascom_name_t variables[] = {
    {"PORT0", PORT0, 1},     {"KMAP", KMAP, 9},         {"ARGC", ARGC, 1},
    {"ARGN", ARGN, 1},       {"ARG1", ARG1, 2},         {"ARG2", ARG2, 2},
    {"ARG3", ARG3, 2},       {"ARG4", ARG4, 2},         {"ARG5", ARG5, 2},
    {"ARG6", 0x0C16, 2},     {"ARG7", 0x0C18, 2},       {"ARG8", 0x0C1A, 2},
    {"ARG9", 0x0C1C, 2},     {"ARG10", 0x0C1E, 2},      {"NUMN", NUMN, 1},
    {"NUMV", NUMV, 2},       {"BRKADR", BRKADR, 2},     {"BRKVAL", BRKVAL, 1},
    {"CONFLG", CONFLG, 1},   {"$KOPT", KOPT, 1},        {"$XOPT", XOPT, 1},
    {"CURSOR", CURSOR, 2},   {"ARGX", ARGX, 1},         {"KCNT", KCNT, 2},
    {"KLONG", KLONG, 2},     {"KSHORT", KSHORT, 2},     {"KBLINK", KBLINK, 2},
    {"MONSTK", 0x0C34, 1},   {"RBC", RBC, 2},           {"RDE", RDE, 2},
    {"RHL", RHL, 2},         {"RAF", RAF, 2},           {"RPC", RPC, 2},
    {"RSP", RSP, 2},         {"KTABL", KTABL, 2},       {"KTAB", KTAB, 2},
    {"$STAB", STAB, 2},      {"$OUT", OUTPUT_TABLE, 2}, {"$IN", INPUT_TABLE, 2},
    {"$UOUT", UOUT_JUMP, 3}, {"$UIN", UIN_JUMP, 3},     {"$NMI", NMI_JUMP, 3},
};

static bool describe_call(uint8_t number, char *text, size_t size) {
    size_t index = (size_t)number - MRET;
    if (number >= 'A' && number <= 'Z') {
        snprintf(text, size, "the %c command", number);
    } else {
        snprintf(text, size, "%s", index < COUNT_OF(routines) ? routines[index] : "");
    }
    return number != MRET;
}

const nascom_monitor_names_t nascom_sys_names = {
    .variables = variables,
    .variable_count = COUNT_OF(variables),
    .restarts = {"reset", "RIN", "RCAL", "SCAL", "BRKPT", "PRS", "ROUT", "RDEL"},
    .restarts_that_end = 1 << 0,
    .describe_call = describe_call,
};
