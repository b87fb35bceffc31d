/* firmware.c: BASIC's ROM, as the machine is given it: the steps, and the bytes that programs read.
 */
#include "firmware/basic/basic.h"

#include "firmware/basic/memory/tokens.h"
#include "firmware/basic/numbers/random.h"
#include "firmware/basic/rom/steps.h"
#include "hardware/keyboard.h"

#define ENTRY_STEP(address, name, step)                                                            \
    static void enter_##name(nascom_t *machine) {                                                  \
        nascom_step_##step(machine);                                                               \
        settle_time(machine);                                                                      \
    }
PUBLIC_ENTRIES(ENTRY_STEP)
PRIVATE_ENTRIES(ENTRY_STEP)

#define PUBLIC_ROW(address, name, step) {address, "BASIC_" #name, enter_##name},
#define PRIVATE_ROW(address, name, step) {address, NULL, enter_##name},
static const nascom_entry_t entries[] = {PUBLIC_ENTRIES(PUBLIC_ROW) PRIVATE_ENTRIES(PRIVATE_ROW)};

/* ---- Telling the host how a run has ended, and of a wait for a key ---- */

static void probe_end(nascom_t *machine) {
    nascom_machine_stop(machine, NASCOM_STOP_BASIC_END);
}

/* The original has no entry point for a break, but is seen to print the word. */
static void probe_message(nascom_t *machine) {
    if (machine->cpu.hl == TEXT_BREAK && nascom_has_rom(machine, NASCOM_ROM_BASIC)) {
        probe_end(machine);
    }
}

/* The wait under NASBUG is no call, so the stack does not show when it is over. */
static void probe_poll(nascom_t *machine) {
    if (has_carry(&machine->cpu)) {
        nascom_serve_key_wait(machine);
    }
}

static const nascom_entry_t probes[] = {
    {ROM_POLL_NASBUG, NULL, nascom_probe_key_wait},
    {ROM_NASBUG_POLLED, NULL, probe_poll},
    {ROM_ERROR, NULL, probe_end},
    {ROM_READY, NULL, probe_end},
    {ROM_REPORT_BREAK, NULL, probe_end},
    {ROM_PRINT_TEXT, NULL, probe_message},
};

/* ---- The bytes ---- */

static void put_words(uint8_t *bytes, const uint16_t *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bytes[2 * i] = low(words[i]);
        bytes[2 * i + 1] = high(words[i]);
    }
}

#define PUT_WORDS(bytes, ...)                                                                      \
    put_words(bytes, (const uint16_t[]){__VA_ARGS__}, COUNT_OF(((const uint16_t[]){__VA_ARGS__})))

static void put_code(uint8_t *bytes, uint8_t opcode, uint16_t operand) {
    bytes[0] = opcode;
    put_words(bytes + 1, &operand, 1);
}

static void put_routine_tables(uint8_t *memory) {
    /* The three that slice strings are not entry points. */
    PUT_WORDS(memory + ROM_FUNCTION_ROUTINES, ROM_SGN, ROM_INT, ROM_ABS, USR_VECTOR, ROM_FRE,
              ROM_INP, ROM_POS, ROM_SQR, ROM_RND, ROM_LOG, ROM_EXP, ROM_COS, ROM_SIN, ROM_TAN,
              ROM_ATN, ROM_PEEK, ROM_DEEK, POINT_VECTOR, ROM_LEN, ROM_STR, ROM_VAL, ROM_ASC,
              ROM_CHR, 0xF3B2, 0xF3E2, 0xF3EC);
    PUT_WORDS(memory + ROM_STATEMENT_ROUTINES, ROM_END, ROM_FOR, ROM_NEXT, ROM_SKIP_STATEMENT,
              ROM_INPUT, ROM_DIM, ROM_READ, ROM_LET, ROM_GOTO, ROM_RUN, ROM_IF, ROM_RESTORE,
              ROM_GOSUB, ROM_RETURN, ROM_SKIP_LINE, ROM_STOP, ROM_OUT, ROM_ON, ROM_NULL, ROM_WAIT,
              ROM_DEF, ROM_POKE, ROM_DOKE, ROM_SCREEN, ROM_LINES, ROM_CLS, ROM_WIDTH, ROM_MONITOR,
              SET_VECTOR, RESET_VECTOR, ROM_PRINT, ROM_CONT, ROM_LIST, ROM_CLEAR, ROM_CLOAD,
              ROM_CSAVE, ROM_NEW);
    static const struct {
        uint8_t priority;
        uint16_t routine;
    } operators[] = {{PRIORITY_SUM, ROM_PLUS},      {PRIORITY_SUM, ROM_MINUS},
                     {PRIORITY_PRODUCT, ROM_TIMES}, {PRIORITY_PRODUCT, ROM_OVER},
                     {PRIORITY_POWER, ROM_POWER},   {PRIORITY_AND, ROM_AND},
                     {PRIORITY_OR, ROM_OR}};
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        put_code(memory + ROM_OPERATORS + 3 * i, operators[i].priority, operators[i].routine);
    }
    PUT_WORDS(memory + ROM_USR_HELPERS, ROM_TO_WORD, ROM_FROM_AB);
}

static void put_words_of_language(uint8_t *memory) {
    uint8_t *at = memory + ROM_KEYWORDS;
    for (unsigned token = TOKEN_FIRST; token < TOKEN_AFTER_LAST; token++) {
        const char *keyword = nascom_basic_keyword(token);
        for (const char *letter = keyword; *letter != '\0'; letter++) {
            *at++ = *letter | (letter == keyword ? 0x80 : 0);
        }
    }
    *at = 0x80;
    for (basic_error_t error = ERROR_NF; error < ERROR_AFTER_LAST; error++) {
        memcpy(memory + ROM_ERROR_CODES + offset_of_error(error), nascom_error_texts[error].code,
               2);
    }
#define PUT_MESSAGE(address, name, text) memcpy(memory + (address), text, sizeof(text));
    MESSAGES(PUT_MESSAGE)
}

static void put_cold_workspace(uint8_t *memory) {
    enum {
        JUMP = 0xC3,
        OUT = 0xD3,
        IN = 0xDB,
        THEN_RETURN = 0xC900,
        NO_STRINGS_YET = 0x115D
    };
    uint8_t *workspace = memory + (ROM_COLD_WORKSPACE - BASIC_WORKSPACE);
    memset(workspace + BASIC_WORKSPACE, 0, COLD_WORKSPACE_SIZE);
    put_code(workspace + BASIC_WORKSPACE, JUMP, ROM_WARM_START_2);
    put_code(workspace + USR_VECTOR, JUMP, ROM_ERROR_FC);
    put_code(workspace + OUT_CODE, OUT, THEN_RETURN);
    memcpy(workspace + RANDOM_STATE, nascom_cold_random_state, RANDOM_STATE_SIZE);
    put_code(workspace + INP_CODE, IN, THEN_RETURN);
    workspace[NULL_COUNT] = 1;
    workspace[PRINT_WIDTH] = NASCOM_SCREEN_COLUMNS - 1;
    workspace[LAST_PRINT_ZONE] = 28;
    workspace[LINES_LEFT] = workspace[LINES_PER_PAGE] = 5;
    put_code(workspace + INPUT_VECTOR, JUMP, ROM_KEY_EDITOR);
    put_code(workspace + POINT_VECTOR, JUMP, ROM_POINT);
    put_code(workspace + SET_VECTOR, JUMP, ROM_SET);
    put_code(workspace + RESET_VECTOR, JUMP, ROM_RESET);
    PUT_WORDS(workspace + STRINGS_FLOOR, NO_STRINGS_YET, STARTING_UP, USUAL_PROGRAM_START);
}

/* One half, and then the powers of ten from 100000 down, as integers of three bytes. */
static void put_decimal_constants(uint8_t *memory) {
    uint8_t *at = memory + ROM_DECIMAL_CONSTANTS;
    store_packed(at, pack(0.5));
    at += PACKED_SIZE;
    for (uint32_t power = 100000; power > 0; power /= 10, at += 3) {
        PUT_WORDS(at, (uint16_t)power);
        at[2] = power >> 16;
    }
}

/* Changes the last of these bytes so that they all add up to `sum`. */
static void put_sum(uint8_t *memory, unsigned first, unsigned last, uint8_t sum) {
    memory[last] = sum;
    for (unsigned address = first; address < last; address++) {
        memory[last] -= memory[address];
    }
}

static void put_bytes_that_programs_test(uint8_t *memory) {
    put_sum(memory, 0xE0C5, 0xE0D6, 0xC7); /* one knows the original by its sign-on, */
    put_sum(memory, 0xE2EA, 0xE2EB, 0xEB); /* another a sound workspace by 100B and 100C, */
    memory[0xE994] = 0x80;                 /* and a third takes this for an empty keyword table */
}

static void fill_rom(uint8_t *memory) {
    enum {
        OPCODE_SCAL = 0xDF
    };
#define PUT_MONITOR_CALL(address, name, number)                                                    \
    PUT_WORDS(memory + (address), OPCODE_SCAL | (number) << 8);
    MONITOR_CALLS(PUT_MONITOR_CALL)
    memset(memory + ROM_EMPTY_STRING, 0, PACKED_SIZE);
    put_routine_tables(memory);
    put_words_of_language(memory);
    put_cold_workspace(memory);
    put_decimal_constants(memory);
    put_bytes_that_programs_test(memory);
}

const nascom_firmware_t nascom_basic_firmware = {
    .title = "BASIC",
    .rom = NASCOM_ROM_BASIC,
    .base = BASIC_ROM,
    .size = BASIC_ROM_SIZE,
    .fill_rom = fill_rom,
    .entries = entries,
    .entry_count = COUNT_OF(entries),
    .probes = probes,
    .probe_count = COUNT_OF(probes),
    .cached_byte_changed = nascom_cached_byte_changed,
    .drop_cache = nascom_drop_cache,
    .tests_for_break = true,
};

const nascom_part_t nascom_basic_part = {
    .name = "basic", .slots = SLOT_BASIC, .is_standard = true, .firmware = &nascom_basic_firmware};
