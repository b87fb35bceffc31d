/* Text dumps, Intel HEX and raw bytes. */
#include "files.h"

#define SIXTEEN "\x3E\x2A\xF7\xDF\x5B\x00\x00\x00\x31\x32\x2E\x41\x42\x43\x44\x45"
#define FIRST "1000 3E 2A F7 DF 5B 00 00 00"
#define SECOND "1008 31 32 2E 41 42 43 44 45"

static void assert_sixteen(nascom_format_t format, const uint8_t *text, size_t size,
                           const char *warning) {
    nascom_file_t *file = read_as(format, text, size);
    assert_said(warning);
    assert_int_equal(file->items[0]->range_count, 1);
    assert_range(file->items[0], 0, 0x1000, BYTES(SIXTEEN));
    nascom_free_file(file);
}

static void reads_every_style_of_dump(void **state) {
    (void)state;
    const nascom_format_t dump = NASCOM_FORMAT_DUMP;
    assert_sixteen(dump, BYTES(FIRST " A9\b\b\r\n" SECOND " F8\b\b\r\n.\r\n"), "");
    assert_sixteen(dump, BYTES(FIRST " A9\0\0\r\n" SECOND " F8\0\0\n.\r\n\x1A\x1A"), "");
    assert_sixteen(dump, BYTES(FIRST "\n" SECOND), "");
    assert_sixteen(dump, BYTES(FIRST "\r" SECOND ".\r"), "");
    assert_sixteen(dump, BYTES("\x1F  " FIRST " A9\x1D\x1D\x1F  " SECOND " F8\x1D\x1D\x1F."), "");
    assert_sixteen(dump, BYTES("T1000 1010\r\n" FIRST " A9  \b\b\r\n" SECOND " F8  \b\b\r\n"), "");
    assert_sixteen(dump, BYTES("  " FIRST "   >*..[...\n  " SECOND "   12.ABCDE\n"), "");
    assert_sixteen(dump, BYTES(FIRST "   >*\\xF7\\xDF[...\n" SECOND "   12.ABCDE\n"), "");
    assert_sixteen(dump, BYTES(FIRST "  31 32 2E 41 42 43 44 45\n"), "");
    assert_sixteen(dump, BYTES(FIRST " 31 32 2e 41 42 43 44 45\n"), "");
    assert_sixteen(dump, BYTES(SECOND "\n.\n" FIRST "\n.\n"), "");
    assert_sixteen(dump, BYTES("\xEF\xBB\xBFMy game\n\n" FIRST "\n" SECOND "\n"), "1: skipped");
}

static void a_text_column_is_not_more_bytes(void **state) {
    (void)state;
    nascom_file_t *file = read_as(NASCOM_FORMAT_DUMP, BYTES(FIRST "\n1008 41 42   AB\n"));
    assert_int_equal(file->items[0]->ranges[0].size, 10);
    nascom_free_file(file);
}

static void a_wrong_checksum_warns_and_loads(void **state) {
    (void)state;
    assert_sixteen(NASCOM_FORMAT_DUMP, BYTES(FIRST " A9\n" SECOND " 4F\n"),
                   "2: checksum is 4F but the line sums to F8");
    assert_sixteen(NASCOM_FORMAT_DUMP, BYTES(FIRST " 99\n" SECOND " E0\n"), "address was left out");
    assert_null(strstr(said, "2: "));
}

static void refuses_a_broken_dump(void **state) {
    (void)state;
    assert_refused(BYTES(FIRST " A9\n1008 31 32 2"), "2: the file is cut short");
    assert_refused(BYTES(FIRST " A9\n1008 31 32"), "2: the file is cut short");
    assert_refused(BYTES(FIRST " A9\n10"), "2: the file is cut short");
    assert_refused(BYTES(FIRST "\n1008 31 3G 2E\n" FIRST "\n"), "2: expected an address");
    assert_refused(BYTES(FIRST "\nnonsense\n" SECOND "\n"), "2: expected an address");
    assert_refused(BYTES("FFFC 00 01 02 03 04 05 06 07\n"), "1: the bytes run past FFFF");
}

static void reads_intel_hex(void **state) {
    (void)state;
#define RECORD ":101000003E2AF7DF5B00000031322E414243444567"
    assert_sixteen(NASCOM_FORMAT_HEX, BYTES(RECORD "\r\n:00000001FF\r\n>"), "");
    assert_sixteen(NASCOM_FORMAT_HEX, BYTES(":020000040000FA\n" RECORD "\n:0000000000\n"), "");
    nascom_file_t *file = read_as(NASCOM_FORMAT_HEX, BYTES(RECORD "\n:00100301EC\n"));
    assert_int_equal(file->items[0]->start, NASCOM_START_RECORDED);
    assert_int_equal(file->items[0]->start_address, 0x1003);
    nascom_free_file(file);

    assert_refused(BYTES(RECORD "\n"), "no end record");
    assert_refused(BYTES(RECORD "\n:0110000076"), "2: the record is cut short");
    assert_refused(BYTES(":011000007678\n:00000001FF\n"), "1: checksum is 78 but should be 79");
    assert_refused(BYTES(":020000040001F9\n" RECORD "\n:00000001FF\n"), "2: the bytes lie past");
}

static void guesses_the_start(void **state) {
    (void)state;
    static const uint8_t zeros[0x400];
    static const uint16_t cases[][2] = {{0x0C80, 0x1000}, {0x0B00, 0x0B00}, {0xD000, 0xD000}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        nascom_file_t *file = read_raw(cases[i][0], zeros, sizeof zeros);
        assert_int_equal(file->items[0]->start, NASCOM_START_GUESSED);
        assert_int_equal(file->items[0]->start_address, cases[i][1]);
        nascom_free_file(file);
    }
}

static void says_why_a_file_is_not_known(void **state) {
    (void)state;
    assert_refused(BYTES(""), "empty");
    assert_refused(BYTES("\x3E\x01\x02\x03\x04\x05\xC9"), "need an address");
    assert_refused(BYTES("Dear Sir,\n\n3 cheers for you\n"), "not a Nascom file");
    assert_refused(BYTES("%PDF-1.4\n1 0 obj\n"), "PDF");
    assert_refused(BYTES("\1\2\3\xFF\xFF\xFF\xFF\0\0\0\0\0\4\5"), "need an address");
    assert_null(
        try_read(BYTES("AB"), (nascom_read_options_t){.has_address = true, .address = 0xFFFF}));
    assert_said("past FFFF");
}

/* Up to four ranges, as a dump with a byte a line. */
static nascom_file_t *random_memory(uint64_t *seed) {
    static char text[4 * 700 * 8 + 1];
    size_t length = 0;
    unsigned address = next_random(seed) % 3 == 0 ? 0 : next_random(seed) % 0x10000;
    for (unsigned ranges = 1 + next_random(seed) % 4; ranges > 0; ranges--) {
        for (unsigned size = 1 + next_random(seed) % 700; size > 0 && address <= 0xFFFF; size--) {
            uint8_t byte = next_random(seed) % 3 == 0 ? 0xFF : (uint8_t)next_random(seed);
            length += (size_t)sprintf(text + length, "%04X %02X\n", address++, byte);
        }
        address += 1 + next_random(seed) % 0x4000;
    }
    return read_as(NASCOM_FORMAT_DUMP, (const uint8_t *)text, length);
}

static void any_memory_survives_each_format(void **state) {
    (void)state;
    static const nascom_format_t formats[] = {NASCOM_FORMAT_DUMP, NASCOM_FORMAT_HEX,
                                              NASCOM_FORMAT_TAPE};
    uint64_t seed = 5;
    for (int round = 0; round < 300; round++) {
        nascom_file_t *file = random_memory(&seed);
        const nascom_item_t *item = file->items[0];
        nascom_format_t format = formats[round % COUNT_OF(formats)];
        nascom_bytes_t written = {0};
        write_as(file, format, &written);
        nascom_file_t *again = read_as(format, written.data, written.size);
        assert_false(again->damaged);
        assert_int_equal(again->item_count, 1);
        assert_int_equal(again->items[0]->range_count, item->range_count);
        for (size_t i = 0; i < item->range_count; i++) {
            const nascom_range_t *range = &item->ranges[i];
            assert_range(again->items[0], i, range->address, range->bytes, range->size);
        }
        written.size = 0;
        write_as(again, NASCOM_FORMAT_RAW, &written);
        const nascom_range_t *last = &item->ranges[item->range_count - 1];
        assert_int_equal(written.size, last->address + last->size - item->ranges[0].address);
        assert_memory_equal(written.data + written.size - last->size, last->bytes, last->size);
        nascom_free_bytes(&written);
        nascom_free_file(again);
        nascom_free_file(file);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_every_style_of_dump),
        cmocka_unit_test(a_text_column_is_not_more_bytes),
        cmocka_unit_test(a_wrong_checksum_warns_and_loads),
        cmocka_unit_test(refuses_a_broken_dump),
        cmocka_unit_test(reads_intel_hex),
        cmocka_unit_test(guesses_the_start),
        cmocka_unit_test(says_why_a_file_is_not_known),
        cmocka_unit_test(any_memory_survives_each_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
