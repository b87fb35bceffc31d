/* basic.c: running a BASIC program, and the routines as USR calls them: A=USR(22),A$,B$.

   It uses only BASIC's memory and entry points, so it works with the owner's ROM too. */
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
    for (uint8_t code; ((code = look(machine, text)) >= 'A' && code <= 'Z') ||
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

/* BASIC's text pointer is on the stack, under USR's return address. Returns how many strings it
   was moved past: none if any is wrong. */
static size_t take_strings(nascom_t *machine, string_t *strings, size_t most) {
    uint16_t text = read_word(machine, machine->cpu.sp + 2);
    size_t count = 0;
    for (; count < most && look(machine, &text) == ','; count++) {
        text++;
        if (!take_string(machine, &text, &strings[count])) {
            return 0;
        }
    }
    look(machine, &text);
    write_word(machine, machine->cpu.sp + 2, text);
    return count;
}

/* ---- The routines ---- */

static outcome_t refuse_call(nascom_t *machine) {
    jump_to(machine, BASIC_BAD_CALL);
    return JUMPED;
}

static outcome_t use_name(nascom_t *machine, uint8_t number) {
    string_t name;
    if (take_strings(machine, &name, 1) == 0 || name.length != NAME_SIZE) {
        return refuse_call(machine);
    }
    write_word(machine, NAME_POINTER, name.address);
    return nascom_nasdos_do(machine, number);
}

static outcome_t use_strings(nascom_t *machine, uint16_t file, bool is_random) {
    string_t strings[MOST_STRINGS];
    size_t count = take_strings(machine, strings, MOST_STRINGS);
    outcome_t outcome =
        count == 0  ? refuse_call(machine)
        : is_random ? nascom_nasdos_go_to_sector(machine, file, read_word(machine, BASIC_SECTOR))
                    : DONE;
    for (size_t i = 0; i < count && outcome != JUMPED; i++) {
        outcome = (file == INPUT_FILE ? nascom_nasdos_read_into : nascom_nasdos_write_from)(
            machine, strings[i].address, strings[i].length);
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
