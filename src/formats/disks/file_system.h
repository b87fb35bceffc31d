/* file_system.h: how a disk system keeps files on a disk. Each is one file here, and one row of the
   table in file_system.c. They all work on images; see hardware/floppy/shapes.h. */
#ifndef NASCOM_FILE_SYSTEM_H
#define NASCOM_FILE_SYSTEM_H

#include "formats/file.h"
#include "hardware/floppy/shapes.h"

/* A file that is to go onto a disk. */
typedef struct {
    const char *name; /* as the user gave it */
    bool replaces;    /* a file of that name; otherwise the name must be free */
    nascom_item_kind_t kind;
    nascom_range_t contents; /* data has the address 0 */
    uint16_t start_address;  /* of machine code */
} new_file_t;

/* A disk that can be made, named after the part that uses it. */
typedef struct {
    const char *name;
    shape_name_t shape;
} blank_disk_t;

typedef struct file_system {
    nascom_format_t format;
    bool (*recognises)(const uint8_t *image, size_t size);

    /* Of an image that it recognises, even one of the wrong size. */
    const shape_t *(*shape_of)(const uint8_t *image, size_t size);

    /* Adds an item for each file, and warns of damage. */
    bool (*read)(file_reader_t *reader);

    /* `image` is a copy, which is dropped on failure. It has at least the size of its shape. */
    bool (*add)(uint8_t *image, size_t size, const new_file_t *file, nascom_error_t *error);

    /* Where a BASIC program's file starts, for `add`. */
    uint16_t basic_saved_from;

    /* Fills an image as formatting would, with an empty directory. */
    void (*make_blank)(uint8_t *image, const shape_t *shape);
    blank_disk_t blanks[3];
} file_system_t;

extern const file_system_t nascom_polydos_files, nascom_nasdos_files, nascom_cpm_files;

/* Every file system, then NULL. */
extern const file_system_t *const nascom_file_systems[];

/* Each returns NULL if there is none. */
const file_system_t *nascom_detect_file_system(const uint8_t *image, size_t size);
const file_system_t *nascom_file_system_of(nascom_format_t format);

/* The shape of any image, by its file system or else by its size. NULL if it can have none. */
const shape_t *nascom_shape_of_image(const uint8_t *image, size_t size, nascom_error_t *error);

/* The bytes of the file that has this name and extension, as the directory pads them; or none. */
nascom_range_t nascom_find_polydos_file(const uint8_t *image, size_t size, const char *name);

/* ---- For the file systems ---- */

/* Whether these bytes are printable, but for zeros after the first. */
bool nascom_is_file_name(const uint8_t *bytes, size_t size);

/* Adds a file that loads at `address`, as BASIC if that is what it holds. */
bool nascom_add_disk_file(file_reader_t *reader, nascom_item_t item, uint16_t address,
                          const uint8_t *bytes, size_t size);

/* Warns if the image does not have the size of its shape. */
void nascom_check_image_size(file_reader_t *reader, const shape_t *shape);

/* Each fills `error` and returns false. */
bool nascom_refuse_taken_name(const new_file_t *file, bool is_locked, nascom_error_t *error);
bool nascom_refuse_full_disk(size_t wanted, size_t room, nascom_error_t *error);

#endif
