/* commands.c: the prompt: errors, `Ok`, and what becomes of a line that is typed. */
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/steps.h"

/* ---- Errors ---- */

void nascom_step_error(nascom_t *machine) {
    uint16_t code = ROM_ERROR_CODES + low(machine->cpu.de);
    nascom_reset_stack(machine);
    write_byte(machine, SILENCE, 0);
    IN_TURN(machine, ROM_FRESH_LINE, SAY('?'), SAY(read_byte(machine, code)),
            SAY(read_byte(machine, code + 1)), SAY_TEXT(TEXT_ERROR), ROM_REPORT_LINE);
}

void nascom_step_fixed_error(nascom_t *machine) {
    static const uint16_t entries[ERROR_AFTER_LAST] = {
        [ERROR_NF] = ROM_ERROR_NF, [ERROR_SN] = ROM_ERROR_SN, [ERROR_OD] = ROM_ERROR_OD,
        [ERROR_FC] = ROM_ERROR_FC, [ERROR_OV] = ROM_ERROR_OV, [ERROR_OM] = ROM_ERROR_OM,
        [ERROR_UL] = ROM_ERROR_UL, [ERROR_BS] = ROM_ERROR_BS, [ERROR_DD] = ROM_ERROR_DD,
        [ERROR_DZ] = ROM_ERROR_DZ, [ERROR_ID] = ROM_ERROR_ID, [ERROR_TM] = ROM_ERROR_TM,
        [ERROR_OS] = ROM_ERROR_OS, [ERROR_LS] = ROM_ERROR_LS, [ERROR_ST] = ROM_ERROR_ST,
        [ERROR_UF] = ROM_ERROR_UF, [ERROR_MO] = ROM_ERROR_MO,
    };
    basic_error_t error = ERROR_NF;
    while (entries[error] != machine->cpu.pc) {
        error++;
    }
    raise_error(machine, error);
}

void nascom_step_error_in_data(nascom_t *machine) {
    write_word(machine, CURRENT_LINE, read_word(machine, DATA_LINE));
    raise_error(machine, ERROR_SN);
}

/* Ends a message with the line that it came from. */
void nascom_step_report_line(nascom_t *machine) {
    uint16_t line = read_word(machine, CURRENT_LINE);
    if (line == STARTING_UP) {
        jump_to(machine, machine->cpu.ix == 0 ? ROM_POWER_ON : ROM_COLD_START);
    } else if (line == DIRECT_LINE) {
        jump_to(machine, ROM_READY);
    } else {
        IN_TURN(machine, WITH_HL(line), ROM_PRINT_IN_LINE, ROM_READY);
    }
}

/* ---- The prompt ---- */

void nascom_step_ready(nascom_t *machine) {
    write_byte(machine, SILENCE, 0);
    IN_TURN(machine, ROM_FRESH_LINE, SAY_TEXT(TEXT_OK), ROM_TAKE_COMMAND);
}

void nascom_step_take_command(nascom_t *machine) {
    write_word(machine, CURRENT_LINE, DIRECT_LINE);
    IN_TURN(machine, ROM_READ_LINE, ROM_COMMAND_TYPED);
}

/* Into the line buffer, which may be where the text is. Returns the length. */
static unsigned tokenise_at(nascom_t *machine, uint16_t at) {
    enum {
        LONGEST = 250,
        CLOSING_ZEROS = 3
    };
    uint8_t text[LONGEST];
    uint8_t tokens[LONGEST + CLOSING_ZEROS] = {0};
    size_t length = 0;
    for (; length < LONGEST && read_byte(machine, at + length) != 0; length++) {
        text[length] = read_byte(machine, at + length);
    }
    spend(machine, COST_CHARACTER_TOKENISED * (int64_t)length);
    length = nascom_basic_tokenise(text, length, tokens, NULL);
    nascom_write_bytes(machine, LINE_BUFFER, tokens, length + CLOSING_ZEROS);
    return length;
}

void nascom_step_tokenise(nascom_t *machine) {
    machine->cpu.bc = tokenise_at(machine, machine->cpu.hl) + LINE_HEADER_SIZE + 1;
    machine->cpu.hl = LINE_BUFFER - 1;
    return_to_caller(machine);
}

/* Moves the text from `from` on so that it starts at `to`. */
static void move_rest_of_program(nascom_t *machine, uint16_t to, uint16_t from) {
    uint16_t end = read_word(machine, VARIABLES_START);
    size_t count = end > from ? end - from : 0;
    nascom_drop_cache(machine);
    if (to < from) {
        nascom_copy_forwards(machine, to, from, count);
    } else {
        nascom_copy_backwards(machine, to, from, count + 1); /* the original takes one byte more */
    }
    write_word(machine, VARIABLES_START, to + count);
}

static basic_error_t store_line(nascom_t *machine, uint16_t number, unsigned length) {
    line_search_t old = nascom_find_line(machine, read_word(machine, PROGRAM_START), number);
    write_byte(machine, LAST_KEY_STORED, 0);
    spend(machine, old.cost);
    if (old.found) {
        move_rest_of_program(machine, old.address, read_word(machine, old.address));
    } else if (length == 0) {
        return ERROR_UL;
    }
    if (length != 0) {
        int size = LINE_HEADER_SIZE + (int)length + 1;
        if (machine->cpu.sp - read_word(machine, VARIABLES_START) - size < ROOM_FOR_ENTRY) {
            return ERROR_OM;
        }
        move_rest_of_program(machine, old.address + size, old.address);
        write_word(machine, old.address, old.address + size);
        write_word(machine, old.address + LINE_NUMBER_OFFSET, number);
        nascom_copy_forwards(machine, old.address + LINE_HEADER_SIZE, LINE_BUFFER, length + 1);
    }
    return NO_ERROR;
}

void nascom_step_command_typed(nascom_t *machine) {
    uint16_t text = skip_spaces(machine, machine->cpu.hl + 1);
    if (has_carry(&machine->cpu) || read_byte(machine, text) == 0) {
        jump_to(machine, ROM_TAKE_COMMAND);
    } else if (is_digit(read_byte(machine, text))) {
        scanned_t number = nascom_read_line_number(machine, text);
        if (succeeds(machine, number.is_valid ? store_line(machine, number.value,
                                                           tokenise_at(machine, number.end))
                                              : ERROR_SN)) {
            jump_to(machine, ROM_RELINK);
        }
    } else {
        IN_TURN(machine, WITH_HL(text), ROM_TOKENISE, ROM_RUN_AFTER);
    }
}

void nascom_step_relink(nascom_t *machine) {
    nascom_clear(machine);
    spend(machine, COST_BYTE_RELINKED *
                       (uint16_t)(nascom_relink(machine) - read_word(machine, PROGRAM_START)));
    jump_to(machine, ROM_TAKE_COMMAND);
}

/* Moves the bytes from DE to BC up, so that the last is at HL. */
void nascom_step_make_room(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->sp - cpu->hl < ROOM_FOR_OPERAND + 4) {
        raise_error(machine, ERROR_OM);
        return;
    }
    uint16_t span = cpu->bc - cpu->de;
    nascom_copy_backwards(machine, cpu->hl - span, cpu->de, span + 1U);
    spend(machine, COST_ARRAY_BYTE_MOVED * (span + 1));
    cpu->bc = cpu->hl - span;
    cpu->hl = cpu->de;
    return_to_caller(machine);
}
