/* player_test.c: pace, the tape deck, the drives, rewind, sound and the status line. */
#include "rig.h"

static double t_states_in(rig_t *rig, double seconds) {
    player_run(rig->player, rig->now);
    uint64_t before = nascom_clock(rig->machine);
    double began = rig->now;
    pass_time(rig, seconds);
    player_run(rig->player, rig->now);
    return (double)(nascom_clock(rig->machine) - before) * seconds / (rig->now - began);
}

static void uneven_frames_do_not_drift(void **state) {
    rig_t *rig = *state;
    uint64_t seed = 1;
    player_run(rig->player, rig->now);
    uint64_t before = nascom_clock(rig->machine);
    double began = rig->now;
    for (int frame = 0; frame < 2000; frame++) {
        rig->now += next_random(&seed) % 1000 * 0.00005;
        player_run(rig->player, rig->now);
    }
    double owed = (rig->now - began) * 4e6;
    assert_in_range(nascom_clock(rig->machine) - before, owed - 5000, owed + 5000);
}

static void the_pace_can_be_set_and_paused(void **state) {
    rig_t *rig = *state;
    player_act(rig->player, PLAYER_SWITCH_CLOCK);
    assert_in_range(t_states_in(rig, 1), 1990000, 2010000);
    player_set_hertz(rig->player, 50e6);
    assert_in_range(t_states_in(rig, 1), 49900000, 50100000);
    player_act(rig->player, PLAYER_PAUSE);
    assert_in_range(t_states_in(rig, 5), 0, 0);
    player_act(rig->player, PLAYER_PAUSE);
    assert_in_range(t_states_in(rig, 1), 49900000, 50100000);
}

static void time_away_is_not_made_up(void **state) {
    rig_t *rig = *state;
    uint64_t before = nascom_clock(rig->machine);
    rig->now += 3600;
    pass_time(rig, 1);
    assert_in_range(nascom_clock(rig->machine) - before, 3900000, 4100000);
}

static void full_speed_rests_at_a_prompt(void **state) {
    rig_t *rig = *state;
    player_act(rig->player, PLAYER_FULL_SPEED);
    assert_true(player_run(rig->player, rig->now) > 0);
    execute(rig, (uint8_t[]){0x18, 0xFE}, 2);
    assert_true(player_run(rig->player, rig->now) == 0);
}

static void csave_is_one_take_that_loads_at_once(void **state) {
    rig_t *rig = *state;
    paste(rig, "10 PRINT 6*7\nCSAVE \"Q\"\n");
    assert_int_equal(rig->takes, 1);
    assert_true(rig->take_had_led);
    assert_memory_equal(rig->recording, "\xD3\xD3\xD3Q", 4);
    nascom_file_t *file = nascom_read_file("", rig->recording, rig->recording_size, NULL, NULL);
    assert_false(file->damaged);
    assert_int_equal(file->items[0]->kind, NASCOM_ITEM_BASIC);
    nascom_free_file(file);

    paste(rig, "NEW\nCLOAD\nRUN\n");
    assert_shows(rig, " 42\n");
}

static void g_is_one_take_that_plays_itself(void **state) {
    rig_t *rig = *state;
    execute(rig, (uint8_t[]){0xEF, 'H', 'I', '!', 0, 0xDF, 0x5B}, 7);
    paste(rig, "G8000 8007 8000\n");
    pass_time(rig, 0.5);
    assert_int_equal(rig->takes, 1);
    assert_memory_equal(rig->recording, "\rE0\rR\r", 6);
    assert_memory_equal(rig->recording + rig->recording_size - 7, "E8000 \r", 7);

    nascom_poke(rig->machine, PROGRAM + 1, 0);
    player_act(rig->player, PLAYER_RESET);
    pass_time(rig, 0.1);
    assert_false(shows(rig, "HI!"));
    player_act(rig->player, PLAYER_PLAY_TAPE);
    pass_time(rig, 0.5);
    assert_shows(rig, "HI!");
    assert_false(player_status(rig->player).playing);
}

static void typing_ahead_does_not_spoil_a_load(void **state) {
    rig_t *rig = *state;
    paste(rig, "C0 1000 400\nW1000 1400\nC2000 1000 400\n");
    tap(rig, "r\ra1 2\r");
    let_keys_in(rig);
    assert_shows(rig, "A1 2\n0003 0001");
    for (int i = 0; i < 0x400; i++) {
        assert_int_equal(nascom_peek(rig->machine, 0x1000 + i), nascom_peek(rig->machine, i));
    }
}

static void the_deck_rewinds_and_ejects(void **state) {
    rig_t *rig = *state;
    paste(rig, "W1000 1100\nR\n");
    player_name_tape(rig->player, "game.cas");
    assert_string_equal(player_status(rig->player).tape, "game.cas 98%");
    player_act(rig->player, PLAYER_REWIND_TAPE);
    assert_string_equal(player_status(rig->player).tape, "game.cas 0%");
    player_act(rig->player, PLAYER_EJECT_TAPE);
    assert_string_equal(player_status(rig->player).tape, "no tape");

    paste(rig, "R\n");
    assert_true(player_status(rig->player).wants_tape);
    player_act(rig->player, PLAYER_BREAK);
    let_keys_in(rig);
    assert_false(player_status(rig->player).led);
}

static void an_led_left_on_does_not_hurry_a_game(void **state) {
    rig_t *rig = *state;
    execute(rig, (uint8_t[]){0xDF, 0x5F, 0x18, 0xFE}, 4);
    assert_true(player_status(rig->player).led);
    assert_in_range(t_states_in(rig, 1), 3990000, 4010000);
}

static void bytes_sent_with_the_led_off_are_no_tape(void **state) {
    rig_t *rig = *state;
    paste(rig, "O1 41\n");
    assert_int_equal(rig->takes, 1);
    assert_false(rig->take_had_led);
    assert_int_equal(nascom_deck_status(rig->machine).size, 0);
}

static void rewind_steps_back_through_a_minute(void **state) {
    rig_t *rig = *state;
    pass_time(rig, 70);
    uint64_t end = nascom_clock(rig->machine);
    for (int step = 0; step < 59; step++) {
        uint64_t before = nascom_clock(rig->machine);
        player_act(rig->player, PLAYER_STEP_BACK);
        assert_in_range(before - nascom_clock(rig->machine), 2000000, 6500000);
        pass_time(rig, 0.04);
    }
    for (int step = 0; step < 10; step++) {
        player_act(rig->player, PLAYER_STEP_BACK);
    }
    assert_in_range(end - nascom_clock(rig->machine), 60 * 4000000, 63 * 4000000);
    assert_string_equal(player_status(rig->player).message, "rewound as far as it goes");
}

static void a_fault_stops_the_machine_until_a_reset(void **state) {
    rig_t *rig = *state;
    execute(rig, (uint8_t[]){0xC3, 0x3B, 0x01}, 3);
    pass_time(rig, 60);
    assert_string_equal(player_status(rig->player).speed, "stopped");
    assert_non_null(strstr(player_status(rig->player).message, "013B"));
    player_act(rig->player, PLAYER_RESET);
    paste(rig, "A1 2\n");
    assert_shows(rig, "0003 0001");
}

static void a_toggled_bit_sounds_at_its_pitch(void **state) {
    rig_t *rig = *state;
    static int16_t samples[SAMPLE_RATE];
    pass_time(rig, 1);
    assert_int_equal(player_read_sound(rig->player, samples, COUNT_OF(samples)), 0);

    /* xor 20h; out (0),a; ld b,151; djnz $; jr again: 1995 T-states, or half a cycle of 1002 Hz */
    execute(rig, (uint8_t[]){0xAF, 0xEE, 0x20, 0xD3, 0x00, 0x06, 151, 0x10, 0xFE, 0x18, 0xF6}, 11);
    player_read_sound(rig->player, samples, COUNT_OF(samples));
    pass_time(rig, 0.29);
    size_t count = player_read_sound(rig->player, samples, COUNT_OF(samples));
    assert_in_range(count, 0.3 * SAMPLE_RATE - 2, 0.3 * SAMPLE_RATE + 2);
    int cycles = 0;
    for (size_t i = 1; i < count; i++) {
        cycles += samples[i - 1] < 0 && samples[i] >= 0;
    }
    assert_in_range(cycles, 300, 302);
}

static void start_listing(rig_t *rig, const char *text, const nascom_load_options_t *options) {
    nascom_file_t *file =
        nascom_read_file("a.bas", (const uint8_t *)text, strlen(text), NULL, NULL);
    assert_true(player_start_file(rig->player, file, "a.bas", options, NULL));
    nascom_free_file(file);
    pass_time(rig, 1);
}

static double variable(const rig_t *rig, const char *name) {
    nascom_basic_value_t value;
    assert_true(nascom_basic_get(rig->machine, name, &value));
    return value.number;
}

static void a_listing_has_the_string_space_of_a_wide_teletype(void **state) {
    rig_t *rig = *state;
    static const char *const listings[] = {"10 S=FRE(\"\"):W=PEEK(4162)\n",
                                           "CLEAR 300\n10 S=FRE(\"\"):W=PEEK(4162)\n"};
    for (size_t i = 0; i < COUNT_OF(listings); i++) {
        start_listing(rig, listings[i], &(nascom_load_options_t){.wide = true});
        double under_run = variable(rig, "S");
        assert_true(i == 0 ? under_run > 8000 : under_run == 300);
        start_listing(rig, listings[i], NULL);
        assert_int_equal(variable(rig, "S"), under_run);
        assert_int_equal(variable(rig, "W"), 47);
    }
    player_destroy(rig->player);
    rig->player = player_create(rig->machine, &(player_options_t){.exact = true});
    start_listing(rig, listings[0], NULL);
    assert_int_equal(variable(rig, "S"), 50);
}

static void that_space_can_be_used_before_run(void **state) {
    rig_t *rig = *state;
    start_listing(rig, "10 FOR I=1 TO 60:A$=A$+\"X\":NEXT:PRINT LEN(A$)\n",
                  &(nascom_load_options_t){.no_start = true});
    paste(rig, "GOTO 10\n");
    pass_time(rig, 1);
    assert_shows(rig, "GOTO 10\n 60\nOk\n");
}

static void the_status_line_fills_its_width(void **state) {
    rig_t *rig = *state;
    char line[PLAYER_LINE_SIZE];
    player_status_line(rig->player, 32, line);
    assert_string_equal(line, "4 MHz  ○ no tape         F1 help");
    nascom_insert_tape(rig->machine, (const uint8_t *)"tape", 4, NULL);
    player_name_tape(rig->player, "månelander-måne.cas");
    player_act(rig->player, PLAYER_RAW_KEYS);
    player_status_line(rig->player, 35, line);
    assert_string_equal(line, "4 MHz  ○ -måne.cas 0%  raw  F1 help");
}

static void the_status_shows_a_halt(void **state) {
    rig_t *rig = *state;
    execute(rig, (const uint8_t[]){0xF3, 0x76}, 2); /* di; halt */
    assert_string_equal(player_status(rig->player).speed, "4 MHz HALT");
    assert_non_null(strstr(player_status(rig->player).message, "halted"));
    player_act(rig->player, PLAYER_NMI);
    pass_time(rig, 0.2);
    assert_string_equal(player_status(rig->player).speed, "4 MHz");
    assert_shows(rig, " 8002 ");
}

static void boot_empty_disk(rig_t *rig) {
    nascom_bytes_t image = {0};
    assert_true(nascom_make_disk("nasdos", &image, NULL) &&
                nascom_fit(rig->machine, "nasdos", NULL));
    player_machine_changed(rig->player);
    assert_true(player_insert_disk(rig->player, 0, "a.dsk", image.data, image.size, NULL));
    nascom_free_bytes(&image);
    paste(rig, "D\n");
    pass_time(rig, 2);
}

static void a_long_name_is_cut_between_characters(void **state) {
    rig_t *rig = *state;
    char name[100] = "folder/";
    for (int i = 0; i < 40; i++) {
        memcpy(name + strlen(name), "é", sizeof "é");
    }
    boot_empty_disk(rig);
    assert_true(player_insert_disk(rig->player, 1, name, NULL, 0, NULL));
    assert_string_equal(nascom_drive(rig->machine, 1)->name, name + strlen(name) - 62);
}

static void disk_work_is_hurried_and_lights_the_lamp(void **state) {
    rig_t *rig = *state;
    boot_empty_disk(rig);
    static const uint8_t reads_for_ever[] = {
        0xAF, 0x11, 0x01, 0x01, 0x21, 0x00, 0x30, // xor a / ld de,0101 / ld hl,3000
        0xCD, 0x0C, 0xD0, 0x18, 0xF4,             // call D00C / jr to the start
    };
    char line[PLAYER_LINE_SIZE];
    player_status_line(rig->player, 48, line);
    assert_non_null(strstr(line, "0○ a.dsk"));
    execute(rig, reads_for_ever, sizeof reads_for_ever);
    assert_true(t_states_in(rig, 0.05) > 10 * 0.05 * 4e6);
    player_status_line(rig->player, 48, line);
    assert_non_null(strstr(line, "0● a.dsk"));
    assert_int_equal(rig->disk_saves, 0);
}

static void a_disk_is_saved_when_it_rests_and_when_a_write_is_rewound(void **state) {
    rig_t *rig = *state;
    boot_empty_disk(rig);
    paste(rig, "]O:A:1000 9000 1000\n");
    pass_time(rig, 2);
    assert_int_equal(rig->disk_saves, 1);
    for (int step = 0; step < 10 && nascom_drive(rig->machine, 0)->changes != 0; step++) {
        player_act(rig->player, PLAYER_STEP_BACK);
    }
    assert_int_equal(nascom_drive(rig->machine, 0)->changes, 0);
    pass_time(rig, 2);
    assert_int_equal(rig->disk_saves, 2);
    player_eject_disk(rig->player, 0);
    assert_int_equal(rig->disk_saves, 2);
}

static void every_function_key_is_on_the_help_page(void **state) {
    (void)state;
    for (int action = 0; action < PLAYER_ACTION_COUNT; action++) {
        const player_action_info_t *info = &player_actions[action];
        if (info->function_key != 0) {
            assert_int_equal(player_find_action(PLAYER_IN_WINDOW, info->function_key, info->shift),
                             action);
            char row[NASCOM_SCREEN_COLUMNS + 1];
            player_help_row(PLAYER_IN_WINDOW, info->function_key, row);
            assert_non_null(strstr(row, info->summary));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        AT_MONITOR(uneven_frames_do_not_drift),
        AT_MONITOR(the_pace_can_be_set_and_paused),
        AT_MONITOR(time_away_is_not_made_up),
        AT_MONITOR(full_speed_rests_at_a_prompt),
        AT_BASIC(csave_is_one_take_that_loads_at_once),
        AT_MONITOR(g_is_one_take_that_plays_itself),
        AT_MONITOR(typing_ahead_does_not_spoil_a_load),
        AT_MONITOR(the_deck_rewinds_and_ejects),
        AT_MONITOR(an_led_left_on_does_not_hurry_a_game),
        AT_MONITOR(bytes_sent_with_the_led_off_are_no_tape),
        AT_MONITOR(rewind_steps_back_through_a_minute),
        AT_MONITOR(a_fault_stops_the_machine_until_a_reset),
        AT_MONITOR(a_toggled_bit_sounds_at_its_pitch),
        AT_MONITOR(a_listing_has_the_string_space_of_a_wide_teletype),
        AT_MONITOR(that_space_can_be_used_before_run),
        AT_MONITOR(the_status_line_fills_its_width),
        AT_MONITOR(the_status_shows_a_halt),
        AT_MONITOR(a_long_name_is_cut_between_characters),
        AT_MONITOR(disk_work_is_hurried_and_lights_the_lamp),
        AT_MONITOR(a_disk_is_saved_when_it_rests_and_when_a_write_is_rewound),
        cmocka_unit_test(every_function_key_is_on_the_help_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
