/* names.c: what a debugger calls NASBUG's workspace. What NAS-SYS also has goes by the same name.
 */
#include "firmware/nasbug/steps.h"

#include <stdio.h>

static const nascom_name_t variables[] = {
    {"PORT0", PORT0, 1},   {"KMAP", KMAP, 9},         {"ARGC", ARGC, 1},
    {"ARGN", ARGN, 1},     {"ARG1", ARG1, 2},         {"ARG2", ARG2, 2},
    {"ARG3", ARG3, 2},     {"NUMN", NUMN, 1},         {"NUMV", NUMV, 2},
    {"BRKADR", BRKADR, 2}, {"BRKVAL", BRKVAL, 1},     {"CURSOR", CURSOR, 2},
    {"CONFLG", CONFLG, 1}, {"RBC", RBC, 2},           {"RDE", RDE, 2},
    {"RHL", RHL, 2},       {"RAF", RAF, 2},           {"RPC", RPC, 2},
    {"RSP", RSP, 2},       {"KTABL", KTABL, 2},       {"$KOPT", KOPT, 1},
    {"$XOPT", XOPT, 1},    {"KTAB", KTAB, 2},         {"$CTAB", CTAB, 2},
    {"$NMI", NMI_JUMP, 3}, {"$CRT", DISPLAY_HOOK, 3}, {"$KBD", INPUT_HOOK, 3},
};

static bool describe_call(uint8_t number, char *text, size_t size) {
    snprintf(text, size, "the jump at %04X", user_jump(number));
    return true;
}

const nascom_monitor_names_t nascom_bug_names = {
    .variables = variables,
    .variable_count = COUNT_OF(variables),
    .restarts = {"reset", "RESTART", "RCAL", "UCAL", "BRKPT", "PRS", "ROUT", "RDEL"},
    .restarts_that_end = 1 << 0 | 1 << 1,
    .describe_call = describe_call,
};
