/* file.h: what the readers and writers of all formats share. */
#ifndef NASCOM_FILE_H
#define NASCOM_FILE_H

#include "buffer.h"
#include "formats/image.h"
#include "formats/text/text.h"
#include "nascom/files.h"
#include "nascom/machine.h"

enum {
    MAX_ITEMS = 1000,
    USUAL_START = 0x1000,
};

typedef struct {
    uint16_t basic_line;
    unsigned file_line;
} line_origin_t;

/* A command that a listing gives with no line number, such as CLEAR 500. */
typedef struct {
    char text[48]; /* it fits on one line of the screen */
    unsigned file_line;
} direct_command_t;

typedef struct {
    nascom_file_t contents; /* first, so that a pointer to it leads back here */
    const char *name;
    bool is_as_read; /* the items are just what `contents.bytes` says: none left out or mended */
    const line_origin_t *origins;
    size_t origin_count;
    const direct_command_t *commands;
    size_t command_count;
    /* A disk's file may be the text of a listing or a dump. If it was read as one, this is the file
       as the disk has it; if it could not be, this says why. */
    const nascom_item_t *stored_text;
    nascom_error_t stored_text_error;
    /* Of a disk; otherwise NULL. */
    const struct file_system *file_system;
    const char *disk_name; /* `name`, without the item that has been picked */
    const uint8_t *disk_image;
    size_t disk_size;
    /* From its companions. */
    buffer_t notes;
    buffer_t packed_roms[NASCOM_ROM_FONT + 1]; /* by nascom_rom_t */
    buffer_t items;                            /* of pointers to nascom_item_t */
    buffer_t allocations;                      /* of pointers to free */
} file_t;

static inline const file_t *file_of(const nascom_file_t *contents) {
    return (const file_t *)contents;
}

/* ---- Reading ---- */

typedef struct {
    file_t *file;
    const uint8_t *data;
    size_t size;
    const nascom_recording_t *recording; /* that `data` was heard in, or NULL */
    const nascom_read_options_t *options;
    image_t *image; /* of the item that is being read */
    nascom_error_t *error;
    unsigned warning_count;
    bool out_of_memory;
} file_reader_t;

#define REFUSE(reader, line, ...)                                                                  \
    nascom_fail((reader)->error, (reader)->file->name, line, __VA_ARGS__)

void nascom_reader_warn(file_reader_t *reader, unsigned line, const char *format, ...)
    PRINTF_LIKE(3);

/* A copy that lasts as long as the file. If memory runs out it is NULL, and the read will fail. */
void *nascom_keep(file_reader_t *reader, const void *data, size_t size);

/* Frees a buffer. If it ran out of memory, the read will fail. */
void nascom_release(file_reader_t *reader, buffer_t *buffer);

/* Gives `item` the reader's image as its ranges, and empties the image. */
void nascom_take_ranges(file_reader_t *reader, nascom_item_t *item);

/* Adds `item`, with the reader's image as its ranges, and empties the image. An item of memory that
   turns out to hold BASIC becomes BASIC; otherwise its start is guessed, if it has none. */
bool nascom_add_image(file_reader_t *reader, nascom_item_t item);

/* Adds an item whose bytes have no address. */
bool nascom_add_bytes(file_reader_t *reader, nascom_item_t item, const uint8_t *bytes, size_t size);

/* Copies a name that is padded with spaces or zeros, and returns the end of the copy. */
char *nascom_copy_name(char *name, const uint8_t *bytes, size_t size);

/* How formats are recognised: the binary ones as a whole, and text a line at a time. */
bool nascom_is_tape(const uint8_t *data, size_t size);
bool nascom_is_dump_line(text_t line);
bool nascom_is_hex_line(text_t line);
bool nascom_is_numbered_line(text_t line);
bool nascom_is_statement_line(text_t line); /* a numbered line that could well be BASIC */

/* Whether memory that was saved holds an assembler's or an editor's text, and so no program. */
bool nascom_is_saved_text(const uint8_t *bytes, size_t size);

bool nascom_read_dump(file_reader_t *reader);
bool nascom_read_hex(file_reader_t *reader);
bool nascom_read_listing(file_reader_t *reader);
bool nascom_read_tape(file_reader_t *reader);

/* ---- Using what was read ---- */

/* The item that is meant when only one can be: the first whose kind is in the mask `kinds`, or a
   sound copy of it. NULL if there is none, or if the file is a disk that has several. */
const nascom_item_t *nascom_main_item(const nascom_file_t *file, unsigned kinds,
                                      nascom_error_t *error);

enum {
    BASIC_ITEMS = 1 << NASCOM_ITEM_BASIC,
    PROGRAM_ITEMS = 1 << NASCOM_ITEM_MEMORY | BASIC_ITEMS,
    ADDRESSED_ITEMS = PROGRAM_ITEMS | 1 << NASCOM_ITEM_PASCAL,
    ALL_ITEMS = ADDRESSED_ITEMS | 1 << NASCOM_ITEM_ARRAY | 1 << NASCOM_ITEM_DATA,
};

static inline bool is_among(const nascom_item_t *item, unsigned kinds) {
    return (kinds >> item->kind & 1) != 0;
}

/* Memory has a start, if only a guess, unless it holds text. */
static inline bool is_text_in_memory(const nascom_item_t *item) {
    return item->kind == NASCOM_ITEM_MEMORY && item->start == NASCOM_START_NONE;
}

/* Whether two items have the same bytes at the same addresses. */
bool nascom_same_contents(const nascom_item_t *a, const nascom_item_t *b);

/* Whether an item has any byte at or above `low` and below `high`. */
bool nascom_item_touches(const nascom_item_t *item, size_t low, size_t high);

enum {
    TIME_TEXT_SIZE = 16
};

/* Writes a place in a recording as "12:03.4", and returns `text`. */
const char *nascom_time_text(double seconds, char text[TIME_TEXT_SIZE]);

/* Gives a warning about `file` to `warn`, which may be NULL. */
#define WARN_ABOUT(file, warn, context, ...)                                                       \
    do {                                                                                           \
        nascom_error_t warning;                                                                    \
        nascom_fail(&warning, file_of(file)->name, 0, __VA_ARGS__);                                \
        if ((warn) != NULL) {                                                                      \
            (warn)(context, &warning);                                                             \
        }                                                                                          \
    } while (false)

/* ---- Writing ---- */

void nascom_write_dump(const image_t *image, buffer_t *out);
void nascom_write_hex(const image_t *image, uint16_t start_address, buffer_t *out);

/* Adds an item to a tape. `image` holds its ranges, if they have addresses. */
void nascom_write_tape_item(const nascom_item_t *item, const image_t *image,
                            const nascom_write_options_t *options, buffer_t *out);

/* How many blocks of a tape an image takes. */
size_t nascom_count_blocks(const image_t *image);

#endif
