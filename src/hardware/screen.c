/* screen.c: video RAM as a person sees it. */
#include "machine/machine.h"

#include <string.h>

enum {
    ROW_BYTES = 64,
    LEFT_MARGIN = 10,
    CURSOR_CODE = '_',
};

/* The last row in memory is the top one on the screen. */
static uint16_t row_address(int row) {
    int row_in_memory = (row + NASCOM_SCREEN_ROWS - 1) % NASCOM_SCREEN_ROWS;
    return VIDEO_RAM + row_in_memory * ROW_BYTES + LEFT_MARGIN;
}

void nascom_read_screen(const nascom_t *machine, nascom_screen_t *screen) {
    const nascom_firmware_t *monitor = machine->sockets[NASCOM_ROM_MONITOR].firmware;
    bool blinking = nascom_key_wait_lasts(machine, WAIT_BLINKING);
    int cursor = blinking ? machine->blink_address : read_word(machine, monitor->cursor_pointer);

    screen->cursor_row = screen->cursor_column = -1;
    screen->cursor_lit = false;
    for (int row = 0; row < NASCOM_SCREEN_ROWS; row++) {
        memcpy(screen->codes[row], &machine->bus.memory[row_address(row)], NASCOM_SCREEN_COLUMNS);
        int column = cursor - row_address(row);
        if (column < 0 || column >= NASCOM_SCREEN_COLUMNS) {
            continue;
        }
        screen->cursor_row = row;
        screen->cursor_column = column;
        if ((blinking || monitor->has_steady_cursor) && screen->codes[row][column] == CURSOR_CODE) {
            screen->codes[row][column] = blinking ? machine->under_cursor : ' ';
            screen->cursor_lit = true;
        }
    }
}
