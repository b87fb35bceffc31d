/* keyboard.h: what a monitor's probes and its description use of the keyboard. */
#ifndef NASCOM_KEYBOARD_H
#define NASCOM_KEYBOARD_H

#include "machine/machine.h"

/* The modifiers of a nascom_chord_t. */
#define HOLD_CTRL (UINT64_C(1) << 3)
#define HOLD_SHIFT (UINT64_C(1) << 4)
#define HOLD_GRAPH (UINT64_C(1) << 46)

/* The code that each key gives: a string for a row of the matrix, with ~ for none. */
typedef char nascom_key_legend_t[KEYBOARD_ROWS][8];

/* The key that gives `code`, or -1. */
int nascom_key_with(const nascom_key_legend_t legend, uint8_t code);

/* The keys that the host holds down, a bit for each. */
uint64_t nascom_keys_held(const nascom_t *machine);

/* Ends the run with NASCOM_STOP_KEY_WAIT, if the machine does wait and the host wants to know. */
void nascom_report_key_wait(nascom_t *machine);

/* A routine that waits for a key has just been entered. */
void nascom_begin_key_wait(nascom_t *machine, nascom_wait_kind_t kind);
bool nascom_key_wait_lasts(const nascom_t *machine, nascom_wait_kind_t kind);

/* The wait has had its key, or a byte from the UART. */
void nascom_serve_key_wait(nascom_t *machine);

/* The keyboard is about to be scanned. Returns true if a queued key takes the place of the scan. */
bool nascom_take_queued_key(nascom_t *machine, uint8_t *code);

/* Ends the scanning routine as if it had found `code`: in A, with carry set. */
void nascom_return_key(nascom_t *machine, uint8_t code);

/* Probes that suit any monitor: for a routine that waits with no cursor; for one that scans the
   keyboard; and for the ways back to the monitor's prompt. */
void nascom_probe_key_wait(nascom_t *machine);
void nascom_probe_scan(nascom_t *machine);
void nascom_probe_return(nascom_t *machine);
void nascom_probe_trap(nascom_t *machine); /* the way to the register display */

#endif
