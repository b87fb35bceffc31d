/* printer.c: POUT, which lays text out in pages for the user's printer routine.

   That routine may change any register, so the code being printed and the counts are on the stack.
 */
#include "firmware/polydos/rom.h"

enum {
    TAB_WIDTH = 8
};

static void send_then(nascom_t *machine, uint8_t code, uint16_t next) {
    machine->cpu.a = code;
    nascom_charge(machine, 100);
    call_then(machine, PRINTER_ROUTINE, next);
}

/* Goes to PRINT_LINES or PRINT_SPACES. */
static void repeat_then(nascom_t *machine, uint16_t step, uint8_t count, uint16_t next) {
    push_word(machine, next);
    push_word(machine, count);
    jump_to(machine, step);
}

/* Sends one line end; or, if the page is to end, as many as it has left. */
static void end_line_then(nascom_t *machine, bool ends_page, uint16_t next) {
    uint8_t line = read_byte(machine, PRINTER_LINE);
    uint8_t left = read_byte(machine, PAGE_LINES) - line;
    ends_page |= (uint8_t)(left - 1) == read_byte(machine, BOTTOM_MARGIN);
    write_byte(machine, PRINTER_LINE, ends_page ? 0 : line + 1);
    write_byte(machine, PRINTER_COLUMN, 0);
    repeat_then(machine, PRINT_LINES, ends_page ? left : 1, next);
}

static void count_column(nascom_t *machine) {
    write_byte(machine, PRINTER_COLUMN, read_byte(machine, PRINTER_COLUMN) + 1);
}

static uint8_t spaces_to_tab_stop(const nascom_t *machine) {
    uint8_t column = read_byte(machine, PRINTER_COLUMN);
    uint8_t spaces = TAB_WIDTH - (uint8_t)(column - read_byte(machine, PRINTER_MARGIN)) % TAB_WIDTH;
    uint8_t room = read_byte(machine, PAGE_WIDTH) - column;
    return room != 0 && room < spaces ? room : spaces;
}

static void begin(nascom_t *machine) {
    uint8_t code = machine->cpu.a;
    push_af(machine);
    if (code == ENTER || code == CLEAR_SCREEN) {
        end_line_then(machine, code == CLEAR_SCREEN, PRINT_END);
    } else if (read_byte(machine, PRINTER_COLUMN) == read_byte(machine, PAGE_WIDTH)) {
        end_line_then(machine, false, PRINT_LINE_BEGUN);
    } else {
        jump_to(machine, PRINT_LINE_BEGUN);
    }
}

/* One round of PRINT_LINES or PRINT_SPACES. */
static void repeat(nascom_t *machine) {
    uint16_t count = pop_word(machine);
    if (count == 0) {
        return_after(machine, 20);
        return;
    }
    push_word(machine, count - 1);
    if (machine->cpu.pc == PRINT_LINES) {
        send_then(machine, ENTER, PRINT_LINE_FEED);
    } else {
        count_column(machine);
        send_then(machine, ' ', PRINT_SPACES);
    }
}

void nascom_polydos_print(nascom_t *machine) {
    uint8_t code = high(read_word(machine, machine->cpu.sp));
    switch (machine->cpu.pc) {
    case POLYDOS_POUT:
        begin(machine);
        break;
    case PRINT_LINES:
    case PRINT_SPACES:
        repeat(machine);
        break;
    case PRINT_LINE_FEED:
        send_then(machine, LINE_FEED, PRINT_LINES);
        break;
    case PRINT_LINE_BEGUN:
        repeat_then(machine, PRINT_SPACES,
                    read_byte(machine, PRINTER_COLUMN) == 0 ? read_byte(machine, PRINTER_MARGIN)
                                                            : 0,
                    PRINT_CODE);
        break;
    case PRINT_CODE:
        if (code == TAB) {
            repeat_then(machine, PRINT_SPACES, spaces_to_tab_stop(machine), PRINT_END);
        } else {
            count_column(machine);
            send_then(machine, code, PRINT_END);
        }
        break;
    case PRINT_END:
        pop_af(machine);
        return_after(machine, 20);
        break;
    }
}
