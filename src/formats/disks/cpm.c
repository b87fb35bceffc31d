/* cpm.c: the files on the MAP80 machine's CP/M disks.

   After the system's two tracks, the disk is a row of blocks. On 35 cylinders the tracks go from
   side to side; on 80, all of side 0 comes first, whatever the order of the image. The directory
   fills the first 4K. Each of its entries lists 16 blocks of a file, so a long file has several, in
   any order. Lengths are counted in records of 128 bytes, and in extents of 128 records. */
#include "firmware/vfc/map80.h"
#include "formats/disks/file_system.h"
#include "hardware/floppy/track.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    SYSTEM_TRACKS = 2,
    RECORD_SIZE = 128,
    EXTENT_RECORDS = 128,
    EXTENT_SIZE = EXTENT_RECORDS * RECORD_SIZE,
    DIRECTORY_SIZE = 4096,
    MOST_BLOCKS = 256,
};

/* The bytes of an entry. */
enum {
    ENTRY_USER = 0,         /* a file's, or else one of the kinds below */
    ENTRY_NAME = 1,         /* bit 7 of each character is an attribute */
    ENTRY_TYPE = 9,         /* and that of this one makes the file read-only */
    ENTRY_EXTENT = 12,      /* the low five bits of the number of its last extent */
    ENTRY_LAST_BYTES = 13,  /* that count in the file's last record; 0 for all */
    ENTRY_EXTENT_HIGH = 14, /* the rest of that number */
    ENTRY_RECORDS = 15,     /* in that extent */
    ENTRY_BLOCKS = 16,
    ENTRY_SIZE = 32,

    NAME_SIZE = ENTRY_TYPE - ENTRY_NAME,
    TYPE_SIZE = ENTRY_EXTENT - ENTRY_TYPE,
    BLOCKS_IN_ENTRY = ENTRY_SIZE - ENTRY_BLOCKS,
    LOW_EXTENTS = 32,
    ATTRIBUTE = 0x80,
};

enum {
    USERS = 16,
    LABEL = 0x20, /* this and the next are CP/M 3's, which keeps passwords just below */
    TIME_STAMPS = 0x21,
    UNUSED = FORMAT_FILLER,

    /* Every fourth entry may hold stamps for the three before it. */
    STAMP_SIZE = 10,
    STAMPED_GROUP = 4 * ENTRY_SIZE,
};

/* ---- Where things are ---- */

/* The directory is all on one track, so it is in one piece in any image. */
typedef struct {
    const shape_t *shape;
    bool is_small; /* it has 35 cylinders */
    size_t block_size, blocks;
    size_t directory; /* its place in the image */
} layout_t;

static size_t track_size(const shape_t *shape) {
    return shape->sectors * sector_size_of(shape->size_code);
}

/* Where in the image the record is that starts `offset` bytes into a block. */
static size_t place_of(const layout_t *layout, size_t block, size_t offset) {
    const shape_t *shape = layout->shape;
    size_t at = block * layout->block_size + offset;
    size_t track = SYSTEM_TRACKS + at / track_size(shape);
    size_t cylinder = layout->is_small ? track / shape->sides : track % shape->cylinders;
    size_t side = layout->is_small ? track % shape->sides : track / shape->cylinders;
    return sector_offset(shape, cylinder, side, 0) + at % track_size(shape);
}

static layout_t layout_of_shape(const shape_t *shape) {
    layout_t layout = {.shape = shape, .is_small = shape == &nascom_shapes[SHAPE_CPM_35]};
    layout.block_size = layout.is_small ? 2048 : 4096;
    layout.blocks = (image_size_of(shape) - SYSTEM_TRACKS * track_size(shape)) / layout.block_size;
    layout.directory = place_of(&layout, 0, 0);
    return layout;
}

static bool is_file(const uint8_t *entry) {
    bool has_name = entry[ENTRY_USER] < USERS;
    for (int i = ENTRY_NAME; i < ENTRY_EXTENT; i++) {
        has_name &= (entry[i] & ~ATTRIBUTE) >= ' ';
    }
    return has_name;
}

static bool is_nonsense(const uint8_t *entry) {
    uint8_t kind = entry[ENTRY_USER];
    return kind < USERS ? !is_file(entry) : kind > TIME_STAMPS && kind != UNUSED;
}

/* How well the image's bytes at this shape's place would do for a directory: below 0 for not at
   all, 0 for an empty one, and more with each file. A little damage is allowed. */
static int score_directory(const uint8_t *image, size_t size, const shape_t *shape) {
    size_t first = layout_of_shape(shape).directory;
    int score = first + DIRECTORY_SIZE <= size ? 0 : -1;
    for (size_t at = first; first + DIRECTORY_SIZE <= size && at < first + DIRECTORY_SIZE;
         at += ENTRY_SIZE) {
        const uint8_t *entry = image + at;
        bool is_likely = is_file(entry) && entry[ENTRY_EXTENT] < LOW_EXTENTS &&
                         entry[ENTRY_RECORDS] <= EXTENT_RECORDS;
        score += is_likely ? 1 : is_file(entry) || is_nonsense(entry) ? -2 : 0;
    }
    return score;
}

/* A sequential image of 80 cylinders has its directory just where one of 35 does. With no files to
   go by, the usual order has the system's second track there, and a sequential image has not. */
static const shape_t *shape_of(const uint8_t *image, size_t size) {
    const shape_t *usual = &nascom_shapes[SHAPE_CPM_80];
    const shape_t *small = &nascom_shapes[SHAPE_CPM_35];
    const shape_t *other =
        size > image_size_of(small) ? &nascom_shapes[SHAPE_CPM_80_SEQUENTIAL] : small;
    int lead = score_directory(image, size, other) - score_directory(image, size, usual);
    bool is_other = score_directory(image, size, other) >= 0 &&
                    (lead > 0 || (lead == 0 && has_map80_system(image, size)));
    return is_other || size == image_size_of(small) ? other : usual;
}

/* cpmtools leaves off the end of an image that has never been written. */
static bool recognises(const uint8_t *image, size_t size) {
    const shape_t *shape = shape_of(image, size);
    int score = score_directory(image, size, shape);
    return size == image_size_of(shape) ? score >= 0 || has_map80_system(image, size)
                                        : score > 0 && size % RECORD_SIZE == 0;
}

/* ---- Entries ---- */

static bool is_same_file(const uint8_t *a, const uint8_t *b) {
    bool is_same = a[ENTRY_USER] == b[ENTRY_USER];
    for (int i = ENTRY_NAME; i < ENTRY_EXTENT; i++) {
        is_same &= ((a[i] ^ b[i]) & ~ATTRIBUTE) == 0;
    }
    return is_same;
}

static size_t last_extent(const uint8_t *entry) {
    return entry[ENTRY_EXTENT_HIGH] % 64 * LOW_EXTENTS + entry[ENTRY_EXTENT] % LOW_EXTENTS;
}

/* Where in its file an entry's blocks start, and where its records end. */
static size_t start_of(const layout_t *layout, const uint8_t *entry) {
    size_t span = BLOCKS_IN_ENTRY * layout->block_size;
    return last_extent(entry) * EXTENT_SIZE / span * span;
}

static size_t end_of(const uint8_t *entry) {
    return last_extent(entry) * EXTENT_SIZE +
           smaller(entry[ENTRY_RECORDS], EXTENT_RECORDS) * RECORD_SIZE;
}

/* ---- Reading ---- */

/* NAME.TYP, with [2] after it for a file of user 2. */
static void copy_name(nascom_item_t *item, const uint8_t *entry) {
    uint8_t plain[ENTRY_EXTENT];
    for (int i = ENTRY_NAME; i < ENTRY_EXTENT; i++) {
        plain[i] = entry[i] & ~ATTRIBUTE;
    }
    char *end = nascom_copy_name(item->name, plain + ENTRY_NAME, NAME_SIZE);
    if (plain[ENTRY_TYPE] != ' ') {
        *end = '.';
        end = nascom_copy_name(end + 1, plain + ENTRY_TYPE, TYPE_SIZE);
    }
    if (entry[ENTRY_USER] != 0) {
        snprintf(end, sizeof "[15]", "[%d]", entry[ENTRY_USER] % USERS);
    }
}

/* Returns false if a block is not on the disk. Block 0 stands for a hole, which reads as zeros. */
static bool read_entry(const file_reader_t *reader, const layout_t *layout, const uint8_t *entry,
                       uint8_t *bytes, size_t size) {
    bool is_whole = true;
    size_t start = start_of(layout, entry);
    for (size_t at = start; at < smaller(end_of(entry), size); at += RECORD_SIZE) {
        size_t block = entry[ENTRY_BLOCKS + (at - start) / layout->block_size];
        size_t place = place_of(layout, block, at % layout->block_size);
        if (block >= layout->blocks || place + RECORD_SIZE > reader->size) {
            is_whole = false;
        } else if (block != 0) {
            memcpy(bytes + at, reader->data + place, RECORD_SIZE);
        }
    }
    return is_whole;
}

/* CP/M loads a .COM file at 0100 and starts it there. Any other file is data. */
static bool add_contents(file_reader_t *reader, nascom_item_t item, const uint8_t *entry,
                         const uint8_t *bytes, size_t size) {
    bool is_program = size > 0 && CPM_PROGRAM_ADDRESS + size <= IMAGE_SIZE;
    for (int i = 0; i < TYPE_SIZE; i++) {
        is_program &= (entry[ENTRY_TYPE + i] & ~ATTRIBUTE) == "COM"[i];
    }
    if (!is_program) {
        return nascom_add_bytes(reader, item, bytes, size);
    }
    item.kind = NASCOM_ITEM_MEMORY;
    item.start = NASCOM_START_RECORDED;
    item.start_address = CPM_PROGRAM_ADDRESS;
    nascom_image_put(reader->image, CPM_PROGRAM_ADDRESS, bytes, size);
    return nascom_add_image(reader, item);
}

/* `first` is the file's first entry in the directory. `room` is what is left of a limit on all the
   files together, since holes and shared blocks could otherwise fill any memory. */
static bool read_file(file_reader_t *reader, const layout_t *layout, const uint8_t *first,
                      size_t *room) {
    const uint8_t *end = reader->data + layout->directory + DIRECTORY_SIZE;
    const uint8_t *last = first;
    for (const uint8_t *entry = first; entry < end; entry += ENTRY_SIZE) {
        last = is_same_file(entry, first) && end_of(entry) > end_of(last) ? entry : last;
    }
    size_t size = smaller(end_of(last), *room);
    nascom_item_t item = {.kind = NASCOM_ITEM_DATA, .damaged = size < end_of(last)};
    *room -= size;
    copy_name(&item, first);

    uint8_t *bytes = calloc(size + 1, 1);
    if (bytes == NULL) {
        return REFUSE(reader, 0, "out of memory");
    }
    for (const uint8_t *entry = first; entry < end; entry += ENTRY_SIZE) {
        item.damaged |=
            is_same_file(entry, first) && !read_entry(reader, layout, entry, bytes, size);
    }
    size_t last_bytes = last[ENTRY_LAST_BYTES] % RECORD_SIZE;
    size -= size > 0 && last_bytes != 0 ? RECORD_SIZE - last_bytes : 0;
    bool added = add_contents(reader, item, first, bytes, size);
    free(bytes);
    return added;
}

static bool is_first_of_file(const uint8_t *directory, const uint8_t *entry) {
    while (!is_same_file(directory, entry)) {
        directory += ENTRY_SIZE;
    }
    return directory == entry;
}

static bool read_files(file_reader_t *reader) {
    if (!recognises(reader->data, reader->size)) {
        return REFUSE(reader, 0, "it has no CP/M directory");
    }
    const layout_t layout = layout_of_shape(shape_of(reader->data, reader->size));
    const uint8_t *directory = reader->data + layout.directory;
    size_t room = NASCOM_MAX_FILE_SIZE;
    nascom_check_image_size(reader, layout.shape);
    for (const uint8_t *entry = directory; entry < directory + DIRECTORY_SIZE;
         entry += ENTRY_SIZE) {
        if (entry[ENTRY_USER] == LABEL) {
            nascom_copy_name(reader->file->contents.title, entry + ENTRY_NAME,
                             NAME_SIZE + TYPE_SIZE);
        } else if (is_nonsense(entry)) {
            nascom_reader_warn(reader, 0, "the directory is damaged: entry %td has no name",
                               1 + (entry - directory) / ENTRY_SIZE);
        } else if (is_file(entry) && is_first_of_file(directory, entry) &&
                   !read_file(reader, &layout, entry, &room)) {
            return false;
        }
    }
    return true;
}

/* ---- Writing ---- */

/* Takes up to `size` characters, as capitals padded with spaces, and returns what follows them. */
static const char *take_name_part(uint8_t *part, size_t size, const char *text) {
    memset(part, ' ', size);
    for (; size > 0 && is_printable((uint8_t)*text) && !strchr(" <>.,;:=?*[]|", *text); size--) {
        *part++ = (uint8_t)(*text >= 'a' && *text <= 'z' ? *text - 'a' + 'A' : *text);
        text++;
    }
    return text;
}

static bool name_entry(uint8_t *entry, const new_file_t *file, nascom_error_t *error) {
    bool is_program =
        file->kind == NASCOM_ITEM_MEMORY && file->contents.address == CPM_PROGRAM_ADDRESS;
    const char *rest = take_name_part(entry + ENTRY_NAME, NAME_SIZE, file->name);
    if (*rest == '.') {
        rest = take_name_part(entry + ENTRY_TYPE, TYPE_SIZE, rest + 1);
    } else {
        take_name_part(entry + ENTRY_TYPE, TYPE_SIZE, is_program ? "COM" : "");
    }
    if (*rest == '[') {
        char *end;
        unsigned long user = strtoul(rest + 1, &end, 10);
        entry[ENTRY_USER] = (uint8_t)user;
        rest = user < USERS && end > rest + 1 && *end == ']' ? end + 1 : rest;
    }
    return (*rest == '\0' && entry[ENTRY_NAME] != ' ') ||
           nascom_fail(error, NULL, 0,
                       "a CP/M name has up to 8 characters, a dot and up to 3 more, such as "
                       "NOTES.TXT, with no space and none of < > , ; : = ? * [ ] |");
}

/* Text from the host gets CR LF to end its lines. Anything that has a CR or is not plainly text is
   left as it is. */
static bool is_host_text(const new_file_t *file) {
    const nascom_range_t *contents = &file->contents;
    bool is_text = file->kind == NASCOM_ITEM_DATA;
    for (size_t i = 0; i < contents->size && is_text; i++) {
        uint8_t byte = contents->bytes[i];
        is_text = is_printable(byte) || byte == '\n' || byte == '\t' || byte == '\f';
    }
    return is_text;
}

/* Returns the size without the padding, which is also what marks the end of a text. */
static size_t make_records(const new_file_t *file, buffer_t *records) {
    bool is_text = is_host_text(file);
    for (size_t i = 0; i < file->contents.size; i++) {
        if (is_text && file->contents.bytes[i] == '\n') {
            append_byte(records, '\r');
        }
        append_byte(records, file->contents.bytes[i]);
    }
    size_t size = records->bytes.size;
    for (size_t padded = size; padded % RECORD_SIZE != 0; padded++) {
        append_byte(records, CONTROL_Z);
    }
    return size;
}

typedef struct {
    uint8_t blocks[MOST_BLOCKS];
    size_t block_count, entry_count;
} free_space_t;

/* Deletes any file that has the new one's name, and lists what is then free. */
static bool make_way(uint8_t *directory, const layout_t *layout, const uint8_t *name,
                     const new_file_t *file, free_space_t *space, nascom_error_t *error) {
    bool is_used[MOST_BLOCKS] = {false};
    for (uint8_t *entry = directory; entry < directory + DIRECTORY_SIZE; entry += ENTRY_SIZE) {
        if (is_same_file(entry, name)) {
            if (!file->replaces || (entry[ENTRY_TYPE] & ATTRIBUTE)) {
                return nascom_refuse_taken_name(file, entry[ENTRY_TYPE] & ATTRIBUTE, error);
            }
            entry[ENTRY_USER] = UNUSED;
        }
        /* Like CP/M, this leaves a damaged entry its blocks. */
        for (int i = 0; (is_file(entry) || is_nonsense(entry)) && i < BLOCKS_IN_ENTRY; i++) {
            is_used[entry[ENTRY_BLOCKS + i]] = true;
        }
        space->entry_count += entry[ENTRY_USER] == UNUSED;
    }
    for (size_t block = DIRECTORY_SIZE / layout->block_size; block < layout->blocks; block++) {
        if (!is_used[block]) {
            space->blocks[space->block_count++] = (uint8_t)block;
        }
    }
    return true;
}

/* There must be one. It loses the time stamps of the file that had it before. */
static uint8_t *take_unused_entry(uint8_t *directory) {
    size_t at = 0;
    while (directory[at + ENTRY_USER] != UNUSED) {
        at += ENTRY_SIZE;
    }
    uint8_t *stamps = directory + at - at % STAMPED_GROUP + STAMPED_GROUP - ENTRY_SIZE;
    if (stamps[ENTRY_USER] == TIME_STAMPS) {
        memset(stamps + 1 + at % STAMPED_GROUP / ENTRY_SIZE * STAMP_SIZE, 0, STAMP_SIZE);
    }
    return directory + at;
}

static bool write_file(uint8_t *image, const layout_t *layout, const uint8_t *name,
                       const uint8_t *records, size_t size, const free_space_t *space,
                       nascom_error_t *error) {
    size_t span = BLOCKS_IN_ENTRY * layout->block_size;
    size_t entries = size > 0 ? (size + span - 1) / span : 1;
    if (size > space->block_count * layout->block_size) {
        return nascom_fail(error, NULL, 0,
                           "the disk is full: the file takes %zuK, and %zuK are free",
                           (size + 1023) / 1024, space->block_count * layout->block_size / 1024);
    }
    if (entries > space->entry_count) {
        return nascom_fail(error, NULL, 0, "the disk's directory is full");
    }
    for (size_t start = 0; entries-- > 0; start += span) {
        uint8_t *entry = memcpy(take_unused_entry(image + layout->directory), name, ENTRY_SIZE);
        for (size_t at = start; at < smaller(size, start + span); at += RECORD_SIZE) {
            uint8_t block = space->blocks[at / layout->block_size];
            memcpy(image + place_of(layout, block, at % layout->block_size), records + at,
                   RECORD_SIZE);
            entry[ENTRY_BLOCKS + (at - start) / layout->block_size] = block;
            entry[ENTRY_EXTENT] = at / EXTENT_SIZE % LOW_EXTENTS;
            entry[ENTRY_EXTENT_HIGH] = (uint8_t)(at / EXTENT_SIZE / LOW_EXTENTS);
            entry[ENTRY_RECORDS] = at % EXTENT_SIZE / RECORD_SIZE + 1;
        }
        entry[ENTRY_LAST_BYTES] = entries == 0 ? size % RECORD_SIZE : 0;
    }
    return true;
}

static bool add_file(uint8_t *image, size_t size, const new_file_t *file, nascom_error_t *error) {
    const layout_t layout = layout_of_shape(shape_of(image, size));
    uint8_t name[ENTRY_SIZE] = {0};
    free_space_t space = {0};
    if (!name_entry(name, file, error) ||
        !make_way(image + layout.directory, &layout, name, file, &space, error)) {
        return false;
    }
    buffer_t records = {0};
    size_t length = make_records(file, &records);
    bool written = records.failed ? nascom_fail(error, NULL, 0, "out of memory")
                                  : write_file(image, &layout, name, records.bytes.data, length,
                                               &space, error);
    nascom_free_bytes(&records.bytes);
    return written;
}

static void make_blank(uint8_t *image, const shape_t *shape) {
    memset(image, FORMAT_FILLER, image_size_of(shape));
}

const file_system_t nascom_cpm_files = {
    .format = NASCOM_FORMAT_CPM,
    .recognises = recognises,
    .shape_of = shape_of,
    .read = read_files,
    .add = add_file,
    .make_blank = make_blank,
    .blanks = {{"map80", SHAPE_CPM_80}},
};
