#include "formats/disks/file_system.h"

#include "formats/listings/program.h"

enum {
    FILLED_SECTOR_SIZE = 256,
    MEMORY_CARD_IMAGE_SIZE =
        512 << 10, /* PolyDos disks were also kept on cards, in slots of this */
};

const file_system_t *const nascom_file_systems[] = {
    &nascom_polydos_files,
    &nascom_nasdos_files,
    &nascom_cpm_files,
    NULL,
};

const file_system_t *nascom_detect_file_system(const uint8_t *image, size_t size) {
    const file_system_t *const *system = nascom_file_systems;
    while (*system != NULL && !(*system)->recognises(image, size)) {
        system++;
    }
    return *system;
}

const file_system_t *nascom_file_system_of(nascom_format_t format) {
    const file_system_t *const *system = nascom_file_systems;
    while (*system != NULL && (*system)->format != format) {
        system++;
    }
    return *system;
}

const shape_t *nascom_shape_of_image(const uint8_t *image, size_t size, nascom_error_t *error) {
    const file_system_t *file_system = nascom_detect_file_system(image, size);
    const shape_t *shape =
        file_system != NULL ? file_system->shape_of(image, size) : nascom_shape_of_size(size);
    if (shape == NULL) {
        nascom_fail(error, NULL, 0,
                    "this is no disk image: it has no directory, and no kind of disk has %zu bytes",
                    size);
    }
    return shape;
}

/* ---- For the file systems ---- */

bool nascom_is_file_name(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (!is_printable(bytes[i]) && (i == 0 || bytes[i] != 0)) {
            return false;
        }
    }
    return true;
}

/* A file fills its last sector with whatever was in memory, but BASIC knows its own end. */
static bool fit_basic(file_reader_t *reader) {
    buffer_t program = {0};
    bool is_basic = nascom_find_program(reader->image, false, &program);
    uint32_t text_end = FIRST_LINE_ADDRESS + (uint32_t)program.bytes.size;
    uint32_t saved_end = word_at(reader->image->bytes + SAVED_FROM);
    uint32_t end = text_end > saved_end ? text_end : saved_end;
    nascom_release(reader, &program);
    if (is_basic && reader->image->high < end + FILLED_SECTOR_SIZE) {
        nascom_image_cut(reader->image, end);
    }
    return is_basic;
}

/* A file that loads at 0000 does not load at all: it is text, or a program's data. */
bool nascom_add_disk_file(file_reader_t *reader, nascom_item_t item, uint16_t address,
                          const uint8_t *bytes, size_t size) {
    if (address == 0 || size == 0 || address + size > IMAGE_SIZE) {
        item.kind = NASCOM_ITEM_DATA;
        item.start = NASCOM_START_NONE;
        item.start_address = 0;
        return nascom_add_bytes(reader, item, bytes, size);
    }
    nascom_image_put(reader->image, address, bytes, size);
    if (fit_basic(reader) || item.start_address == 0) {
        item.start = NASCOM_START_NONE;
        item.start_address = 0;
    }
    return nascom_add_image(reader, item);
}

void nascom_check_image_size(file_reader_t *reader, const shape_t *shape) {
    size_t usual = image_size_of(shape);
    if (reader->size != usual && reader->size != MEMORY_CARD_IMAGE_SIZE) {
        nascom_reader_warn(reader, 0, "the disk image is %s: it has %zu bytes, and should have %zu",
                           reader->size < usual ? "cut short" : "too long", reader->size, usual);
    }
}

bool nascom_refuse_taken_name(const new_file_t *file, bool is_locked, nascom_error_t *error) {
    return nascom_fail(error, NULL, 0, "the disk already has a %sfile called %.20s",
                       is_locked ? "locked " : "", file->name);
}

bool nascom_refuse_full_disk(size_t wanted, size_t room, nascom_error_t *error) {
    return nascom_fail(error, NULL, 0,
                       "the disk is full: the file takes %zu sectors, and there is room for %zu",
                       wanted, room);
}
