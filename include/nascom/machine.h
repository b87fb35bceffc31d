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
    NASCOM_ROM_FONT
} nascom_rom_t;

/* Puts the owner's image in place of one native part. An image of the wrong size is refused: a
   monitor has 1K or 2K, BASIC 8K, and a font 2K or 4K. A new monitor resets the machine. */
NASCOM_API bool nascom_install_rom(nascom_t *machine, nascom_rom_t rom, const uint8_t *image,
                                   size_t size, nascom_error_t *error);
NASCOM_API bool nascom_has_rom(const nascom_t *machine, nascom_rom_t rom);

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

/* ---- Memory and the screen ---- */

NASCOM_API uint8_t nascom_peek(const nascom_t *machine, uint16_t address);

/* Writes as the Z80 would, so ROM does not change. */
NASCOM_API void nascom_poke(nascom_t *machine, uint16_t address, uint8_t value);

enum {
    NASCOM_SCREEN_COLUMNS = 48,
    NASCOM_SCREEN_ROWS = 16
};

typedef struct {
    uint8_t codes[NASCOM_SCREEN_ROWS][NASCOM_SCREEN_COLUMNS]; /* top row first, with no cursor */
    int cursor_row, cursor_column; /* where the monitor's cursor is; -1 if it is off the screen */
    bool cursor_lit;               /* video RAM holds the blinking underline there just now */
} nascom_screen_t;

NASCOM_API void nascom_read_screen(const nascom_t *machine, nascom_screen_t *screen);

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

/* ---- Snapshots ---- */

/* Returns the size of a snapshot of the whole machine. If that fits in `capacity`, `buffer` then
   holds it. With no capacity, `buffer` may be NULL. */
NASCOM_API size_t nascom_save_snapshot(const nascom_t *machine, uint8_t *buffer, size_t capacity);

/* Keeps callbacks and breakpoints. On failure the machine is left as it was. */
NASCOM_API bool nascom_restore_snapshot(nascom_t *machine, const uint8_t *data, size_t size,
                                        nascom_error_t *error);
NASCOM_API bool nascom_is_snapshot(const uint8_t *data, size_t size);
