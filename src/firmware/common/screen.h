/* screen.h: what NASBUG and NAS-SYS do alike to video RAM. */
#ifndef NASCOM_COMMON_SCREEN_H
#define NASCOM_COMMON_SCREEN_H

#include "firmware/common/routines.h"

/* Fills the 48 places from `line` with spaces. */
void nascom_erase_line(nascom_t *machine, uint16_t line);

/* Erases every line, and makes the margins between them zero. */
void nascom_erase_screen(nascom_t *machine);

/* Moves the lines up by one, margins and all, and erases the bottom line. */
void nascom_scroll_screen(nascom_t *machine);

/* The nearest byte after `address`, or before it, that is not zero: neither monitor knows any
   other sign of a margin. The ROM has such bytes, so the search ends. */
static inline uint16_t skip_margin(nascom_t *machine, uint16_t address, int direction) {
    enum {
        MARGIN_BYTE_T_STATES = 29
    };
    for (address += direction; read_byte(machine, address) == 0; address += direction) {
        nascom_charge(machine, MARGIN_BYTE_T_STATES);
    }
    return address;
}

#endif
