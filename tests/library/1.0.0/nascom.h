/* nascom.h: a Nascom 2 with NAS-SYS 3 and ROM BASIC 4.7, as a library.

   The library has no global state, opens no files and reads no clock. Any number of machines can
   run at once, each used by one thread at a time. Time is counted in Z80 T-states. */
#ifndef NASCOM_H
#define NASCOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define NASCOM_API __attribute__((visibility("default")))
#else
#define NASCOM_API
#endif

typedef struct nascom nascom_t;

/* Why a call failed. Front ends print it as "game.nas:12: what is wrong". */
typedef struct {
    const char *file_name; /* borrowed from the caller; NULL if no file is concerned */
    unsigned line;         /* counted from 1; 0 if the format has no lines */
    char message[200];
} nascom_error_t;

/* The library's version, such as "1.0.0". */
NASCOM_API const char *nascom_version(void);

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

/* ---- BASIC ---- */

/* Takes a machine that waits at the monitor's prompt to BASIC's first `Ok`, by typing `J` and an
   empty line. Returns false if BASIC did not get there. */
NASCOM_API bool nascom_basic_start(nascom_t *machine);

/* Whether the workspace looks as a started BASIC leaves it. */
NASCOM_API bool nascom_basic_is_started(const nascom_t *machine);

/* Sets a started BASIC up as a wide teletype, through its workspace alone: WIDTH 255, five print
   zones, and a generous share of the free memory as string space. Call it after loading. */
NASCOM_API void nascom_basic_widen(nascom_t *machine);

/* Replaces the program and drops the variables of a started BASIC. `lines` is a program as memory
   holds it: for each line a link (any value but zero; they are rebuilt), its number, its tokenised
   text and a zero byte; then a zero link. A program too big for memory changes nothing. */
NASCOM_API bool nascom_basic_load(nascom_t *machine, const uint8_t *lines, size_t size,
                                  nascom_error_t *error);

/* Copies the program in memory to `lines`, in that same form, if it fits in `capacity`. Returns
   its size either way. */
NASCOM_API size_t nascom_basic_program(const nascom_t *machine, uint8_t *lines, size_t capacity);

/* Tokenises a line that has no line number, as BASIC does, and returns the length of `tokens`,
   which is never more than `length`. If `origins` is not NULL, origins[i] is the index in `text`
   at which tokens[i] starts. */
NASCOM_API size_t nascom_basic_tokenise(const uint8_t *text, size_t length, uint8_t *tokens,
                                        size_t *origins);

/* The spelling of a token from 80 to CF; NULL for any other code. */
NASCOM_API const char *nascom_basic_keyword(uint8_t token);

/* What BASIC is about to report, after NASCOM_STOP_BASIC_END. An error or a break is followed by
   a second stop, for its `Ok`. */
typedef enum {
    NASCOM_BASIC_OK,
    NASCOM_BASIC_ERROR,
    NASCOM_BASIC_BREAK, /* STOP, or ESC */
} nascom_basic_outcome_t;

enum {
    NASCOM_BASIC_DIRECT_LINE = 0xFFFF
};

typedef struct {
    nascom_basic_outcome_t outcome;
    uint16_t line;       /* NASCOM_BASIC_DIRECT_LINE outside a program */
    char code[3];        /* of an error: "SN" */
    const char *meaning; /* of an error: "syntax error" */
} nascom_basic_report_t;

NASCOM_API nascom_basic_report_t nascom_basic_report(const nascom_t *machine);

/* ---- Looking inside BASIC ---- */

typedef struct {
    bool is_string;
    double number;  /* exact: every BASIC number is a double */
    char text[256]; /* a string's codes, or the number as STR$ gives it; ends in a zero byte */
    size_t length;
} nascom_basic_value_t;

/* Reads a simple variable ("A", "N$") or an array element ("M(2,3)"). Returns false if there is
   none. */
NASCOM_API bool nascom_basic_get(const nascom_t *machine, const char *name,
                                 nascom_basic_value_t *value);

enum {
    NASCOM_BASIC_MOST_DIMENSIONS = 64
};

typedef struct {
    char name[6];        /* "A", "N1$" or "FNA" */
    unsigned dimensions; /* 0 unless it is an array */
    uint16_t bounds[NASCOM_BASIC_MOST_DIMENSIONS];
    size_t value_count; /* 0 for a function */
} nascom_basic_variable_t;

/* Describes the simple variables and then the arrays, in the order in which they were made. Returns
   false when `index` is past the last. */
NASCOM_API bool nascom_basic_variable(const nascom_t *machine, size_t index,
                                      nascom_basic_variable_t *variable);

/* One of that variable's values. In an array, the first subscript varies fastest. */
NASCOM_API bool nascom_basic_value(const nascom_t *machine, size_t index, size_t element,
                                   nascom_basic_value_t *value);

typedef struct {
    bool is_for;   /* else it is a GOSUB */
    uint16_t line; /* of that statement */
    char name[6];  /* of a FOR's variable */
    nascom_basic_value_t value, limit, step;
} nascom_basic_block_t;

/* Describes the loops and subroutines that are under way, innermost first. Returns false when
   `index` is past the last. */
NASCOM_API bool nascom_basic_block(const nascom_t *machine, size_t index,
                                   nascom_basic_block_t *block);

/* The line that BASIC is running. */
NASCOM_API uint16_t nascom_basic_line(const nascom_t *machine);

/* Has `on_line` called whenever native BASIC starts a statement at the beginning of a line, or
   comes back into a line by RETURN or NEXT (then `resumed` is true). If it returns true, the run
   ends with NASCOM_STOP_BASIC_BREAKPOINT before that statement. NULL turns this off, and BASIC runs
   at full speed again. */
typedef bool nascom_basic_line_hook_t(void *context, uint16_t line, bool resumed);
NASCOM_API void nascom_basic_set_line_hook(nascom_t *machine, nascom_basic_line_hook_t *on_line,
                                           void *context);

/* ---- Checking and renumbering the program in memory ---- */

typedef enum {
    NASCOM_BASIC_WARNING, /* it runs, but may not do what was meant */
    NASCOM_BASIC_RISK,    /* it fails if an IF or ON in its line leads there */
    NASCOM_BASIC_FAILURE, /* it fails whenever its line runs */
} nascom_basic_severity_t;

typedef struct {
    nascom_basic_severity_t severity;
    uint16_t line;
    char message[160];
} nascom_basic_finding_t;

typedef void nascom_basic_found_t(void *context, const nascom_basic_finding_t *finding);

/* Compiles every line without running it, and tells `found`, in the order of the lines, of errors,
   missing lines, keywords hidden in names, names that clash and lines too long to type. It needs
   native BASIC. */
NASCOM_API bool nascom_basic_check(nascom_t *machine, nascom_basic_found_t *found, void *context,
                                   nascom_error_t *error);

/* Numbers the lines from `first`, `step` apart, changes all that refers to them, and drops the
   variables. A reference to a missing line still leads nowhere, and `found` is told of it. On
   failure nothing has changed. */
NASCOM_API bool nascom_basic_renumber(nascom_t *machine, unsigned first, unsigned step,
                                      nascom_basic_found_t *found, void *context,
                                      nascom_error_t *error);

/* ---- The cassette signal ---- */

/* How the UART's bits are turned into sound. */
typedef enum {
    NASCOM_SIGNAL_1200_BAUD, /* the Nascom 2's two tones, at its usual rate */
    NASCOM_SIGNAL_300_BAUD,
    NASCOM_SIGNAL_2400_BAUD,
    NASCOM_SIGNAL_NASCOM_1,       /* bursts of one tone, at 244 baud */
    NASCOM_SIGNAL_NASCOM_1_DOUBLE /* the same at 488 baud */
} nascom_signal_t;

/* "1200", "300", "2400", "nascom1" or "nascom1-double"; NULL past the last signal. */
NASCOM_API const char *nascom_signal_name(nascom_signal_t signal);

typedef enum {
    NASCOM_BLOCK_GOOD,
    NASCOM_BLOCK_REPAIRED, /* right, but only with other decoder settings or another copy */
    NASCOM_BLOCK_BAD,
    NASCOM_BLOCK_MISSING, /* known only from the numbers of its neighbours */
} nascom_block_health_t;

/* A NAS-SYS block whose header was heard, so never a missing one. */
typedef struct {
    size_t offset; /* in the tape's bytes, of the first of the block's four FFs */
    uint16_t address;
    uint16_t length; /* 1 to 256 */
    uint8_t number;
    nascom_block_health_t health;
    double start, end; /* seconds into the recording */
} nascom_heard_block_t;

/* The state of the recording during one of its NASCOM_MOMENTS_PER_SECOND. */
typedef struct {
    float level; /* RMS within the band of the tones; 1 is full scale */
    float speed; /* 1 is the right speed; 0 where there is no signal */
} nascom_moment_t;

enum {
    NASCOM_MOMENTS_PER_SECOND = 10
};

/* What a recording holds. `bytes` is a tape file: all that the UART would have received, in blocks
   or not. A block's checksum there is right if and only if the block is good or repaired. A bad
   block has its full length unless the recording ends inside it. */
typedef struct {
    uint8_t *bytes;
    size_t size;
    nascom_heard_block_t *blocks; /* in the order of the tape */
    size_t block_count;
    nascom_moment_t *moments;
    size_t moment_count;
    double seconds;
    nascom_signal_t signal; /* of most of the bytes, as is the next */
    unsigned channel;       /* counted from 0 */
} nascom_recording_t;

NASCOM_API void nascom_free_recording(nascom_recording_t *recording);

/* A decoder takes sound in pieces of any size, and keeps only the last few seconds of it. It finds
   the signal, the speed, the polarity and the best channel by itself. */
typedef struct nascom_decoder nascom_decoder_t;

/* Returns NULL, and fills `error`, if the rate is too low to hold the tones or memory is short. */
NASCOM_API nascom_decoder_t *nascom_decoder_create(uint32_t frames_per_second, unsigned channels,
                                                   nascom_error_t *error);
NASCOM_API void nascom_decoder_destroy(nascom_decoder_t *decoder);

/* A frame is one sample of each channel, from -1 to 1. */
NASCOM_API void nascom_decoder_feed(nascom_decoder_t *decoder, const float *frames, size_t count);

/* Ends the sound and fills `recording`, which the caller frees. Fails if no bytes were heard. */
NASCOM_API bool nascom_decoder_finish(nascom_decoder_t *decoder, nascom_recording_t *recording,
                                      nascom_error_t *error);

/* Decodes a whole WAV file of integer or floating-point samples. */
NASCOM_API bool nascom_decode_wav(const uint8_t *data, size_t size, nascom_recording_t *recording,
                                  nascom_error_t *error);

/* Plays a tape's bytes into a WAV file (48000 Hz, 16 bits, mono), which the caller frees. Returns
   NULL, and fills `error`, if it would be too long. */
NASCOM_API uint8_t *nascom_encode_wav(const uint8_t *bytes, size_t size, nascom_signal_t signal,
                                      size_t *wav_size, nascom_error_t *error);

/* ---- Reading files ---- */

typedef enum {
    NASCOM_FORMAT_UNKNOWN,
    NASCOM_FORMAT_DUMP,
    NASCOM_FORMAT_TAPE,
    NASCOM_FORMAT_HEX,
    NASCOM_FORMAT_RAW,
    NASCOM_FORMAT_LISTING,
    NASCOM_FORMAT_POLYDOS,
    NASCOM_FORMAT_NASDOS,
    NASCOM_FORMAT_RECORDING,
    NASCOM_FORMAT_SNAPSHOT,
} nascom_format_t;

/* Tells a file's format from its content. Raw bytes have no mark, so they are UNKNOWN. */
NASCOM_API nascom_format_t nascom_detect_format(const uint8_t *data, size_t size);

typedef struct {
    nascom_block_health_t health;
    uint8_t number;
    uint16_t address;
    uint16_t size;  /* 0 if it is not known */
    double seconds; /* where it starts in a recording; negative if it is not known */
} nascom_block_t;

typedef struct {
    uint16_t address;
    size_t size;
    const uint8_t *bytes;
} nascom_range_t;

typedef enum {
    NASCOM_ITEM_MEMORY, /* machine code, or whatever else was in memory */
    NASCOM_ITEM_BASIC,
    NASCOM_ITEM_ARRAY,  /* what CSAVE* sends */
    NASCOM_ITEM_PASCAL, /* source text for BLS Pascal */
    NASCOM_ITEM_DATA,   /* bytes that only the program which wrote them understands */
} nascom_item_kind_t;

typedef enum {
    NASCOM_START_NONE,
    NASCOM_START_GUESSED,
    NASCOM_START_RECORDED, /* by a G tape, a disk's directory or a HEX record */
} nascom_start_t;

/* One thing that a file holds: a tape or a disk may hold many. */
typedef struct {
    nascom_item_kind_t kind;
    char name[24]; /* printable ASCII; empty if it has none */

    /* What was read intact, in rising order. An array or data has one range, at address 0. */
    const nascom_range_t *ranges;
    size_t range_count;

    nascom_start_t start;
    uint16_t start_address;

    /* BASIC's lines, as nascom_basic_load takes them; of a damaged program, the whole lines. */
    const uint8_t *program;
    size_t program_size;

    bool damaged; /* something of it is lost */

    /* Only on a tape. */
    const nascom_block_t *blocks;
    size_t block_count;
    size_t tape_start, tape_end; /* in the file's bytes: from its first block to just past it */
} nascom_item_t;

/* What a file holds. The library makes it and owns all that it points to. */
typedef struct {
    nascom_format_t format;
    char title[24];                    /* a disk's name */
    const nascom_item_t *const *items; /* a snapshot has none */
    size_t item_count;
    bool damaged;         /* one of the items is */
    const uint8_t *bytes; /* of a tape, a recording's tape or a snapshot; otherwise NULL */
    size_t size;
} nascom_file_t;

/* Told of what is odd but not fatal. `warning` lasts only for the call. */
typedef void nascom_warn_t(void *context, const nascom_error_t *warning);

/* Zero means the default, in every field. */
typedef struct {
    nascom_format_t format; /* by default, told from the content */
    bool has_address;       /* the file is raw bytes, that belong at `address` */
    uint16_t address;
    const char *item_name; /* keeps only the item of this name, or of this number from 1 */
    nascom_warn_t *warn;
    void *context;
} nascom_read_options_t;

enum {
    NASCOM_MAX_FILE_SIZE = 16 << 20 /* of anything but a recording */
};

/* Reads a file of any format; of recordings, only WAV. `file_name` is for messages, and is borrowed
   until the file is freed; `data` is copied. `options` may be NULL. Returns NULL on failure. A
   damaged tape is no failure: it gives all that is good, and warns of the rest. */
NASCOM_API nascom_file_t *nascom_read_file(const char *file_name, const uint8_t *data, size_t size,
                                           const nascom_read_options_t *options,
                                           nascom_error_t *error);

/* The same, for sound that the host has decoded. */
NASCOM_API nascom_file_t *nascom_read_recording(const char *file_name,
                                                const nascom_recording_t *recording,
                                                const nascom_read_options_t *options,
                                                nascom_error_t *error);

NASCOM_API void nascom_free_file(nascom_file_t *file);

/* The line of a listing's file that holds a BASIC line; 0 if there is none, or it is no listing. */
NASCOM_API unsigned nascom_file_line(const nascom_file_t *file, uint16_t basic_line);

/* ---- Writing files ---- */

/* Bytes that the library has allocated. Start with all fields zero. */
typedef struct {
    uint8_t *data;
    size_t size, capacity;
} nascom_bytes_t;

NASCOM_API void nascom_free_bytes(nascom_bytes_t *bytes);

/* Zero means the default, in every field. */
typedef struct {
    bool has_start; /* a tape starts itself, at `start_address`, as those that G writes do */
    uint16_t start_address;
    char name; /* of a BASIC program on a tape; by default its own, or A */
    nascom_warn_t *warn;
    void *context;
} nascom_write_options_t;

/* Appends what `file` holds to `out`, as a dump, tape, Intel HEX, raw bytes or listing. Only a tape
   can hold several items. `options` may be NULL. */
NASCOM_API bool nascom_write_file(const nascom_file_t *file, nascom_format_t format,
                                  const nascom_write_options_t *options, nascom_bytes_t *out,
                                  nascom_error_t *error);

/* Appends a program, in the form that nascom_basic_program gives, as UTF-8 text that reads back as
   the same lines. */
NASCOM_API bool nascom_write_listing(const uint8_t *program, size_t size, nascom_bytes_t *out,
                                     nascom_error_t *error);

/* Appends the report that `nascom info` prints: kinds, names, addresses and each block's health. */
NASCOM_API bool nascom_describe_file(const nascom_file_t *file, bool as_json, nascom_bytes_t *out,
                                     nascom_error_t *error);

/* ---- Files and the machine ---- */

/* nascom_install_rom, for an image that is a dump, Intel HEX or raw bytes. `options` may be NULL.
 */
NASCOM_API bool nascom_install_rom_file(nascom_t *machine, nascom_rom_t rom, const char *file_name,
                                        const uint8_t *data, size_t size,
                                        const nascom_read_options_t *options,
                                        nascom_error_t *error);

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
    } what;
    uint16_t address;  /* of code */
    char summary[100]; /* for a status line: "started at 1000, which is a guess" */
} nascom_started_t;

/* Resets the machine, loads a file of any format, and queues the Enter of the command that starts
   it, so that all which the machine does next is the program's doing. Callbacks are not called
   meanwhile. What follows the program on a tape is left in the deck. On failure the machine is left
   as it was. `options` and `started` may be NULL. */
NASCOM_API bool nascom_start_file(nascom_t *machine, const nascom_file_t *file,
                                  const nascom_load_options_t *options, nascom_started_t *started,
                                  nascom_error_t *error);

/* ---- Text ---- */

/* Writes a code as UTF-8, with a closing zero, and returns its length. 20 to 7E are ASCII; any
   other code is its picture, from nascom_unicode_of. */
NASCOM_API size_t nascom_text_of_code(uint8_t code, char text[5]);

/* Turns text into the codes that type it, and returns their count, which is never more than `size`.
   The text is UTF-8, or else Windows-1252. Any line end becomes Enter; tabs, curly quotes and the
   like become their plain forms; a character that the Nascom lacks becomes `?`; other control
   characters are dropped. `codes` may be `text`. */
NASCOM_API size_t nascom_codes_of_text(const uint8_t *text, size_t size, uint8_t *codes);

/* ---- The processor ---- */

typedef struct {
    uint16_t pc, sp, af, bc, de, hl, ix, iy;
    uint16_t other_af, other_bc, other_de, other_hl;
    uint8_t i, r;
    uint8_t interrupt_mode;
    bool iff1, iff2;
    bool halted; /* PC is then already past the HALT; a new PC ends it */
} nascom_registers_t;

NASCOM_API nascom_registers_t nascom_get_registers(const nascom_t *machine);
NASCOM_API void nascom_set_registers(nascom_t *machine, const nascom_registers_t *registers);

/* Whether native firmware serves an address, so that there is no Z80 code there to show. */
NASCOM_API bool nascom_is_native(const nascom_t *machine, uint16_t address);

/* Runs one instruction, or one piece of native firmware, or takes one interrupt. A breakpoint at PC
   does not stop it, but one where it arrives is reported. Otherwise it is as nascom_run, and gives
   NASCOM_STOP_TIME if nothing happened.
 */
NASCOM_API nascom_stop_t nascom_step(nascom_t *machine, unsigned stop_on);

/* Has `on_instruction` called just before each instruction and each piece of native firmware. It
   may do what callbacks may. NULL turns this off, and the Z80 runs at full speed again. */
typedef void nascom_instruction_hook_t(void *context, uint16_t address);
NASCOM_API void nascom_set_instruction_hook(nascom_t *machine,
                                            nascom_instruction_hook_t *on_instruction,
                                            void *context);

/* ---- Breakpoints and watches. Neither changes memory, so a program cannot see them. ---- */

/* A run ends with NASCOM_STOP_BREAKPOINT before the instruction at `address`. The next goes on. */
NASCOM_API void nascom_set_breakpoint(nascom_t *machine, uint16_t address, bool on);
NASCOM_API bool nascom_has_breakpoint(const nascom_t *machine, uint16_t address);

/* A run ends with NASCOM_STOP_WATCH after the instruction that writes to `address`. */
NASCOM_API void nascom_set_watch(nascom_t *machine, uint16_t address, bool on);
NASCOM_API bool nascom_has_watch(const nascom_t *machine, uint16_t address);

typedef struct {
    uint16_t address;
    uint16_t writer; /* the address of the instruction, or of the firmware */
} nascom_watch_report_t;

/* After NASCOM_STOP_WATCH. */
NASCOM_API nascom_watch_report_t nascom_watch_report(const nascom_t *machine);

/* ---- Symbols ----

   A table of names for addresses. Behind a program's own names stand those of the firmware's
   routines and workspace. Wherever a table is only read, NULL gives just those. */
typedef struct nascom_symbols nascom_symbols_t;

enum {
    NASCOM_LONGEST_SYMBOL = 63,
    NASCOM_MOST_SYMBOLS = 65536,
};

/* NULL if there is no memory. */
NASCOM_API nascom_symbols_t *nascom_create_symbols(void);
NASCOM_API void nascom_destroy_symbols(nascom_symbols_t *symbols);

/* Adds a symbol file as pasmo or z80asm writes it: lines of `name EQU value`. A name that is in the
   table already takes its new value. On failure the table is left as it was. */
NASCOM_API bool nascom_read_symbols(nascom_symbols_t *symbols, const char *file_name,
                                    const uint8_t *data, size_t size, nascom_error_t *error);

/* NULL if the address has no name. The name lasts until the table next changes. */
NASCOM_API const char *nascom_symbol_name(const nascom_symbols_t *symbols, uint16_t address);

/* Case matters only between names that differ in nothing else. */
NASCOM_API bool nascom_symbol_address(const nascom_symbols_t *symbols, const char *name,
                                      uint16_t *address);

/* Every name in turn, from index 0; NULL after the last. */
NASCOM_API const char *nascom_symbol_at(const nascom_symbols_t *symbols, size_t index);

/* ---- Disassembly ---- */

/* One line of source, in pasmo's syntax. */
typedef struct {
    uint16_t address;
    uint16_t size; /* in bytes */
    char text[128];
    char comment[32]; /* what an undocumented opcode does, when `text` can only give its bytes */
    bool is_data;
    bool is_call; /* it usually comes back, to the next line that is not data */
    /* Where to go on. `next_is` is for the library, and zero at an instruction. */
    uint16_t next;
    uint8_t next_is;
} nascom_line_t;

/* Describes the instruction at `address`. The second function replaces a line with the one after
   it, which is data if it follows SCAL, RCAL or PRS. */
NASCOM_API void nascom_disassemble(const nascom_t *machine, const nascom_symbols_t *symbols,
                                   uint16_t address, nascom_line_t *line);
NASCOM_API void nascom_disassemble_next(const nascom_t *machine, const nascom_symbols_t *symbols,
                                        nascom_line_t *line);

/* Appends source, with labels, that pasmo assembles to the bytes of `item`. */
NASCOM_API bool nascom_write_source(const nascom_item_t *item, const nascom_symbols_t *symbols,
                                    nascom_bytes_t *out, nascom_error_t *error);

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

/* ---- Characters and the picture ---- */

/* The nearest Unicode character to a screen code, one terminal cell wide. */
NASCOM_API uint32_t nascom_unicode_of(uint8_t code);

/* The 16 scan lines of a character, top first, with bit 7 on the left: from the owner's font
   image if there is one, and otherwise from our own font. */
NASCOM_API void nascom_glyph(const nascom_t *machine, uint8_t code, uint8_t scan_lines[16]);

enum {
    NASCOM_PICTURE_WIDTH = 384,
    NASCOM_PICTURE_MAX_HEIGHT = 256
};

/* 224 scan lines on a Nascom 2, and 256 on a Nascom 1. A monitor shows either at about 4:3. */
NASCOM_API int nascom_picture_height(const nascom_t *machine);

/* Draws video RAM as it is now, blinking cursor included. `pixels` has room for the picture's
   height in rows of NASCOM_PICTURE_WIDTH; each is set to `ink` or to `paper`. */
NASCOM_API void nascom_draw_picture(const nascom_t *machine, uint32_t *pixels, uint32_t ink,
                                    uint32_t paper);

#ifdef __cplusplus
}
#endif

#endif
