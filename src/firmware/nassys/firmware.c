/* firmware.c: the two versions as the machine sees them: their entries, and the bytes of their
 * ROMs.
 */
#include "firmware/nasbug/nasbug.h"
#include "firmware/nassys/monitor.h"
#include "firmware/nassys/probes.h"
#include "firmware/nassys/steps.h"

/* ---- What they share ---- */

/* By their addresses in version 3. */
static const uint16_t routines[] = {
    ['A'] = AT_COMMAND_A, ['B'] = AT_COMMAND_B, ['C'] = AT_COMMAND_C, ['D'] = 0xD000,
    ['E'] = AT_COMMAND_E, ['F'] = AT_ERRM,      ['G'] = AT_COMMAND_G, ['H'] = AT_COMMAND_H,
    ['I'] = AT_COMMAND_I, ['J'] = 0xFFFA,       ['K'] = AT_COMMAND_K, ['L'] = AT_ERRM,
    ['M'] = AT_COMMAND_M, ['N'] = AT_COMMAND_N, ['O'] = AT_COMMAND_O, ['P'] = AT_COMMAND_P,
    ['Q'] = AT_COMMAND_Q, ['R'] = AT_COMMAND_R, ['S'] = AT_COMMAND_S, ['T'] = AT_COMMAND_T,
    ['U'] = AT_COMMAND_U, ['V'] = AT_COMMAND_R, ['W'] = AT_COMMAND_W, ['X'] = AT_COMMAND_X,
    ['Y'] = 0xB000,       ['Z'] = 0xFFFD,       [MRET] = AT_MRET,     [SCALJ] = AT_SCALJ,
    [TDEL] = AT_TDEL,     [FFLP] = AT_FFLP,     [MFLP] = AT_MFLP,     [ARGS] = AT_ARGS,
    [KBD] = AT_KBD,       [IN] = AT_IN,         [INLIN] = AT_INLIN,   [NUM] = AT_NUM,
    [CRT] = AT_CRT,       [TBCD3] = AT_TBCD3,   [TBCD2] = AT_TBCD2,   [B2HEX] = AT_B2HEX,
    [SPACE] = AT_SPACE,   [CRLF] = AT_CRLF,     [ERRM] = AT_ERRM,     [TX1] = AT_TX1,
    [SOUT] = AT_SOUT,     [XOUT] = AT_XOUT,     [SRLX] = AT_SRLX,     [SRLIN] = AT_SRLIN,
    [NOM] = AT_NOM,       [NIM] = AT_NIM,       [ATE] = AT_ATE,       [XKBD] = AT_XKBD,
    [UOUT] = UOUT_JUMP,   [UIN] = UIN_JUMP,     [NNOM] = AT_NNOM,     [NNIM] = AT_NNIM,
    [RLIN] = AT_RLIN,     [B1HEX] = AT_B1HEX,   [BLINK] = AT_BLINK,   [CPOS] = AT_CPOS,
    [RKBD] = AT_RKBD,     [SP2] = AT_SP2,       [SCALI] = AT_SCALI,
};

static const nascom_rom_bytes_t shared_bytes[] = {
    ROM_BYTES(0x0000, 0x31, WORD(USER_STACK)), /* programs tell NAS-SYS from NASBUG by these */
    ROM_TEXT(TEXT_ERROR, "Error"),
    ROM_TEXT(TEXT_NO_JUMP, "??\r"),
    ROM_BYTES(TEXT_BACK_TO_VALUE, ' ', CURSOR_LEFT, CURSOR_LEFT, CURSOR_LEFT, 0),
    ROM_TEXT(TEXT_GOOD_BLOCK, ". "),
    ROM_TEXT(TEXT_BAD_BLOCK, "? "),
};

static void put_routine(uint8_t *table, size_t number, uint16_t address) {
    table[2 * number] = low(address);
    table[2 * number + 1] = high(address);
}

#define AS_ENTRY_ROW(name, address, function) {address, #name, function},
#define AS_UNNAMED_ROW(name, address, function) {address, NULL, function},
#define AS_STEP_ROW(name, function) {name, NULL, function},

/* ---- NAS-SYS 3 ---- */

static const nascom_rom_bytes_t version_3_bytes[] = {
    ROM_BYTES(VERSION_BYTE, VERSION_3),
    /* A game tests the first of these, and a toolkit the second. */
    ROM_BYTES(0x0040, 0xFF),
    ROM_BYTES(0x03C6, 0xFF),
    /* One program finds the prompt routine by searching for the three bytes after its address. */
    ROM_BYTES(0x041C, WORD(AT_PROMPT), 0x01, WORD(ARGX)),

    ROM_BYTES(FIRST_POINTERS, WORD(KEYBOARD_TABLE_SIZE),
              WORD(KEYBOARD_TABLE + KEYBOARD_TABLE_SIZE - 1), WORD(ROUTINE_TABLE),
              WORD(NORMAL_OUTPUT), WORD(NORMAL_INPUT), JUMP(AT_RETURN), JUMP(AT_RETURN), 0xC3),
    ROM_BYTES(FIRST_DELAYS, WORD(0x0280), WORD(0x0050), WORD(0x0100)),
    ROM_BYTES(GENERATE_OUTPUT, CRT, SRLX, 0),
    ROM_BYTES(TERMINAL_OUTPUT, XOUT, UOUT, CRT, 0),
    ROM_BYTES(HOOKED_INPUT, UIN, RKBD, SRLIN, 0),
    ROM_BYTES(TERMINAL_INPUT, XKBD, RKBD, 0),
    ROM_TEXT(TEXT_BANNER, "-- NAS-SYS 3 --\r"),
};

static void fill_version_3(uint8_t *memory) {
    nascom_put_rom_bytes(memory, shared_bytes, COUNT_OF(shared_bytes));
    nascom_put_rom_bytes(memory, version_3_bytes, COUNT_OF(version_3_bytes));
    for (size_t number = 'A'; number < COUNT_OF(routines); number++) {
        put_routine(memory + ROUTINE_TABLE, number, routines[number]);
    }
    nascom_fill_keyboard_table(memory + KEYBOARD_TABLE, &nascom_sys_key_codes);
}

static const nascom_entry_t version_3_entries[] = {
    MONITOR_ENTRIES(AS_ENTRY_ROW) MONITOR_RETURNS(AS_UNNAMED_ROW) MONITOR_STEPS(AS_STEP_ROW)};

/* Any image that is no other monitor's is taken for this one. */
static bool is_image_of_version_3(const uint8_t *image, size_t size) {
    (void)size;
    return !is_nasbug(image) && image[VERSION_BYTE] != VERSION_1;
}

const nascom_firmware_t nascom_monitor_firmware = {
    .title = "monitor",
    .rom = NASCOM_ROM_MONITOR,
    .size = MONITOR_ROM_SIZE,
    .recognises = is_image_of_version_3,
    .fill_rom = fill_version_3,
    .entries = version_3_entries,
    .entry_count = COUNT_OF(version_3_entries),
    .probes = nascom_nas_sys_3_probes,
    .probe_count = PROBE_COUNT,
};

/* ---- NAS-SYS 1: see version_1.h ---- */

static const nascom_rom_bytes_t version_1_bytes[] = {
    ROM_BYTES(VERSION_BYTE, VERSION_1),
    ROM_BYTES(FIRST_POINTERS, WORD(KEYBOARD_TABLE_SIZE), WORD(V1_KEYBOARD_TABLE),
              WORD(V1_ROUTINE_TABLE), WORD(V1_NORMAL_OUTPUT), WORD(V1_NORMAL_INPUT),
              JUMP(AT_RETURN), JUMP(AT_RETURN), 0xC3),
    ROM_BYTES(FIRST_DELAYS, WORD(0), WORD(0), WORD(0x00C0)),
    ROM_BYTES(V1_GENERATE_OUTPUT, CRT, SRLX, 0),
    ROM_BYTES(V1_TERMINAL_OUTPUT, XOUT, UOUT, CRT, 0),
    ROM_BYTES(V1_HOOKED_INPUT, UIN, KBD, SRLIN, 0),
    ROM_BYTES(V1_TERMINAL_INPUT, XKBD, KBD, 0),
    ROM_TEXT(TEXT_BANNER, "NAS-SYS 1\r"),
    ROM_TEXT(TEXT_INDENT, "  "),
    ROM_TEXT(TEXT_HIDE_SUM, "\b\b\r"),
};

static uint16_t version_1_address(uint16_t address) {
#define AS_TRANSLATION(name, own_address) address == AT_##name ? (own_address):
    return VERSION_1_ALIASES(AS_TRANSLATION) address;
}

static void fill_version_1(uint8_t *memory) {
    uint8_t *table = memory + V1_ROUTINE_TABLE;
    nascom_put_rom_bytes(memory, shared_bytes, COUNT_OF(shared_bytes));
    nascom_put_rom_bytes(memory, version_1_bytes, COUNT_OF(version_1_bytes));
    for (size_t number = 'A'; number <= CPOS; number++) {
        put_routine(table, number, version_1_address(routines[number]));
    }
    for (const char *missing = "DPY"; *missing != '\0'; missing++) {
        put_routine(table, *missing, V1_AT_ERRM);
    }
    put_routine(table, 'L', V1_AT_COMMAND_L);
    put_routine(table, 'T', V1_AT_COMMAND_T);
    nascom_fill_keyboard_table(memory + V1_KEYBOARD_TABLE, &nascom_sys_key_codes);
}

static void run_alias(nascom_t *machine) {
#define AS_ALIAS_CASE(name, address)                                                               \
    case address:                                                                                  \
        machine->cpu.pc = AT_##name;                                                               \
        break;
#define AS_ENTRY_CASE(name, address, function)                                                     \
    case address:                                                                                  \
        function(machine);                                                                         \
        break;
    switch (machine->cpu.pc) { VERSION_1_ALIASES(AS_ALIAS_CASE) }
    switch (machine->cpu.pc) { MONITOR_ENTRIES(AS_ENTRY_CASE) } /* NOLINT(bugprone-branch-clone) */
}

/* The first row for an address counts. Version 3's N and NOM are hidden so, but no step goes to
   those two except through the routine table. */
#define AS_ALIAS_ROW(name, address) {address, #name, run_alias},
// clang-format off
static const nascom_entry_t version_1_entries[] = {
    VERSION_1_ALIASES(AS_ALIAS_ROW) VERSION_1_ENTRIES(AS_ENTRY_ROW) VERSION_1_STEPS(AS_STEP_ROW)
    MONITOR_ENTRIES(AS_UNNAMED_ROW) MONITOR_RETURNS(AS_UNNAMED_ROW) MONITOR_STEPS(AS_STEP_ROW)
};
// clang-format on

static bool is_image_of_version_1(const uint8_t *image, size_t size) {
    return !is_nasbug(image) && !is_image_of_version_3(image, size);
}

const nascom_firmware_t nascom_nas_sys_1_firmware = {
    .title = "monitor",
    .rom = NASCOM_ROM_MONITOR,
    .size = MONITOR_ROM_SIZE,
    .recognises = is_image_of_version_1,
    .fill_rom = fill_version_1,
    .entries = version_1_entries,
    .entry_count = COUNT_OF(version_1_entries),
    .probes = nascom_nas_sys_1_probes,
    .probe_count = PROBE_COUNT,
};
