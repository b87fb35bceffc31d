/* nascom.h: the Nascom's keyboard and screen, for a program that sdcc compiles and links with
   crt0.s and screen.c. The first also gives <stdio.h> its putchar and getchar, so printf and puts
   work. */
#ifndef NASCOM_H
#define NASCOM_H

#include <stdio.h>

#if !defined(__SDCCCALL) || __SDCCCALL != 1
#error "crt0.s needs the calling convention of sdcc 4.2 or later"
#endif

/* Goes back to the monitor, as returning from main does. The monitor has no use for the status. */
void exit(int status);

/* ---- The keyboard. Enter gives '\n'. ---- */

/* Waits for a key, as getchar does, but does not show it. */
int getch(void);

/* A key that has just been pressed, or 0. It does not wait. */
int inkey(void);

/* ---- The screen. Columns and rows count from 0, at the top left. ---- */

#define SCREEN_COLUMNS 48
#define SCREEN_ROWS 16

/* The character at a place, to read or to write. The top row, which does not scroll, comes last in
   memory. */
#define SCREEN(column, row)                                                                        \
    (((volatile unsigned char *)0x080A)[(((row) + 15) & 15) * 64 + (column)])

void clear_screen(void);

/* Moves the cursor, where putchar writes next. */
void move_cursor(unsigned char column, unsigned char row);

/* ---- Dots, as BASIC's SET draws them: two by three in each character ---- */

#define DOT_COLUMNS 96
#define DOT_ROWS 48

/* These take no notice of a dot that is off the screen. */
void set_dot(int x, int y);
void reset_dot(int x, int y);

#endif
