/* floppy.h: a floppy disk card, with its controller and four drives.

   It is one part, which every disk system needs, so that the disks stay in when one system replaces
   another. Each system says which card it is. */
#ifndef NASCOM_FLOPPY_H
#define NASCOM_FLOPPY_H

#include "hardware/floppy/controller.h"
#include "machine/machine.h"

enum {
    PORT_CONTROLLER = 0xE0, /* its four registers */
    PORT_DRIVE_LATCH = 0xE4,
    PORT_LUCAS_REQUESTS = 0xE5, /* on the Gemini card, reading the latch gives these */

    /* The latch. Bits 0 to 3 select a drive. */
    LUCAS_SIDE_1 = 0x10,
    LUCAS_MOTOR = 0x20,
    LUCAS_SINGLE_DENSITY = 0x40,
    GEMINI_SINGLE_DENSITY = 0x10,

    REQUEST_INTERRUPT = 0x01,
    REQUEST_NOT_READY = 0x02,
    REQUEST_DATA = 0x80,
};

typedef struct {
    bool is_lucas; /* with a WD1793; otherwise it is the Gemini GM809, or is like it */
    bool needs_disk_to_be_ready;
    bool shows_index;   /* the VFC's original ROM waits for it, but NAS-DOS cannot format with it */
    shape_name_t shape; /* of an unformatted disk's image */
} floppy_card_t;

typedef struct {
    floppy_card_t card; /* in no snapshot: the disk system gives it */
    uint8_t latch;
    uint64_t motors_stop; /* the clock then */
    controller_t controller;
    drive_t drives[NASCOM_DRIVES];
} floppy_t;

extern const nascom_part_t nascom_floppy_part;

/* NULL if the machine has no drives. */
floppy_t *nascom_floppy_of(const nascom_t *machine);

/* For the `connect` of a part that needs nascom_floppy_part. */
void nascom_set_floppy_card(nascom_t *machine, floppy_card_t card);

#endif
