/* firmware.c: the monitor as the machine sees it: its entries, and the bytes of its ROM. */
#include "firmware/nassys/monitor.h"
#include "firmware/nassys/probes.h"
#include "firmware/nassys/steps.h"

#include <string.h>

#define WORD(value) ((value)&0xFF), ((value) >> 8)
#define JUMP(address) 0xC3, WORD(address)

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

static const struct {
    uint16_t address;
    uint8_t size;
    uint8_t bytes[17];
} rom_data[] = {
    /* Programs tell NAS-SYS from NASBUG by the first three, and version 3 from 1 by the next. */
    {0x0000, 3, {0x31, WORD(USER_STACK)}},
    {0x0006, 1, {0xFE}},
    /* A game tests the first of these, and a toolkit the second. */
    {0x0040, 1, {0xFF}},
    {0x03C6, 1, {0xFF}},
    /* One program finds the prompt routine by searching for the three bytes after its address. */
    {0x041C, 5, {WORD(AT_PROMPT), 0x01, WORD(ARGX)}},

    {FIRST_POINTERS,
     17,
     {WORD(KEYBOARD_TABLE_SIZE), WORD(KEYBOARD_TABLE + KEYBOARD_TABLE_SIZE - 1),
      WORD(ROUTINE_TABLE), WORD(NORMAL_OUTPUT), WORD(NORMAL_INPUT), JUMP(AT_RETURN),
      JUMP(AT_RETURN), 0xC3}},
    {FIRST_DELAYS, 6, {WORD(0x0280), WORD(0x0050), WORD(0x0100)}},
    {GENERATE_OUTPUT, 3, {CRT, SRLX, 0}},
    {TERMINAL_OUTPUT, 4, {XOUT, UOUT, CRT, 0}},
    {HOOKED_INPUT, 4, {UIN, RKBD, SRLIN, 0}},
    {TERMINAL_INPUT, 3, {XKBD, RKBD, 0}},
};

static const struct {
    uint16_t address;
    char text[18];
} texts[] = {
    {TEXT_BANNER, "-- NAS-SYS 3 --\r"},
    {TEXT_ERROR, "Error"},
    {TEXT_NO_JUMP, "??\r"},
    {TEXT_BACK_TO_VALUE, {' ', CURSOR_LEFT, CURSOR_LEFT, CURSOR_LEFT}},
    {TEXT_GOOD_BLOCK, ". "},
    {TEXT_BAD_BLOCK, "? "},
};

static void fill_rom(uint8_t *memory) {
    for (size_t i = 0; i < COUNT_OF(rom_data); i++) {
        memcpy(memory + rom_data[i].address, rom_data[i].bytes, rom_data[i].size);
    }
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        memcpy(memory + texts[i].address, texts[i].text, strlen(texts[i].text) + 1);
    }
    for (size_t number = 'A'; number < COUNT_OF(routines); number++) {
        memory[ROUTINE_TABLE + 2 * number] = low(routines[number]);
        memory[ROUTINE_TABLE + 2 * number + 1] = high(routines[number]);
    }
    nascom_sys_fill_keyboard_table(memory + KEYBOARD_TABLE);
}

#define AS_ENTRY_ROW(name, address, function) {address, #name, function},
#define AS_RETURN_ROW(name, address, function) {address, NULL, function},
#define AS_STEP_ROW(name, function) {name, NULL, function},
static const nascom_entry_t entries[] = {
    MONITOR_ENTRIES(AS_ENTRY_ROW) MONITOR_RETURNS(AS_RETURN_ROW) MONITOR_STEPS(AS_STEP_ROW)};

const nascom_firmware_t nascom_monitor_firmware = {
    .title = "monitor",
    .rom = NASCOM_ROM_MONITOR,
    .size = MONITOR_ROM_SIZE,
    .recognises = nascom_is_nas_sys_3,
    .fill_rom = fill_rom,
    .entries = entries,
    .entry_count = COUNT_OF(entries),
    .probes = nascom_nas_sys_3_probes,
    .probe_count = COUNT_OF(nascom_nas_sys_3_probes),
};
