/* bios.h: following a system from outside, to tell when it wants a key and to type for it.

   The BIOS comes from the disk, scans the keyboard itself, and has a screen editor inside CONIN,
   its routine that waits for a key. So a queued code cannot simply be returned from a routine, as
   it is under NAS-SYS. Its keys are pressed on the matrix, while CONIN is scanning and finding
   none. */
#ifndef NASCOM_VFC_BIOS_H
#define NASCOM_VFC_BIOS_H

#include "machine/machine.h"

/* Why the ROM cannot start a system. To the host, that is like a wait for a key. */
typedef enum {
    BOOT_GOES_ON,
    BOOT_HAS_NO_DISK,
    BOOT_HAS_NO_SYSTEM,
} boot_trouble_t;

/* A boot sector that fails jumps back to the ROM. The original would go round for ever. */
enum {
    MOST_BOOTS = 3
};

/* The state of the part `map80`. */
typedef struct {
    uint8_t boots;   /* since the reset, or since a system last got as far as CP/M's BDOS */
    uint8_t trouble; /* a boot_trouble_t */

    bool knows_conin;
    uint16_t conin;

    /* The call of CONIN that is under way. */
    bool is_in_conin;
    uint16_t return_address, sp_after_return;
    uint8_t scans;     /* since it began, or since a key last went down or up */
    uint8_t stood_for; /* the code that a stand-in key was pressed for, or 0 */
} nascom_bios_t;

nascom_bios_t *nascom_bios_of(const nascom_t *machine);

extern const nascom_monitor_t nascom_bios_monitor;
extern const nascom_monitor_names_t nascom_bios_names;

/* For the part's descriptor. */
void nascom_bios_reset(nascom_t *machine, void *state);
void nascom_bios_code_state(nascom_codec_t *codec, nascom_t *machine, void *state);
void nascom_bios_probe_ram(nascom_t *machine, void *state);

/* A probe for the ROM's boot entry. */
void nascom_bios_probe_boot(nascom_t *machine);

#endif
