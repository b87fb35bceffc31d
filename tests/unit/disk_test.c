/* PolyDos and NAS-DOS disk images. */
#include "files.h"

enum {
    POLYDOS_SIZE = 322560,
    NASDOS_SIZE = 655360,
};

static uint8_t disk[NASDOS_SIZE];

static void put(size_t offset, const uint8_t *bytes, size_t size) {
    memcpy(disk + offset, bytes, size);
}

/* "10 END", as it lies in memory from 10D6. */
static void put_program(size_t offset) {
    put(offset, BYTES("\x02\x11"));
    put(offset + 0x24, BYTES("\x00\x11\x0A\x00\x80\x00\x00\x00"));
}

static nascom_file_t *pick(size_t size, const char *name) {
    return try_read(disk, size, (nascom_read_options_t){.item_name = name});
}

static void make_polydos(void) {
    uint64_t seed = 3;
    fill_at_random(disk, sizeof disk, &seed);
    put(0, BYTES("GAMES               \x09\x00\x68\xC4"
                 "Chess   GO\x01\x00\x04\x00\x02\x00\x00\x20\x03\x20"
                 "OLD     GO\x02\x00\x06\x00\x01\x00\x00\x10\x00\x10"
                 "TINY    GO\x00\x00\x07\x00\x01\x00\xD6\x10\xD6\x10"
                 "NOTES   TX\x00\x00\x08\x00\x01\x00\x00\x00\x00\x00"));
    put_program(0x700);
}

static void reads_polydos(void **state) {
    (void)state;
    make_polydos();
    nascom_file_t *file = read_as(NASCOM_FORMAT_POLYDOS, disk, POLYDOS_SIZE);
    assert_string_equal(file->title, "GAMES");
    assert_int_equal(file->item_count, 3);
    assert_range(file->items[0], 0, 0x2000, disk + 0x400, 0x200);
    assert_int_equal(file->items[0]->start_address, 0x2003);
    assert_int_equal(file->items[1]->kind, NASCOM_ITEM_BASIC);
    assert_int_equal(file->items[1]->start, NASCOM_START_NONE);
    assert_range(file->items[1], 0, 0x10D6, disk + 0x700, 0x2C);
    assert_int_equal(file->items[2]->kind, NASCOM_ITEM_DATA);

    nascom_bytes_t out = {0};
    nascom_error_t error;
    assert_false(nascom_write_file(file, NASCOM_FORMAT_DUMP, NULL, &out, &error));
    assert_non_null(strstr(error.message, "must be picked"));
    nascom_free_bytes(&out);
    nascom_free_file(file);

    file = read_as(NASCOM_FORMAT_POLYDOS, disk, 0x800);
    assert_said("cut short");
    assert_range(file->items[0], 0, 0x2000, disk + 0x400, 0x200);
    assert_true(file->items[2]->damaged);
    nascom_free_file(file);
}

static void knows_basic_that_lacks_its_closing_link(void **state) {
    (void)state;
    make_polydos();
    put(0x700, BYTES("\x01\x11"));
    put(0x72A, BYTES("\xC8\0\0\0\0\0\0"));
    nascom_file_t *file = pick(POLYDOS_SIZE, "TINY");
    assert_int_equal(file->items[0]->program_size, 8);
    assert_memory_equal(file->items[0]->program, "\x00\x11\x0A\x00\x80\x00\x00\x00", 8);
    nascom_free_file(file);
}

static void picks_a_file_by_name_or_number(void **state) {
    (void)state;
    static const char *const names[] = {"Chess.GO", "CHESS.go", "chess", "1"};
    make_polydos();
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        nascom_file_t *file = pick(POLYDOS_SIZE, names[i]);
        assert_int_equal(file->item_count, 1);
        assert_string_equal(file->items[0]->name, "Chess.GO");
        nascom_free_file(file);
    }
    assert_null(pick(POLYDOS_SIZE, "OLD"));
    assert_said("nothing called OLD");
    assert_null(pick(POLYDOS_SIZE, "CHES"));
}

static void reads_both_sides_of_nasdos(void **state) {
    (void)state;
    uint64_t seed = 4;
    fill_at_random(disk, sizeof disk, &seed);
    memset(disk, 0xFF, 0x2000);
    put(0x100, BYTES("WORK    "));
    put(0x200, BYTES("\xFELD     \x00\x10\x00\x10\x01\x01\x01\x00"
                     "CODE    \x10\x30\x00\x30\x01\x10\x02\x00"));
    put(0x1200, BYTES("PROGRAM \xFD\xD7\x00\x10\x03\x02\x02\x00"));
    put(0x7100, BYTES("\xC3"));
    put(0x715E, BYTES("\xFA\x10"));
    put_program(0x71D6);

    nascom_file_t *file = read_as(NASCOM_FORMAT_NASDOS, disk, NASDOS_SIZE);
    assert_string_equal(file->title, "WORK");
    assert_int_equal(file->item_count, 2);
    const nascom_range_t *code = &file->items[0]->ranges[0];
    assert_int_equal(file->items[0]->start_address, 0x3010);
    assert_int_equal(code->address, 0x3000);
    assert_int_equal(code->size, 0x200);
    assert_memory_equal(code->bytes, disk + 0x2F00, 0x100);
    assert_memory_equal(code->bytes + 0x100, disk + 0x4000, 0x100);
    assert_int_equal(file->items[1]->kind, NASCOM_ITEM_BASIC);
    assert_int_equal(file->items[1]->start, NASCOM_START_NONE);
    assert_range(file->items[1], 0, 0x1000, disk + 0x7100, 0x102);
    nascom_free_file(file);

    memset(disk + 0x7100, 0, 0xD6);
    file = pick(NASDOS_SIZE, "PROGRAM");
    assert_int_equal(file->items[0]->kind, NASCOM_ITEM_BASIC);
    assert_range(file->items[0], 0, 0x10D6, disk + 0x71D6, 0x2C);
    nascom_free_file(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_polydos),
        cmocka_unit_test(knows_basic_that_lacks_its_closing_link),
        cmocka_unit_test(picks_a_file_by_name_or_number),
        cmocka_unit_test(reads_both_sides_of_nasdos),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
