/* nas_sys_1_image_test.c: the host follows an image of NAS-SYS 1 through its entry points.

   The image is a tiny monitor of our own that has those entry points, and only echoes keys. Each
   entry is a three-byte jump, so a probe that is even one byte out is never reached. */
#include "rig.h"

enum {
    /* NAS-SYS 1's entry points. Byte 6, the low byte of MRET, tells it from other monitors. */
    START = 0x0000,
    WARM_START = 0x0005,
    RIN = 0x0008,
    NMI = 0x0066,
    BLINK = 0x0072,
    KBD = 0x0088,
    CRT = 0x014F,
    MRET = 0x03B2,
    STEP = 0x03F9,

    /* Its workspace. */
    EXECUTING = 0x0C26, /* not zero for E, zero for S */
    CURSOR = 0x0C29,

    /* Our routines. */
    ECHO_LOOP = 0x0500,
    WAIT = 0x0520,
    SHOW_CURSOR = 0x0540,
    NO_KEY = 0x0560,
    ARM_STEP = 0x0580,

    PROGRAM = 0x2000,
    FIRST_CELL = 0x080A,
    NATIVE_ROUTINE = 0xE68A, /* BASIC's comparison of HL with DE */
    A_MOMENT = 100000,
};

#define WORD(value) ((value)&0xFF), ((value) >> 8)
#define JP(address) 0xC3, WORD(address)
#define CALL(address) 0xCD, WORD(address)

// clang-format off
static const uint8_t image[2048] = {
    [START] = JP(ECHO_LOOP),
    [WARM_START] = JP(MRET),
    [RIN] = JP(WAIT),
    [NMI] = 0xE1, 0x76, /* pop hl / halt */
    [BLINK] = JP(SHOW_CURSOR),
    [KBD] = JP(NO_KEY),
    [CRT] = JP(NO_KEY),
    [MRET] = JP(ECHO_LOOP),
    [STEP] = JP(ARM_STEP),

    /* ld sp,1000 / call RIN / call CRT / jr back to RIN */
    [ECHO_LOOP] = 0x31, WORD(0x1000), CALL(RIN), CALL(CRT), 0x18, 0xF8,
    /* call KBD / ret c / jr back */
    [WAIT] = CALL(KBD), 0xD8, 0x18, 0xFA,
    /* ld hl,(CURSOR) / ld (hl),"_" / jp WAIT */
    [SHOW_CURSOR] = 0x2A, WORD(CURSOR), 0x36, '_', JP(WAIT),
    /* or a / ret */
    [NO_KEY] = 0xB7, 0xC9,
    /* ld a,8 / out (0),a / nop / nop / ret: the NMI follows the instruction that this returns to */
    [ARM_STEP] = 0x3E, 0x08, 0xD3, 0x00, 0x00, 0x00, 0xC9,
};
// clang-format on

static rig_t *fit_image(void **state) {
    rig_t *rig = *state;
    assert_true(nascom_install_rom(rig->machine, NASCOM_ROM_MONITOR, image, sizeof image, NULL));
    assert_int_equal(nascom_run(rig->machine, A_MOMENT, NASCOM_STOP_KEY_WAIT),
                     NASCOM_STOP_KEY_WAIT);
    return rig;
}

static nascom_stop_t run_program(rig_t *rig, unsigned stop_on) {
    nascom_registers_t registers = nascom_get_registers(rig->machine);
    registers.pc = PROGRAM;
    registers.sp = 0x0F00;
    nascom_set_registers(rig->machine, &registers);
    return nascom_run(rig->machine, A_MOMENT, stop_on);
}

static void queued_keys_go_in_and_the_display_comes_out(void **state) {
    rig_t *rig = fit_image(state);
    assert_int_equal(type_text(rig, "Echo\r"), NASCOM_STOP_KEY_WAIT);
    assert_string_equal(rig->displayed.bytes, "Echo\r");
}

static void blink_is_a_wait_whose_cursor_hides_nothing(void **state) {
    rig_t *rig = fit_image(state);
    POKE(rig->machine, CURSOR, WORD(FIRST_CELL));
    POKE(rig->machine, FIRST_CELL, 'Q');
    POKE(rig->machine, PROGRAM, CALL(BLINK), 0x76);
    assert_int_equal(run_program(rig, NASCOM_STOP_KEY_WAIT), NASCOM_STOP_KEY_WAIT);
    nascom_run(rig->machine, A_MOMENT, 0);

    nascom_screen_t screen;
    nascom_read_screen(rig->machine, &screen);
    assert_int_equal(nascom_peek(rig->machine, FIRST_CELL), '_');
    assert_int_equal(screen.codes[1][0], 'Q');
    assert_true(screen.cursor_lit);
}

static void both_ways_back_to_the_monitor_are_reported(void **state) {
    rig_t *rig = fit_image(state);
    static const uint16_t entries[] = {MRET, START};
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        POKE(rig->machine, PROGRAM, JP(entries[i]));
        assert_int_equal(run_program(rig, NASCOM_STOP_MONITOR), NASCOM_STOP_MONITOR);
        assert_int_equal(nascom_get_registers(rig->machine).pc, entries[i]);
    }
}

/* The monitor's trap must run before a native routine does, since that may never return. */
static void execute_traps_before_a_native_routine(void **state) {
    rig_t *rig = fit_image(state);
    POKE(rig->machine, EXECUTING, 0xFF);
    /* ld hl,NATIVE_ROUTINE / push hl / jp STEP */
    POKE(rig->machine, PROGRAM, 0x21, WORD(NATIVE_ROUTINE), 0xE5, JP(STEP));
    assert_int_equal(run_program(rig, NASCOM_STOP_HALT), NASCOM_STOP_HALT);
    assert_int_equal(nascom_get_registers(rig->machine).hl, NATIVE_ROUTINE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RIG_TEST(queued_keys_go_in_and_the_display_comes_out),
        RIG_TEST(blink_is_a_wait_whose_cursor_hides_nothing),
        RIG_TEST(both_ways_back_to_the_monitor_are_reported),
        RIG_TEST(execute_traps_before_a_native_routine),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
