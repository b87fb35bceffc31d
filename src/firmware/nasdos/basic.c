/* basic.c: running a BASIC program, and the routines as USR calls them: A=USR(22),A$,B$.

   It uses only BASIC's memory and entry points, so it works with the owner's ROM too. */
#include "firmware/nasdos/nasdos.h"
#include "firmware/nasdos/rom.h"

enum {
    BASIC_OBEY_LINE = 0xE411,
    BASIC_RESULT_TO_DE = 0xE98B,
    BASIC_BAD_CALL = 0xE9A0,
    BASIC_AB_TO_RESULT = 0xF0F2,
    BASIC_LINE_BUFFER = 0x1061,
    BASIC_VARIABLES = 0x10D6,
    BASIC_ARRAYS = 0x10D8,
    RUN_TOKEN = 0x89,

    STRING_FLAG = 0x80,
    VARIABLE_SIZE = 6,
    MOST_STRINGS = 128,
};

void nascom_nasdos_run_basic(nascom_t *machine) {
    write_word(machine, BASIC_LINE_BUFFER, RUN_TOKEN);
    machine->cpu.hl = BASIC_LINE_BUFFER - 1;
    nascom_charge(machine, 50);
    jump_to(machine, BASIC_OBEY_LINE);
}

/* To divide, the original BASIC stores the divisor's bytes at 100A, 100E and 1012, and calls 1009
   to have them subtracted from B, H and L. It wants the borrow in carry, and the byte at 1015 in A.
   The built-in BASIC has no code there, so a program that it had saved would crash a real Nascom.
   This code goes in the end of the line buffer, which no line of the screen is long enough to
   reach.
 */
void nascom_complete_basic_workspace(nascom_t *machine) {
    enum {
        WARM_START_JUMP = 0x1000,
        DIVISION_STEP = 0x1009,
        SPARE_BYTES = 0x1094,
    };
    static const uint8_t entry[] = {
        0xF6, 0x00,       // or n, which steps over the divisor's byte and clears carry
        0xC3, 0x94, 0x10, // jp SPARE_BYTES
    };
    static const uint8_t subtraction[] = {
        0xD5,                   // push de
        0x3A, 0x0A, 0x10, 0x5F, // ld a,(100A) / ld e,a
        0x3A, 0x0E, 0x10, 0x57, // ld a,(100E) / ld d,a
        0xED, 0x52,             // sbc hl,de
        0x3A, 0x12, 0x10, 0x5F, // ld a,(1012) / ld e,a
        0x78, 0x9B, 0x47,       // ld a,b / sbc a,e / ld b,a
        0xD1,                   // pop de
        0x3A, 0x15, 0x10, 0xC9, // ld a,(1015) / ret
    };
    uint8_t first = read_byte(machine, DIVISION_STEP);
    if (read_byte(machine, WARM_START_JUMP) == JUMP_OPCODE && (first == 0 || first == entry[0])) {
        write_bytes(machine, DIVISION_STEP, entry, sizeof entry);
        write_bytes(machine, SPARE_BYTES, subtraction, sizeof subtraction);
    }
}

/* ---- The strings that follow the call ---- */

typedef struct {
    uint16_t address;
    uint8_t length;
} string_t;

/* The next character at `*text` that is not a space. The ROM has one, so this ends. */
static uint8_t look(const nascom_t *machine, uint16_t *text) {
    while (read_byte(machine, *text) == ' ') {
        ++*text;
    }
    return read_byte(machine, *text);
}

/* A variable is stored under the first two characters of its name, with the first in the high byte.
 */
static uint16_t take_name(const nascom_t *machine, uint16_t *text) {
    uint16_t name = 0;
    for (uint8_t code; ((code = read_byte(machine, *text)) >= 'A' && code <= 'Z') ||
                       (name != 0 && code >= '0' && code <= '9');
         ++*text) {
        name |= name == 0 ? code << 8 : low(name) == 0 ? code : 0;
    }
    return name;
}

static bool take_string(const nascom_t *machine, uint16_t *text, string_t *string) {
    uint16_t name = take_name(machine, text) | STRING_FLAG;
    if (read_byte(machine, (*text)++) != '$') {
        return false;
    }
    for (unsigned at = read_word(machine, BASIC_VARIABLES); at < read_word(machine, BASIC_ARRAYS);
         at += VARIABLE_SIZE) {
        if (read_word(machine, at) == name) {
            *string = (string_t){read_word(machine, at + 4), read_byte(machine, at + 2)};
            return true;
        }
    }
    return false;
}

/* BASIC's text pointer is on the stack, under USR's return address. */
static bool has_next_string(const nascom_t *machine) {
    uint16_t text = read_word(machine, machine->cpu.sp + 2);
    return look(machine, &text) == ',';
}

/* Moves the text pointer past the comma and the string. */
static bool take_next_string(nascom_t *machine, string_t *string) {
    uint16_t text = read_word(machine, machine->cpu.sp + 2);
    bool has_comma = look(machine, &text) == ',';
    text++;
    if (!has_comma || !take_string(machine, &text, string)) {
        return false;
    }
    look(machine, &text);
    write_word(machine, machine->cpu.sp + 2, text);
    return true;
}

/* ---- The routines ---- */

static outcome_t refuse_call(nascom_t *machine) {
    jump_to(machine, BASIC_BAD_CALL);
    return JUMPED;
}

static outcome_t use_name(nascom_t *machine, uint8_t number) {
    string_t name;
    if (!take_next_string(machine, &name) || name.length != NAME_SIZE) {
        return refuse_call(machine);
    }
    write_word(machine, NAME_POINTER, name.address);
    return nascom_nasdos_do(machine, number);
}

static outcome_t use_strings(nascom_t *machine, uint16_t file, bool is_random) {
    outcome_t outcome =
        is_random ? nascom_nasdos_go_to_sector(machine, file, read_word(machine, BASIC_SECTOR))
                  : DONE;
    /* A string may have been pointed at the stack, so the text pointer alone cannot end this. */
    for (int i = 0; i < MOST_STRINGS && outcome != JUMPED && has_next_string(machine); i++) {
        string_t string;
        if (!take_next_string(machine, &string)) {
            return refuse_call(machine);
        }
        if (string.length > 0) {
            outcome = (file == INPUT_FILE ? nascom_nasdos_read_into : nascom_nasdos_write_from)(
                machine, string.address, string.length);
        }
    }
    return file == OUTPUT_FILE && outcome == DONE ? nascom_nasdos_end_record(machine, is_random)
                                                  : outcome;
}

static outcome_t use_routine(nascom_t *machine, uint16_t number) {
    switch (number) {
    case 1:
    case 40:
    case 41:
        return nascom_nasdos_do(machine, number);
    case 3:
    case 5:
    case 11:
    case 12:
    case 13:
        return use_name(machine, number);
    case 22:
    case 23:
        return use_strings(machine, INPUT_FILE, number == 23);
    case 32:
    case 33:
        return use_strings(machine, OUTPUT_FILE, number == 33);
    default:
        return refuse_call(machine);
    }
}

/* The result is 1 for a refusal and otherwise 0, but for routine 1, which gives the status. */
void nascom_nasdos_usr(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    nascom_charge(machine, 500);
    if (cpu->pc == NASDOS_USR) {
        call_then(machine, BASIC_RESULT_TO_DE, USR_NUMBER_READ);
        return;
    }
    uint16_t number = cpu->de;
    outcome_t outcome = use_routine(machine, number);
    if (outcome != JUMPED) {
        set_high(&cpu->bc, number == 1 ? cpu->a : outcome == REFUSED);
        cpu->a = 0;
        jump_to(machine, BASIC_AB_TO_RESULT);
    }
}
