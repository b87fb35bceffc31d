/* screen.c: the functions of nascom.h that work the screen. */
#include "nascom.h"

#define IS_NASBUG (*(const volatile unsigned char *)0x0001 == 0x33)
#define CURSOR (*(volatile unsigned char **)(IS_NASBUG ? 0x0C18 : 0x0C29))

/* The codes from here up have a bit for each dot, down the left side and then down the right. */
#define NO_DOTS 0xC0

void clear_screen(void) {
    putchar('\f');
}

void move_cursor(unsigned char column, unsigned char row) {
    if (IS_NASBUG) {
        *CURSOR = ' '; /* its cursor is a character on the screen */
    }
    CURSOR = &SCREEN(column, row);
}

static void draw_dot(unsigned x, unsigned y, unsigned char is_on) {
    if (x < DOT_COLUMNS && y < DOT_ROWS) {
        volatile unsigned char *cell = &SCREEN(x / 2, y / 3);
        unsigned char bit = 1 << (x % 2 * 3 + y % 3);
        unsigned char dots = *cell >= NO_DOTS ? *cell : NO_DOTS;
        *cell = is_on ? dots | bit : dots & ~bit;
    }
}

void set_dot(int x, int y) {
    draw_dot(x, y, 1);
}

void reset_dot(int x, int y) {
    draw_dot(x, y, 0);
}
