/* nascom/machine.h: making a machine, running it, and saving its state. */
#ifndef NASCOM_API_MACHINE_H
#define NASCOM_API_MACHINE_H

#include "base.h"

/* ---- Making and running a machine ---- */

typedef enum {
    NASCOM_MODEL_2,
    NASCOM_MODEL_1
} nascom_model_t;

/* Zero means the default, in every field. */
typedef struct {
    nascom_model_t model;
    uint32_t ram_size; /* bytes of RAM from 0C00 up; at most, and by default, it reaches DFFF */
    bool wait_state;   /* adds a T-state to every memory cycle */
} nascom_options_t;

/* A machine just switched on, that has not yet run. `options` may be NULL. Returns NULL if there
   is no memory for it. */
NASCOM_API nascom_t *nascom_create(const nascom_options_t *options);
NASCOM_API void nascom_destroy(nascom_t *machine);

/* The options in force, with the defaults filled in. Restoring a snapshot may change them. */
NASCOM_API nascom_options_t nascom_get_options(const nascom_t *machine);

typedef enum {
    NASCOM_ROM_MONITOR,
    NASCOM_ROM_BASIC,
    NASCOM_ROM_FONT,
    NASCOM_ROM_DISK
} nascom_rom_t;

/* Puts the owner's image in place of built-in firmware. An image of the wrong size is refused: a
   monitor has 1K or 2K, BASIC 8K, a font 2K or 4K, and a disk ROM 1K to 4K. A monitor image fits
   the part that it is of, and resets the machine. An image is kept when its part is taken out, and
   is used whenever that part is fitted. */
NASCOM_API bool nascom_install_rom(nascom_t *machine, nascom_rom_t rom, const uint8_t *image,
                                   size_t size, nascom_error_t *error);
NASCOM_API bool nascom_has_rom(const nascom_t *machine, nascom_rom_t rom);

/* The name of each part that can be fitted, such as "nasbug", from index 0; NULL after the last. If
   `summary` is not NULL, it is set to a line that describes the part. */
NASCOM_API const char *nascom_part_name(size_t index, const char **summary);

/* Each switches the machine off, changes a part, and switches it on with RAM cleared. The clock
   goes on, and tapes and disks stay in. A monitor or a disk system takes the place of another, and
   the usual parts fill any gap. An unknown name changes nothing; the error lists the known ones. */
NASCOM_API bool nascom_fit(nascom_t *machine, const char *name, nascom_error_t *error);
NASCOM_API bool nascom_unfit(nascom_t *machine, const char *name, nascom_error_t *error);
NASCOM_API bool nascom_has_part(const nascom_t *machine, const char *name);

/* Why nascom_run returned. */
typedef enum {
    /* These always end a run. */
    NASCOM_STOP_TIME = 0,
    NASCOM_STOP_FAULT = 1 << 0,      /* a jump to a ROM address that nothing serves */
    NASCOM_STOP_REQUESTED = 1 << 1,  /* a callback called nascom_request_stop */
    NASCOM_STOP_BREAKPOINT = 1 << 2, /* the instruction at PC has not run yet */
    NASCOM_STOP_WATCH = 1 << 3,
    NASCOM_STOP_BASIC_BREAKPOINT = 1 << 4,
    /* These end it only when they are asked for. */
    NASCOM_STOP_KEY_WAIT = 1 << 8,   /* inside RIN or BLINK, with no key or tape byte to take */
    NASCOM_STOP_MONITOR = 1 << 9,    /* a program is going back to NAS-SYS, which has not printed */
    NASCOM_STOP_BASIC_END = 1 << 10, /* BASIC is about to print an error, `Break` or `Ok` */
    NASCOM_STOP_HALT = 1 << 11,      /* the Z80 is at a HALT */
    NASCOM_STOP_TAPE_LED = 1 << 12,  /* the LED has gone on or off */
    /* In place of NASCOM_STOP_MONITOR, when RST 20H or an NMI is about to bring up the monitor's
       register display. The PC that it will show is on top of the stack. */
    NASCOM_STOP_TRAP = 1 << 13,
} nascom_stop_t;

/* Runs for about `t_states`, or until one of the events in the mask `stop_on`. A run may overshoot
   by the length of one instruction or native step; nascom_clock tells by how much. The future does
   not depend on how time is cut into runs. */
NASCOM_API nascom_stop_t nascom_run(nascom_t *machine, uint64_t t_states, unsigned stop_on);

/* T-states since the machine was switched on. */
NASCOM_API uint64_t nascom_clock(const nascom_t *machine);

/* After NASCOM_STOP_FAULT: the address, where the jump came from, and what to try. */
NASCOM_API const char *nascom_fault_message(const nascom_t *machine);

/* The reset button, which also drops queued keys; and one non-maskable interrupt. */
NASCOM_API void nascom_reset(nascom_t *machine);
NASCOM_API void nascom_nmi(nascom_t *machine);

/* What the machine sends out. Any of these may be NULL. They are called in the middle of a run, so
   may call only nascom_request_stop and the functions that take a const machine. */
typedef struct {
    void *context;
    void (*display)(void *context, uint8_t code); /* what the monitor's CRT routine is given */
    void (*serial)(void *context, uint8_t byte);  /* what the UART sends */
    void (*port0)(void *context, uint8_t latch, uint64_t clock); /* bit 2, 4 or 5 has changed */
} nascom_callbacks_t;

NASCOM_API void nascom_set_callbacks(nascom_t *machine, const nascom_callbacks_t *callbacks);
NASCOM_API nascom_callbacks_t nascom_get_callbacks(const nascom_t *machine);
NASCOM_API void nascom_request_stop(nascom_t *machine);

/* ---- Memory ---- */

NASCOM_API uint8_t nascom_peek(const nascom_t *machine, uint16_t address);

/* Writes as the Z80 would, so ROM does not change. */
NASCOM_API void nascom_poke(nascom_t *machine, uint16_t address, uint8_t value);

/* ---- Snapshots ---- */

/* Returns the size of a snapshot of the whole machine. If that fits in `capacity`, `buffer` then
   holds it. With no capacity, `buffer` may be NULL. */
NASCOM_API size_t nascom_save_snapshot(const nascom_t *machine, uint8_t *buffer, size_t capacity);

/* Keeps callbacks and breakpoints. On failure the machine is left as it was. */
NASCOM_API bool nascom_restore_snapshot(nascom_t *machine, const uint8_t *data, size_t size,
                                        nascom_error_t *error);
NASCOM_API bool nascom_is_snapshot(const uint8_t *data, size_t size);

/* A checkpoint is a snapshot that stays in memory. It shares the disks with the machine, so it is
   small and quick to make whatever is in the drives. Use it only from the machine's thread. */
typedef struct nascom_checkpoint nascom_checkpoint_t;

/* Returns NULL if there is no memory. Unless `size` is NULL, it is set to the bytes taken. */
NASCOM_API nascom_checkpoint_t *nascom_make_checkpoint(const nascom_t *machine, size_t *size);
NASCOM_API bool nascom_restore_checkpoint(nascom_t *machine, const nascom_checkpoint_t *checkpoint,
                                          nascom_error_t *error);
NASCOM_API void nascom_free_checkpoint(nascom_checkpoint_t *checkpoint);

#endif
