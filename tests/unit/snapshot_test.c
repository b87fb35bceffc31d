/* snapshot_test.c: a restored machine has the same future, and a bad snapshot changes nothing. */
#include "machine/codec.h"
#include "rig.h"

#include <stdio.h>

typedef struct {
    uint8_t bytes[0x14000];
    size_t size;
} snapshot_t;

static void save(const nascom_t *machine, snapshot_t *snapshot) {
    snapshot->size = nascom_save_snapshot(machine, snapshot->bytes, sizeof snapshot->bytes);
    assert_in_range(snapshot->size, 1, sizeof snapshot->bytes);
}

static void assert_machine_is(const nascom_t *machine, const snapshot_t *expected) {
    static snapshot_t actual;
    save(machine, &actual);
    assert_int_equal(actual.size, expected->size);
    assert_memory_equal(actual.bytes, expected->bytes, expected->size);
}

static void assert_same_record(const record_t *actual, const record_t *expected) {
    assert_int_equal(actual->size, expected->size);
    assert_memory_equal(actual->bytes, expected->bytes, expected->size);
}

static void move_to_new_machine(rig_t *rig, const snapshot_t *snapshot) {
    nascom_callbacks_t callbacks = nascom_get_callbacks(rig->machine);
    nascom_destroy(rig->machine);
    rig->machine = nascom_create(NULL);
    nascom_set_callbacks(rig->machine, &callbacks);
    assert_true(nascom_restore_snapshot(rig->machine, snapshot->bytes, snapshot->size, NULL));
}

/* Runs the rig until it wants a key. Then does so again from the same start, moving to a new
   machine at many random moments, and expects the same end to the last bit. */
static void assert_same_future(rig_t *rig, const char *must_display) {
    enum {
        ROUNDS = 3,
        MOVES = 100
    };
    static snapshot_t start, moment, end;
    static rig_t expected;
    forget_output(rig);
    save(rig->machine, &start);
    uint64_t began = nascom_clock(rig->machine);
    assert_int_equal(type_text(rig, ""), NASCOM_STOP_KEY_WAIT);
    assert_non_null(strstr(rig->displayed.bytes, must_display));
    uint64_t length = nascom_clock(rig->machine) - began;
    save(rig->machine, &end);
    expected = *rig;

    for (uint64_t round = 0, seed = 1; round < ROUNDS; round++) {
        forget_output(rig);
        move_to_new_machine(rig, &start);
        while (nascom_run(rig->machine, next_random(&seed) % (2 * length / MOVES),
                          NASCOM_STOP_KEY_WAIT) == NASCOM_STOP_TIME) {
            save(rig->machine, &moment);
            move_to_new_machine(rig, &moment);
        }
        assert_same_record(&rig->displayed, &expected.displayed);
        assert_same_record(&rig->sent, &expected.sent);
        assert_machine_is(rig->machine, &end);
    }
}

static void play_back_what_was_sent(rig_t *rig) {
    assert_true(nascom_insert_tape(rig->machine, (uint8_t *)rig->sent.bytes, rig->sent.size, NULL));
}

/* An output hook that counts at 0D80, pauses, and waits for a key at each `!`. */
static void install_hook(rig_t *rig) {
    /* push af / ld hl,0D80 / inc (hl) / cp "!" / call z,RIN / ld a,20 / rst 38 / pop af / ret */
    POKE(rig->machine, 0x0D00, 0xF5, 0x21, 0x80, 0x0D, 0x34, 0xFE, '!', 0xCC, 0x08, 0x00, 0x3E, 20,
         0xFF, 0xF1, 0xC9);
    POKE(rig->machine, 0x0C78, 0x00, 0x0D);
    POKE(rig->machine, 0x0C73, 0x78, 0x07);
}

static void commands_and_hooks_have_the_same_future(void **state) {
    rig_t *rig = *state;
    install_hook(rig);
    queue_text(rig,
               "M2000\r3E 21 F7 E7.\rT2000 2020 2\rk B2002\rE2000\r\rS\rk\rC 0 3000 800\rA 1 2\r");
    assert_same_future(rig, "0003 0001 FF");
}

static void the_wait_state_and_the_serial_line_have_the_same_future(void **state) {
    rig_t *rig = *state;
    nascom_destroy(rig->machine);
    start_rig(rig, &(nascom_options_t){NASCOM_MODEL_1, 0x2000, true});
    nascom_set_serial_pace(rig->machine, 8000);
    nascom_queue_serial(rig->machine, (const uint8_t *)"X0\rI 0 1000 800\rQ 0A\rP\r", 23);
    assert_same_future(rig, "FFFF FFFF");
}

static void tapes_have_the_same_future(void **state) {
    rig_t *rig = *state;
    POKE(rig->machine, 0x2000, 0xEF, 'u', 'p', 0, 0xDF, 0x5B); /* prs "up" / mret */
    queue_text(rig, "G 2000 2280 2000\r");
    assert_same_future(rig, "2200 0080");
    play_back_what_was_sent(rig);
    nascom_play_tape(rig->machine, true);
    nascom_poke(rig->machine, 0x2001, 0);
    assert_same_future(rig, "up");
}

static void a_pending_interrupt_is_kept(void **state) {
    rig_t *rig = *state;
    /* Port A is an input that interrupts in mode 2, through the vector at 2110. */
    type_text(rig, "O 6 10\rO 6 4F\rO 6 87\r");
    POKE(rig->machine, 0x2110, 0x00, 0x22);
    POKE(rig->machine, 0x2200, 0xDB, 0x04, 0xF7, 0xFB, 0xED,
         0x4D); /* in a,(4) / rst 30 / ei / reti */
    /* ld a,21 / ld i,a / im 2 / rst 38 / ei / rst 38 / mret */
    POKE(rig->machine, 0x2000, 0x3E, 0x21, 0xED, 0x47, 0xED, 0x5E, 0xFF, 0xFB, 0xFF, 0xDF, 0x5B);
    nascom_pio_set_pins(rig->machine, NASCOM_PIO_A, '*');
    nascom_pio_strobe(rig->machine, NASCOM_PIO_A);
    queue_text(rig, "E2000\r");
    assert_same_future(rig, "*");
}

static void enter_basic(rig_t *rig, const char *program) {
    assert_int_equal(type_text(rig, "J\r\r"), NASCOM_STOP_KEY_WAIT);
    assert_int_equal(type_text(rig, program), NASCOM_STOP_KEY_WAIT);
}

static void basic_has_the_same_future(void **state) {
    rig_t *rig = *state;
    enter_basic(rig, "10 DIM A$(9):DEF FNF(X)=X*X+RND(1)\r"
                     "20 FOR I=0 TO 9:READ N:GOSUB 60:NEXT\r"
                     "30 FOR I=1 TO 200:S=S+SIN(I)/FNF(I):NEXT\r"
                     "40 PRINT S,FRE(\"\"),A$(9);\"END\":END\r"
                     "60 A$(I)=MID$(STR$(N)+\"AB\",2):RETURN\r"
                     "70 DATA 1,2,3,4,5,6,7,8,9,10\r");
    queue_text(rig, "RUN\rLINES 99:LIST\r");
    assert_same_future(rig, "10ABEND");
}

static void input_has_the_same_future(void **state) {
    rig_t *rig = *state;
    enter_basic(rig, "10 FOR I=1 TO 2:INPUT \"WHO\";N$,A(I)\r20 PRINT N$;A(I)*2:NEXT\r");
    queue_text(rig, "RUN\rAL,X\rAL\r4\rBO,21,5\r");
    assert_same_future(rig, "BO 42");
}

static void usr_in_mid_expression_has_the_same_future(void **state) {
    rig_t *rig = *state;
    enter_basic(rig, "10 DOKE 4100,3200:DEF FNK(X)=X+USR(X)*2\r"
                     "20 FOR I=1 TO 3:A$=A$+\"-\"+CHR$(1+(FNK(I)-I)/2)\r"
                     "30 NEXT:PRINT A$\r");
    /* xor a / rst 38 / rst 38 / rst 8 / ld b,a / xor a / ld hl,(E00D) / jp (hl) */
    POKE(rig->machine, 0x0C80, 0xAF, 0xFF, 0xFF, 0xCF, 0x47, 0xAF, 0x2A, 0x0D, 0xE0, 0xE9);
    queue_text(rig, "RUN\rHAL");
    assert_same_future(rig, "-I-B-M");
}

static void a_hook_inside_print_has_the_same_future(void **state) {
    rig_t *rig = *state;
    enter_basic(rig, "10 FOR I=1 TO 3\r20 PRINT I;CHR$(33)+\"A\",TAB(20);I/7:NEXT\r");
    install_hook(rig);
    queue_text(rig, "RUN\rabcLIST\r");
    assert_same_future(rig, ".428571");
}

static void basic_tapes_have_the_same_future(void **state) {
    rig_t *rig = *state;
    enter_basic(rig, "10 PRINT \"LOADED\";A(7)\r");
    queue_text(rig, "A(7)=77:CSAVE \"P\":CSAVE*A\r");
    assert_same_future(rig, "10D6");
    play_back_what_was_sent(rig);
    queue_text(rig, "NEW\rCLOAD \"P\"\rDIM A(10):CLOAD*A:GOTO 10\r");
    assert_same_future(rig, "LOADED 77");
}

/* These files must never be made again: they stand for the snapshots that users keep. */
static void go_on_from(rig_t *rig, const char *path) {
    static snapshot_t kept;
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    kept.size = fread(kept.bytes, 1, sizeof kept.bytes, file);
    fclose(file);
    move_to_new_machine(rig, &kept);
    assert_int_equal(type_text(rig, ""), NASCOM_STOP_KEY_WAIT);
}

static void format_1_is_read_in_the_middle_of_a_tape(void **state) {
    rig_t *rig = *state;
    go_on_from(rig, "snapshots/format-1-monitor.snap");
    assert_string_equal(rig->displayed.bytes,
                        "2000 0100 . 2100 0080 . \030E2000\rformat 1\r!-- NAS-SYS 3 --\r");
}

static void format_1_is_read_in_the_middle_of_an_expression(void **state) {
    rig_t *rig = *state;
    go_on_from(rig, "snapshots/format-1-basic.snap");
    type_text(rig, "AB7\r");
    assert_string_equal(rig->displayed.bytes, "<A> 1 \r<B> 2 \r? 7\r 21 \rOk\r");
}

static void rom_images_come_and_go_with_the_snapshot(void **state) {
    rig_t *rig = *state;
    static const uint8_t image[0x2000] = {0x76, 0x12};
    static snapshot_t native, imaged;
    save(rig->machine, &native);
    uint8_t filler = nascom_peek(rig->machine, 0xE001);
    assert_true(nascom_install_rom(rig->machine, NASCOM_ROM_MONITOR, image, 0x400, NULL));
    assert_true(nascom_install_rom(rig->machine, NASCOM_ROM_BASIC, image, 0x2000, NULL));
    assert_true(nascom_install_rom(rig->machine, NASCOM_ROM_FONT, image, 0x800, NULL));
    save(rig->machine, &imaged);

    move_to_new_machine(rig, &imaged);
    assert_true(nascom_has_rom(rig->machine, NASCOM_ROM_FONT));
    assert_int_equal(nascom_peek(rig->machine, 0xE001), 0x12);
    assert_int_equal(nascom_run(rig->machine, 100, NASCOM_STOP_HALT), NASCOM_STOP_HALT);

    assert_true(nascom_restore_snapshot(rig->machine, native.bytes, native.size, NULL));
    assert_machine_is(rig->machine, &native);
    assert_int_equal(nascom_peek(rig->machine, 0xE001), filler);
    type_text(rig, "Q2\r");
    assert_string_equal(rig->displayed.bytes, "Q2\r40\r");
}

static void assert_refused(nascom_t *machine, const uint8_t *data, size_t size, const char *why) {
    nascom_error_t error;
    assert_false(nascom_restore_snapshot(machine, data, size, &error));
    assert_non_null(strstr(error.message, why));
}

static void damage_is_refused_and_changes_nothing(void **state) {
    rig_t *rig = *state;
    static snapshot_t old, now;
    save(rig->machine, &old);
    type_text(rig, "K1\r");
    save(rig->machine, &now);
    for (size_t i = 0; i < old.size; i++) {
        assert_refused(rig->machine, old.bytes, i, i < 8 ? "not a snapshot" : "damaged");
        old.bytes[i] ^= 0x10;
        assert_refused(rig->machine, old.bytes, old.size, "snapshot");
        old.bytes[i] ^= 0x10;
    }
    old.bytes[8] = 3;
    assert_refused(rig->machine, old.bytes, old.size, "format 3");
    assert_machine_is(rig->machine, &now);
}

static void no_field_is_trusted_for_having_a_good_checksum(void **state) {
    rig_t *rig = *state;
    static snapshot_t good, forged, before;
    nascom_set_callbacks(rig->machine, NULL);
    nascom_insert_tape(rig->machine, (const uint8_t *)"tape", 4, NULL);
    queue_text(rig, "R\r");
    save(rig->machine, &good);
    uint64_t seed = 5;
    int refused = 0, trials = 0;
    for (; trials < 1500; trials++) {
        memcpy(forged.bytes, good.bytes, good.size);
        size_t end = good.size - 4;
        forged.bytes[10 + trials % (end - 10)] = next_random(&seed);
        uint32_t crc = nascom_crc32(forged.bytes, end);
        for (int i = 0; i < 4; i++) {
            forged.bytes[end + i] = (uint8_t)(crc >> 8 * i);
        }
        save(rig->machine, &before);
        if (nascom_restore_snapshot(rig->machine, forged.bytes, good.size, NULL)) {
            nascom_run(rig->machine, 30000, 0);
        } else {
            assert_machine_is(rig->machine, &before);
            refused++;
        }
    }
    assert_in_range(refused, trials / 10, trials - 1);
}

static void the_checksum_is_the_standard_one(void **state) {
    (void)state;
    assert_int_equal(nascom_crc32((const uint8_t *)"123456789", 9), 0xCBF43926);
}

static void a_small_buffer_is_not_overrun(void **state) {
    rig_t *rig = *state;
    uint8_t buffer[101] = {[100] = 0x5A};
    size_t size = nascom_save_snapshot(rig->machine, NULL, 0);
    assert_in_range(size, sizeof buffer, 1000);
    assert_int_equal(nascom_save_snapshot(rig->machine, buffer, 100), size);
    assert_int_equal(buffer[100], 0x5A);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RIG_TEST(commands_and_hooks_have_the_same_future),
        RIG_TEST(the_wait_state_and_the_serial_line_have_the_same_future),
        RIG_TEST(tapes_have_the_same_future),
        RIG_TEST(a_pending_interrupt_is_kept),
        RIG_TEST(basic_has_the_same_future),
        RIG_TEST(input_has_the_same_future),
        RIG_TEST(usr_in_mid_expression_has_the_same_future),
        RIG_TEST(a_hook_inside_print_has_the_same_future),
        RIG_TEST(basic_tapes_have_the_same_future),
        RIG_TEST(format_1_is_read_in_the_middle_of_a_tape),
        RIG_TEST(format_1_is_read_in_the_middle_of_an_expression),
        RIG_TEST(rom_images_come_and_go_with_the_snapshot),
        RIG_TEST(damage_is_refused_and_changes_nothing),
        RIG_TEST(no_field_is_trusted_for_having_a_good_checksum),
        cmocka_unit_test(the_checksum_is_the_standard_one),
        RIG_TEST(a_small_buffer_is_not_overrun),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
