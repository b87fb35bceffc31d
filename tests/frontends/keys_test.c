/* keys_test.c: what is typed or pasted reaches programs, however they read the keyboard. */
#include "player/keyboard/typist.h"
#include "rig.h"

#include <stdio.h>

enum {
    LOG = 0x9000,
    SCAL_KBD = 0x61,
    SCAL_IN = 0x62,
    SCAL_BLINK = 0x7B,
};

/* Logs each code that a monitor routine gives, idling `delay` times 10,000 T between calls. */
static void start_logger(rig_t *rig, uint8_t routine, uint8_t delay) {
    const uint8_t code[] = {
        0xDD, 0x21,      0x00, 0x90, /*       ld ix,LOG     */
        0x06, delay + 1,             /* next: ld b,delay+1  */
        0x18, 0x02,                  /*       jr count      */
        0xAF, 0xFF,                  /* idle: xor a; rdel   */
        0x10, 0xFC,                  /* count: djnz idle    */
        0xDF, routine,               /*       scal routine  */
        0x30, 0xF4,                  /*       jr nc,next    */
        0xDD, 0x77,      0x00,       /*       ld (ix),a     */
        0xDD, 0x23,                  /*       inc ix        */
        0x18, 0xED,                  /*       jr next       */
    };
    execute(rig, code, sizeof code);
}

static size_t logged(const rig_t *rig) {
    return nascom_get_registers(rig->machine).ix - LOG;
}

static void assert_logged(const rig_t *rig, const void *codes, size_t count) {
    uint8_t log[1024];
    for (size_t i = 0; i < count; i++) {
        log[i] = nascom_peek(rig->machine, (uint16_t)(LOG + i));
    }
    assert_memory_equal(log, codes, count);
    assert_int_equal(logged(rig), count);
}

/* Scans row 4 (L , 8 W A I) for itself, as games do, and keeps it inverted at LOG. */
static void start_scanner(rig_t *rig) {
    const uint8_t code[] = {
        0x3E, 0x02, 0xDF, 0x5E, /* scan: ld a,2; scal fflp */
        0x06, 0x04,             /*       ld b,4            */
        0x3E, 0x01, 0xDF, 0x5E, /* step: ld a,1; scal fflp */
        0x10, 0xFA,             /*       djnz step         */
        0xDB, 0x00, 0x2F,       /*       in a,(0); cpl     */
        0x32, 0x00, 0x90,       /*       ld (LOG),a        */
        0x18, 0xEC,             /*       jr scan           */
    };
    execute(rig, code, sizeof code);
}

enum {
    SCANNED_L = 0x01,
    SCANNED_A = 0x10,
};

static uint8_t scanned_after(rig_t *rig, double seconds) {
    pass_time(rig, seconds);
    return nascom_peek(rig->machine, LOG);
}

static void move_key(rig_t *rig, player_motion_t motion, char character, char position) {
    player_key(rig->player, &(player_key_t){.motion = motion,
                                            .character = (uint8_t)character,
                                            .position = (uint8_t)position});
}

static void letters_are_capitals_with_or_without_shift(void **state) {
    rig_t *rig = *state;
    start_logger(rig, SCAL_BLINK, 0);
    tap(rig, "aZ\"*:+@^");
    player_key(rig->player, &(player_key_t){.character = 0xA3}); /* a pound sign */
    player_key(rig->player, &(player_key_t){.character = 0x4E2D});
    player_key(rig->player, &(player_key_t){.character = 'l', .control = true});
    let_keys_in(rig);
    assert_logged(rig, "AZ\"*:+@^#\f", 10);
}

static void each_choice_of_letters_reaches_any_reader(void **state) {
    (void)state;
    static const char *const logs[PLAYER_LETTERS_COUNT] = {
        [PLAYER_LETTERS_CAPITALS] = "A\"BCD\xC5\xE6",
        [PLAYER_LETTERS_AS_TYPED] = "a\"BCd\xC5\xE6",
        [PLAYER_LETTERS_NASCOM] = "A\"bCd\xC5\xE6",
    };
    static const player_key_t keys[] = {
        {.character = 'C', .position = 'c'},                /* with Caps Lock */
        {.character = 'd', .position = 'd', .shift = true}, /* and Shift too */
        {.character = 'e', .graph = true},
        {.character = 'F', .graph = true},
    };
    for (int round = 0; round < 2 * PLAYER_LETTERS_COUNT; round++) {
        void *fixture;
        at_monitor(&fixture);
        rig_t *rig = fixture;
        for (int presses = 0; presses < round; presses++) {
            player_act(rig->player, PLAYER_NEXT_LETTERS);
        }
        player_machine_changed(rig->player);
        start_logger(rig, round < PLAYER_LETTERS_COUNT ? SCAL_BLINK : SCAL_KBD, 0);
        tap(rig, "a\"B");
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            player_key(rig->player, &keys[i]);
        }
        let_keys_in(rig);
        assert_logged(rig, logs[round % PLAYER_LETTERS_COUNT], 7);
        put_away(&fixture);
    }
}

static void letters_are_as_typed_in_a_string(void **state) {
    rig_t *rig = *state;
    tap(rig, "a$=\"Hello\":Print a$;\"x\"\bY\r?a$\r");
    let_keys_in(rig);
    assert_shows(rig, "A$=\"Hello\":PRINT A$;\"xY\nHelloxY\nOk\n?A$\nHello\n");
}

static void a_string_is_known_in_a_long_or_an_edited_line(void **state) {
    rig_t *rig = *state;
    paste(rig, "FOR I=1 TO 20:PRINT:NEXT\n"); /* so that the screen scrolls in mid-line */
    tap(rig, "10 ?\"A string that goes on for longer than one Row does\";:a=7:?a\rrun\r");
    let_keys_in(rig);
    assert_shows(rig, "A string that goes on for longer than one Row d\noes 7\n");
    paste(rig, "CLS\nPRINT \"ONE\";B\n");
    tap(rig, "\23\23\23\22\22\22\22\22\22\22\22n\22\22\22a\r" /* up and right */);
    let_keys_in(rig);
    assert_shows(rig, "PRINT \"OnE\";A\nOnE 7\n");
}

static void answers_and_names_on_tape_are_capitals(void **state) {
    rig_t *rig = *state;
    paste(rig, "10 PRINT CHR$(34);:INPUT A$:PRINT A$;\"!\"\nRUN\n");
    tap(rig, "yEs\rcsave \"p\"\r");
    let_keys_in(rig);
    assert_shows(rig, "YES!\nOk\nCSAVE \"P\"");
}

static void a_capital_z_keeps_the_program(void **state) {
    rig_t *rig = *state;
    paste(rig, "10 PRINT 6*7\n");
    player_act(rig->player, PLAYER_RESET);
    tap(rig, "Z\rRUN\r");
    let_keys_in(rig);
    assert_shows(rig, "RUN\n 42\n");
}

static void strings_are_as_typed_under_nasbug_too(void **state) {
    rig_t *rig = *state;
    assert_true(nascom_fit(rig->machine, "nasbug", NULL));
    pass_time(rig, 0.1);
    assert_true(nascom_basic_start(rig->machine));
    player_machine_changed(rig->player);
    tap(rig, "Print asc(\"a\");asc(\"A\")\r");
    let_keys_in(rig);
    assert_shows(rig, " 97  65\n");
}

static void other_layouts_type_what_their_keys_show(void **state) {
    rig_t *rig = *state;
    start_logger(rig, SCAL_BLINK, 0);
    player_set_letters(rig->player, PLAYER_LETTERS_AS_TYPED);
    static const player_key_t keys[] = {
        {.character = U'³'},
        {.character = U'â', .position = 'a'},
        {.character = U'⁽', .position = '8', .shift = true},
        {.character = U'ф', .position = 'a'},
        {.character = U'Ф', .position = 'a', .shift = true},
        {.character = U'Ж', .position = ';', .shift = true},
        {.character = U'π', .position = 'p'},
        {.character = U'д', .position = 'l', .control = true},
        {.character = U'с', .position = 'c', .control = true},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        player_key(rig->player, &keys[i]);
    }
    let_keys_in(rig);
    assert_logged(rig, "^3^a^(aA:p\f\033", 12);

    player_key(rig->player, &(player_key_t){.character = U'ж'});
    assert_non_null(strstr(player_status(rig->player).message, "no such character"));
}

static void a_program_can_ask_for_small_letters(void **state) {
    rig_t *rig = *state;
    paste(rig, "K1\n");
    start_logger(rig, SCAL_IN, 0);
    tap(rig, "aZ");
    paste(rig, "bY");
    assert_logged(rig, "aZbY", 4);
}

static void every_code_has_its_keys(void **state) {
    rig_t *rig = *state;
    start_logger(rig, SCAL_KBD, 0);
    typist_t typist;
    typist_init(&typist, rig->machine, PLAYER_LETTERS_CAPITALS);
    uint8_t codes[256];
    for (int code = 0; code < 256; code++) {
        codes[code] = (uint8_t)code;
        typist_add(&typist, (stroke_t){.code = codes[code]});
    }
    while (typist_work(&typist, false)) {
        nascom_run(rig->machine, SCAN_T_STATES, 0);
    }
    typist_free(&typist);
    assert_logged(rig, codes, sizeof codes);
}

/* Few characters, so that many come twice running or share a row of the matrix. */
static void typing_at_any_pace_reaches_any_reader(void **state) {
    (void)state;
    static const char characters[] = "11!9;+3-=@\r\b";
    static const uint8_t routines[] = {SCAL_KBD, SCAL_IN, SCAL_BLINK};
    static const uint8_t delays[] = {0, 1, 7, 90};
    uint64_t seed = 6;
    for (size_t round = 0; round < 2 * COUNT_OF(routines) * COUNT_OF(delays); round++) {
        void *fixture;
        at_monitor(&fixture);
        rig_t *rig = fixture;
        start_logger(rig, routines[round % 3], delays[round / 3 % 4]);
        char text[60];
        for (size_t i = 0; i < sizeof text; i++) {
            text[i] = characters[next_random(&seed) % (sizeof characters - 1)];
            bool has_releases = round >= COUNT_OF(routines) * COUNT_OF(delays);
            move_key(rig, has_releases ? PLAYER_PRESS : PLAYER_TAP, text[i], text[i]);
            pass_time(rig, next_random(&seed) % 3 * 0.02);
            if (has_releases) {
                move_key(rig, PLAYER_RELEASE, text[i], text[i]);
            }
        }
        let_keys_in(rig);
        pass_time(rig, 1);
        assert_logged(rig, text, sizeof text);
        put_away(&fixture);
    }
}

/* Waits in RIN, with an input table that has only its own routine. That scans row 4, gives the bit
   of a key that is newly down, and keeps no map where the monitor would. */
static void a_wait_that_takes_no_codes_has_its_keys_pressed(void **state) {
    rig_t *rig = *state;
    const uint8_t code[] = {
        0x21, 0x1B, 0x80, 0x22, 0x7B, 0x0C, /*       ld hl,scan; ld (UIN+1),hl */
        0x21, 0x19, 0x80, 0xDF, 0x72,       /*       ld hl,table; scal nim     */
        0xDD, 0x21, 0x00, 0x90,             /*       ld ix,LOG                 */
        0xCF, 0xDD, 0x77, 0x00,             /* next: rin; ld (ix),a            */
        0xDD, 0x23, 0x18, 0xF8, 0x00, 0x00, /*       inc ix; jr next           */
        0x76, 0x00,                         /* table: db uin,0                 */
        0x3E, 0x02, 0xDF, 0x5E, 0x06, 0x04, /* scan: ld a,2; scal fflp; ld b,4 */
        0x3E, 0x01, 0xDF, 0x5E, 0x10, 0xFA, /* step: ld a,1; scal fflp; djnz   */
        0xDB, 0x00, 0x21, 0xFF, 0x8F,       /*       in a,(0); ld hl,LOG-1     */
        0x46, 0x77, 0x2F, 0xA0,             /*       ld b,(hl); ld (hl),a; cpl; and b */
        0xC8, 0x37, 0xC9,                   /*       ret z; scf; ret           */
    };
    execute(rig, code, sizeof code);
    paste(rig, "LAALaWI8");
    tap(rig, "wwial");
    let_keys_in(rig);
    assert_logged(rig, "\x01\x10\x10\x01\x10\x08\x20\x04\x08\x08\x20\x10\x01", 13);
    assert_int_equal(nascom_queued_keys(rig->machine), 0);
}

static void a_tap_lasts_long_enough_for_a_game(void **state) {
    rig_t *rig = *state;
    start_scanner(rig);
    tap(rig, "a");
    assert_int_equal(scanned_after(rig, 0.03), SCANNED_A);
    assert_int_equal(scanned_after(rig, 0.05), SCANNED_A);
    assert_int_equal(scanned_after(rig, 0.1), 0);
}

static void so_it_does_for_a_game_in_basics_place(void **state) {
    rig_t *rig = *state;
    start_scanner(rig);
    uint8_t image[0x2000];
    for (size_t i = 0; i < sizeof image; i++) {
        image[i] = nascom_peek(rig->machine, (uint16_t)(PROGRAM + i));
    }
    assert_true(nascom_install_rom(rig->machine, NASCOM_ROM_BASIC, image, sizeof image, NULL));
    player_act(rig->player, PLAYER_RESET);
    paste(rig, "EE000\n");
    tap(rig, "a");
    assert_int_equal(scanned_after(rig, 0.03), SCANNED_A);
    assert_int_equal(scanned_after(rig, 0.2), 0);
}

static void a_key_that_a_game_ignores_holds_up_no_other(void **state) {
    rig_t *rig = *state;
    start_scanner(rig);
    tap(rig, "ga");
    assert_int_equal(scanned_after(rig, 0.08), SCANNED_A);
}

static void a_terminals_repeats_are_one_long_press(void **state) {
    rig_t *rig = *state;
    start_scanner(rig);
    tap(rig, "a");
    pass_time(rig, 0.4);
    for (int repeat = 0; repeat < 4; repeat++) {
        tap(rig, "a");
        pass_time(rig, 0.04);
    }
    for (int repeat = 0; repeat < 30; repeat++) {
        tap(rig, "a");
        assert_int_equal(scanned_after(rig, 0.01), SCANNED_A);
        assert_int_equal(scanned_after(rig, 0.01), SCANNED_A);
    }
    assert_int_equal(scanned_after(rig, 0.2), 0);
}

static void repeats_do_not_pile_up_behind_a_slow_game(void **state) {
    rig_t *rig = *state;
    start_logger(rig, SCAL_KBD, 40);
    tap(rig, "a");
    pass_time(rig, 0.4);
    for (int repeat = 0; repeat < 60; repeat++) {
        tap(rig, "a");
        pass_time(rig, repeat == 30 ? 0.13 : 0.03);
    }
    size_t before = logged(rig);
    tap(rig, "b");
    pass_time(rig, 0.3);
    assert_int_equal(nascom_peek(rig->machine, (uint16_t)(LOG + before)), 'B');
}

static void real_presses_last_until_their_releases(void **state) {
    rig_t *rig = *state;
    start_scanner(rig);
    move_key(rig, PLAYER_PRESS, 'a', 'q');
    move_key(rig, PLAYER_PRESS, 'l', 'l');
    assert_int_equal(scanned_after(rig, 2), SCANNED_A | SCANNED_L);
    move_key(rig, PLAYER_RELEASE, 0, 'q');
    assert_int_equal(scanned_after(rig, 0.02), SCANNED_L);
    player_release_keys(rig->player);
    assert_int_equal(scanned_after(rig, 0.02), 0);
}

static void raw_keys_go_by_position(void **state) {
    rig_t *rig = *state;
    start_logger(rig, SCAL_KBD, 0);
    player_act(rig->player, PLAYER_RAW_KEYS);
    move_key(rig, PLAYER_PRESS, 'a', 'q');
    move_key(rig, PLAYER_RELEASE, 'a', 'q');
    pass_time(rig, 0.2);
    tap(rig, "'");
    pass_time(rig, 0.2);
    player_matrix_key(rig->player, nascom_find_key("SHIFT"), true);
    move_key(rig, PLAYER_PRESS, '@', '2');
    pass_time(rig, 0.2);
    assert_logged(rig, "Q:\"", 3);
}

static void typing_ahead_waits_for_basic(void **state) {
    rig_t *rig = *state;
    tap(rig, "for i=1 to 3000:next\rprint 3-1;\"Ab\"\r");
    let_keys_in(rig);
    assert_shows(rig, "PRINT 3-1;\"Ab\"\n 2 Ab\n");
}

static void basic_that_reads_the_port_sees_a_key_come_up(void **state) {
    rig_t *rig = *state;
    paste(rig, "10 IF INP(0) AND 4 THEN 10\n20 WAIT 0,4:PRINT 6*7\nRUN\n");
    tap(rig, "-");
    let_keys_in(rig);
    assert_shows(rig, " 42\nOk\n");
}

static void one_press_breaks(void **state) {
    rig_t *rig = *state;
    static const char *const programs[] = {
        "10 GOTO 10\nRUN\n",
        "10 INPUT A\nRUN\n",
        "10 PRINT \"ON AND ON\":GOTO 10\nRUN\n",
        /* polls the keyboard through USR */
        "10 DOKE 3200,25311:POKE 3202,201\n20 DOKE 4100,3200\n30 A=USR(0):GOTO 30\nRUN\n",
    };
    for (size_t i = 0; i < 8 * COUNT_OF(programs); i++) {
        paste(rig, "NEW\nCLS\n");
        paste(rig, programs[i % COUNT_OF(programs)]);
        tap(rig, i % 3 == 0 ? "unread" : "");
        pass_time(rig, (double)i / 100);
        player_key(rig->player, &(player_key_t){.character = 'c', .control = true});
        tap(rig, "?6*7\r");
        let_keys_in(rig);
        assert_shows(rig, "Break in ");
        assert_shows(rig, "Ok\n?6*7\n 42\n");
    }
}

static void a_break_ends_a_cload_that_has_no_tape(void **state) {
    rig_t *rig = *state;
    static const char *const commands[] = {"CLOAD\n", "CLOAD?\"A\"\n",
                                           "10 DIM A(3):CLOAD*A\nRUN\n"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        paste(rig, "CLS\n");
        paste(rig, commands[i]);
        assert_true(player_status(rig->player).led);
        player_act(rig->player, PLAYER_BREAK);
        tap(rig, "?6*7\r");
        let_keys_in(rig);
        assert_shows(rig, i < 2 ? "Break\nOk\n?6*7\n 42\n" : "Break in 10\nOk\n?6*7\n 42\n");
        assert_false(player_status(rig->player).led);
    }
}

static void a_break_ends_a_paste(void **state) {
    rig_t *rig = *state;
    player_paste(rig->player, "PRINT 6*7\n", 10);
    player_act(rig->player, PLAYER_BREAK);
    let_keys_in(rig);
    assert_false(shows(rig, "42"));
}

static void pasted_lines_of_any_length_list_back(void **state) {
    rig_t *rig = *state;
    char text[100 * 128] = "";
    for (int line = 1; line <= 100; line++) {
        snprintf(text + strlen(text), 128, "%d PRINT \"Mixed%*s\"\n", line, line, "case");
    }
    paste(rig, "50 REM to be replaced by a long line\n");
    paste(rig, text);
    assert_program_is(rig, text);
}

static void a_long_line_can_be_finished_by_hand(void **state) {
    rig_t *rig = *state;
    paste(rig, "10 PRINT \"A line that goes on for longer than one row\";6*8");
    tap(rig, "\b7\rrun\r");
    let_keys_in(rig);
    assert_shows(rig, "RUN\nA line that goes on for longer than one row 42\n");
}

static void a_long_answer_is_not_a_program_line(void **state) {
    rig_t *rig = *state;
    paste(rig, "CLEAR 200\n10 INPUT A$:PRINT LEN(A$)\nRUN\n"
               "10 green bottles were hanging on the wall, or so it is said\nLIST\n");
    assert_shows(rig, "10 INPUT A$");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        AT_MONITOR(letters_are_capitals_with_or_without_shift),
        cmocka_unit_test(each_choice_of_letters_reaches_any_reader),
        AT_BASIC(letters_are_as_typed_in_a_string),
        AT_BASIC(a_string_is_known_in_a_long_or_an_edited_line),
        AT_BASIC(answers_and_names_on_tape_are_capitals),
        AT_BASIC(a_capital_z_keeps_the_program),
        AT_MONITOR(strings_are_as_typed_under_nasbug_too),
        AT_MONITOR(other_layouts_type_what_their_keys_show),
        AT_MONITOR(a_program_can_ask_for_small_letters),
        AT_MONITOR(every_code_has_its_keys),
        cmocka_unit_test(typing_at_any_pace_reaches_any_reader),
        AT_MONITOR(a_wait_that_takes_no_codes_has_its_keys_pressed),
        AT_MONITOR(a_tap_lasts_long_enough_for_a_game),
        AT_MONITOR(so_it_does_for_a_game_in_basics_place),
        AT_MONITOR(a_key_that_a_game_ignores_holds_up_no_other),
        AT_MONITOR(a_terminals_repeats_are_one_long_press),
        AT_MONITOR(repeats_do_not_pile_up_behind_a_slow_game),
        AT_MONITOR(real_presses_last_until_their_releases),
        AT_MONITOR(raw_keys_go_by_position),
        AT_BASIC(typing_ahead_waits_for_basic),
        AT_BASIC(basic_that_reads_the_port_sees_a_key_come_up),
        AT_BASIC(one_press_breaks),
        AT_BASIC(a_break_ends_a_cload_that_has_no_tape),
        AT_BASIC(a_break_ends_a_paste),
        AT_BASIC(pasted_lines_of_any_length_list_back),
        AT_BASIC(a_long_line_can_be_finished_by_hand),
        AT_BASIC(a_long_answer_is_not_a_program_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
