/* machine_test.c: the board, the run loop and the ROM sockets. */
#include "rig.h"

#include "firmware/basic/basic.h"
#include "machine/machine.h"

static void assert_contains(const char *text, const char *part) {
    if (strstr(text, part) == NULL) {
        fail_msg("\"%s\" is not in \"%s\"", part, text);
    }
}

static void rom_and_absent_ram_ignore_writes(void **state) {
    (void)state;
    nascom_t *machine = nascom_create(&(nascom_options_t){.ram_size = 0x400});
    const uint16_t addresses[] = {0x0000, 0x07FF, 0x1000, 0xDFFF, 0xE000, 0xFFFF};
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        uint8_t before = nascom_peek(machine, addresses[i]);
        nascom_poke(machine, addresses[i], ~before);
        assert_int_equal(nascom_peek(machine, addresses[i]), before);
    }
    assert_int_equal(nascom_peek(machine, 0x1000), 0xFF);
    nascom_poke(machine, 0x0FFF, 0x42);
    assert_int_equal(nascom_peek(machine, 0x0FFF), 0x42);
    nascom_destroy(machine);
}

static void the_nascom_1_has_fewer_keys_and_repeats_its_ports(void **state) {
    (void)state;
    for (nascom_model_t model = NASCOM_MODEL_2; model <= NASCOM_MODEL_1; model++) {
        nascom_t *machine = nascom_create(&(nascom_options_t){.model = model});
        nascom_set_key(machine, nascom_find_key("CTRL"), true);
        nascom_set_key(machine, nascom_find_key("CH"), true);
        nascom_set_key(machine, nascom_find_key("ENTER"), true);
        assert_int_equal(nascom_port_read(machine, 0x00), model == NASCOM_MODEL_1 ? 0xFD : 0xB5);
        assert_int_equal(nascom_port_read(machine, 0x0A), model == NASCOM_MODEL_1 ? 0x40 : 0xFF);
        nascom_destroy(machine);
    }
}

static void charging_in_pieces_is_the_same_as_at_once(void **state) {
    (void)state;
    uint64_t seed = 1, total = 0;
    nascom_t *pieces = nascom_create(&(nascom_options_t){.wait_state = true});
    nascom_t *whole = nascom_create(&(nascom_options_t){.wait_state = true});
    for (int i = 0; i < 1000; i++) {
        uint32_t t_states = next_random(&seed) % 300;
        nascom_charge(pieces, t_states);
        total += t_states;
    }
    nascom_charge(whole, total);
    assert_int_equal(pieces->cpu.clock, whole->cpu.clock);
    assert_int_equal(pieces->cpu.r, whole->cpu.r);
    assert_in_range(whole->cpu.clock, total * 5 / 4, total * 4 / 3);
    nascom_destroy(pieces);
    nascom_destroy(whole);
}

static void a_jump_to_an_unserved_address_says_where_and_what_to_try(void **state) {
    rig_t *rig = *state;
    static const struct {
        uint16_t target;
        const char *place, *advice;
    } jumps[] = {
        {0x0234, "from 2001 to 0234", "original monitor ROM"},
        {0xE002, "from 2001 to E002", "original BASIC ROM"},
        {0x013B, "from 2001 to 013B", "NASBUG"},
    };
    for (size_t i = 0; i < COUNT_OF(jumps); i++) {
        POKE(rig->machine, 0x2000, 0x00, 0xC3, jumps[i].target & 0xFF, jumps[i].target >> 8);
        assert_int_equal(type_text(rig, "E2000\r"), NASCOM_STOP_FAULT);
        assert_contains(nascom_fault_message(rig->machine), jumps[i].place);
        assert_contains(nascom_fault_message(rig->machine), jumps[i].advice);
        assert_int_equal(nascom_run(rig->machine, 1000, 0), NASCOM_STOP_FAULT);
        nascom_reset(rig->machine);
        assert_int_equal(type_text(rig, ""), NASCOM_STOP_KEY_WAIT);
    }
}

static void an_image_of_the_wrong_size_is_refused(void **state) {
    rig_t *rig = *state;
    static const uint8_t image[3000];
    const char *expected[] = {"2048", "8192", "4096"};
    for (nascom_rom_t rom = NASCOM_ROM_MONITOR; rom <= NASCOM_ROM_FONT; rom++) {
        nascom_error_t error;
        assert_false(nascom_install_rom(rig->machine, rom, image, sizeof image, &error));
        assert_contains(error.message, expected[rom]);
        assert_contains(error.message, "3000");
        assert_false(nascom_has_rom(rig->machine, rom));
    }
}

static void a_basic_image_runs_on_the_native_monitor(void **state) {
    rig_t *rig = *state;
    /* At FFFA: prs "x" / mret */
    static const uint8_t image[BASIC_ROM_SIZE] = {[0x1FFA] = 0xEF, 'x', 0, 0xDF, 0x5B};
    assert_true(nascom_install_rom(rig->machine, NASCOM_ROM_BASIC, image, sizeof image, NULL));
    type_text(rig, "J\r");
    assert_string_equal(rig->displayed.bytes, "J\rx-- NAS-SYS 3 --\r");
}

static void a_nasbug_image_gets_its_own_control_codes(void **state) {
    rig_t *rig = *state;
    /* Our own stand-in, with NASBUG's entry points: it echoes each key, and stores it at 2000. */
    static const uint8_t image[MONITOR_ROM_SIZE / 2] = {0x31, 0x33,           0x0C,
                                                        0xCD, 0x3E,           0x00,
                                                        0x32, 0x00,           0x20,
                                                        0xCD, 0x3B,           0x01,
                                                        0x18, 0xF5,           [0x003E] = 0xCD,
                                                        0x69, 0x00,           0xD8,
                                                        0x18, 0xFA,           [0x0069] = 0xB7,
                                                        0xC9, [0x013B] = 0xC9};
    assert_true(nascom_install_rom(rig->machine, NASCOM_ROM_MONITOR, image, sizeof image, NULL));
    assert_int_equal(type_text(rig, "AB\r"), NASCOM_STOP_KEY_WAIT);
    assert_string_equal(rig->displayed.bytes, "AB\r");
    assert_int_equal(nascom_peek(rig->machine, 0x2000), 0x1F);
}

static void a_program_that_polls_never_sees_a_queued_key(void **state) {
    rig_t *rig = *state;
    POKE(rig->machine, 0x2000, 0xDF, 0x62, 0x30, 0xFC, 0x76); /* scal IN / jr nc,$-2 / halt */
    queue_text(rig, "E2000\rk");
    assert_int_equal(nascom_run(rig->machine, 5000000, NASCOM_STOP_HALT), NASCOM_STOP_TIME);
    assert_int_equal(nascom_queued_keys(rig->machine), 1);
    nascom_set_key(rig->machine, nascom_find_key("Q"), true);
    assert_int_equal(nascom_run(rig->machine, 5000000, NASCOM_STOP_HALT), NASCOM_STOP_HALT);
    assert_int_equal(rig->machine->cpu.a, 'Q');
}

static void a_wait_that_has_had_its_last_key_or_byte_is_over(void **state) {
    rig_t *rig = *state;
    queue_text(rig, "k");
    nascom_queue_serial(rig->machine, (const uint8_t *)"s", 1);
    while (!nascom_waits_for_key(rig->machine)) {
        nascom_run(rig->machine, 1, 0);
    }
    nascom_queue_serial(rig->machine, (const uint8_t *)"t", 1);
    while (!nascom_waits_for_key(rig->machine)) {
        nascom_run(rig->machine, 1, 0);
    }
    assert_string_equal(rig->displayed.bytes, "skt");
}

static void the_key_queue_is_bounded(void **state) {
    rig_t *rig = *state;
    static const uint8_t codes[QUEUE_CAPACITY + 1];
    assert_int_equal(nascom_queue_keys(rig->machine, codes, sizeof codes), QUEUE_CAPACITY);
    assert_false(nascom_waits_for_key(rig->machine));
    nascom_drop_queued_keys(rig->machine);
    assert_true(nascom_waits_for_key(rig->machine));
}

static void the_screen_is_read_without_its_cursor(void **state) {
    rig_t *rig = *state;
    type_text(rig, "AB\x11");
    for (int phase = 0; phase < 2; phase++) {
        nascom_run(rig->machine, phase == 0 ? 10000 : 800000, 0);
        nascom_screen_t screen;
        nascom_read_screen(rig->machine, &screen);
        assert_memory_equal(screen.codes[2], "AB ", 3);
        assert_int_equal(screen.cursor_row, 2);
        assert_int_equal(screen.cursor_column, 1);
        assert_int_equal(screen.cursor_lit, phase == 0);
    }
}

static void the_host_can_stop_at_the_led_and_at_a_return_to_the_monitor(void **state) {
    rig_t *rig = *state;
    unsigned wanted = NASCOM_STOP_TAPE_LED | NASCOM_STOP_MONITOR;
    POKE(rig->machine, 0x2000, 0xDF, 0x5F, 0xDF, 0x5B); /* scal MFLP / mret */
    queue_text(rig, "E2000\r");
    assert_int_equal(nascom_run(rig->machine, A_LONG_TIME, wanted), NASCOM_STOP_TAPE_LED);
    assert_true(nascom_deck_status(rig->machine).led);
    assert_int_equal(nascom_run(rig->machine, A_LONG_TIME, wanted), NASCOM_STOP_MONITOR);
    assert_string_equal(rig->displayed.bytes, "E2000\r");
}

static void a_paced_uart_takes_its_time_and_loses_nothing(void **state) {
    rig_t *rig = *state;
    const uint64_t pace = 33280;
    nascom_set_serial_pace(rig->machine, pace);
    nascom_queue_serial(rig->machine, (const uint8_t *)"0123456789", 10);
    uint64_t start = nascom_clock(rig->machine);
    type_text(rig, "");
    assert_string_equal(rig->displayed.bytes, "0123456789");
    assert_in_range(nascom_clock(rig->machine) - start, 9 * pace, 10 * pace);

    POKE(rig->machine, 0x2000, 0x06, 20, 0xDF, 0x6D, 0xDF, 0x5B); /* ld b,20 / scal SOUT / mret */
    start = nascom_clock(rig->machine);
    type_text(rig, "\033E2000\r");
    assert_int_equal(rig->sent.size, 20);
    assert_in_range(nascom_clock(rig->machine) - start, 20 * pace, 23 * pace);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rom_and_absent_ram_ignore_writes),
        cmocka_unit_test(the_nascom_1_has_fewer_keys_and_repeats_its_ports),
        cmocka_unit_test(charging_in_pieces_is_the_same_as_at_once),
        RIG_TEST(a_jump_to_an_unserved_address_says_where_and_what_to_try),
        RIG_TEST(an_image_of_the_wrong_size_is_refused),
        RIG_TEST(a_basic_image_runs_on_the_native_monitor),
        RIG_TEST(a_nasbug_image_gets_its_own_control_codes),
        RIG_TEST(a_program_that_polls_never_sees_a_queued_key),
        RIG_TEST(a_wait_that_has_had_its_last_key_or_byte_is_over),
        RIG_TEST(the_key_queue_is_bounded),
        RIG_TEST(the_screen_is_read_without_its_cursor),
        RIG_TEST(the_host_can_stop_at_the_led_and_at_a_return_to_the_monitor),
        RIG_TEST(a_paced_uart_takes_its_time_and_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
