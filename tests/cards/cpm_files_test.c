/* cpm_files_test.c: files put on CP/M disks of each shape come back. cards_test.py asks cpmtools.
 */
#include "formats/disks/file_system.h"
#include "unit/test.h"

#include <stdio.h>
#include <string.h>

enum {
    NAMES = 12,
    LARGEST = 140000
};

static uint8_t image[819200], contents[LARGEST + NAMES];

static bool add(uint8_t *disk, size_t size, const char *name, nascom_range_t bytes,
                nascom_error_t *error) {
    const new_file_t file = {name, .replaces = true, .kind = NASCOM_ITEM_DATA, .contents = bytes};
    static uint8_t copy[sizeof image];
    bool added = nascom_cpm_files.add(memcpy(copy, disk, size), size, &file, error);
    memcpy(disk, added ? copy : disk, added ? size : 0);
    return added;
}

static void assert_holds(size_t size, const char *name, nascom_range_t bytes) {
    nascom_file_t *file =
        nascom_read_file("disk", image, size, &(nascom_read_options_t){.item_name = name}, NULL);
    assert_non_null(file);
    assert_int_equal(file->format, NASCOM_FORMAT_CPM);
    assert_int_equal(file->items[0]->ranges[0].size, bytes.size);
    assert_memory_equal(file->items[0]->ranges[0].bytes, bytes.bytes, bytes.size);
    nascom_free_file(file);
}

static void files_survive_the_replacing_of_others(void **state) {
    (void)state;
    static const size_t sizes[] = {1, 127, 128, 4096, 16384, 16385, 32768, 65536, 65537, LARGEST};
    uint64_t seed = 80;
    for (size_t i = 0; i < sizeof contents; i++) {
        contents[i] = (uint8_t)next_random(&seed) | (i < NAMES ? 0x80 : 0);
    }
    for (shape_name_t shape = SHAPE_CPM_35; shape <= SHAPE_CPM_80_SEQUENTIAL; shape++) {
        size_t size = image_size_of(&nascom_shapes[shape]);
        nascom_range_t files[NAMES] = {0};
        char names[NAMES][16];
        int refusals = 0;
        nascom_cpm_files.make_blank(image, &nascom_shapes[shape]);
        if (shape == SHAPE_CPM_80_SEQUENTIAL) {
            image[0] = '8'; /* only a system tells it from the usual order, while empty */
            image[1] = '0';
        }
        for (int trial = 0; trial < 60; trial++) {
            int which = trial < NAMES ? trial : (int)(next_random(&seed) % NAMES);
            nascom_range_t bytes = {0,
                                    sizes[trial < NAMES ? 0 : next_random(&seed) % COUNT_OF(sizes)],
                                    contents + trial % NAMES};
            snprintf(names[which], sizeof *names, "F%d.X%s", which / 2, which % 2 ? "[3]" : "");
            if (add(image, size, names[which], bytes, NULL)) {
                files[which] = bytes;
            } else {
                refusals++;
            }
        }
        assert_true(shape != SHAPE_CPM_35 || refusals > 0);
        assert_ptr_equal(nascom_shape_of_image(image, size, NULL), &nascom_shapes[shape]);
        for (int which = 0; which < NAMES; which++) {
            assert_holds(size, names[which], files[which]);
        }
    }
}

static void text_gets_its_line_ends_and_bad_names_are_refused(void **state) {
    (void)state;
    static const char *const bad[] = {"", ".TXT", "NINELONGS", "A.LONG", "A B", "A*", "A[16]"};
    const nascom_range_t text = {0, 4, (const uint8_t *)"a\nb\n"};
    nascom_error_t error;
    nascom_cpm_files.make_blank(image, &nascom_shapes[SHAPE_CPM_80]);
    assert_true(add(image, sizeof image, "note.txt", text, NULL));
    assert_holds(sizeof image, "NOTE.TXT", (nascom_range_t){0, 6, (const uint8_t *)"a\r\nb\r\n"});
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(add(image, sizeof image, bad[i], text, &error));
        assert_non_null(strstr(error.message, "a CP/M name"));
    }
    image[0x5000 + 9] |= 0x80;
    assert_false(add(image, sizeof image, "NOTE.TXT", text, &error));
    assert_non_null(strstr(error.message, "locked"));

    image[0x5000 + 16] = 0xF0; /* a block that the disk does not have */
    nascom_file_t *file = nascom_read_file("disk", image, sizeof image, NULL, NULL);
    assert_true(file->damaged);
    nascom_free_file(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_survive_the_replacing_of_others),
        cmocka_unit_test(text_gets_its_line_ends_and_bad_names_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
