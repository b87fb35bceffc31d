/* nasdos.c: NAS-DOS's files. Each side of a disk is a volume, with a directory on its first track.
 */
#include "firmware/nasdos/directory.h"
#include "formats/disks/file_system.h"
#include "formats/listings/program.h"

#include <string.h>

enum {
    SIDES = 2,
    TITLE = (NAME_SECTOR - 1) * SECTOR_SIZE, /* these two are offsets in a side's first track */
    ENTRIES = (FIRST_DIRECTORY_SECTOR - 1) * SECTOR_SIZE,
    TRACK_SIZE = TRACK_SECTORS * SECTOR_SIZE,
};

static const shape_t *const shape = &nascom_shapes[SHAPE_NASDOS];

static const shape_t *shape_of(const uint8_t *image, size_t size) {
    (void)image, (void)size;
    return shape;
}

static size_t offset_of(size_t side, size_t sector) {
    return sector_offset(shape, sector / TRACK_SECTORS, side, sector % TRACK_SECTORS);
}

static void copy_unlocked_name(uint8_t name[NAME_SIZE], const uint8_t *entry) {
    memcpy(name, entry, NAME_SIZE);
    name[0] &= ~LOCKED;
}

static bool is_file(const uint8_t *entry) {
    uint8_t name[NAME_SIZE];
    copy_unlocked_name(name, entry);
    return is_in_use(entry) && nascom_is_file_name(name, NAME_SIZE) &&
           entry[ENTRY_TRACK] < shape->cylinders && entry[ENTRY_SECTOR] >= 1 &&
           entry[ENTRY_SECTOR] <= TRACK_SECTORS;
}

static size_t count_bad_entries(const uint8_t *track) {
    size_t count = 0;
    for (size_t at = ENTRIES; at < TRACK_SIZE; at += ENTRY_SIZE) {
        count += is_in_use(track + at) && !is_file(track + at);
    }
    return count;
}

static bool is_volume(const uint8_t *track) {
    return !is_in_use(track + ENTRIES) || is_file(track + ENTRIES) ||
           count_bad_entries(track) < MOST_FILES / 2;
}

/* An image of the wrong size needs more to show for itself: a first file, and a sound directory. */
static bool recognises(const uint8_t *image, size_t size) {
    if (size == image_size_of(shape)) {
        return is_volume(image) || is_volume(image + TRACK_SIZE);
    }
    return size >= (size_t)SIDES * TRACK_SIZE && image[TRACK_SIZE - ENTRY_SIZE] == UNUSED &&
           (is_file(image + ENTRIES) || image[ENTRIES] == DELETED) && count_bad_entries(image) == 0;
}

/* ---- Reading ---- */

/* `room` is what is left of the disk, for files that overlap could otherwise fill any memory. */
static bool read_file(file_reader_t *reader, size_t side, const uint8_t *entry, size_t *room) {
    nascom_item_t item = {.start = NASCOM_START_RECORDED,
                          .start_address = word_at(entry + ENTRY_START_ADDRESS),
                          .side = side};
    uint8_t name[NAME_SIZE];
    copy_unlocked_name(name, entry);
    nascom_copy_name(item.name, name, NAME_SIZE);

    buffer_t bytes = {0};
    size_t disk_size = smaller(reader->size, image_size_of(shape));
    extent_t left = extent_of(entry);
    for (; left.count > 0 && *room > 0 && offset_of(side, left.first) + SECTOR_SIZE <= disk_size;
         left.first++, left.count--, --*room) {
        nascom_append(&bytes, reader->data + offset_of(side, left.first), SECTOR_SIZE);
    }
    item.damaged = left.count > 0;

    const uint8_t *data = bytes.bytes.data;
    size_t size = bytes.bytes.size;
    uint16_t address = word_at(entry + ENTRY_LOAD_ADDRESS);
    if (item.start_address == START_BASIC && address == WORKSPACE_ADDRESS && size > 0 &&
        !nascom_is_workspace(data)) { /* it is BASIC all the same, and a cold start will serve */
        data += WORKSPACE_SIZE;
        size -= WORKSPACE_SIZE;
        address = SAVED_FROM;
    }
    bool added = nascom_add_disk_file(reader, item, address, data, size);
    nascom_release(reader, &bytes);
    return added;
}

static bool read_side(file_reader_t *reader, size_t side, size_t *room) {
    const uint8_t *track = reader->data + offset_of(side, 0);
    if (!is_volume(track)) {
        return true;
    }
    size_t bad = count_bad_entries(track);
    if (bad > 0) {
        nascom_reader_warn(reader, 0, "the directory of side %zu is damaged: %zu %s no file", side,
                           bad, bad == 1 ? "entry describes" : "entries describe");
    }
    for (size_t at = ENTRIES; at < TRACK_SIZE; at += ENTRY_SIZE) {
        if (is_file(track + at) && !read_file(reader, side, track + at, room)) {
            return false;
        }
    }
    return true;
}

static bool read_files(file_reader_t *reader) {
    if (!recognises(reader->data, reader->size)) {
        return REFUSE(reader, 0, "it has no NAS-DOS directory");
    }
    nascom_check_image_size(reader, shape);
    const uint8_t *title = reader->data + TITLE;
    size_t length = 0;
    while (length < sizeof reader->file->contents.title - 1 && is_printable(title[length])) {
        length++;
    }
    nascom_copy_name(reader->file->contents.title, title, length);
    size_t room = 2 * image_size_of(shape) / SECTOR_SIZE;
    return read_side(reader, 0, &room) && read_side(reader, 1, &room);
}

/* ---- Writing ---- */

/* What a side offers a new file. */
typedef struct {
    uint8_t *namesake; /* the entry that has its name, or NULL */
    uint8_t *place;    /* for its entry; NULL if the directory is full or damaged */
    extent_t gap;      /* where NAS-DOS would put it, or else the largest */
} offer_t;

static offer_t look_at_side(uint8_t *track, const uint8_t *entry) {
    offer_t offer = {0};
    extent_t files[MOST_FILES];
    size_t count = 0;
    for (uint8_t *at = track + ENTRIES; is_volume(track) && at < track + TRACK_SIZE;
         at += ENTRY_SIZE) {
        if (is_in_use(at) && offer.namesake == NULL && is_same_name(at, entry)) {
            offer.namesake = offer.place = at;
        } else if (is_in_use(at)) {
            files[count++] = extent_of(at);
        } else if (at[0] == UNUSED && offer.place == NULL) {
            offer.place = at;
        }
    }
    if (count_bad_entries(track) > 0 ||
        !nascom_nasdos_find_gap(files, count, word_at(entry + ENTRY_SECTORS), &offer.gap)) {
        offer.place = NULL;
    }
    return offer;
}

static void store(uint8_t *image, size_t side, const offer_t *offer, uint8_t *entry,
                  const nascom_range_t *contents) {
    for (size_t done = 0; done < contents->size; done += SECTOR_SIZE) {
        uint8_t *sector = image + offset_of(side, offer->gap.first + done / SECTOR_SIZE);
        memset(sector, contents->address == 0 ? END_OF_FILE : 0, SECTOR_SIZE);
        memcpy(sector, contents->bytes + done, smaller(SECTOR_SIZE, contents->size - done));
    }
    entry[ENTRY_TRACK] = track_of(offer->gap.first);
    entry[ENTRY_SECTOR] = sector_of(offer->gap.first);
    memcpy(offer->place, entry, ENTRY_SIZE);
}

/* The file goes on the first side that has room. */
static bool add_file(uint8_t *image, size_t size, const new_file_t *file, nascom_error_t *error) {
    (void)size;
    size_t length = strlen(file->name);
    uint8_t entry[ENTRY_SIZE] = "        ";
    if (length == 0 || length > NAME_SIZE || strchr(file->name, ':') != NULL ||
        !nascom_is_file_name((const uint8_t *)file->name, length)) {
        return nascom_fail(error, NULL, 0, "a NAS-DOS name has up to 8 characters, with no colon");
    }
    memcpy(entry, file->name, length);
    size_t sectors = (file->contents.size + SECTOR_SIZE - 1) / SECTOR_SIZE;
    put_word(entry + ENTRY_START_ADDRESS,
             file->kind == NASCOM_ITEM_BASIC ? START_BASIC : file->start_address);
    put_word(entry + ENTRY_LOAD_ADDRESS, file->contents.address);
    put_word(entry + ENTRY_SECTORS, smaller(sectors, UINT16_MAX));

    offer_t offers[SIDES];
    for (size_t side = 0; side < SIDES; side++) {
        offers[side] = look_at_side(image + offset_of(side, 0), entry);
        uint8_t *old = offers[side].namesake;
        if (old != NULL && (!file->replaces || (old[0] & LOCKED))) {
            return nascom_refuse_taken_name(file, old[0] & LOCKED, error);
        }
        if (old != NULL) {
            old[0] = DELETED;
        }
    }
    const offer_t *best = NULL;
    for (const offer_t *offer = offers; offer < offers + SIDES; offer++) {
        if (offer->place != NULL && offer->gap.count >= sectors) {
            store(image, offer - offers, offer, entry, &file->contents);
            return true;
        }
        if (offer->place != NULL && (best == NULL || offer->gap.count > best->gap.count)) {
            best = offer;
        }
    }
    return best != NULL ? nascom_refuse_full_disk(sectors, best->gap.count, error)
                        : nascom_fail(error, NULL, 0, "the directory is full, or is damaged");
}

static void make_blank(uint8_t *image, const shape_t *blank) {
    memset(image, DATA_FILLER, image_size_of(blank));
    for (size_t side = 0; side < SIDES; side++) {
        memset(image + offset_of(side, 0), UNUSED, TRACK_SIZE);
        memset(image + offset_of(side, 0) + TITLE, ' ', NAME_SIZE);
    }
}

const file_system_t nascom_nasdos_files = {
    .format = NASCOM_FORMAT_NASDOS,
    .recognises = recognises,
    .shape_of = shape_of,
    .read = read_files,
    .add = add_file,
    .basic_saved_from = WORKSPACE_ADDRESS,
    .make_blank = make_blank,
    .blanks = {{"nasdos", SHAPE_NASDOS}},
};
