#include "firmware/basic/engine/graphics.h"

#include "firmware/basic/engine/engine.h"
#include "firmware/basic/memory/tokens.h"

enum {
    BEFORE_SCREEN = 0x07C9, /* where column 0 of row 0 would be */
    ROW_BYTES = 64,
    NO_DOTS = 0xC0,
};

/* The original tests the sign of a difference, so the largest values get through. */
static bool is_off_screen(uint8_t position, uint8_t limit) {
    return position == 0 || (uint8_t)(limit - position) >= 0x80;
}

static uint16_t rows_below(uint16_t address, uint8_t rows) {
    return address + ROW_BYTES * rows;
}

uint16_t nascom_screen_address(uint8_t column, uint8_t row) {
    if (is_off_screen(column, NASCOM_SCREEN_COLUMNS) || is_off_screen(row, NASCOM_SCREEN_ROWS)) {
        return 0;
    }
    return rows_below(BEFORE_SCREEN + column, row);
}

/* The original counts rows by taking 3 from Y until its sign bit is set. */
static int row_of_dot(uint16_t y) {
    return (uint16_t)(y - 3) >= 0x8000 ? 1 : y / 3 + 1;
}

dot_t nascom_find_dot(nascom_t *machine, int16_t x, int16_t y) {
    int row = row_of_dot(y);
    int bit = (y - 3 * (row - 1) + 3 * (x & 1)) & 7;
    spend(machine, COST_DOT_ROW * row);
    return (dot_t){nascom_screen_address((x & 0x7F) / 2 + 1, row), NO_DOTS | 1 << bit};
}

void nascom_set_dot(nascom_t *machine, dot_t dot) {
    uint8_t character = read_byte(machine, dot.cell);
    write_byte(machine, dot.cell, character >= NO_DOTS ? character | dot.code : dot.code);
}

void nascom_reset_dot(nascom_t *machine, dot_t dot) {
    uint8_t character = read_byte(machine, dot.cell);
    uint8_t bit = dot.code & ~NO_DOTS;
    if (character >= NO_DOTS && (character & bit) != 0) {
        character ^= bit;
        write_byte(machine, dot.cell, character == NO_DOTS ? ' ' : character);
    }
}

/* ---- For machine code. Games call most of these without having started BASIC. ---- */

void nascom_step_set(nascom_t *machine) {
    call_then(machine, ROM_READ_DOT, ROM_SET_DOT);
}

void nascom_step_reset(nascom_t *machine) {
    call_then(machine, ROM_READ_DOT, ROM_RESET_DOT);
}

void nascom_step_read_dot(nascom_t *machine) {
    nascom_execute_routine(machine, DOT_FOR_Z80);
}

void nascom_step_find_dot(nascom_t *machine) {
    dot_t dot = nascom_find_dot(machine, (int16_t)pop_word(machine), (int16_t)machine->cpu.de);
    machine->cpu.hl = dot.cell;
    machine->cpu.a = dot.code;
    spend(machine, COST_FIND_DOT);
    return_or_raise(machine, dot.cell != 0 ? NO_ERROR : ERROR_FC);
}

/* HL is a text pointer, which SET and RESET take back from IY. */
void nascom_step_find_dot_in_text(nascom_t *machine) {
    machine->cpu.iy = machine->cpu.hl;
    nascom_step_find_dot(machine);
}

/* DE, a dot's Y, becomes its row. HL is its place in the cell, from 1 at the top, and A the bit
   that it has in the cell's right half. */
void nascom_step_find_dot_row(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    int row = row_of_dot(cpu->de);
    int place = cpu->de - 3 * (row - 1);
    cpu->de = (uint16_t)row;
    cpu->hl = (uint16_t)(place + 1);
    cpu->bc = 3;
    cpu->a = (uint8_t)(1 << ((place + 3) & 7));
    spend_and_return(machine, COST_FIND_DOT / 4 + COST_DOT_ROW * row);
}

/* The row is in A. The column is the high byte of the word under the return address. */
void nascom_step_find_cell(nascom_t *machine) {
    return_to_caller(machine);
    machine->cpu.hl = nascom_screen_address(high(pop_word(machine)), machine->cpu.a);
    spend(machine, COST_FIND_DOT);
    succeeds(machine, machine->cpu.hl != 0 ? NO_ERROR : ERROR_FC);
}

/* Moves HL on by DE columns and C rows. */
void nascom_step_move_on_screen(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->hl = rows_below(cpu->hl + cpu->de, low(cpu->bc));
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

static void change_dot(nascom_t *machine, void (*change)(nascom_t *, dot_t)) {
    change(machine, (dot_t){machine->cpu.hl, machine->cpu.a});
    machine->cpu.hl = machine->cpu.iy;
    spend_and_return(machine, COST_CHANGE_DOT);
}

void nascom_step_set_dot(nascom_t *machine) {
    change_dot(machine, nascom_set_dot);
}

void nascom_step_reset_dot(nascom_t *machine) {
    change_dot(machine, nascom_reset_dot);
}

void nascom_step_test_dot(nascom_t *machine) {
    machine->cpu.f = FLAG_N | (shows_dot(high(machine->cpu.bc), machine->cpu.a) ? FLAG_Z : 0);
    set_high(&machine->cpu.bc, machine->cpu.a);
    machine->cpu.a = 0;
    spend_and_return(machine, COST_SMALL_ROUTINE);
}
