/* BASIC listings, as people save them and as we write them; and text that is pasted. */
#include "files.h"

#include "formats/listings/program.h"

#define CLEAN "10 PRINT \"A#^\":GOTO 20\n20 REM x\n"

/* Reads a listing, and compares what `nascom list` would print. */
static void assert_lists(const uint8_t *text, size_t size, const char *listed,
                         const char *warning) {
    nascom_file_t *file = read_as(NASCOM_FORMAT_LISTING, text, size);
    assert_said(warning);
    nascom_bytes_t out = {0};
    write_as(file, NASCOM_FORMAT_LISTING, &out);
    assert_int_equal(out.size, strlen(listed));
    assert_memory_equal(out.data, listed, out.size);
    nascom_free_bytes(&out);
    nascom_free_file(file);
}

static void gives_the_bytes_that_basic_would_store(void **state) {
    (void)state;
    nascom_file_t *file = read_as(NASCOM_FORMAT_LISTING, BYTES("\n300 ?a\n\n10 end\n"));
    assert_int_equal(file->items[0]->program_size, 15);
    assert_memory_equal(file->items[0]->program,
                        "\x00\x11\x0A\x00\x80\x00\x07\x11\x2C\x01\x9E"
                        "A\0\0",
                        15);
    assert_int_equal(nascom_file_line(file, 300), 2);
    assert_int_equal(nascom_file_line(file, 10), 4);
    assert_int_equal(nascom_file_line(file, 20), 0);
    nascom_free_file(file);
}

static void reads_listings_as_people_save_them(void **state) {
    (void)state;
    assert_lists(BYTES("10 PRINT \"A#^\":GOTO 20\r\n20 REM x\r\n\x1A\x1A\0\0"), CLEAN, "");
    assert_lists(BYTES("\xEF\xBB\xBF"
                       "10 PRINT \"A#^\":GOTO 20\r20 REM x"),
                 CLEAN, "");
    assert_lists(BYTES("\n\t 20\trem x  \n\n  10print \"A#^\":go to 20\t\n"), CLEAN, "");
    assert_lists(BYTES("#!/usr/bin/nascom run\n10\u00A0PRINT “A£↑”:GOTO\u00A020\n20 REM x\n"),
                 CLEAN, "");
    assert_lists(BYTES("10 PRINT \x93"
                       "A\xA3^\x94:GOTO 20\n20\xA0REM x\n"),
                 CLEAN, "");
    assert_lists(BYTES("10 PRINT \"A#^”:GOTO 20\r\r\n20 REM x\r\r\n"), CLEAN, "");
    assert_lists(BYTES("10 A=2↑3−1:IF A≤7 THEN PRINT \"IT’S…\"\n"),
                 "10 A=2^3-1:IF A<=7 THEN PRINT \"IT'S...\"\n", "");
}

static void passes_over_what_takes_no_room(void **state) {
    (void)state;
    assert_lists(BYTES("\x1B[1;32m10\x1B[0m REM cafe\u0301\u200B 5\u00B5s\x1B[K\n"),
                 "10 REM cafe 5μs\n", "");
}

static void reads_utf_16(void **state) {
    (void)state;
    static const uint16_t units[] = {0xFEFF, '1',  '0', '?',  '"', 0xD83E,
                                     0xDF00, 0xA3, '"', '\r', '\n'};
    for (size_t form = 0; form < 4; form++) {
        uint8_t text[sizeof units];
        size_t big_endian = form % 2;
        size_t skipped = form / 2 * 2;
        for (size_t i = 0; i < COUNT_OF(units); i++) {
            text[2 * i + big_endian] = (uint8_t)units[i];
            text[2 * i + 1 - big_endian] = (uint8_t)(units[i] >> 8);
        }
        assert_lists(text + skipped, sizeof text - skipped, "10 PRINT\"🬀#\"\n", "");
    }
}

static void warns_of_what_it_skips_or_changes(void **state) {
    (void)state;
    assert_lists(BYTES("STAR TREK\n=========\n" CLEAN), CLEAN, "2: skipped");
    assert_lists(BYTES("3D MAZE\n" CLEAN), CLEAN, "1: skipped");
    assert_lists(BYTES("1984 Space Invaders\n" CLEAN), CLEAN, "1: skipped");
    assert_lists(BYTES("52931 Bytes free\nOk\nLIST\n" CLEAN "Ok\nRUN\nA#^\nOk\n"), CLEAN,
                 "9: skipped");
    assert_lists(BYTES("10 STOP\n" CLEAN), CLEAN, "2: line number 10 is repeated");
    assert_lists(BYTES(CLEAN "30 STOP\n30\n"), CLEAN, "4: line 30 is empty");
    assert_lists(BYTES(CLEAN "\x1A"
                             "30 left in the sector"),
                 CLEAN, "3: skipped all that follows");
    assert_lists(BYTES("10 PRINT \"café\":REM €\n"), "10 PRINT \"cafe\":REM ?\n",
                 "1: the Nascom has no");
    assert_lists(BYTES("10 PRIMT\n20 END\n"), "10 PRIMT\n20 END\n", "");
}

static void refuses_what_is_ambiguous(void **state) {
    (void)state;
    assert_refused(BYTES("10 PRINT \"A\";\nB\n20 END\n"), "2: the line has no number");
    assert_refused(BYTES("1 10 PRINT\n2 20 END\n"), "1: the line starts with two numbers");
    assert_refused(BYTES(CLEAN "65530 END\n"), "3: line numbers go only up to 65529");
    assert_refused(BYTES(CLEAN "99999999999999999999999 END\n"), "3: line numbers go only");
    assert_refused(BYTES(CLEAN "30 PRINT \"say “hi”\"\n"), "3: a curly quote");
    assert_refused(BYTES(CLEAN "30 IF A≠B THEN 10\n"), "3: the character U+2260");
    assert_refused(BYTES(CLEAN "30 PRINT \"€\"\n"), "3: the Nascom has no character U+20AC");
    assert_refused(BYTES(CLEAN "30 PRINT \"\\x00\"\n"), "3: code 00");
    assert_refused(BYTES(CLEAN "RUN\n1 2 3\nOk\n"), "4: this follows RUN");
}

static void escapes_only_what_would_not_come_back(void **state) {
    (void)state;
    static const char text[] = "10 PRINT \"♠🬀→/\\ \\x9E\\xC0\\x5Cx41\"\n"
                               "20 \\x20A\\x61=\\x54O+\\x2B\\xFF\\x3F:REM ●\\x20\n"
                               "\\20 \\x00\n"
                               "\\65535 \\x31\n"
                               "30 \\x47O TO 10\n";
    assert_lists(BYTES(text), text, "");
}

static void long_lines_are_never_cut(void **state) {
    (void)state;
    static char text[70000] = "10 REM ";
    memset(text + 7, 'x', 3000);
    text[3007] = '\n';
    assert_lists((const uint8_t *)text, 3008, text, "");
    memset(text + 7, 'x', sizeof text - 7);
    assert_refused((const uint8_t *)text, sizeof text, "too many for the Nascom's memory");
}

static void append_random_line(buffer_t *program, uint16_t number, uint64_t *seed) {
    /* These make keywords, escapes and changes of state far more often than chance would. */
    static const char awkward[] = "GO TO\\x41\":?IFNOR$(\x83\x8E\xA6\x88\x91";
    uint8_t tokens[90];
    program_line_t line = {number, tokens, next_random(seed) % sizeof tokens};
    for (size_t i = 0; i < line.length; i++) {
        uint32_t choice = next_random(seed);
        tokens[i] = choice % 3 == 0 ? 1 + choice / 3 % 255
                                    : (uint8_t)awkward[choice / 3 % (sizeof awkward - 1)];
    }
    nascom_append_program_line(program, &line);
}

static void any_program_survives_text_and_tape(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (int round = 0; round < 400; round++) {
        buffer_t program = {0};
        uint16_t number = 0;
        for (unsigned lines = 1 + next_random(&seed) % 12; lines > 0; lines--) {
            number += next_random(&seed) % (round % 4 == 0 ? 0x10000 : 30);
            append_random_line(&program, number, &seed);
        }
        append_word(&program, 0);
        nascom_bytes_t written = {0};
        assert_true(nascom_write_listing(program.bytes.data, program.bytes.size, &written, NULL));
        nascom_file_t *listing = read_as(NASCOM_FORMAT_LISTING, written.data, written.size);
        assert_said("");
        written.size = 0;
        write_as(listing, NASCOM_FORMAT_TAPE, &written);
        nascom_file_t *tape = read_as(NASCOM_FORMAT_TAPE, written.data, written.size);
        assert_int_equal(tape->items[0]->program_size, program.bytes.size);
        assert_memory_equal(tape->items[0]->program, program.bytes.data, program.bytes.size);
        nascom_free_file(tape);
        nascom_free_file(listing);
        nascom_free_bytes(&written);
        nascom_free_bytes(&program.bytes);
    }
}

static void pasted_text_becomes_codes(void **state) {
    (void)state;
    uint8_t text[] = "a\t“£”\r\n\n♠é€←\x1B\xA3\r";
    static const char codes[] = "a \"#\"\r\r\xBC"
                                "e??#\r";
    assert_int_equal(nascom_codes_of_text(text, sizeof text - 1, text), sizeof codes - 1);
    assert_memory_equal(text, codes, sizeof codes - 1);

    char character[5];
    assert_int_equal(nascom_text_of_code('#', character), 1);
    assert_int_equal(nascom_text_of_code(0xC1, character), 4);
    assert_string_equal(character, "🬀");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gives_the_bytes_that_basic_would_store),
        cmocka_unit_test(reads_listings_as_people_save_them),
        cmocka_unit_test(passes_over_what_takes_no_room),
        cmocka_unit_test(reads_utf_16),
        cmocka_unit_test(warns_of_what_it_skips_or_changes),
        cmocka_unit_test(refuses_what_is_ambiguous),
        cmocka_unit_test(escapes_only_what_would_not_come_back),
        cmocka_unit_test(long_lines_are_never_cut),
        cmocka_unit_test(any_program_survives_text_and_tape),
        cmocka_unit_test(pasted_text_becomes_codes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
