/* unicode_test.c: the one codec of UTF-8 and UTF-16. */
#include "test.h"
#include "unicode.h"

#include <string.h>

static void every_character_comes_back(void **state) {
    (void)state;
    for (uint32_t value = 0; value <= HIGHEST_CHARACTER + 1; value++) {
        char text[UTF8_LONGEST];
        uint32_t decoded = 0;
        size_t length = utf8_encode(value, text);
        assert_int_equal(utf8_decode(text, length - 1, &decoded), 0);
        assert_int_equal(utf8_decode(text, length, &decoded), length);
        bool is_valid = value < 0xD800 || (value > 0xDFFF && value <= 0x10FFFF);
        assert_int_equal(decoded, is_valid ? value : REPLACEMENT_CHARACTER);
    }
}

static void known_forms_are_written(void **state) {
    (void)state;
    char text[UTF8_LONGEST];
    assert_int_equal(utf8_encode(0xA3, text), 2);
    assert_memory_equal(text, "\xC2\xA3", 2);
    assert_int_equal(utf8_encode(join_surrogates(0xD83E, 0xDF00), text), 4);
    assert_memory_equal(text, "\xF0\x9F\xAC\x80", 4);
}

static void a_malformed_sequence_costs_one_byte(void **state) {
    (void)state;
    static const char *const malformed[] = {
        "\x80",         "\xC0\xAF",         "\xC3(", "\xE0\x80\xAF",
        "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF",  "\xF0\x80\x80\xAF",
    };
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        uint32_t decoded = 0;
        assert_int_equal(utf8_decode(malformed[i], strlen(malformed[i]), &decoded), 1);
        assert_int_equal(decoded, REPLACEMENT_CHARACTER);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_character_comes_back),
        cmocka_unit_test(known_forms_are_written),
        cmocka_unit_test(a_malformed_sequence_costs_one_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
