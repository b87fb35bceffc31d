/* Tape files: what is on them, and what is said of their damage. */
#include "files.h"

#include "formats/tapes/tape.h"

enum {
    CODE_SIZE = 4 * BLOCK_SIZE + 10,
    FIRST_BLOCK = LEADER_SIZE + 1, /* its first FF */
};

static uint8_t code[CODE_SIZE];

static void add_file(buffer_t *tape, nascom_file_t *file, nascom_write_options_t options) {
    assert_true(nascom_write_file(file, NASCOM_FORMAT_TAPE, &options, &tape->bytes, NULL));
    nascom_free_file(file);
}

static void add_code(buffer_t *tape, nascom_write_options_t options) {
    uint64_t seed = 1;
    fill_at_random(code, sizeof code, &seed);
    add_file(tape, read_raw(0x2000, code, sizeof code), options);
}

static void add_basic(buffer_t *tape, char name, int lines) {
    buffer_t text = {0};
    for (int line = 1; line <= lines; line++) {
        nascom_append_format(&text, "%d PRINT \"\\xD3\\xD3\\xD3 LINE %d\"\n", line, line);
    }
    add_file(tape, read_as(NASCOM_FORMAT_LISTING, text.bytes.data, text.bytes.size),
             (nascom_write_options_t){.name = name});
    nascom_free_bytes(&text.bytes);
}

static nascom_file_t *finish(buffer_t *tape) {
    nascom_file_t *file = read_as(NASCOM_FORMAT_TAPE, tape->bytes.data, tape->bytes.size);
    nascom_free_bytes(&tape->bytes);
    return file;
}

static void cut_out(buffer_t *tape, size_t from, size_t count) {
    tape->bytes.size -= count;
    memmove(tape->bytes.data + from, tape->bytes.data + from + count, tape->bytes.size - from);
}

/* One letter a block: Good, Repaired, Bad or Missing. */
static void assert_health(const nascom_item_t *item, const char *expected) {
    char letters[MAX_BLOCKS + 1] = "";
    for (size_t i = 0; i < item->block_count; i++) {
        letters[i] = "GRBM"[item->blocks[i].health];
    }
    assert_string_equal(letters, expected);
    assert_int_equal(item->damaged, strpbrk(expected, "BM") != NULL);
}

static void writes_what_g_would(void **state) {
    (void)state;
    buffer_t tape = {0};
    add_file(&tape, read_raw(0x0C80, BYTES("\xDF\x5B")),
             (nascom_write_options_t){.has_start = true, .start_address = 0x0C80});
    static const char block[] =
        "\0\xFF\xFF\xFF\xFF\x80\x0C\x02\x00\x8E\xDF\x5B\x3A\0\0\0\0\0\0\0\0\0\0E0C80 \r";
    assert_int_equal(tape.bytes.size, 6 + LEADER_SIZE + sizeof block - 1);
    assert_memory_equal(tape.bytes.data, "\rE0\rR\r\0", 7);
    assert_memory_equal(tape.bytes.data + 6 + LEADER_SIZE, block, sizeof block - 1);
    nascom_free_bytes(&tape.bytes);
}

static void reads_several_files_of_each_kind(void **state) {
    (void)state;
    buffer_t tape = {0};
    add_basic(&tape, 'a', 3);
    nascom_append(&tape, BYTES(ARRAY_MARK "\0\0\0\0\0\0\0\x81\x81\0"));
    nascom_append(&tape, BYTES(ARRAY_MARK "\0\0\0\0\0\0\0\0\0\0"));
    add_code(&tape, (nascom_write_options_t){0});
    add_code(&tape, (nascom_write_options_t){.has_start = true, .start_address = 0x2003});
    nascom_extend(&tape, LEADER_SIZE);
    nascom_append(&tape, BYTES(PASCAL_MARK "SORT\r\0" BLOCK_MARK "\0\0\1\0\1xx"));
    add_basic(&tape, '7', 40);

    nascom_file_t *picked =
        try_read(tape.bytes.data, tape.bytes.size, (nascom_read_options_t){.item_name = "7"});
    assert_int_equal(picked->item_count, 1);
    assert_int_equal(picked->items[0]->kind, NASCOM_ITEM_BASIC);
    nascom_free_file(picked);

    nascom_file_t *file = finish(&tape);
    assert_said("");
    assert_int_equal(file->item_count, 7);
    assert_string_equal(file->items[0]->name, "a");
    assert_range(file->items[1], 0, 0, BYTES("\0\0\0\0\0\0\0\x81"));
    assert_range(file->items[2], 0, 0, BYTES("\0\0\0\0\0\0\0\0"));
    assert_range(file->items[3], 0, 0x2000, code, sizeof code);
    assert_int_equal(file->items[3]->start, NASCOM_START_GUESSED);
    assert_int_equal(file->items[4]->start, NASCOM_START_RECORDED);
    assert_int_equal(file->items[4]->start_address, 0x2003);
    assert_int_equal(file->items[5]->kind, NASCOM_ITEM_PASCAL);
    assert_string_equal(file->items[5]->name, "SORT");
    assert_string_equal(file->items[6]->name, "7");
    nascom_free_file(file);
}

static void knows_basic_with_no_name_or_leader(void **state) {
    (void)state;
    buffer_t tape = {0};
    add_basic(&tape, 'A', 3);
    cut_out(&tape, 0, 4 + LEADER_SIZE);
    nascom_file_t *file = finish(&tape);
    assert_int_equal(file->items[0]->kind, NASCOM_ITEM_BASIC);
    assert_health(file->items[0], "G");
    nascom_free_file(file);
}

static void names_each_kind_of_damage(void **state) {
    (void)state;
    static const struct {
        size_t at, lost; /* with nothing lost, the byte there is changed */
        const char *health, *warning;
    } cases[] = {
        {FIRST_BLOCK + BLOCK_STRIDE + 50, 0, "GBGGG", "block 03 at 2100 is bad"},
        {FIRST_BLOCK + BLOCK_STRIDE + 50, 30, "GBGGG", "block 03 at 2100 is bad"},
        {FIRST_BLOCK + 2 * BLOCK_STRIDE + 5, 0, "GGMGG", "block 02 at 2200 is missing"},
        {FIRST_BLOCK + BLOCK_STRIDE, 2 * BLOCK_STRIDE, "GMMGG", "blocks 03 to 02, from 2100, are"},
        {FIRST_BLOCK + 5, 0, "MGGGG", "block 04 at 2000 is missing"},
        {FIRST_BLOCK, 0, "MGGGG", "block 04 at 2000 is missing"},
        {0, FIRST_BLOCK + 100, "MGGGG", "block 04 at 2000 is missing"},
        {FIRST_BLOCK + 2 * BLOCK_STRIDE + 99, BLOCK_STRIDE + 208, "GGBMM", "blocks 01 to 00"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        buffer_t tape = {0};
        add_code(&tape, (nascom_write_options_t){0});
        tape.bytes.data[cases[i].at] ^= 0x10;
        cut_out(&tape, cases[i].at, cases[i].lost);
        nascom_file_t *file = finish(&tape);
        assert_said(cases[i].warning);
        assert_int_equal(file->item_count, 1);
        assert_health(file->items[0], cases[i].health);
        assert_int_equal(file->items[0]->start_address, 0x2000);

        /* A rewritten tape is still damaged in the same places. */
        add_file(&tape, file, (nascom_write_options_t){.name = 'X'});
        file = finish(&tape);
        for (size_t block = 0; block < 5; block++) {
            assert_int_equal(file->items[0]->blocks[block].health == NASCOM_BLOCK_GOOD,
                             cases[i].health[block] == 'G');
        }
        nascom_free_file(file);
    }
}

static void mends_copies_from_each_other(void **state) {
    (void)state;
    buffer_t tape = {0};
    add_code(&tape, (nascom_write_options_t){0});
    size_t second = tape.bytes.size;
    add_code(&tape, (nascom_write_options_t){0});
    tape.bytes.data[FIRST_BLOCK + 5] ^= 1;
    tape.bytes.data[FIRST_BLOCK + BLOCK_STRIDE + 5] ^= 1;
    tape.bytes.data[second + FIRST_BLOCK + 3 * BLOCK_STRIDE + 50] ^= 1;
    nascom_file_t *file = finish(&tape);
    assert_health(file->items[0], "RRGGG");
    assert_health(file->items[1], "GGGRG");
    assert_range(file->items[0], 0, 0x2000, code, sizeof code);

    add_file(&tape, file, (nascom_write_options_t){0});
    file = finish(&tape);
    assert_health(file->items[0], "GGGGG");
    nascom_free_file(file);
}

static void does_not_mend_from_another_version(void **state) {
    (void)state;
    buffer_t tape = {0};
    add_code(&tape, (nascom_write_options_t){0});
    tape.bytes.data[FIRST_BLOCK + 50] ^= 1;
    code[CODE_SIZE - 1] ^= 1;
    add_file(&tape, read_raw(0x2000, code, sizeof code), (nascom_write_options_t){0});
    nascom_file_t *file = finish(&tape);
    assert_health(file->items[0], "BGGGG");
    nascom_free_file(file);
}

static void a_damaged_program_gives_its_whole_lines(void **state) {
    (void)state;
    for (size_t lost_block = 0; lost_block < 3; lost_block++) {
        buffer_t tape = {0};
        add_basic(&tape, 'A', 60);
        tape.bytes.data[4 + FIRST_BLOCK + lost_block * BLOCK_STRIDE + 5] ^= 1;
        nascom_file_t *file = finish(&tape);
        assert_true(file->damaged);
        assert_int_equal(file->item_count, 1);
        write_as(file, NASCOM_FORMAT_LISTING, &tape.bytes);
        append_byte(&tape, 0);
        int count = 0;
        for (int line = 1; line <= 60; line++) {
            char text[64];
            snprintf(text, sizeof text, "%d PRINT \"🬌🬌🬌 LINE %d\"\n", line, line);
            count += strstr((char *)tape.bytes.data, text) != NULL;
        }
        for (size_t i = 0; i < tape.bytes.size; i++) {
            count += tape.bytes.data[i] == '\n' ? 100 : 0;
        }
        assert_in_range(count / 100, 45, 49); /* a block holds 13 lines */
        assert_int_equal(count / 100, count % 100);
        nascom_free_bytes(&tape.bytes);
        nascom_free_file(file);
    }
}

static void passes_on_a_tape_with_no_blocks(void **state) {
    (void)state;
    nascom_file_t *file =
        read_as(NASCOM_FORMAT_TAPE, BYTES("\0\0\0\0\0\0\0\0\0\0" BLOCK_MARK "ORG 1000H\r"));
    assert_int_equal(file->items[0]->kind, NASCOM_ITEM_DATA);
    nascom_free_file(file);
    assert_refused(BYTES(BASIC_MARK "A\0\0\0\0"), "cut short");

    file = read_as(NASCOM_FORMAT_TAPE, BYTES(ARRAY_MARK "\0\0\0\x81\x80\0"));
    assert_said("the array's sum is wrong");
    assert_true(file->damaged);
    nascom_free_file(file);
}

static void a_recording_gives_times(void **state) {
    (void)state;
    buffer_t tape = {0};
    add_code(&tape, (nascom_write_options_t){0});
    tape.bytes.data[FIRST_BLOCK + BLOCK_STRIDE + 50] ^= 1;
    nascom_bytes_t wav = {0};
    wav.data = nascom_encode_wav(tape.bytes.data, tape.bytes.size, NASCOM_SIGNAL_2400_BAUD,
                                 &wav.size, NULL);
    nascom_file_t *file = read_as(NASCOM_FORMAT_RECORDING, wav.data, wav.size);
    assert_health(file->items[0], "GBGGG");
    assert_said("block 03 at 2100 is bad, 0:0");
    const nascom_block_t *blocks = file->items[0]->blocks;
    assert_in_range((blocks[1].seconds - blocks[0].seconds) * 2400 / BLOCK_STRIDE + 0.5, 10, 11);
    nascom_free_file(file);
    nascom_free_bytes(&wav);
    nascom_free_bytes(&tape.bytes);
}

static void refuses_too_many_files(void **state) {
    (void)state;
    buffer_t tape = {0};
    for (int i = 0; i <= MAX_ITEMS; i++) {
        nascom_append(&tape, BYTES("\0" BLOCK_MARK "\0\x10\1\0\x11xx"));
    }
    assert_refused(tape.bytes.data, tape.bytes.size, "more than 1000 files");
    nascom_free_bytes(&tape.bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_what_g_would),
        cmocka_unit_test(reads_several_files_of_each_kind),
        cmocka_unit_test(knows_basic_with_no_name_or_leader),
        cmocka_unit_test(names_each_kind_of_damage),
        cmocka_unit_test(mends_copies_from_each_other),
        cmocka_unit_test(does_not_mend_from_another_version),
        cmocka_unit_test(a_damaged_program_gives_its_whole_lines),
        cmocka_unit_test(passes_on_a_tape_with_no_blocks),
        cmocka_unit_test(a_recording_gives_times),
        cmocka_unit_test(refuses_too_many_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
