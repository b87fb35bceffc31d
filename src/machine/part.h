/* part.h: what a machine is built from.

   A machine is a board (the Z80 and its RAM) and the parts that are fitted to it: the keyboard, the
   UART, a monitor, BASIC, a disk system, a colour card. One descriptor says all that the machine
   needs to know about a part. src/loader/parts.c lists them. */
#ifndef NASCOM_PART_H
#define NASCOM_PART_H

#include "machine/codec.h"
#include "machine/firmware.h"
#include "machine/monitor.h"
#include "machine/paging.h"
#include "machine/video.h"
#include "nascom/files.h"

/* Places that only one part can have. Fitting a part takes out those that share a slot with it. */
enum {
    SLOT_MONITOR = 1 << 0,
    SLOT_BASIC = 1 << 1,
    SLOT_SCREEN = 1 << 2,
    SLOT_DISK_SYSTEM = 1 << 3,
};

enum {
    MOST_PARTS = 16,
    MOST_NEEDS = 4,
    MOST_PORT_RANGES = 4,
    NO_DEVICE = 0xFF, /* what a port reads as when nothing drives the bus */
};

typedef struct {
    uint8_t first, count;
} nascom_port_range_t;

/* Any field but the name may be zero. Each function is given the part's own state. */
typedef struct nascom_part {
    const char *name;    /* also that of its chunk in a snapshot, so it never changes */
    const char *summary; /* NULL for a part that users do not choose */
    unsigned slots;
    bool stays;       /* it holds something of the user's, so no file or other part takes it out */
    bool is_standard; /* it is fitted whenever its slots are free */

    /* These are fitted before it, and stay for as long as they are needed. */
    const struct nascom_part *needs[MOST_NEEDS];

    /* Whether a file, or that item of it, needs the part. `item` is NULL for the whole file. */
    bool (*is_needed_by)(const nascom_file_t *file, const nascom_item_t *item);

    /* The state starts as zero bytes. It must hold no pointer to the machine, because a snapshot is
       read into a spare machine, whose parts are then moved. */
    size_t state_size;
    void (*code_state)(nascom_codec_t *codec, nascom_t *machine, void *state);
    void (*release)(void *state); /* frees what the state points to */

    /* Switching on zeroes the state, or calls `switch_on` to keep media in place, then resets. */
    void (*switch_on)(nascom_t *machine, void *state);
    void (*reset)(nascom_t *machine, void *state);

    /* Brings the board into line with the state, whenever the machine has been put together anew:
       sets the interrupt line, say, or makes some RAM read-only. */
    void (*connect)(nascom_t *machine, void *state);

    nascom_port_range_t ports[MOST_PORT_RANGES];
    uint8_t (*read_port)(nascom_t *machine, void *state, uint8_t port);
    void (*write_port)(nascom_t *machine, void *state, uint8_t port, uint8_t value);

    /* For a part that sets bus.interrupt_requested. The first offers its interrupt to the Z80, and
       returns whether it was taken. */
    bool (*interrupt)(nascom_t *machine, void *state);
    void (*on_reti)(nascom_t *machine, void *state);

    /* Lays the part's memory over `pages`, as its state has it now; see paging.h. Parts are asked
       in the order of the catalogue, so a later one covers an earlier one. */
    void (*page)(nascom_t *machine, void *state, nascom_page_t pages[PAGE_COUNT]);

    /* Calls nascom_add_ram_probe for each address that it watches, as its state has it now. */
    void (*probe_ram)(nascom_t *machine, void *state);

    const nascom_firmware_t *firmware;
    const nascom_monitor_t *monitor;
    const nascom_video_t *video;
} nascom_part_t;

/* A part in a machine. */
typedef struct {
    const nascom_part_t *part;
    void *state;
    bool has_image;     /* the owner's, in place of its firmware, whose probes are still used */
    uint16_t *entry_at; /* for each ROM address, 1 + an index in the entries; 0 until looked up */
} nascom_fitted_t;

/* NULL if the part is not fitted. */
const nascom_fitted_t *nascom_find_fitted(const nascom_t *machine, const nascom_part_t *part);

/* The same for its state. */
void *nascom_part_state(const nascom_t *machine, const nascom_part_t *part);

/* The part of this name in the machine's catalogue, or NULL. */
const nascom_part_t *nascom_find_part(const nascom_t *machine, const char *name);

/* Whether the user has asked for the part by name, so that no file may take it out. */
bool nascom_is_chosen(const nascom_t *machine, const nascom_part_t *part);

/* Leaves the machine with just these parts, what they need and the standard ones. If that changes
   anything, it is switched off and on. */
bool nascom_set_parts(nascom_t *machine, const nascom_part_t *const *parts, size_t count,
                      nascom_error_t *error);

/* Adds a part, with what it needs, and takes out those in its way. The machine cannot run again
   until nascom_assemble. Returns false if there is no memory. */
bool nascom_add_part(nascom_t *machine, const nascom_part_t *part);

/* Adds a standard part to each empty slot, or the part that the owner's image is for. */
bool nascom_add_standard_parts(nascom_t *machine);

/* Works out the ports, ROMs and pages from the options, the parts and the owner's images. RAM and
   the parts' states are left as they are. */
void nascom_assemble(nascom_t *machine);

/* A firmware's probes are in its ROM. These are for software that comes from a disk, and fire
   whatever is paged in at the address. A part calls the second when its probes should change. */
void nascom_add_ram_probe(nascom_t *machine, uint16_t address, void (*run)(nascom_t *machine));
void nascom_renew_ram_probes(nascom_t *machine);

/* Frees all the parts, and the owner's images. */
void nascom_dismantle(nascom_t *machine);

/* By nascom_rom_t, for messages: "monitor ROM". */
extern const char *const nascom_rom_names[];

/* Puts the built-in firmware or font back in place of the owner's image. */
bool nascom_remove_rom(nascom_t *machine, nascom_rom_t rom, nascom_error_t *error);

/* Keeps a copy of the owner's image, for nascom_assemble to fit. */
bool nascom_keep_image(nascom_t *machine, nascom_rom_t rom, const uint8_t *bytes, size_t size,
                       nascom_error_t *error);

#endif
