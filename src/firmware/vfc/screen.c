/* screen.c: the ROM's entries for the screen: initialising, output with its control codes, and
   reading back a line. */
#include "firmware/vfc/screen.h"

#include "machine/registers.h"

enum {
    CALL_T_STATES = 500,
    CELL_T_STATES = 21, /* for each that is moved or blanked */

    BASE_BITS = VFC_BASE << 8,
    UNDERLINE_END = 0x09,
    UNDERLINE_START = 0x48, /* line 8, blinking fast */
};

/* ---- Starting ---- */

void nascom_vfc_start_picture(nascom_t *machine) {
    static const uint8_t registers[CRTC_REGISTERS] = {0x72,
                                                      VFC_COLUMNS,
                                                      0x5A,
                                                      0x67,
                                                      0x1D,
                                                      0x0B,
                                                      VFC_ROWS,
                                                      0x1B,
                                                      0x00,
                                                      0x09, //
                                                      UNDERLINE_START,
                                                      UNDERLINE_END,
                                                      0x08,
                                                      0x00,
                                                      0x0F,
                                                      0xFF};
    for (int number = 0; number < CRTC_REGISTERS; number++) {
        write_crtc(machine, number, registers[number]);
    }
}

static void write_places(const screen_t *screen) {
    nascom_t *machine = screen->machine;
    write_word(machine, machine->cpu.ix + WORK_LAST_CELL, screen->first_cell + screen->last);
    write_word(machine, machine->cpu.ix + WORK_CURSOR, screen->first_cell + screen->cursor);
    write_word(machine, machine->cpu.ix + WORK_TOP, screen->first_cell + screen->top);
}

void nascom_vfc_initialise(nascom_t *machine) {
    uint8_t control = machine->cpu.a;
    for (unsigned field = 0; field < WORK_SIZE; field++) {
        write_work(machine, field, 0);
    }
    write_work(machine, WORK_CONTROL, (control & ~VFC_BASE) ^ WORK_CONTROL_FLIPPED);
    write_work(machine, WORK_CURSOR_END, UNDERLINE_END);
    write_work(machine, WORK_CURSOR_START, UNDERLINE_START);
    write_places(&(screen_t){.machine = machine,
                             .first_cell = (control & VFC_BASE) << 8 | VFC_FIRST_CELL,
                             .last = VFC_CELLS - 1});
    nascom_vfc_start_picture(machine);
    nascom_charge(machine, CALL_T_STATES);
    return_to_caller(machine);
}

/* ---- The screen ---- */

/* The last call may have been at another base, so only the low bits of an address count. */
static int cell_in(const nascom_t *machine, unsigned field) {
    return read_word(machine, machine->cpu.ix + field) % VFC_RAM_SIZE;
}

screen_t nascom_vfc_open_screen(nascom_t *machine, uint16_t base) {
    return (screen_t){.machine = machine,
                      .first_cell = (base & BASE_BITS) + VFC_FIRST_CELL,
                      .cursor = cell_in(machine, WORK_CURSOR),
                      .top = cell_in(machine, WORK_TOP),
                      .last = cell_in(machine, WORK_LAST_CELL)};
}

void nascom_vfc_close_screen(const screen_t *screen) {
    uint8_t flags = read_work(screen->machine, WORK_FLAGS);
    write_places(screen);
    if ((flags & (CURSOR_IS_ON | CURSOR_IS_HIDDEN)) == CURSOR_IS_ON) {
        show_cursor_at(screen->machine, screen->cursor);
    }
}

void nascom_vfc_blank(const screen_t *screen, int first, int last) {
    for (int cell = first; cell <= last; cell++) {
        write_cell(screen, cell, ' ');
    }
    nascom_charge(screen->machine, first <= last ? (last - first) * CELL_T_STATES : 0);
}

void nascom_vfc_close_up(const screen_t *screen, int first, int last, int count) {
    for (int cell = first; cell <= last; cell++) {
        write_cell(screen, cell, cell + count <= last ? read_cell(screen, cell + count) : ' ');
    }
    nascom_charge(screen->machine, first <= last ? (last - first) * CELL_T_STATES : 0);
}

void nascom_vfc_open_up(const screen_t *screen, int first, int last, int count) {
    for (int cell = last; cell >= first; cell--) {
        write_cell(screen, cell, cell - count >= first ? read_cell(screen, cell - count) : ' ');
    }
    nascom_charge(screen->machine, first <= last ? (last - first) * CELL_T_STATES : 0);
}

/* ---- Output ---- */

static bool move_cursor(screen_t *screen, int cells) {
    int cell = screen->cursor + cells;
    bool can_move = cell >= screen->top && cell <= screen->last;
    screen->cursor = can_move ? cell : screen->cursor;
    return can_move;
}

static void scroll(const screen_t *screen) {
    nascom_vfc_close_up(screen, screen->top, screen->last, VFC_COLUMNS);
}

void nascom_vfc_store(screen_t *screen, uint8_t code) {
    bool sets_bit_7 = read_work(screen->machine, WORK_FLAGS) & SETS_BIT_7;
    write_cell(screen, screen->cursor, sets_bit_7 ? code | 0x80 : code);
    if (screen->cursor < screen->last) {
        screen->cursor++;
    } else {
        scroll(screen);
        screen->cursor = line_start(screen);
    }
}

static void obey(screen_t *screen, uint8_t code) {
    switch (code) {
    case 0:
        break;
    case CODE_BELL:
        ring_bell(screen);
        break;
    case CODE_BACKSPACE:
        if (move_cursor(screen, -1)) {
            write_cell(screen, screen->cursor, ' ');
        }
        break;
    case CODE_LINE_FEED:
        if (screen->cursor + VFC_COLUMNS <= screen->last) {
            screen->cursor += VFC_COLUMNS;
        } else {
            scroll(screen);
        }
        break;
    case CODE_DELETE_LINE:
        nascom_vfc_close_up(screen, line_start(screen), screen->last, VFC_COLUMNS);
        break;
    case CODE_RETURN:
        screen->cursor = line_start(screen);
        break;
    case CODE_INSERT_LINE:
        screen->cursor = line_start(screen);
        nascom_vfc_open_up(screen, screen->cursor, screen->last, VFC_COLUMNS);
        break;
    case CODE_HOME:
        screen->cursor = screen->top;
        break;
    case CODE_DELETE:
        nascom_vfc_close_up(screen, screen->cursor, line_end(screen), 1);
        break;
    case CODE_INSERT:
        nascom_vfc_open_up(screen, screen->cursor, line_end(screen), 1);
        break;
    case CODE_CLEAR:
        nascom_vfc_blank(screen, screen->top, screen->last);
        screen->cursor = screen->top;
        break;
    case CODE_ESCAPE:
        write_work(screen->machine, WORK_ESCAPE, AWAITING_LETTER);
        break;
    case CODE_LEFT:
    case CODE_RIGHT:
        move_cursor(screen, code == CODE_LEFT ? -1 : 1);
        break;
    case CODE_UP:
    case CODE_DOWN:
        move_cursor(screen, code == CODE_UP ? -VFC_COLUMNS : VFC_COLUMNS);
        break;
    default:
        nascom_vfc_store(screen, code);
    }
}

void nascom_vfc_output(nascom_t *machine) {
    screen_t screen = nascom_vfc_open_screen(machine, machine->cpu.de);
    uint8_t code = low(machine->cpu.bc);
    if (read_work(machine, WORK_ESCAPE) != 0) {
        nascom_vfc_continue_escape(&screen, code);
    } else {
        obey(&screen, code);
    }
    nascom_vfc_close_screen(&screen);
    machine->cpu.a = read_work(machine, WORK_ANSWER);
    nascom_charge(machine, CALL_T_STATES);
    return_to_caller(machine);
}

/* ---- Input, which is only ever a line that ESC Z has offered ---- */

void nascom_vfc_input_status(nascom_t *machine) {
    bool has_input = read_work(machine, WORK_INPUT_LEFT) != 0;
    set_a_and_flags(&machine->cpu, has_input ? 0xFF : 0);
    machine->cpu.f |= has_input ? FLAG_C : 0;
    nascom_charge(machine, CALL_T_STATES);
    return_to_caller(machine);
}

void nascom_vfc_input(nascom_t *machine) {
    uint8_t left = read_work(machine, WORK_INPUT_LEFT);
    nascom_charge(machine, CALL_T_STATES);
    if (left == 0) {
        return; /* to this same step, as if it watched the parallel keyboard that is not there */
    }
    screen_t screen = nascom_vfc_open_screen(machine, machine->cpu.de);
    int cell = cell_in(machine, WORK_NEXT_INPUT);
    machine->cpu.a = read_cell(&screen, cell);
    write_word(machine, machine->cpu.ix + WORK_NEXT_INPUT, screen.first_cell + cell + 1);
    write_work(machine, WORK_INPUT_LEFT, left - 1);
    return_to_caller(machine);
}
