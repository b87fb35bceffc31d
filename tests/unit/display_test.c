/* display_test.c: the font, the picture and the Unicode forms. */
#include "test.h"

#include "nascom.h"

#include <string.h>

enum {
    TOP_LEFT = 0x0BCA,
    BOTTOM_RIGHT = 0x0BB9
};

static void unicode_forms_are_as_documented(void **state) {
    (void)state;
    static const uint32_t forms[][2] = {
        {0x00, 0x25A1},  {'#', 0xA3},     {'A', 'A'},      {'^', 0x2191},  {0x9E, '#'},
        {0xB5, 0x1FBC7}, {0xC0, ' '},     {0xC1, 0x1FB00}, {0xC7, 0x258C}, {0xD7, 0x1FB1B},
        {0xF8, 0x2590},  {0xFE, 0x1FB3B}, {0xFF, 0x2588},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_int_equal(nascom_unicode_of(forms[i][0]), forms[i][1]);
    }
}

static void text_is_distinct_and_keeps_to_its_box(void **state) {
    (void)state;
    nascom_t *machine = nascom_create(NULL);
    uint8_t glyphs[0x80][16];
    for (int code = 0; code < 0x80; code++) {
        nascom_glyph(machine, code, glyphs[code]);
        bool descends = code != 0 && strchr("gjpqy,;", code) != NULL;
        for (int line = 0; line < 16; line++) {
            assert_int_equal(glyphs[code][line] & (line > (descends ? 11 : 8) ? 0xFF : 0x80), 0);
        }
        for (int other = 0; other < code; other++) {
            assert_memory_not_equal(glyphs[code], glyphs[other], 16);
        }
    }
    nascom_destroy(machine);
}

static void mosaics_land_in_the_corners(void **state) {
    (void)state;
    static uint32_t pixels[NASCOM_PICTURE_MAX_HEIGHT][NASCOM_PICTURE_WIDTH];
    nascom_t *machine = nascom_create(NULL);
    for (int address = 0x0800; address < 0x0C00; address++) {
        nascom_poke(machine, address, ' ');
    }
    nascom_poke(machine, TOP_LEFT, 0xC1);
    nascom_poke(machine, BOTTOM_RIGHT, 0xE0);
    assert_int_equal(nascom_picture_height(machine), 224);
    nascom_draw_picture(machine, pixels[0], 7, 3);
    for (int y = 0; y < 224; y++) {
        for (int x = 0; x < NASCOM_PICTURE_WIDTH; x++) {
            assert_int_equal(pixels[y][x], (x < 4 && y < 5) || (x >= 380 && y >= 220) ? 7 : 3);
        }
    }
    nascom_destroy(machine);
}

static void a_half_font_image_leaves_the_graphics(void **state) {
    (void)state;
    uint8_t image[2048];
    uint8_t lines[16];
    memset(image, 0x5A, sizeof image);
    nascom_t *machine = nascom_create(NULL);
    assert_true(nascom_install_rom(machine, NASCOM_ROM_FONT, image, sizeof image, NULL));
    nascom_glyph(machine, 0x7F, lines);
    assert_memory_equal(lines, image, 16);
    nascom_glyph(machine, 0x98, lines);
    assert_memory_equal(lines, ((uint8_t[16]){[7] = 0xFF}), 16);
    nascom_destroy(machine);
}

static void a_nascom_1_has_taller_cells_and_no_graphics(void **state) {
    (void)state;
    uint8_t letter[16];
    uint8_t graphic[16];
    nascom_t *machine = nascom_create(&(nascom_options_t){.model = NASCOM_MODEL_1});
    assert_int_equal(nascom_picture_height(machine), 256);
    nascom_glyph(machine, 'A', letter);
    nascom_glyph(machine, 'A' | 0x80, graphic);
    assert_memory_equal(letter, graphic, 16);
    nascom_destroy(machine);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unicode_forms_are_as_documented),
        cmocka_unit_test(text_is_distinct_and_keeps_to_its_box),
        cmocka_unit_test(mosaics_land_in_the_corners),
        cmocka_unit_test(a_half_font_image_leaves_the_graphics),
        cmocka_unit_test(a_nascom_1_has_taller_cells_and_no_graphics),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
