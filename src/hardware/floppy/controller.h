/* controller.h: the WD1793 floppy disk controller, and the WD1797 and WD2797, which differ from it
   only in how they choose a side.

   No program needs a disk's real speed, so a byte is on offer as soon as the last was taken. What
   does take time is worked out from the clock when the program next looks. */
#ifndef NASCOM_CONTROLLER_H
#define NASCOM_CONTROLLER_H

#include "hardware/floppy/drive.h"

/* The registers. */
enum {
    CONTROLLER_COMMAND, /* the status, when it is read */
    CONTROLLER_TRACK,
    CONTROLLER_SECTOR,
    CONTROLLER_DATA,
    CONTROLLER_REGISTERS
};

enum {
    /* The moves, and their flags. */
    COMMAND_RESTORE = 0x00,
    COMMAND_SEEK = 0x10,
    COMMAND_STEP = 0x20,
    COMMAND_STEP_IN = 0x40,
    COMMAND_STEP_OUT = 0x60,
    MOVE_UPDATES_TRACK = 0x10,
    MOVE_LOADS_HEAD = 0x08,
    MOVE_VERIFIES = 0x04,

    /* The transfers, and the flags of the first two. */
    COMMAND_READ_SECTOR = 0x80,
    COMMAND_WRITE_SECTOR = 0xA0,
    COMMAND_READ_ADDRESS = 0xC0,
    COMMAND_READ_TRACK = 0xE0,
    COMMAND_WRITE_TRACK = 0xF0,
    TRANSFER_GOES_ON = 0x10,
    TRANSFER_EXPECTS_SIDE_1 = 0x08,
    TRANSFER_SIDE_FLAG = 0x02, /* a 1793 compares the side, and a 1797 selects side 1 */
    TRANSFER_DELETES = 0x01,

    COMMAND_STOP = 0xD0,
    STOP_INTERRUPTS = 0x08,
};

/* Where two names share a bit, the first is for a move. */
enum {
    STATUS_BUSY = 0x01,
    STATUS_INDEX = 0x02,
    STATUS_DATA_REQUEST = 0x02,
    STATUS_TRACK_0 = 0x04,
    STATUS_DATA_LOST = 0x04,
    STATUS_NOT_FOUND = 0x10,
    STATUS_HEAD_LOADED = 0x20,
    STATUS_DELETED = 0x20,
    STATUS_PROTECTED = 0x40,
    STATUS_NOT_READY = 0x80,
};

/* What the card gives the controller, at one moment. */
typedef struct {
    uint64_t now;
    drive_t *drive; /* NULL if none is selected */
    bool is_ready, is_at_index, is_single_density;
    bool selects_side; /* the controller does, as a 1797 can; otherwise it is `side` */
    uint8_t side;
} controller_inputs_t;

typedef enum {
    PHASE_IDLE,
    PHASE_SEARCHING,    /* until there is a disk under the head */
    PHASE_TRANSFERRING, /* until the last byte, or `deadline` if the program stops serving it */
    PHASE_ENDING,       /* until `deadline` */
} controller_phase_t;

typedef struct {
    uint8_t command, track, sector, data;
    uint8_t result; /* the status bits that the command has found */
    uint8_t phase;  /* a controller_phase_t */
    bool interrupts, is_head_loaded, steps_outwards;
    uint8_t ids_passed; /* Read Address takes each sector's in turn */
    uint64_t deadline;
    uint16_t position, length; /* of a transfer, in `buffer` */
    uint8_t buffer[RAW_TRACK_SIZE];
} controller_t;

/* Brings the controller up to `inputs->now`. Call it before the other two, before the inputs
   change, and before looking at `interrupts` or `phase`. */
void nascom_controller_catch_up(controller_t *controller, const controller_inputs_t *inputs);

uint8_t nascom_controller_read(controller_t *controller, const controller_inputs_t *inputs,
                               uint8_t number);
void nascom_controller_write(controller_t *controller, const controller_inputs_t *inputs,
                             uint8_t number, uint8_t value);

void nascom_code_controller(nascom_codec_t *codec, controller_t *controller);

static inline bool command_writes(uint8_t command) {
    return (command & 0xE0) == COMMAND_WRITE_SECTOR || command >= COMMAND_WRITE_TRACK;
}

#endif
