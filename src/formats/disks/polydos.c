/* polydos.c: PolyDos's files. The directory is the first four sectors, and each file's sectors are
   in a row. A new file goes after the last. */
#include "firmware/polydos/directory.h"
#include "formats/disks/file_system.h"
#include "formats/listings/program.h"
#include "hardware/floppy/track.h"

enum {
    MOST_SECTORS = 4096
};

/* Where the directory says that its entries end. */
static size_t stated_end(const uint8_t *image) {
    return (uint16_t)(word_at(image + DIRECTORY_END) - DIRECTORY_ADDRESS);
}

static bool has_sound_heading(const uint8_t *image) {
    size_t end = stated_end(image);
    return end >= DIRECTORY_ENTRIES && end <= DIRECTORY_SIZE &&
           (end - DIRECTORY_ENTRIES) % ENTRY_SIZE == 0 &&
           word_at(image + DIRECTORY_FIRST_FREE) <= MOST_SECTORS;
}

static bool has_name(const uint8_t *entry) {
    return nascom_is_file_name(entry, ENTRY_NAME_SIZE);
}

static size_t end_of_file(const uint8_t *entry) {
    return (size_t)word_at(entry + ENTRY_FIRST_SECTOR) + word_at(entry + ENTRY_SECTORS);
}

/* With a damaged heading, the entries go on for as long as each file follows the last. */
static size_t entries_end(const uint8_t *image) {
    if (has_sound_heading(image)) {
        return stated_end(image);
    }
    size_t at = DIRECTORY_ENTRIES;
    for (size_t next = DIRECTORY_SECTORS; at < DIRECTORY_SIZE && has_name(image + at) &&
                                          word_at(image + at + ENTRY_FIRST_SECTOR) == next;
         at += ENTRY_SIZE) {
        next = end_of_file(image + at);
    }
    return at;
}

static const shape_t *shape_of(const uint8_t *image, size_t size) {
    (void)image;
    const shape_t *shape = nascom_shape_of_size(size);
    bool is_ours = shape != NULL && shape->first_sector == 0 && shape->size_code == 1;
    return is_ours ? shape : &nascom_shapes[SHAPE_POLYDOS_35];
}

static bool recognises(const uint8_t *image, size_t size) {
    if (size < DIRECTORY_SIZE) {
        return false;
    }
    /* An image of just the right size needs less to show for itself. */
    bool has_right_size = size == image_size_of(shape_of(image, size));
    if (!has_sound_heading(image)) {
        return has_right_size && entries_end(image) > DIRECTORY_ENTRIES;
    }
    const uint8_t *first = image + DIRECTORY_ENTRIES;
    size_t first_free = word_at(image + DIRECTORY_FIRST_FREE);
    return has_right_size ||
           (stated_end(image) == DIRECTORY_ENTRIES
                ? first_free == DIRECTORY_SECTORS
                : has_name(first) && word_at(first + ENTRY_FIRST_SECTOR) <= first_free);
}

/* ---- Reading ---- */

/* As much of a file as the image has. */
static nascom_range_t contents_of(const uint8_t *image, size_t size, const uint8_t *entry) {
    size_t disk_size = smaller(size, (size_t)MOST_SECTORS * SECTOR_SIZE);
    size_t start = smaller((size_t)word_at(entry + ENTRY_FIRST_SECTOR) * SECTOR_SIZE, disk_size);
    size_t end = smaller(end_of_file(entry) * SECTOR_SIZE, disk_size);
    return (nascom_range_t){word_at(entry + ENTRY_LOAD_ADDRESS), end - start, image + start};
}

nascom_range_t nascom_find_polydos_file(const uint8_t *image, size_t size, const char *name) {
    for (size_t at = DIRECTORY_ENTRIES, end = entries_end(image); at < end; at += ENTRY_SIZE) {
        if (memcmp(image + at, name, ENTRY_FLAGS) == 0 &&
            !(image[at + ENTRY_FLAGS] & FLAG_DELETED)) {
            return contents_of(image, size, image + at);
        }
    }
    return (nascom_range_t){0};
}

static bool read_file(file_reader_t *reader, const uint8_t *entry) {
    nascom_item_t item = {0};
    char *dot = nascom_copy_name(item.name, entry, ENTRY_NAME_SIZE);
    *dot = '.';
    nascom_copy_name(dot + 1, entry + ENTRY_EXTENSION, 2);
    if (strcmp(dot, ".GO") == 0) {
        item.start = NASCOM_START_RECORDED;
        item.start_address = word_at(entry + ENTRY_START_ADDRESS);
    }
    nascom_range_t contents = contents_of(reader->data, reader->size, entry);
    item.damaged = contents.size < (size_t)word_at(entry + ENTRY_SECTORS) * SECTOR_SIZE;
    return nascom_add_disk_file(reader, item, strcmp(dot, ".TX") == 0 ? 0 : contents.address,
                                contents.bytes, contents.size);
}

static bool read_files(file_reader_t *reader) {
    const uint8_t *image = reader->data;
    if (!recognises(image, reader->size)) {
        return REFUSE(reader, 0, "it has no PolyDos directory");
    }
    nascom_check_image_size(reader, shape_of(image, reader->size));
    if (!has_sound_heading(image)) {
        nascom_reader_warn(reader, 0, "the directory is damaged: it does not say where it ends");
    }
    nascom_copy_name(reader->file->contents.title, image, DIRECTORY_FIRST_FREE);
    for (size_t at = DIRECTORY_ENTRIES, end = entries_end(image); at < end; at += ENTRY_SIZE) {
        const uint8_t *entry = image + at;
        /* One of the original system disks has an entry that was never written. */
        if ((entry[ENTRY_FLAGS] & FLAG_DELETED) || entry[0] == FORMAT_FILLER) {
            continue;
        }
        if (!is_printable(entry[0])) {
            nascom_reader_warn(reader, 0, "the directory is damaged: entry %zu has no name",
                               1 + (at - DIRECTORY_ENTRIES) / ENTRY_SIZE);
        } else if (!read_file(reader, entry)) {
            return false;
        }
    }
    return true;
}

/* ---- Writing ---- */

static bool is_name_part(const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (!is_printable((uint8_t)text[i]) || ends_name((uint8_t)text[i])) {
            return false;
        }
    }
    return length > 0;
}

/* With no extension, a file gets the one by which PolyDos knows how to start it. */
static bool name_entry(uint8_t *entry, const new_file_t *file, nascom_error_t *error) {
    size_t length = strcspn(file->name, ".");
    const char *extension = file->name[length] == '.'          ? file->name + length + 1
                            : file->kind == NASCOM_ITEM_BASIC  ? "BS"
                            : file->kind == NASCOM_ITEM_MEMORY ? "GO"
                                                               : "TX";
    if (length > ENTRY_NAME_SIZE || !is_name_part(file->name, length) || strlen(extension) != 2 ||
        !is_name_part(extension, 2)) {
        return nascom_fail(error, NULL, 0,
                           "a PolyDos name has up to 8 characters, a dot and 2 more, such as "
                           "GAME.BS, with no space, comma, colon or semicolon");
    }
    memset(entry, ' ', ENTRY_NAME_SIZE);
    memcpy(entry, file->name, length);
    memcpy(entry + ENTRY_EXTENSION, extension, 2);
    return true;
}

/* Lines of text end in CR alone. Returns the size, and only measures if `to` is NULL. */
static size_t copy_contents(uint8_t *to, const nascom_range_t *contents, bool is_text) {
    size_t size = 0;
    for (size_t i = 0; i < contents->size; i++) {
        bool is_line_feed = is_text && contents->bytes[i] == '\n';
        if (is_line_feed && i > 0 && contents->bytes[i - 1] == '\r') {
            continue;
        }
        if (to != NULL) {
            to[size] = is_line_feed ? '\r' : contents->bytes[i];
        }
        size++;
    }
    return size;
}

/* Deletes any file that has the new one's name, and checks that the free space is free. */
static bool make_way(uint8_t *image, const uint8_t *entry, const new_file_t *file,
                     nascom_error_t *error) {
    for (size_t at = DIRECTORY_ENTRIES; at < stated_end(image); at += ENTRY_SIZE) {
        uint8_t *old = image + at;
        if (old[ENTRY_FLAGS] & FLAG_DELETED) {
            continue;
        }
        bool is_misplaced = end_of_file(old) > word_at(image + DIRECTORY_FIRST_FREE) ||
                            word_at(old + ENTRY_FIRST_SECTOR) < DIRECTORY_SECTORS;
        if (is_printable(old[0]) && is_misplaced) {
            return nascom_fail(error, NULL, 0,
                               "the directory is damaged: a file lies outside the space in use");
        }
        if (memcmp(old, entry, ENTRY_FLAGS) == 0) {
            if (!file->replaces || (old[ENTRY_FLAGS] & FLAG_LOCKED)) {
                return nascom_refuse_taken_name(file, old[ENTRY_FLAGS] & FLAG_LOCKED, error);
            }
            old[ENTRY_FLAGS] |= FLAG_DELETED;
        }
    }
    return true;
}

/* Takes back the space of the file just replaced if it is the last, so that a program which is
   being worked on can be replaced again and again. */
static void drop_replaced_last(uint8_t *image, const uint8_t *entry) {
    size_t end = stated_end(image);
    if (end < DIRECTORY_ENTRIES + ENTRY_SIZE) {
        return;
    }
    const uint8_t *last = image + end - ENTRY_SIZE;
    size_t first = word_at(last + ENTRY_FIRST_SECTOR);
    bool follows =
        first == (end - ENTRY_SIZE == DIRECTORY_ENTRIES ? DIRECTORY_SECTORS
                                                        : end_of_file(last - ENTRY_SIZE));
    if (memcmp(last, entry, ENTRY_FLAGS) == 0 && follows &&
        end_of_file(last) == word_at(image + DIRECTORY_FIRST_FREE)) {
        put_word(image + DIRECTORY_FIRST_FREE, first);
        put_word(image + DIRECTORY_END, DIRECTORY_ADDRESS + end - ENTRY_SIZE);
    }
}

static bool add_file(uint8_t *image, size_t size, const new_file_t *file, nascom_error_t *error) {
    uint8_t entry[ENTRY_SIZE] = {0};
    if (!has_sound_heading(image) || word_at(image + DIRECTORY_FIRST_FREE) < DIRECTORY_SECTORS) {
        return nascom_fail(error, NULL, 0, "the directory is damaged, so no file can be added");
    }
    if (!name_entry(entry, file, error) || !make_way(image, entry, file, error)) {
        return false;
    }
    if (file->replaces) {
        drop_replaced_last(image, entry);
    }
    bool is_text = file->kind == NASCOM_ITEM_DATA && memcmp(entry + ENTRY_EXTENSION, "TX", 2) == 0;
    size_t sectors =
        (copy_contents(NULL, &file->contents, is_text) + SECTOR_SIZE - 1) / SECTOR_SIZE;
    size_t first = word_at(image + DIRECTORY_FIRST_FREE), end = stated_end(image);
    size_t capacity = image_size_of(shape_of(image, size)) / SECTOR_SIZE;
    if (first + sectors > capacity) {
        return nascom_refuse_full_disk(sectors, capacity - smaller(first, capacity), error);
    }
    if (end == DIRECTORY_SIZE) {
        return nascom_fail(error, NULL, 0,
                           "the directory is full: it holds 50 files at most, "
                           "deleted ones included until PolyDos's PACK is run");
    }
    memset(image + first * SECTOR_SIZE, 0, sectors * SECTOR_SIZE);
    copy_contents(image + first * SECTOR_SIZE, &file->contents, is_text);
    put_word(entry + ENTRY_FIRST_SECTOR, first);
    put_word(entry + ENTRY_SECTORS, sectors);
    put_word(entry + ENTRY_LOAD_ADDRESS, file->contents.address);
    put_word(entry + ENTRY_START_ADDRESS, file->start_address);
    memcpy(image + end, entry, ENTRY_SIZE);
    put_word(image + DIRECTORY_FIRST_FREE, first + sectors);
    put_word(image + DIRECTORY_END, DIRECTORY_ADDRESS + end + ENTRY_SIZE);
    return true;
}

static void make_blank(uint8_t *image, const shape_t *shape) {
    memset(image, FORMAT_FILLER, image_size_of(shape));
    memset(image, 0, DIRECTORY_SIZE);
    memset(image, ' ', DIRECTORY_FIRST_FREE);
    put_word(image + DIRECTORY_FIRST_FREE, DIRECTORY_SECTORS);
    put_word(image + DIRECTORY_END, DIRECTORY_ADDRESS + DIRECTORY_ENTRIES);
}

const file_system_t nascom_polydos_files = {
    .format = NASCOM_FORMAT_POLYDOS,
    .recognises = recognises,
    .shape_of = shape_of,
    .read = read_files,
    .add = add_file,
    .basic_saved_from = SAVED_FROM,
    .make_blank = make_blank,
    .blanks = {{"polydos2", SHAPE_POLYDOS_35},
               {"polydos3", SHAPE_POLYDOS_80},
               {"polydos4", SHAPE_POLYDOS_80}},
};
