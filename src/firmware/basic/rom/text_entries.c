/* text_entries.c: the entry points that read the program's text, find lines and check the stack. */
#include "firmware/basic/memory/blocks.h"
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/steps.h"

static void return_with_flags(nascom_t *machine, bool zero, bool carry) {
    machine->cpu.f = FLAG_N | (zero ? FLAG_Z : 0) | (carry ? FLAG_C : 0);
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

static void return_at(nascom_t *machine, uint16_t text) {
    nascom_point_at(machine, text);
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

/* ---- Characters ---- */

void nascom_step_next_character(nascom_t *machine) {
    return_at(machine, machine->cpu.hl + 1);
}

void nascom_step_this_character(nascom_t *machine) {
    return_at(machine, machine->cpu.hl);
}

void nascom_step_classify_character(nascom_t *machine) {
    uint8_t code = machine->cpu.a;
    if (code == ' ') {
        nascom_step_next_character(machine);
    } else {
        return_with_flags(machine, ends_statement(code), is_digit(code));
    }
}

/* The character is the byte after the call. */
void nascom_step_expect_character(nascom_t *machine) {
    uint16_t wanted = pop_word(machine);
    push_word(machine, wanted + 1);
    bool is_there = read_byte(machine, wanted) == read_byte(machine, machine->cpu.hl);
    jump_to(machine, is_there ? ROM_NEXT_CHARACTER : ROM_ERROR_SN);
}

void nascom_step_test_letter(nascom_t *machine) {
    machine->cpu.a = read_byte(machine, machine->cpu.hl);
    nascom_step_classify_letter(machine);
}

void nascom_step_classify_letter(nascom_t *machine) {
    return_with_flags(machine, false, !is_letter(machine->cpu.a));
}

/* Z if A is a sign, and then a minus takes one from D. Otherwise HL steps back. */
void nascom_step_read_sign(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    bool is_minus = cpu->a == TOKEN_MINUS || cpu->a == '-';
    bool is_sign = is_minus || cpu->a == TOKEN_PLUS || cpu->a == '+';
    set_high(&cpu->de, high(cpu->de) - is_minus);
    cpu->hl -= !is_sign;
    return_with_flags(machine, is_sign, false);
}

void nascom_step_compare_hl_de(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->a =
        high(cpu->hl) != high(cpu->de) ? high(cpu->hl) - high(cpu->de) : low(cpu->hl - cpu->de);
    return_with_flags(machine, cpu->hl == cpu->de, cpu->hl < cpu->de);
    cpu->f |= cpu->a & FLAG_S;
}

static void skip(nascom_t *machine, uint16_t end) {
    spend(machine, COST_SKIPPED_BYTE * (uint16_t)(end - machine->cpu.hl));
    return_at(machine, end);
}

void nascom_step_skip_statement(nascom_t *machine) {
    skip(machine, end_of_statement(machine, machine->cpu.hl));
}

/* The end of RETURN: the text pointer is on the stack, and HL is where to go afterwards. */
void nascom_step_skip_statement_then_hl(nascom_t *machine) {
    uint16_t text = pop_word(machine);
    push_word(machine, machine->cpu.hl);
    machine->cpu.hl = text;
    nascom_step_skip_statement(machine);
}

void nascom_step_skip_line(nascom_t *machine) {
    skip(machine, end_of_line(machine, machine->cpu.hl));
}

/* ---- Lines ---- */

void nascom_step_read_line_number(nascom_t *machine) {
    scanned_t number = nascom_read_line_number(machine, machine->cpu.hl);
    spend(machine, number.cost);
    if (succeeds(machine, number.is_valid ? NO_ERROR : ERROR_SN)) {
        machine->cpu.de = number.value;
        return_at(machine, number.end);
    }
}

void nascom_step_read_next_line_number(nascom_t *machine) {
    machine->cpu.hl++;
    nascom_step_read_line_number(machine);
}

void nascom_step_find_line_from(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    line_search_t line = nascom_find_line(machine, cpu->hl, cpu->de);
    uint16_t next = read_word(machine, line.address);
    spend(machine, line.cost);
    cpu->bc = line.address;
    cpu->hl = next != 0 ? next : line.address;
    return_with_flags(machine, line.found || next == 0, line.found);
}

void nascom_step_find_line(nascom_t *machine) {
    machine->cpu.hl = read_word(machine, PROGRAM_START);
    nascom_step_find_line_from(machine);
}

void nascom_step_go_to_line(nascom_t *machine) {
    line_search_t line =
        nascom_find_line(machine, read_word(machine, PROGRAM_START), machine->cpu.de);
    spend(machine, line.cost);
    machine->cpu.hl = line.address - 1;
    return_or_raise(machine, line.found ? NO_ERROR : ERROR_UL);
}

void nascom_step_refuse_direct(nascom_t *machine) {
    return_or_raise(machine, read_word(machine, CURRENT_LINE) == DIRECT_LINE ? ERROR_ID : NO_ERROR);
}

/* ---- The stack ---- */

/* The blocks begin one word above the return address. */
void nascom_step_find_for_block(nascom_t *machine) {
    machine->cpu.hl = machine->cpu.sp + 4;
    nascom_step_find_for_block_from(machine);
}

/* Searches from HL. If it finds the block, the BC bytes at HL are the rest of it. */
void nascom_step_find_for_block_from(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    block_search_t search = find_for_block(machine, cpu->hl, cpu->de);
    spend(machine, search.cost);
    cpu->a = search.found ? 0 : read_byte(machine, search.block);
    cpu->hl = search.block + (search.found ? FOR_SIGN : 1);
    if (search.found) {
        cpu->de = read_word(machine, search.block + FOR_VARIABLE);
        cpu->bc = FOR_BLOCK_SIZE - FOR_SIGN;
    }
    return_with_flags(machine, search.found, false);
}

static void check_room_above(nascom_t *machine, int address) {
    spend(machine, 2 * COST_SMALL_ROUTINE);
    return_or_raise(machine,
                    machine->cpu.sp - 2 - address >= ROOM_FOR_OPERAND ? NO_ERROR : ERROR_OM);
}

void nascom_step_check_stack(nascom_t *machine) {
    check_room_above(machine, read_word(machine, ARRAYS_END) + 2 * low(machine->cpu.bc));
}

void nascom_step_check_room(nascom_t *machine) {
    check_room_above(machine, machine->cpu.hl);
}
