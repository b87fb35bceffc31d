/* map80_test.c: the CP/M machine, running system.asm, with a person at it. */
#include "frontends/rig.h"
#include "machine/machine.h"

#include <stdio.h>

enum {
    IMAGE_SIZE = 819200,
    LOG = 0x6000,
    LOG_END = 0x5FFE,
    DOTS_ACROSS = 640,
};

static uint8_t image[IMAGE_SIZE];

static void boot(rig_t *rig) {
    assert_true(nascom_insert_disk(rig->machine, 0, "system", image, sizeof image, NULL));
    player_act(rig->player, PLAYER_RESET);
    pass_time(rig, 0.3);
}

static int at_system(void **state) {
    FILE *file = fopen("system.bin", "rb");
    assert_non_null(file);
    memset(image, 0xE5, sizeof image);
    assert_in_range(fread(image, 1, sizeof image, file), 1, 512);
    fclose(file);
    at_monitor(state);
    assert_true(nascom_fit(((rig_t *)*state)->machine, "map80", NULL));
    boot(*state);
    assert_shows(*state, "READY");
    return 0;
}

#define AT_SYSTEM(test) cmocka_unit_test_setup_teardown(test, at_system, put_away)

static void assert_typed(const rig_t *rig, const void *codes, size_t count) {
    assert_int_equal(read_word(rig->machine, LOG_END) - LOG, count);
    assert_memory_equal(rig->machine->bus.memory + LOG, codes, count);
}

static void queue(rig_t *rig, const void *codes, size_t count) {
    nascom_queue_keys(rig->machine, codes, count);
    assert_int_equal(nascom_run(rig->machine, 100000000, NASCOM_STOP_KEY_WAIT),
                     NASCOM_STOP_KEY_WAIT);
}

#define QUEUE(rig, text) queue(rig, text, sizeof(text) - 1)

/* ---- Typing ---- */

static void every_code_can_be_queued_and_twice_running(void **state) {
    uint8_t codes[512];
    for (size_t i = 0; i < sizeof codes; i++) {
        codes[i] = (uint8_t)(i / 2);
    }
    queue(*state, codes, sizeof codes);
    assert_typed(*state, codes, sizeof codes);
}

static void keys_and_pastes_give_what_they_say(void **state) {
    rig_t *rig = *state;
    tap(rig, "aA{\t\x1B\b\x11\x14\x15\r");
    player_key(rig->player, &(player_key_t){.character = 'c', .control = true});
    let_keys_in(rig);
    paste(rig, "if (a)\t{ b |= ~c; }\n");
    static const char wanted[] = "aA{\t\x1B\b\x1C\x1F\x7F\r\x03if (a)\t{ b |= ~c; }\r";
    assert_typed(rig, wanted, sizeof wanted - 1);
}

static void a_snapshot_goes_on_from_the_middle_of_a_key(void **state) {
    rig_t *rig = *state;
    static uint8_t snapshot[1 << 20];
    nascom_queue_keys(rig->machine, (const uint8_t *)"Ab{d", 4);
    while (!nascom_waits_for_key(rig->machine)) {
        nascom_run(rig->machine, 1500, 0);
        size_t size = nascom_save_snapshot(rig->machine, snapshot, sizeof snapshot);
        assert_true(nascom_fit(rig->machine, "nas-sys-3", NULL));
        assert_true(nascom_restore_snapshot(rig->machine, snapshot, size, NULL));
    }
    assert_typed(rig, "Ab{d", 4);
    assert_shows(rig, "READY\nAb{d");
}

/* ---- The screen ---- */

static void text_is_placed_inserted_and_scrolled_below_a_title(void **state) {
    rig_t *rig = *state;
    QUEUE(rig, "\x1BMlost\x1B=8 last\n\rac\x1C\x17"
               "b");
    nascom_text_t text;
    nascom_read_text(rig->machine, &text);
    assert_memory_equal(text.codes[0], "READY ", 6);
    assert_memory_equal(text.codes[1], "    ", 4);
    assert_memory_equal(text.codes[23], "last ", 5);
    assert_memory_equal(text.codes[24], "abc ", 4);
    assert_int_equal(text.cursor_row, 24);
    assert_int_equal(text.cursor_column, 2);
}

static int count_lit(const uint8_t *dots, int row, int column) {
    int count = 0;
    for (int i = 0; i < 80; i++) {
        count += dots[(row * 10 + i / 8) * DOTS_ACROSS + column * 8 + i % 8];
    }
    return count;
}

static void the_picture_has_blocks_a_cursor_and_inverse(void **state) {
    rig_t *rig = *state;
    static uint8_t dots[NASCOM_MOST_DOTS];
    QUEUE(rig, "\x1BS&\x20\x1BS'\x22\x1BS(\x24\x1BY\x07\x09");
    nascom_draw_display(rig->machine, NASCOM_DISPLAY_SHOWN, dots);
    assert_int_equal(count_lit(dots, 2, 0), 4 * 4);
    assert_int_equal(count_lit(dots, 2, 1), 4 * 3);
    assert_int_equal(count_lit(dots, 2, 2), 4 * 3);
    assert_int_equal(count_lit(dots, 1, 0), 8 * 3);

    QUEUE(rig, "\x1BI\x1B"
               "AR");
    nascom_draw_display(rig->machine, NASCOM_DISPLAY_SHOWN, dots);
    assert_int_equal(count_lit(dots, 1, 0), 80 - count_lit(dots, 0, 0));
    assert_shows(rig, "READY\nR\n");

    QUEUE(rig, "\x1B"
               "B");
    assert_false(shows(rig, "READY"));
}

static void the_bell_sounds(void **state) {
    rig_t *rig = *state;
    static int16_t samples[1 << 15];
    player_key(rig->player, &(player_key_t){.character = 'g', .control = true});
    let_keys_in(rig);
    assert_int_equal(player_status(rig->player).bells, 1);
    assert_true(player_read_sound(rig->player, samples, COUNT_OF(samples)) > SAMPLE_RATE / 10);
    assert_true(abs(samples[100]) > 1000);
}

/* ---- The other cards ---- */

static void ram_is_switched_by_halves_and_by_pages(void **state) {
    nascom_t *machine = ((rig_t *)*state)->machine;
    static const uint8_t seen[][3] = {
        /* port FE, and the halves then at 0000 and 8000 */
        {0x00, 0, 1},    {0x04, 4, 5}, {0x47, 6, 7}, {0x08, 0xFF, 0xFF}, {0x83, 0, 3},
        {0x88, 0, 0xFF}, {0x80, 0, 0}, {0xC6, 6, 1}, {0xC1, 1, 1},
    };
    for (uint8_t half = 0; half <= 8; half++) {
        nascom_port_write(machine, 0xFE, 0xC0 | half);
        nascom_poke(machine, 0x2000, half);
    }
    for (size_t i = 0; i < COUNT_OF(seen); i++) {
        nascom_port_write(machine, 0xFE, seen[i][0]);
        assert_int_equal(nascom_peek(machine, 0x2000), seen[i][1]);
        assert_int_equal(nascom_peek(machine, 0xA000), seen[i][2]);
    }
    nascom_poke(machine, 0xA000, 0x55);
    assert_int_equal(nascom_peek(machine, 0x2000), 0x55);
}

static void tick(void *context, nascom_time_t *time) {
    *time = (nascom_time_t){2031, 12, 25, 4, 23, 59, ++*(int *)context};
}

static void assert_digits(nascom_t *machine, uint8_t control, const char *wanted) {
    char digits[14] = "";
    for (uint8_t number = 0; number < 13; number++) {
        nascom_port_write(machine, 0xD0, control | number);
        digits[12 - number] = "0123456789ABCDEF"[nascom_port_read(machine, 0xD1) % 16];
    }
    assert_string_equal(digits, wanted);
}

static void the_clock_stands_or_follows_the_host_and_can_be_held(void **state) {
    nascom_t *machine = ((rig_t *)*state)->machine;
    int seconds = 8;
    assert_digits(machine, 0x10, "8501012923456");
    assert_digits(machine, 0x00, "FFFFFFFFFFFFF");
    nascom_attach_clock(machine, tick, &seconds);
    assert_digits(machine, 0x50, "3112254A35909");
}

/* ---- Trouble ---- */

static void the_rom_says_why_it_cannot_boot(void **state) {
    rig_t *rig = *state;
    nascom_eject_disk(rig->machine, 0);
    player_act(rig->player, PLAYER_RESET);
    pass_time(rig, 0.3);
    assert_shows(rig, "There is no disk");
    assert_true(nascom_insert_disk(rig->machine, 0, "system", image, sizeof image, NULL));
    assert_false(nascom_waits_for_key(rig->machine));
    pass_time(rig, 0.3);
    assert_shows(rig, "READY");

    image[2] = 0xC7; /* RST 0 */
    boot(rig);
    assert_shows(rig, "does not start");
    image[0] = 'G';
    boot(rig);
    assert_shows(rig, "holds no system");
    assert_true(nascom_insert_disk(rig->machine, 0, "blank", NULL, 0, NULL));
    pass_time(rig, 2);
    assert_shows(rig, "unformatted");
}

static void there_is_no_basic_until_the_monitor_is_back(void **state) {
    nascom_t *machine = ((rig_t *)*state)->machine;
    static const uint8_t program[] = {1, 1, 10, 0, 0x80, 0, 0, 0};
    assert_false(nascom_basic_start(machine));
    assert_false(nascom_basic_is_started(machine));
    assert_false(nascom_basic_load(machine, program, sizeof program, NULL));
    assert_typed(*state, "", 0);

    assert_true(nascom_fit(machine, "nas-sys-3", NULL));
    nascom_run(machine, 4000000, NASCOM_STOP_KEY_WAIT);
    assert_true(nascom_basic_start(machine));
    assert_int_equal(nascom_describe_display(machine, NASCOM_DISPLAY_SHOWN).columns, 48);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        AT_SYSTEM(every_code_can_be_queued_and_twice_running),
        AT_SYSTEM(keys_and_pastes_give_what_they_say),
        AT_SYSTEM(a_snapshot_goes_on_from_the_middle_of_a_key),
        AT_SYSTEM(text_is_placed_inserted_and_scrolled_below_a_title),
        AT_SYSTEM(the_picture_has_blocks_a_cursor_and_inverse),
        AT_SYSTEM(the_bell_sounds),
        AT_SYSTEM(ram_is_switched_by_halves_and_by_pages),
        AT_SYSTEM(the_clock_stands_or_follows_the_host_and_can_be_held),
        AT_SYSTEM(the_rom_says_why_it_cannot_boot),
        AT_SYSTEM(there_is_no_basic_until_the_monitor_is_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
