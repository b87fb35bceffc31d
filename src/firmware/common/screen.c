#include "firmware/common/screen.h"

#include <string.h>

static void fill(nascom_t *machine, uint16_t address, uint8_t code, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        write_byte(machine, address + i, code);
    }
}

void nascom_erase_line(nascom_t *machine, uint16_t line) {
    fill(machine, line, ' ', NASCOM_SCREEN_COLUMNS);
}

void nascom_erase_screen(nascom_t *machine) {
    for (int line = FIRST_LINE; line < SCREEN_END; line += ROW) {
        nascom_erase_line(machine, line);
        if (line != TITLE_LINE) {
            fill(machine, line + NASCOM_SCREEN_COLUMNS, 0, ROW - NASCOM_SCREEN_COLUMNS);
        }
    }
}

/* Whether nobody needs to hear of writes to video RAM. */
static bool is_screen_unmarked(const nascom_t *machine) {
    enum {
        QUARTER = (WORKSPACE_RAM - VIDEO_RAM) / 4
    };
    const uint8_t *marks = &machine->bus.marks[VIDEO_RAM];
    uint8_t any = 0;
    for (size_t i = 0; i < QUARTER; i++) { /* in this shape, compilers use vectors */
        any |= marks[i] | marks[i + QUARTER] | marks[i + 2 * QUARTER] | marks[i + 3 * QUARTER];
    }
    return (any & Z80_MARKS_ON_WRITE) == 0;
}

void nascom_scroll_screen(nascom_t *machine) {
    enum {
        MOVED = SCROLLING_END - ROW - FIRST_LINE
    };
    uint8_t *memory = machine->bus.memory;
    if (LIKELY(is_screen_unmarked(machine))) {
        memmove(memory + FIRST_LINE, memory + FIRST_LINE + ROW, MOVED);
        memset(memory + BOTTOM_LINE, ' ', NASCOM_SCREEN_COLUMNS);
    } else {
        for (int address = FIRST_LINE; address < FIRST_LINE + MOVED; address++) {
            write_byte(machine, address, memory[address + ROW]);
        }
        nascom_erase_line(machine, BOTTOM_LINE);
    }
}
