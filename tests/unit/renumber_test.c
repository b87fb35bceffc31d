/* Renumbering the text of a listing, which keeps all but its numbers. */
#include "files.h"

static void assert_renumbers(const uint8_t *text, size_t size, unsigned first,
                             const uint8_t *expected, size_t expected_size) {
    nascom_bytes_t out = {0};
    nascom_error_t error;
    if (!nascom_renumber_listing("test", text, size, first, 10, NULL, NULL, &out, &error)) {
        fail_msg("refused: %s", error.message);
    }
    if (out.size != expected_size || memcmp(out.data, expected, out.size) != 0) {
        fail_msg("it gave \"%.*s\"", (int)out.size, out.data);
    }
    nascom_free_bytes(&out);
}

#define RENUMBERS(text, first, expected) assert_renumbers(BYTES(text), first, BYTES(expected))

static void keeps_remarks_blank_lines_indents_and_case(void **state) {
    (void)state;
    RENUMBERS("#!/usr/bin/nascom run\n# goto 1\n\nclear 50\n\t1  if a then 2 \n  2?\"1\":go to 1\n",
              100,
              "#!/usr/bin/nascom run\n# goto 1\n\nclear 50\n\t100  if a then 110 \n  110?\"1\":go "
              "to 100\n");
}

static void keeps_encodings_line_ends_and_spellings(void **state) {
    (void)state;
    RENUMBERS("\xEF\xBB\xBF"
              "1 ?“£…\\x31”:goto\u00A02\r\n2 if a≤1 then 1\r\n\x1A\x1A",
              10,
              "\xEF\xBB\xBF"
              "10 ?“£…\\x31”:goto\u00A020\r\n20 if a≤1 then 10\r\n\x1A\x1A");
    RENUMBERS("\xFF\xFE"
              "1\0r\0u\0n\0"
              "1\0\n\0",
              20,
              "\xFF\xFE"
              "2\0"
              "0\0r\0u\0n\0"
              "2\0"
              "0\0\n\0");
    RENUMBERS("\0001\0r\0u\0n\0001", 20, "\0002\0000\0r\0u\0n\0002\0000");
}

static void changes_references_of_every_spelling(void **state) {
    (void)state;
    RENUMBERS("0 on a goto 1 2 , 012,,\\x31\\x32\n12 goto :gosub", 5,
              "5 on a goto 15 , 15,5,15\n15 goto 5:gosub5");
}

static void keeps_numbers_lined_up_at_their_right(void **state) {
    (void)state;
    RENUMBERS("  5 a=1\n 10   b=2\n100 end\n", 80, " 80 a=1\n 90   b=2\n100 end\n");
    RENUMBERS(" 5 a=1\n10 end\n", 90, " 90 a=1\n100 end\n");
    RENUMBERS(" 10 a=1\n 20 end\n", 90, " 90 a=1\n 100 end\n");
}

static void keeps_the_order_of_the_file(void **state) {
    (void)state;
    RENUMBERS("3 goto 1\n1 goto 3\n\\0 end\n", 10, "30 goto 10\n10 goto 30\n20 end\n");
}

static void makes_remarks_of_numbered_lines_that_do_not_count(void **state) {
    (void)state;
    RENUMBERS("3D MAZE\n1 a=1\n1 a=2\n20\n2 end\n", 10,
              "# 3D MAZE\n# 1 a=1\n10 a=2\n# 20\n20 end\n");
}

static void a_failure_appends_nothing(void **state) {
    (void)state;
    nascom_bytes_t out = {0};
    nascom_error_t error;
    assert_false(
        nascom_renumber_listing("a", BYTES("1 END\nODD\n"), 10, 10, NULL, NULL, &out, &error));
    assert_int_equal(error.line, 2);
    assert_false(
        nascom_renumber_listing("a", BYTES("1 END\n2 END"), 65525, 10, NULL, NULL, &out, &error));
    assert_false(nascom_renumber_listing("a", BYTES("9 TITLE\n2 X\n1 END\n"), 10, 10, NULL, NULL,
                                         &out, &error));
    assert_non_null(strstr(error.message, "taken for a title"));
    assert_int_equal(out.size, 0);
    nascom_free_bytes(&out);
}

enum {
    LINE_COUNT = 12
};

/* The seed chooses the layout, so two calls with one seed differ only in their numbers. */
static void make_listing(uint64_t seed, unsigned first, unsigned step, char *text, size_t room) {
    static const char *const forms[] = {"goto %u",
                                        "GOSUB%u:?\"goto 7\"",
                                        "if x=1 then  %u",
                                        "data 1,2:Restore %u  ",
                                        "a=7:go to %u:rem goto 7",
                                        "?“é”;7:run\t%u"};
    static const char *const ends[] = {"\n", "\r\n", "\n\n", "\n# 7 goto 7\n"};
    size_t length = 0;
    for (unsigned line = 0; line < LINE_COUNT; line++) {
        char statement[64];
        const char *form = forms[next_random(&seed) % (sizeof forms / sizeof *forms)];
        snprintf(statement, sizeof statement, form, first + next_random(&seed) % LINE_COUNT * step);
        int indent = (int)(next_random(&seed) % 4);
        length += (size_t)snprintf(text + length, room - length, "%u%*s%s%s", first + line * step,
                                   indent, "", statement, ends[next_random(&seed) % 4]);
    }
}

static void gives_the_text_that_would_have_been_written_with_those_numbers(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        char before[1024], after[1024];
        unsigned first = (unsigned)(seed * seed * seed % 1200);
        make_listing(seed, (unsigned)seed, 1 + (unsigned)seed * 37, before, sizeof before);
        make_listing(seed, first, 10, after, sizeof after);
        assert_renumbers((const uint8_t *)before, strlen(before), first, (const uint8_t *)after,
                         strlen(after));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_remarks_blank_lines_indents_and_case),
        cmocka_unit_test(keeps_encodings_line_ends_and_spellings),
        cmocka_unit_test(changes_references_of_every_spelling),
        cmocka_unit_test(keeps_numbers_lined_up_at_their_right),
        cmocka_unit_test(keeps_the_order_of_the_file),
        cmocka_unit_test(makes_remarks_of_numbered_lines_that_do_not_count),
        cmocka_unit_test(a_failure_appends_nothing),
        cmocka_unit_test(gives_the_text_that_would_have_been_written_with_those_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
