/* nascom/loader.h: putting a file into a machine, and starting it. */
#ifndef NASCOM_API_LOADER_H
#define NASCOM_API_LOADER_H

#include "files.h"
#include "machine.h"

/* nascom_install_rom, for an image that is a dump, Intel HEX or raw bytes. `options` may be NULL.
 */
NASCOM_API bool nascom_install_rom_file(nascom_t *machine, nascom_rom_t rom, const char *file_name,
                                        const uint8_t *data, size_t size,
                                        const nascom_read_options_t *options,
                                        nascom_error_t *error);

/* Puts a file's first program in read-only memory, at its own addresses, which must lie in
   1000-DFFF. It stays there when the machine is switched off, and snapshots hold it. */
NASCOM_API bool nascom_install_eprom(nascom_t *machine, const nascom_file_t *file,
                                     nascom_error_t *error);

/* If the file's program is machine code whose start is not recorded, runs the likely addresses in a
   scratch machine, and changes the item's `start` and `start_address` to suit. The result depends
   only on the file and its companions. nascom_start_file does the same by itself, so this is for
   hosts that want to know without starting it. */
NASCOM_API void nascom_find_start(nascom_file_t *file);

/* Zero means the default, in every field. */
typedef struct {
    bool has_start; /* start at `start_address`, whatever the file says */
    uint16_t start_address;
    bool no_start;         /* get ready, but do not type the command that starts it */
    bool wide;             /* call nascom_basic_widen before a BASIC program starts */
    nascom_warn_t *notify; /* told when a file replaces a ROM, or does not all fit in RAM */
    void *context;
} nascom_load_options_t;

/* Puts a file's first program into the machine as it is, and starts nothing. A BASIC program
   replaces the program and variables of BASIC, which is started first if it has not been. Memory
   from E000 up takes BASIC's place. A snapshot is restored. `options` may be NULL. */
NASCOM_API bool nascom_load_file(nascom_t *machine, const nascom_file_t *file,
                                 const nascom_load_options_t *options, nascom_error_t *error);

typedef struct {
    enum {
        NASCOM_STARTED_BASIC,
        NASCOM_STARTED_CODE,
        NASCOM_STARTED_SNAPSHOT,
        NASCOM_STARTED_DECK, /* the file is no program, and waits in the tape deck */
        NASCOM_STARTED_ROM,  /* it is a monitor or a character ROM, and has been fitted */
    } what;
    uint16_t address;  /* of code */
    char summary[100]; /* for a status line: "started at 1000, which is a guess" */
} nascom_started_t;

/* Resets the machine, loads a file of any format, and queues the Enter of the command that starts
   it, so that all which the machine does next is the program's doing. Callbacks are not called
   meanwhile. What follows the program on a tape is left in the deck. A monitor or a character ROM
   is only fitted. On failure the machine is left as it was. `options` and `started` may be NULL. */
NASCOM_API bool nascom_start_file(nascom_t *machine, const nascom_file_t *file,
                                  const nascom_load_options_t *options, nascom_started_t *started,
                                  nascom_error_t *error);

#endif
