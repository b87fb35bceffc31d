/* firmware.h: how native code stands in for a ROM.

   The Z80 runs until PC reaches the ROM's area. The machine then looks the address up and calls
   its step, which does a bounded piece of work, charges its time, and sets PC. A step never runs
   the Z80 and never blocks: to call out, it pushes the address of another step and jumps. So
   between any two steps the machine is plain data. Snapshots hold these addresses, in PC and on the
   stack, so once released a step keeps its address and its meaning. */
#ifndef NASCOM_FIRMWARE_H
#define NASCOM_FIRMWARE_H

#include "nascom/machine.h"

typedef struct {
    uint16_t address;
    const char *name; /* NULL for a step that only the firmware itself goes to */
    void (*run)(nascom_t *machine);
} nascom_entry_t;

typedef struct {
    const char *title;   /* for messages: "the built-in BASIC" */
    uint16_t base, size; /* whole pages; a part may page it in elsewhere, with nascom_map_rom */

    /* Which of the owner's images can take its place, and whether that image is of this firmware
       and not of another of its kind. NULL takes any image. */
    nascom_rom_t rom;
    bool (*recognises)(const uint8_t *image, size_t size);

    /* Writes the bytes that programs read, over the filler that is already in `memory`. */
    void (*fill_rom)(uint8_t *memory);

    const nascom_entry_t *entries; /* in any order */
    size_t entry_count;

    /* Called, with the owner's image in place too, just before the instruction or step at their
       address. They tell the host what is going on. A probe that stops the run is not called
       again when the run goes on. */
    const nascom_entry_t *probes;
    size_t probe_count;

    /* For firmware that keeps a cache; otherwise NULL. The first is called when a byte marked
       MARK_CACHED has been given a new value. The second drops everything and clears those marks,
       as after a snapshot is restored. */
    void (*cached_byte_changed)(nascom_t *machine, uint16_t address);
    void (*drop_cache)(nascom_t *machine);

    /* The original reads row 0 of the keyboard to test for a break, which is no sign that a program
       wants a key. */
    bool tests_for_break;
} nascom_firmware_t;

#endif
