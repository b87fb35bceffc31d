/* disk.c: disk images, which are read, added to, put in a drive and used. An input is the start of
   one: whole images are too big to mutate well, so it is also tried at each of their sizes. */
#include "formats/file.h"
#include "fuzz.h"

#include <stdlib.h>
#include <string.h>

enum {
    POLYDOS_SIZE = 322560,
    NASDOS_SIZE = 655360,
    CPM_SIZE = 819200,
    MOST_ADDED = 3000,
    T_STATES_ALLOWED = 8000000,
};

static const char added_name[] = "ADDED.GO";

static bool is_disk(nascom_format_t format) {
    return format == NASCOM_FORMAT_POLYDOS || format == NASCOM_FORMAT_NASDOS ||
           format == NASCOM_FORMAT_CPM;
}

static bool starts_with(const nascom_item_t *item, const uint8_t *bytes, size_t size) {
    return item->range_count == 1 && item->ranges[0].size >= size &&
           (size == 0 || memcmp(item->ranges[0].bytes, bytes, size) == 0);
}

/* A disk's only file is read as a listing or a dump, if it is the text of one. */
static const nascom_item_t *as_stored(const nascom_file_t *disk, size_t index) {
    const nascom_item_t *text = file_of(disk)->stored_text;
    return text != NULL ? text : disk->items[index];
}

static bool has_file(const nascom_file_t *disk, const char *name, const uint8_t *bytes,
                     size_t size) {
    for (size_t i = 0; i < disk->item_count; i++) {
        if (strcmp(disk->items[i]->name, name) == 0 &&
            starts_with(as_stored(disk, i), bytes, size)) {
            return true;
        }
    }
    return false;
}

static void note_warning(void *context, const nascom_error_t *warning) {
    (void)warning;
    *(bool *)context = true;
}

static void check_files_after_adding(const nascom_file_t *before, const nascom_bytes_t *image,
                                     const uint8_t *added, size_t size) {
    nascom_file_t *after = nascom_read_file("added to", image->data, image->size, NULL, NULL);
    require(after != NULL && after->format == before->format, "a disk can be read once added to");
    require(has_file(after, added_name, added, size), "a file that was added can be read");
    for (size_t i = 0; i < before->item_count; i++) {
        const nascom_item_t *old = as_stored(before, i);
        require(old->range_count != 1 || strcmp(old->name, added_name) == 0 ||
                    has_file(after, old->name, old->ranges[0].bytes, old->ranges[0].size),
                "adding a file leaves the others as they were");
    }
    nascom_free_file(after);
}

static void check_adding(const uint8_t *whole, size_t whole_size, size_t input_size) {
    static uint8_t added[MOST_ADDED];
    size_t size = 1 + input_size % MOST_ADDED;
    memset(added, 0xA5, size);
    bool is_damaged = false;
    nascom_file_t *before = nascom_read_file(
        "input", whole, whole_size,
        &(nascom_read_options_t){.warn = note_warning, .context = &is_damaged}, NULL);
    nascom_file_t *file = nascom_read_file(
        "added", added, size, &(nascom_read_options_t){.format = NASCOM_FORMAT_DATA}, NULL);
    nascom_bytes_t image = {malloc(whole_size), whole_size, whole_size};
    require(file != NULL && image.data != NULL, "there is memory for a disk");
    memcpy(image.data, whole, whole_size);
    if (!nascom_add_to_disk(&image, added_name, input_size % 2 != 0, file, NULL, NULL)) {
        require(memcmp(image.data, whole, whole_size) == 0, "a refusal changes nothing");
    } else if (before != NULL && !is_damaged) {
        check_files_after_adding(before, &image, added, size);
    }
    nascom_free_bytes(&image);
    nascom_free_file(file);
    nascom_free_file(before);
}

/* NAS-DOS is all in ROM, so it is the system whose directory our own code reads and writes. */
static void check_drive(const uint8_t *whole, size_t size) {
    static const char commands[] = "D\r]D\r\x1B]O:NEW:1000 1100 1000\r]C\rY]E:GAME:\r";
    nascom_t *machine = fresh_machine(0);
    nascom_bytes_t image = {0};
    require(nascom_fit(machine, "nasdos", NULL) &&
                nascom_insert_disk(machine, 0, "input", whole, size, NULL) &&
                nascom_disk_image(machine, 0, &image, NULL, NULL) && image.size == size &&
                memcmp(image.data, whole, size) == 0,
            "a disk comes out of a drive as it went in");
    nascom_free_bytes(&image);
    nascom_queue_keys(machine, (const uint8_t *)commands, sizeof commands - 1);
    nascom_run(machine, T_STATES_ALLOWED, NASCOM_STOP_KEY_WAIT);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const struct {
        size_t size;
        nascom_format_t format;
        uint8_t filler;
    } kinds[] = {
        {POLYDOS_SIZE, NASCOM_FORMAT_POLYDOS, 0xE5},
        {NASDOS_SIZE, NASCOM_FORMAT_NASDOS, 0xFF},
        {CPM_SIZE, NASCOM_FORMAT_CPM, 0xE5},
    };
    static uint8_t whole[CPM_SIZE];
    nascom_format_t format = nascom_detect_format(data, size);
    fuzz_format(is_disk(format) ? format : NASCOM_FORMAT_POLYDOS, data, size);
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0] && size > 0; i++) {
        if (size > kinds[i].size) {
            continue;
        }
        memcpy(whole, data, size);
        memset(whole + size, kinds[i].filler, kinds[i].size - size);
        if (nascom_detect_format(whole, kinds[i].size) == kinds[i].format) {
            fuzz_format(kinds[i].format, whole, kinds[i].size);
            check_adding(whole, kinds[i].size, size);
            if (kinds[i].format == NASCOM_FORMAT_NASDOS) {
                check_drive(whole, kinds[i].size);
            }
        }
    }
    return 0;
}
