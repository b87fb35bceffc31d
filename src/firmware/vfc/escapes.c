/* escapes.c: the sequences that start with ESC. Each is a letter and up to two arguments. */
#include "firmware/vfc/screen.h"
#include "hardware/font.h"

#include <string.h>

enum {
    POSITION_OFFSET = 0x20, /* is added to each coordinate, to make a printing character of it */
    BLOCKS_ACROSS = 2,      /* in a cell */
    BLOCKS_DOWN = 3,
    OFF_THE_SCREEN = 0x02, /* as ESC T's answer */
    LAST_PROMPT_COLUMN = 3,
};

static int count_arguments(uint8_t letter) {
    switch (letter) {
    case '=':
    case 'P':
    case 'R':
    case 'S':
    case 'T':
    case 'Y':
        return 2;
    case '@':
        return 1;
    default:
        return 0;
    }
}

/* ---- Positions and blocks ---- */

static bool is_on_screen(const screen_t *screen, unsigned row, unsigned column) {
    bool is_on = row < VFC_ROWS && column < VFC_COLUMNS;
    if (!is_on) {
        ring_bell(screen);
    }
    return is_on;
}

static void move_to(screen_t *screen, uint8_t row, uint8_t column) {
    if (is_on_screen(screen, row, column)) {
        screen->cursor = row * VFC_COLUMNS + column;
    }
}

/* ESC S, R and T: set, reset and test. */
static void work_on_block(const screen_t *screen, uint8_t letter, uint8_t y, uint8_t x) {
    uint8_t answer = OFF_THE_SCREEN;
    if (is_on_screen(screen, y / BLOCKS_DOWN, x / BLOCKS_ACROSS)) {
        int cell = y / BLOCKS_DOWN * VFC_COLUMNS + x / BLOCKS_ACROSS;
        uint8_t bit = 1 << (x % BLOCKS_ACROSS * BLOCKS_DOWN + y % BLOCKS_DOWN);
        uint8_t code = read_cell(screen, cell);
        code = code < FIRST_MOSAIC ? FIRST_MOSAIC : code;
        write_cell(screen, cell, letter == 'S' ? code | bit : letter == 'R' ? code & ~bit : code);
        answer = code & bit ? bit + 1 : 0;
    }
    if (letter == 'T') {
        write_work(screen->machine, WORK_ANSWER, answer);
    }
}

/* ---- Settings ---- */

static void change_bit(nascom_t *machine, unsigned field, uint8_t bit, bool is_set) {
    uint8_t bits = read_work(machine, field);
    write_work(machine, field, is_set ? bits | bit : bits & ~bit);
}

static void change_control(const screen_t *screen, uint8_t bit, bool is_set) {
    nascom_t *machine = screen->machine;
    change_bit(machine, WORK_CONTROL, bit, is_set);
    nascom_port_write(machine, PORT_VFC_CONTROL,
                      (screen->first_cell >> 8 & VFC_BASE) |
                          (read_work(machine, WORK_CONTROL) ^ WORK_CONTROL_FLIPPED));
}

static void show_cursor_shape(nascom_t *machine) {
    write_crtc(machine, CRTC_CURSOR_START, read_work(machine, WORK_CURSOR_START));
    write_crtc(machine, CRTC_CURSOR_END, read_work(machine, WORK_CURSOR_END));
}

/* ---- ESC Z, by which the BIOS's screen editor reads a line ---- */

static int prompt_length(const screen_t *screen) {
    static const char marks[] = {'*', '.', '#', '-', ':'};
    if (memchr(marks, read_cell(screen, line_start(screen)) & 0x7F, sizeof marks) != NULL) {
        return 1;
    }
    for (int column = 1; column <= LAST_PROMPT_COLUMN; column++) {
        if ((read_cell(screen, line_start(screen) + column) & 0x7F) == '>') {
            return column + 1;
        }
    }
    return 0;
}

static void offer_line(screen_t *screen) {
    nascom_t *machine = screen->machine;
    int last = line_end(screen);
    screen->cursor = line_start(screen) + prompt_length(screen);
    while (last >= screen->cursor && read_cell(screen, last) == ' ') {
        last--;
    }
    write_word(machine, machine->cpu.ix + WORK_NEXT_INPUT, screen->first_cell + screen->cursor);
    write_work(machine, WORK_INPUT_LEFT, last + 1 - screen->cursor);
    show_cursor_shape(machine);
}

/* ---- Sequences ---- */

static void obey(screen_t *screen, uint8_t letter, uint8_t first, uint8_t second) {
    nascom_t *machine = screen->machine;
    if (letter == 'D' || letter == 'd') {
        show_cursor_at(machine, -1);
    }
    switch (letter) {
    case 0:
        break;
    case '=':
        move_to(screen, first - POSITION_OFFSET, second - POSITION_OFFSET);
        break;
    case 'S':
    case 'R':
    case 'T':
        work_on_block(screen, letter, first - POSITION_OFFSET, second - POSITION_OFFSET);
        break;
    case '*':
    case '%':
        nascom_vfc_blank(screen, screen->cursor, letter == '*' ? line_end(screen) : screen->last);
        break;
    case CODE_DELETE:
        nascom_vfc_close_up(screen, screen->cursor, screen->last, 1);
        break;
    case CODE_INSERT:
        nascom_vfc_open_up(screen, screen->cursor, screen->last, 1);
        break;
    case 'M':
    case 'O':
        screen->top = letter == 'M' ? line_start(screen) : 0;
        break;
    case 'A':
    case 'N':
        change_bit(machine, WORK_FLAGS, SETS_BIT_7, letter == 'A');
        break;
    case 'E':
    case 'D':
        change_bit(machine, WORK_FLAGS, CURSOR_IS_ON, letter == 'E');
        break;
    case 'd':
    case 'e':
        change_bit(machine, WORK_FLAGS, CURSOR_IS_HIDDEN, letter == 'd');
        break;
    case 'I':
    case 'U':
        change_control(screen, VFC_INVERSE, letter == 'I');
        break;
    case '2':
    case '1':
        change_control(screen, VFC_SECOND_FONT, letter == '2');
        break;
    case 'B':
    case 'V':
        write_crtc(machine, CRTC_COLUMNS, letter == 'B' ? 0 : VFC_COLUMNS);
        break;
    case 'Y':
        write_work(machine, WORK_CURSOR_START, first);
        write_work(machine, WORK_CURSOR_END, second);
        show_cursor_shape(machine);
        break;
    case 'Z':
        offer_line(screen);
        break;
    case '@':
    case 'C':
    case 'K':
    case 'P':
    case 'Q':
    case 'X':
    case 'k':
    case 'p':
        break; /* they serve a parallel keyboard */
    default:
        nascom_vfc_store(screen, letter);
    }
}

void nascom_vfc_continue_escape(screen_t *screen, uint8_t code) {
    nascom_t *machine = screen->machine;
    int awaited = read_work(machine, WORK_ESCAPE);
    if (awaited == AWAITING_LETTER) {
        write_work(machine, WORK_LETTER, code);
        awaited = count_arguments(code);
    } else if (--awaited > 0) {
        write_work(machine, WORK_FIRST_ARGUMENT, code);
    }
    write_work(machine, WORK_ESCAPE, awaited);
    if (awaited == 0) {
        obey(screen, read_work(machine, WORK_LETTER), read_work(machine, WORK_FIRST_ARGUMENT),
             code);
    }
}
