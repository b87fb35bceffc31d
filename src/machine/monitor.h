/* monitor.h: how a monitor, or whatever else reads the keyboard and takes commands, describes
   itself. Nothing outside its folder knows its addresses. */
#ifndef NASCOM_MACHINE_MONITOR_H
#define NASCOM_MACHINE_MONITOR_H

#include "nascom/devices.h"

typedef struct {
    const char *name; /* NULL if there is none */
    uint16_t address;
    uint16_t size; /* of a variable; 0 for code */
} nascom_name_t;

/* What a debugger calls things. The entry points have their names in the firmware's table. */
typedef struct {
    const nascom_name_t *variables;
    size_t variable_count;

    const char *restarts[8];
    uint8_t restarts_that_end; /* a bit for each that does not come back */

    /* Says what RST 18 calls if `number` follows it, and returns whether that comes back. If this
       is NULL, no restart is followed by data. */
    bool (*describe_call)(uint8_t number, char *text, size_t size);
} nascom_monitor_names_t;

/* Any field but `chord_for` may be zero. */
typedef struct {
    /* The word in RAM that holds the cursor's address on the Nascom's screen, and whether the
       cursor stays in video RAM instead of blinking during a wait. */
    uint16_t cursor_pointer;
    bool has_steady_cursor;

    /* Eight bytes in RAM, with the keys that it knows to be down in rows 1 to 7 and then row 0. */
    uint16_t key_map;

    nascom_chord_t (*chord_for)(const nascom_t *machine, uint8_t code);
    nascom_input_t (*input)(const nascom_t *machine);

    /* For a system that is typed into through the matrix, and has no routine that can be handed a
       code: whether it is waiting for a key; what to do as it starts a scan of the keyboard; and
       what to do when a debugger sends the Z80 elsewhere, which ends any wait. */
    bool (*wants_key)(const nascom_t *machine);
    void (*on_scan)(nascom_t *machine);
    void (*abandon_wait)(nascom_t *machine);

    /* Commands, without their Enter. The last is followed by an address in hexadecimal. */
    const char *cold_start_basic, *warm_start_basic, *execute;

    /* Where the part of its workspace ends that no program should load over. After that come jumps
       which a program may well set as it loads. */
    uint16_t workspace_end;

    const nascom_monitor_names_t *names;

    /* More to say about a jump to an address that nothing serves, or NULL. */
    const char *(*explain_fault)(const nascom_t *machine, uint16_t address);
} nascom_monitor_t;

#endif
