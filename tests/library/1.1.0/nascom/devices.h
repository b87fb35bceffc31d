/* nascom/devices.h: the keyboard, the tape deck, the serial line and the parallel ports. */
#ifndef NASCOM_API_DEVICES_H
#define NASCOM_API_DEVICES_H

#include "base.h"

/* ---- The keyboard ---- */

/* A key is 8 * row + bit in the matrix. nascom_find_key takes the names that scripts use ("A",
   ";", "ENTER", "SHIFT") and returns -1 for any other. */
NASCOM_API int nascom_find_key(const char *name);
NASCOM_API void nascom_set_key(nascom_t *machine, int key, bool down);
NASCOM_API void nascom_release_keys(nascom_t *machine);

/* How often a row of the matrix has been read, so that a host can hold a key down until the
   program has seen it. The count wraps, leaves out BASIC's break test, and is in no snapshot. */
NASCOM_API uint32_t nascom_keyboard_reads(const nascom_t *machine, int row);

/* Queues codes, which are handed over one at a time whenever the machine waits for a key. The
   queue is bounded: returns how many it took. */
NASCOM_API size_t nascom_queue_keys(nascom_t *machine, const uint8_t *codes, size_t count);
NASCOM_API size_t nascom_queued_keys(const nascom_t *machine);
NASCOM_API void nascom_drop_queued_keys(nascom_t *machine);

/* Whether the machine is in the state that NASCOM_STOP_KEY_WAIT reports. A run always moves on, so
   ask this first if time should not pass. */
NASCOM_API bool nascom_waits_for_key(const nascom_t *machine);

/* ---- The monitor's use of the keyboard ---- */

typedef struct {
    int key;            /* -1 if no key gives the code */
    uint64_t modifiers; /* bit 8 * row + bit for each key to hold with it */
} nascom_chord_t;

/* The keys that the monitor would read as `code`, with its options as they are now. */
NASCOM_API nascom_chord_t nascom_chord_for(const nascom_t *machine, uint8_t code);

/* The keys that the monitor has seen to be down, a bit for each; 0 if it keeps no such record. */
NASCOM_API uint64_t nascom_keys_known(const nascom_t *machine);

typedef enum {
    NASCOM_INPUT_KEYS,          /* a line is the keys that were typed */
    NASCOM_INPUT_SCREEN_EDITOR, /* a line is the row of the screen that the cursor is in */
    NASCOM_INPUT_TERMINAL,      /* the X command: a terminal on the serial line is in use */
    NASCOM_INPUT_CONSOLE,       /* CP/M: all of ASCII counts, and the arrow keys give 1C to 1F */
} nascom_input_t;

/* How the monitor takes a line just now. */
NASCOM_API nascom_input_t nascom_monitor_input(const nascom_t *machine);

/* The monitor's command that starts BASIC, without its Enter; NULL if it has none. */
NASCOM_API const char *nascom_basic_command(const nascom_t *machine);

/* ---- The tape deck ---- */

/* Stops the deck and puts in a copy of `bytes`, rewound. No bytes eject the tape. */
NASCOM_API bool nascom_insert_tape(nascom_t *machine, const uint8_t *bytes, size_t size,
                                   nascom_error_t *error);
NASCOM_API bool nascom_extend_tape(nascom_t *machine, const uint8_t *bytes, size_t size,
                                   nascom_error_t *error);
NASCOM_API void nascom_rewind_tape(nascom_t *machine);

/* A stopped deck plays only while the tape LED is on; a playing one does whatever it says. */
NASCOM_API void nascom_play_tape(nascom_t *machine, bool playing);

typedef struct {
    size_t size, position;
    bool playing;
    bool led;
} nascom_deck_status_t;

NASCOM_API nascom_deck_status_t nascom_deck_status(const nascom_t *machine);

/* ---- The serial line ---- */

/* Takes what the machine sends to a device. It may do what callbacks may. */
typedef void nascom_byte_sink_t(void *context, uint8_t byte);

/* Plugs in a device that gets what the UART sends, as the callback does; NULL unplugs it. */
NASCOM_API void nascom_attach_serial(nascom_t *machine, nascom_byte_sink_t *take, void *context);

/* Queues bytes for the UART to receive, ahead of any tape. Returns how many it took. */
NASCOM_API size_t nascom_queue_serial(nascom_t *machine, const uint8_t *bytes, size_t count);

/* The T-states that the UART takes over each byte, sent or received: 33280 for 1200 baud at 4 MHz.
   With 0, the default, it takes none. A byte that is not read in time waits and is not lost. */
NASCOM_API void nascom_set_serial_pace(nascom_t *machine, uint32_t t_states);

/* ---- The parallel ports: the Z80 PIO ---- */

typedef enum {
    NASCOM_PIO_A,
    NASCOM_PIO_B
} nascom_pio_port_t;

typedef enum {
    NASCOM_PIO_OUTPUT,
    NASCOM_PIO_INPUT,
    NASCOM_PIO_BIDIRECTIONAL, /* A only. Its input then uses B's strobe, ready and interrupt. */
    NASCOM_PIO_BITS,
} nascom_pio_mode_t;

typedef struct {
    nascom_pio_mode_t mode;
    uint8_t pins;                       /* the levels at the connector */
    uint8_t input, output;              /* the two registers */
    uint8_t input_pins, monitored_pins; /* in bit mode */
    uint8_t vector;
    bool ready;
    bool interrupt_enabled, interrupt_pending, in_service;
} nascom_pio_status_t;

NASCOM_API nascom_pio_status_t nascom_pio_status(const nascom_t *machine, nascom_pio_port_t port);

/* What a peripheral does: holds a port's pins at these levels; pulses its strobe line. */
NASCOM_API void nascom_pio_set_pins(nascom_t *machine, nascom_pio_port_t port, uint8_t levels);
NASCOM_API void nascom_pio_strobe(nascom_t *machine, nascom_pio_port_t port);

/* Plugs in a parallel printer that is never busy; NULL unplugs it. */
NASCOM_API void nascom_attach_printer(nascom_t *machine, nascom_byte_sink_t *print, void *context);

/* ---- Sound from elsewhere than port 0 ---- */

typedef enum {
    NASCOM_SOUND_PIO_LOW, /* a program has driven bit 0 of PIO port A low, as an output */
    NASCOM_SOUND_PIO_HIGH,
    NASCOM_SOUND_BELL, /* the CP/M machine's */
} nascom_sound_t;

/* It may do what callbacks may, and must ignore a sound that it does not know. */
typedef void nascom_sound_sink_t(void *context, nascom_sound_t sound, uint64_t clock);

/* Plugs in a loudspeaker; NULL unplugs it. It hears nothing from the PIO while a printer is there.
 */
NASCOM_API void nascom_attach_loudspeaker(nascom_t *machine, nascom_sound_sink_t *take,
                                          void *context);

/* ---- The CP/M machine's clock ---- */

typedef struct {
    int year, month, day; /* 1985, 1, 1 */
    int weekday;          /* Sunday is 0 */
    int hour, minute, second;
} nascom_time_t;

/* Sets `time` to the local time. It may do what callbacks may. */
typedef void nascom_time_source_t(void *context, nascom_time_t *time);

/* Tells the clock chip where to get the time. With NULL, the default, it stands at 12:34:56 on
   1 January 1985, so that every run is alike. */
NASCOM_API void nascom_attach_clock(nascom_t *machine, nascom_time_source_t *read, void *context);

#endif
