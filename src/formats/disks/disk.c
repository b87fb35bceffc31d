/* disk.c: the files on PolyDos and NAS-DOS disk images, which are bare sectors. */
#include "formats/file.h"
#include "formats/listings/program.h"

#include <string.h>

enum {
    SECTOR_SIZE = 256,
    NAME_SIZE = 8,
};

static bool is_name(const uint8_t *bytes, size_t size) {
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
    if (is_basic && reader->image->high < end + SECTOR_SIZE) {
        nascom_image_cut(reader->image, end);
    }
    return is_basic;
}

/* A file that loads at 0000 does not load at all: it is text, or a program's data. */
static bool add_file(file_reader_t *reader, nascom_item_t item, uint16_t address,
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

/* ---- PolyDos: a directory in the first four sectors, and each file's sectors in a row ---- */

enum {
    POLYDOS_TITLE_SIZE = 20,
    POLYDOS_FIRST_FREE = 0x14,
    POLYDOS_DIRECTORY_END = 0x16, /* as an address, with the directory in memory at C400 */
    POLYDOS_ENTRIES = 0x18,
    POLYDOS_ENTRY_SIZE = 20,
    POLYDOS_DIRECTORY_SIZE = 4 * SECTOR_SIZE,
    POLYDOS_MAX_SECTORS = 4096,

    POLYDOS_EXTENSION = 8,
    POLYDOS_FLAGS = 10,
    POLYDOS_FIRST_SECTOR = 12,
    POLYDOS_SECTOR_COUNT = 14,
    POLYDOS_LOAD_ADDRESS = 16,
    POLYDOS_START_ADDRESS = 18,
    POLYDOS_DELETED = 0x02,
};

static size_t polydos_directory_end(const uint8_t *data) {
    return (uint16_t)(word_at(data + POLYDOS_DIRECTORY_END) - 0xC400);
}

bool nascom_is_polydos(const uint8_t *data, size_t size) {
    if (size < POLYDOS_DIRECTORY_SIZE) {
        return false;
    }
    size_t end = polydos_directory_end(data);
    size_t first_free = word_at(data + POLYDOS_FIRST_FREE);
    bool starts_well =
        end == POLYDOS_ENTRIES
            ? first_free == 4
            : is_name(data + POLYDOS_ENTRIES, NAME_SIZE) &&
                  word_at(data + POLYDOS_ENTRIES + POLYDOS_FIRST_SECTOR) <= first_free;
    return end >= POLYDOS_ENTRIES && end <= POLYDOS_DIRECTORY_SIZE &&
           (end - POLYDOS_ENTRIES) % POLYDOS_ENTRY_SIZE == 0 && first_free <= POLYDOS_MAX_SECTORS &&
           starts_well;
}

static bool read_polydos_file(file_reader_t *reader, const uint8_t *entry) {
    nascom_item_t item = {0};
    char *dot = nascom_copy_name(item.name, entry, NAME_SIZE);
    *dot = '.';
    nascom_copy_name(dot + 1, entry + POLYDOS_EXTENSION, 2);
    if (strcmp(dot, ".GO") == 0) {
        item.start = NASCOM_START_RECORDED;
        item.start_address = word_at(entry + POLYDOS_START_ADDRESS);
    }
    size_t disk_size = smaller(reader->size, (size_t)POLYDOS_MAX_SECTORS * SECTOR_SIZE);
    size_t offset = smaller((size_t)word_at(entry + POLYDOS_FIRST_SECTOR) * SECTOR_SIZE, disk_size);
    size_t size = (size_t)word_at(entry + POLYDOS_SECTOR_COUNT) * SECTOR_SIZE;
    item.damaged = size > disk_size - offset;
    uint16_t address = strcmp(dot, ".TX") == 0 ? 0 : word_at(entry + POLYDOS_LOAD_ADDRESS);
    return add_file(reader, item, address, reader->data + offset,
                    smaller(size, disk_size - offset));
}

bool nascom_read_polydos(file_reader_t *reader) {
    const uint8_t *data = reader->data;
    if (!nascom_is_polydos(data, reader->size)) {
        return REFUSE(reader, 0, "it has no PolyDos directory");
    }
    size_t used = (size_t)word_at(data + POLYDOS_FIRST_FREE) * SECTOR_SIZE;
    if (used > reader->size) {
        return REFUSE(reader, 0, "the disk image is cut short: it has %zu bytes, and uses %zu",
                      reader->size, used);
    }
    nascom_copy_name(reader->file->contents.title, data, POLYDOS_TITLE_SIZE);
    for (size_t at = POLYDOS_ENTRIES; at < polydos_directory_end(data); at += POLYDOS_ENTRY_SIZE) {
        const uint8_t *entry = data + at;
        bool in_use = (entry[POLYDOS_FLAGS] & POLYDOS_DELETED) == 0 && is_printable(entry[0]);
        if (in_use && !read_polydos_file(reader, entry)) {
            return false;
        }
    }
    return true;
}

/* ---- NAS-DOS: each side is a volume, and the two sides' tracks alternate in the image ---- */

enum {
    NASDOS_TRACKS = 80,
    NASDOS_SECTORS = 16,
    NASDOS_TRACK_SIZE = NASDOS_SECTORS * SECTOR_SIZE,
    NASDOS_SIZE = 2 * NASDOS_TRACKS * NASDOS_TRACK_SIZE,
    NASDOS_TITLE = 0x100,
    NASDOS_ENTRIES = 0x200,
    NASDOS_ENTRY_SIZE = 16,

    NASDOS_START_ADDRESS = 8,
    NASDOS_LOAD_ADDRESS = 10,
    NASDOS_FIRST_TRACK = 12,
    NASDOS_FIRST_SECTOR = 13, /* counted from 1 */
    NASDOS_SECTOR_COUNT = 14,
    NASDOS_BASIC_START = 0xD7FD,
    NASDOS_DELETED = 0xFE,
    NASDOS_UNUSED = 0xFF,
};

static bool is_nasdos_file(const uint8_t *entry) {
    return is_name(entry, NAME_SIZE) && entry[NASDOS_FIRST_TRACK] < NASDOS_TRACKS &&
           entry[NASDOS_FIRST_SECTOR] >= 1 && entry[NASDOS_FIRST_SECTOR] <= NASDOS_SECTORS;
}

static bool is_nasdos_volume(const uint8_t *side) {
    const uint8_t *entry = side + NASDOS_ENTRIES;
    return entry[0] == NASDOS_UNUSED || entry[0] == NASDOS_DELETED || is_nasdos_file(entry);
}

bool nascom_is_nasdos(const uint8_t *data, size_t size) {
    return size == NASDOS_SIZE &&
           (is_nasdos_volume(data) || is_nasdos_volume(data + NASDOS_TRACK_SIZE));
}

/* `room` is what is left of the disk, for files that overlap could otherwise fill any memory. */
static bool read_nasdos_file(file_reader_t *reader, const uint8_t *side, const uint8_t *entry,
                             size_t *room) {
    nascom_item_t item = {.start = NASCOM_START_RECORDED,
                          .start_address = word_at(entry + NASDOS_START_ADDRESS)};
    nascom_copy_name(item.name, entry, NAME_SIZE);
    size_t first =
        (size_t)entry[NASDOS_FIRST_TRACK] * NASDOS_SECTORS + entry[NASDOS_FIRST_SECTOR] - 1;
    size_t wanted = word_at(entry + NASDOS_SECTOR_COUNT);
    size_t count = smaller(wanted, smaller((size_t)NASDOS_TRACKS * NASDOS_SECTORS - first, *room));
    *room -= count;
    item.damaged = count < wanted;

    buffer_t bytes = {0};
    for (size_t sector = first; sector < first + count; sector++) {
        const uint8_t *track = side + sector / NASDOS_SECTORS * 2 * NASDOS_TRACK_SIZE;
        nascom_append(&bytes, track + sector % NASDOS_SECTORS * SECTOR_SIZE, SECTOR_SIZE);
    }
    const uint8_t *data = bytes.bytes.data;
    size_t size = bytes.bytes.size;
    uint16_t address = word_at(entry + NASDOS_LOAD_ADDRESS);
    if (item.start_address == NASDOS_BASIC_START && address == WORKSPACE_ADDRESS && size > 0 &&
        !nascom_is_workspace(data)) { /* it is BASIC all the same, and a cold start will serve */
        data += WORKSPACE_SIZE;
        size -= WORKSPACE_SIZE;
        address = SAVED_FROM;
    }
    bool added = add_file(reader, item, address, data, size);
    nascom_release(reader, &bytes);
    return added;
}

bool nascom_read_nasdos(file_reader_t *reader) {
    if (!nascom_is_nasdos(reader->data, reader->size)) {
        return REFUSE(reader, 0, "it is not a NAS-DOS disk image, which has %d bytes", NASDOS_SIZE);
    }
    const uint8_t *title = reader->data + NASDOS_TITLE;
    size_t length = 0;
    while (length < sizeof reader->file->contents.title - 1 && is_printable(title[length])) {
        length++;
    }
    nascom_copy_name(reader->file->contents.title, title, length);

    size_t room = 2 * NASDOS_SIZE / SECTOR_SIZE;
    for (size_t side_number = 0; side_number < 2; side_number++) {
        const uint8_t *side = reader->data + side_number * NASDOS_TRACK_SIZE;
        for (size_t at = NASDOS_ENTRIES; at < NASDOS_TRACK_SIZE; at += NASDOS_ENTRY_SIZE) {
            if (is_nasdos_volume(side) && is_nasdos_file(side + at) &&
                !read_nasdos_file(reader, side, side + at, &room)) {
                return false;
            }
        }
    }
    return true;
}
