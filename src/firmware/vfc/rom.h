/* rom.h: the VFC's ROM, version 2.01: its entries, and the workspace that callers give it.

   The ROM can be paged in at any 4K boundary, the base, and addresses here count from there. No
   program depends on its timing, so the charges are only about what Z80 code would take. */
#ifndef NASCOM_VFC_ROM_H
#define NASCOM_VFC_ROM_H

#include "hardware/map80/vfc.h"
#include "machine/machine.h"

enum {
    VFC_BOOT = 0x000,
    VFC_INITIALISE = 0x003,
    VFC_INPUT_STATUS = 0x005,
    VFC_INPUT = 0x007,
    VFC_OUTPUT = 0x00C,
};

/* Our own steps, which run only at base 0000. Snapshots hold them, so a new one goes at the end. */
typedef enum {
    VFC_RESTORE_HEAD = 0x7F0,
    VFC_AWAIT_HEAD,
    VFC_READ_BOOT_SECTOR,
    VFC_AWAIT_DISK,
    VFC_AWAIT_RESET,
} vfc_step_t;

/* The workspace, which is at IX. The bytes that are not named serve a parallel keyboard. */
enum {
    WORK_CONTROL = 0x00,   /* the low half of the control byte, with WORK_CONTROL_FLIPPED flipped */
    WORK_LAST_CELL = 0x01, /* this and the next three are addresses */
    WORK_CURSOR = 0x03,
    WORK_TOP = 0x05,        /* the first line that scrolls */
    WORK_NEXT_INPUT = 0x07, /* in the line that ESC Z has offered */
    WORK_CURSOR_END = 0x0B, /* for the 6845, as is the next */
    WORK_CURSOR_START = 0x0C,
    WORK_FLAGS = 0x0D,
    WORK_INPUT_LEFT = 0x0F,
    WORK_ESCAPE = 0x12, /* 0, AWAITING_LETTER, or how many arguments are still to come */
    WORK_LETTER = 0x13,
    WORK_FIRST_ARGUMENT = 0x15,
    WORK_ANSWER = 0x16, /* ESC T's */
    WORK_SIZE = 0x17,

    WORK_CONTROL_FLIPPED = VFC_RAM_IN | VFC_ROM_OUT,
    AWAITING_LETTER = 0xFF,
};

enum {
    SETS_BIT_7 = 0x01,
    CURSOR_IS_HIDDEN = 0x02,
    CURSOR_IS_ON = 0x04,
};

static inline uint8_t read_work(const nascom_t *machine, unsigned field) {
    return read_byte(machine, machine->cpu.ix + field);
}

static inline void write_work(nascom_t *machine, unsigned field, uint8_t value) {
    write_byte(machine, machine->cpu.ix + field, value);
}

static inline void write_crtc(nascom_t *machine, uint8_t number, uint8_t value) {
    nascom_port_write(machine, PORT_VFC_SELECT, number);
    nascom_port_write(machine, PORT_VFC_REGISTER, value);
}

/* Sets the 6845 scanning 25 rows of 80, with no cursor. */
void nascom_vfc_start_picture(nascom_t *machine);

void nascom_vfc_initialise(nascom_t *machine);
void nascom_vfc_input_status(nascom_t *machine);
void nascom_vfc_input(nascom_t *machine);
void nascom_vfc_output(nascom_t *machine);

void nascom_vfc_boot(nascom_t *machine);
void nascom_vfc_restore_head(nascom_t *machine);
void nascom_vfc_await_head(nascom_t *machine);
void nascom_vfc_read_boot_sector(nascom_t *machine);
void nascom_vfc_await_disk(nascom_t *machine);
void nascom_vfc_await_reset(nascom_t *machine);

#endif
