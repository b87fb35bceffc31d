/* version_1.h: NAS-SYS 1, as a second set of addresses for the routines of NAS-SYS 3.

   Its ROM serves both sets. An address of version 1 leads to the step that version 3 has for that
   routine, and the steps go on to each other at version 3's addresses. Where a step gives a program
   an address, or goes to one that has a probe, it asks for the fitted version's with OWN. */
#ifndef NASCOM_MONITOR_VERSION_1_H
#define NASCOM_MONITOR_VERSION_1_H

#include "firmware/nassys/entries.h"
#include "firmware/nassys/layout.h"

// clang-format off
#define VERSION_1_ALIASES(ALIAS) \
    ALIAS(START, 0x0000)          ALIAS(WARM_START, 0x0005)     ALIAS(RIN, 0x0008) \
    ALIAS(STMON, 0x000D)          ALIAS(RCAL, 0x0010)           ALIAS(SCAL, 0x0018) \
    ALIAS(BRKPT, 0x0020)          ALIAS(PRS, 0x0028)            ALIAS(RETURN, 0x002F) \
    ALIAS(ROUT, 0x0030)           ALIAS(RDEL, 0x0038)           ALIAS(TDEL, 0x003E) \
    ALIAS(FFLP, 0x0045)           ALIAS(MFLP, 0x0051)           ALIAS(FLIP_BITS, 0x0053) \
    ALIAS(SRLX, 0x005B)           ALIAS(NMI, 0x0066)            ALIAS(BLINK, 0x0072) \
    ALIAS(SRLIN, 0x0081)          ALIAS(KBD, 0x0088)            ALIAS(DECODE_KEY, 0x00C9) \
    ALIAS(CRT, 0x014F)            ALIAS(CPOS, 0x0234)           ALIAS(COMMAND_M, 0x0240) \
    ALIAS(INLIN, 0x02B5)          ALIAS(TBCD3, 0x0300)          ALIAS(SPACE, 0x0306) \
    ALIAS(ERRM, 0x030A)           ALIAS(CRLF, 0x0311)           ALIAS(TBCD2, 0x0315) \
    ALIAS(B2HEX, 0x0319)          ALIAS(B1HEX, 0x0321)          ALIAS(TX1, 0x032D) \
    ALIAS(NUM, 0x0333)            ALIAS(RLIN, 0x036C)           ALIAS(MRET, 0x03B2) \
    ALIAS(COMMAND_E, 0x03F4)      ALIAS(COMMAND_S, 0x03F9)      ALIAS(TRAP, 0x041A) \
    ALIAS(COMMAND_W, 0x04E8)      ALIAS(COMMAND_I, 0x0535)      ALIAS(COMMAND_C, 0x0544) \
    ALIAS(COMMAND_A, 0x0547)      ALIAS(SCALJ, 0x0593)          ALIAS(COMMAND_K, 0x05FE) \
    ALIAS(COMMAND_B, 0x0603)      ALIAS(COMMAND_O, 0x0607)      ALIAS(COMMAND_Q, 0x060C) \
    ALIAS(ARGS, 0x0615)           ALIAS(COMMAND_G, 0x0621)      ALIAS(SOUT, 0x0652) \
    ALIAS(COMMAND_R, 0x065E)      ALIAS(COMMAND_U, 0x06CF)      ALIAS(COMMAND_X, 0x06DA) \
    ALIAS(XKBD, 0x06E9)           ALIAS(XOUT, 0x070A)           ALIAS(COMMAND_H, 0x0733) \
    ALIAS(COMMAND_N, 0x0738)      ALIAS(NNOM, 0x073A)           ALIAS(NOM, 0x073D) \
    ALIAS(NNIM, 0x0747)           ALIAS(NIM, 0x074A)            ALIAS(IN, 0x0754) \
    ALIAS(ATE, 0x075D)
// clang-format on

/* The two commands that version 3 has no steps for. Snapshots hold these addresses. */
#define VERSION_1_ENTRIES(ENTRY)                                                                   \
    ENTRY(COMMAND_T, 0x02C7, nascom_sys_tabulate_with_sums)                                        \
    ENTRY(COMMAND_L, 0x0494, nascom_sys_load)
#define VERSION_1_STEPS(STEP)                                                                      \
    STEP(SUMS_LINE, nascom_sys_tabulate_with_sums)                                                 \
    STEP(SUMS_ADDRESS, nascom_sys_tabulate_with_sums)                                              \
    STEP(SUMS_VALUE, nascom_sys_tabulate_with_sums)                                                \
    STEP(SUMS_SPACE, nascom_sys_tabulate_with_sums)                                                \
    STEP(SUMS_HIDE, nascom_sys_tabulate_with_sums)                                                 \
    STEP(SUMS_LINE_END, nascom_sys_tabulate_with_sums)                                             \
    STEP(SUMS_PAUSED, nascom_sys_tabulate_with_sums)                                               \
    STEP(L_SELECT_OUTPUT, nascom_sys_load)                                                         \
    STEP(L_SELECT_INPUT, nascom_sys_load)                                                          \
    STEP(L_SELECTED, nascom_sys_load)                                                              \
    STEP(L_WAIT, nascom_sys_load)                                                                  \
    STEP(L_CHARACTER, nascom_sys_load)                                                             \
    STEP(L_LINE_FOUND, nascom_sys_load)                                                            \
    STEP(L_LINE_READ, nascom_sys_load)                                                             \
    STEP(L_AFTER_FULL_STOP, nascom_sys_load)

#define AS_ALIAS_ADDRESS(name, address) V1_AT_##name = (address),
#define AS_V1_ADDRESS(name, address, function) V1_AT_##name = (address),
enum {
    VERSION_1_ALIASES(AS_ALIAS_ADDRESS) VERSION_1_ENTRIES(AS_V1_ADDRESS)
};
enum {
    BEFORE_V1_STEPS = 0x05BF, /* in the keyboard table */
    VERSION_1_STEPS(AS_STEP)
};
VERSION_1_STEPS(AS_STEP_PROTOTYPE)

static inline bool is_version_1(const nascom_t *machine) {
    return read_byte(machine, VERSION_BYTE) == VERSION_1;
}

#define OWN(machine, address) (is_version_1(machine) ? (uint16_t)V1_##address : (uint16_t)(address))

#endif
