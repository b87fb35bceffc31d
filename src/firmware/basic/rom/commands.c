/* commands.c: the prompt, and what becomes of a line that is typed. */
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/steps.h"

void nascom_step_ready(nascom_t *machine) {
    write_byte(machine, SILENCE, 0);
    IN_TURN(machine, ROM_FRESH_LINE, SAY_TEXT(TEXT_OK), ROM_TAKE_COMMAND);
}

void nascom_step_drop_and_ready(nascom_t *machine) {
    pop_word(machine);
    jump_to(machine, ROM_READY);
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
    unsigned keywords_tried;
    spend(machine, COST_CHARACTER_TOKENISED * (int64_t)length);
    length = nascom_tokenise_counting(text, length, tokens, &keywords_tried);
    spend(machine, COST_KEYWORD_TRIED * (int64_t)keywords_tried);
    nascom_write_bytes(machine, LINE_BUFFER, tokens, length + CLOSING_ZEROS);
    return length;
}

void nascom_step_tokenise(nascom_t *machine) {
    machine->cpu.bc = tokenise_at(machine, machine->cpu.hl) + LINE_HEADER_SIZE + 1;
    machine->cpu.hl = LINE_BUFFER - 1;
    machine->cpu.a = 0;
    return_to_caller(machine);
}

/* The end of that: three copies of A, which is 00, from DE. */
void nascom_step_close_tokens(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    write_byte(machine, cpu->de++, cpu->a);
    write_byte(machine, cpu->de++, cpu->a);
    write_byte(machine, cpu->de, cpu->a);
    cpu->hl = LINE_BUFFER - 1;
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

/* Moves the text from `from` on so that it starts at `to`. */
static void move_rest_of_program(nascom_t *machine, uint16_t to, uint16_t from) {
    uint16_t end = read_word(machine, VARIABLES_START);
    size_t count = end > from ? end - from : 0;
    nascom_drop_cache(machine);
    spend(machine, COST_PROGRAM_BYTE_MOVED * (int64_t)count);
    if (to < from) {
        nascom_copy_forwards(machine, to, from, count);
    } else {
        nascom_copy_backwards(machine, to, from, count + 1); /* the original takes one byte more */
    }
    write_word(machine, VARIABLES_START, to + count);
}

/* Its `length` tokens are in the line buffer. */
static basic_error_t replace_line(nascom_t *machine, uint16_t number, unsigned length) {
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

static void store_line(nascom_t *machine, uint16_t number, unsigned length) {
    if (succeeds(machine, replace_line(machine, number, length))) {
        jump_to(machine, ROM_RELINK);
    }
}

/* Line DE, with BC and the buffer as ROM_TOKENISE leaves them. */
void nascom_step_store_line(nascom_t *machine) {
    bool is_empty = read_byte(machine, skip_spaces(machine, LINE_BUFFER)) == 0;
    uint16_t length = machine->cpu.bc - (LINE_HEADER_SIZE + 1);
    store_line(machine, machine->cpu.de, is_empty ? 0 : length);
}

/* Carry means that the line was cancelled. */
void nascom_step_command_typed(nascom_t *machine) {
    jump_to(machine, has_carry(&machine->cpu) ? ROM_TAKE_COMMAND : ROM_OBEY_LINE);
}

/* The text is after HL. */
void nascom_step_obey_line(nascom_t *machine) {
    uint16_t text = skip_spaces(machine, machine->cpu.hl + 1);
    if (read_byte(machine, text) == 0) {
        jump_to(machine, ROM_TAKE_COMMAND);
    } else if (is_digit(read_byte(machine, text))) {
        scanned_t number = nascom_read_line_number(machine, text);
        spend(machine, number.cost);
        if (succeeds(machine, number.is_valid ? NO_ERROR : ERROR_SN)) {
            store_line(machine, number.value, tokenise_at(machine, number.end));
        }
    } else {
        IN_TURN(machine, WITH_HL(text), ROM_TOKENISE, ROM_RUN_AFTER);
    }
}

void nascom_step_relink(nascom_t *machine) {
    uint16_t start = read_word(machine, PROGRAM_START);
    write_word(machine, STATEMENT_START, start - 1);
    nascom_clear(machine);
    spend(machine, COST_BYTE_RELINKED * (uint16_t)(nascom_relink(machine) - start));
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
