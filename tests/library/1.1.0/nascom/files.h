/* nascom/files.h: reading and writing dumps, tapes, listings and the rest. */
#ifndef NASCOM_API_FILES_H
#define NASCOM_API_FILES_H

#include "cassette.h"
#include "machine.h"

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
    NASCOM_FORMAT_CPM,
    NASCOM_FORMAT_DATA, /* any bytes at all, to be put on a disk; it is never detected */
} nascom_format_t;

/* Tells a file's format from its content. Raw bytes have no mark, so they are UNKNOWN, unless
   they are a ROM image. */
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
    NASCOM_START_FOUND,    /* by nascom_find_start, beyond doubt */
} nascom_start_t;

/* One thing that a file holds: a tape or a disk may hold many. */
typedef struct {
    nascom_item_kind_t kind;
    char name[24]; /* printable ASCII; empty if it has none */

    /* What was read intact, or was salvaged, in rising order. An array or data has one range, at
       address 0. */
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

    unsigned side; /* of a NAS-DOS disk, which has a directory on each */

    bool is_rom; /* its one range is the image of a monitor, of BASIC or of a character ROM */
    nascom_rom_t rom;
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
    bool is_whole_disk; /* a disk image, of which no one item has been picked */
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

/* Gives a file another that was packed with it, as in a ZIP file. A ROM image is fitted for as long
   as the program runs, unless the user has chosen their own. Anything else is taken for notes,
   which may say where the program starts. `data` is copied. */
NASCOM_API void nascom_add_companion(nascom_file_t *file, const uint8_t *data, size_t size);

/* The same, for several takes of one tape, which it merges. If asked to `salvage`, it gives the
   items the best reading of their bad blocks too, and warns of every doubtful byte. Those blocks
   are still bad, and the items damaged. */
NASCOM_API nascom_file_t *nascom_read_takes(const char *file_name, nascom_takes_t *takes,
                                            bool salvage, const nascom_read_options_t *options,
                                            nascom_error_t *error);

NASCOM_API void nascom_free_file(nascom_file_t *file);

/* The line of a listing's file that holds a BASIC line; 0 if there is none, or it is no listing. */
NASCOM_API unsigned nascom_file_line(const nascom_file_t *file, uint16_t basic_line);

/* ---- Writing files ---- */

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

#endif
