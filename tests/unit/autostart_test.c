/* Starting a file on a machine that is already running. */
#include "files.h"

enum {
    LONG_ENOUGH = 50000000
};

static char shown[256];

static void show(void *context, uint8_t code) {
    (void)context;
    size_t length = strlen(shown);
    if (code != 0 && length + 1 < sizeof shown) {
        shown[length] = (char)code;
        shown[length + 1] = '\0';
    }
}

/* A machine with 1K for BASIC, in the middle of an endless program. */
static int make_busy_machine(void **state) {
    nascom_t *machine = nascom_create(&(nascom_options_t){.ram_size = 0x800});
    nascom_file_t *file = read_as(NASCOM_FORMAT_LISTING, BYTES("10 A=A+1:GOTO 10\n"));
    assert_true(nascom_start_file(machine, file, NULL, NULL, NULL));
    nascom_free_file(file);
    assert_int_equal(nascom_run(machine, 100000, NASCOM_STOP_KEY_WAIT), NASCOM_STOP_TIME);
    nascom_set_callbacks(machine, &(nascom_callbacks_t){.display = show});
    shown[0] = '\0';
    *state = machine;
    return 0;
}

static int destroy_machine(void **state) {
    nascom_destroy(*state);
    return 0;
}

static void only_the_program_is_seen(void **state) {
    nascom_file_t *file = read_as(NASCOM_FORMAT_LISTING, BYTES("10 PRINT A;6*7\n"));
    nascom_started_t started;
    assert_true(nascom_start_file(*state, file, NULL, &started, NULL));
    nascom_free_file(file);
    assert_int_equal(started.what, NASCOM_STARTED_BASIC);
    assert_string_equal(shown, "");
    nascom_run(*state, LONG_ENOUGH, NASCOM_STOP_BASIC_END);
    assert_non_null(strstr(shown, "\r 0  42 \r"));
}

static void no_start_only_loads(void **state) {
    nascom_file_t *file = read_raw(0x0D00, BYTES("\x3E\x2A\xF7\x76"));
    nascom_started_t started;
    assert_true(nascom_start_file(*state, file, &(nascom_load_options_t){.no_start = true},
                                  &started, NULL));
    nascom_free_file(file);
    assert_string_equal(started.summary, "loaded: E0D00 probably starts it");
    assert_int_equal(nascom_peek(*state, 0x0D01), 0x2A);
    nascom_run(*state, 1000000, 0);
    assert_string_equal(shown, "");
}

static void a_failure_leaves_the_machine_as_it_was(void **state) {
    static char text[2000] = "10 REM ";
    memset(text + 7, 'x', sizeof text - 7);
    nascom_file_t *file = read_as(NASCOM_FORMAT_LISTING, (const uint8_t *)text, sizeof text);
    static uint8_t before[8192];
    static uint8_t after[8192];
    size_t size = nascom_save_snapshot(*state, before, sizeof before);
    assert_in_range(size, 1, sizeof before);

    nascom_error_t error;
    assert_false(nascom_start_file(*state, file, NULL, NULL, &error));
    nascom_free_file(file);
    assert_string_equal(error.file_name, "test");
    assert_int_equal(nascom_save_snapshot(*state, after, sizeof after), size);
    assert_memory_equal(before, after, size);
    assert_ptr_equal(nascom_get_callbacks(*state).display, show);
}

static void says_what_finds_no_ram(void **state) {
    nascom_file_t *file = read_raw(0x13FF, BYTES("\1\2\3"));
    assert_true(nascom_load_file(*state, file, &(nascom_load_options_t){.notify = note}, NULL));
    nascom_free_file(file);
    assert_said("2 bytes from 1400 on were not loaded");
}

static void a_packed_rom_goes_with_its_program(void **state) {
    uint8_t font[0x800] = {0};
    for (size_t code = '!'; code < 0x80; code++) {
        memset(font + 16 * code, 0x7E, 9);
    }
    nascom_file_t *packed = read_as(NASCOM_FORMAT_LISTING, BYTES("10 END\n"));
    nascom_file_t *plain = read_as(NASCOM_FORMAT_LISTING, BYTES("10 END\n"));
    nascom_add_companion(packed, font, sizeof font);
    nascom_started_t started;
    assert_true(nascom_start_file(*state, packed, NULL, &started, NULL));
    assert_true(nascom_has_rom(*state, NASCOM_ROM_FONT));
    assert_string_equal(started.summary, "running in BASIC, with its own character ROM");
    assert_true(nascom_start_file(*state, plain, NULL, NULL, NULL));
    assert_false(nascom_has_rom(*state, NASCOM_ROM_FONT));

    /* One that the user has fitted stays, and does not stop the program. */
    nascom_file_t *dropped = nascom_read_file("font", font, sizeof font, NULL, NULL);
    uint64_t clock = nascom_clock(*state);
    assert_true(nascom_start_file(*state, dropped, NULL, &started, NULL));
    assert_int_equal(started.what, NASCOM_STARTED_ROM);
    assert_int_equal(nascom_clock(*state), clock);
    assert_true(nascom_start_file(*state, plain, NULL, NULL, NULL));
    assert_true(nascom_has_rom(*state, NASCOM_ROM_FONT));
    nascom_free_file(dropped);
    nascom_free_file(packed);
    nascom_free_file(plain);
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup_teardown(name, make_busy_machine, destroy_machine)
    const struct CMUnitTest tests[] = {
        TEST(only_the_program_is_seen),
        TEST(no_start_only_loads),
        TEST(a_failure_leaves_the_machine_as_it_was),
        TEST(says_what_finds_no_ram),
        TEST(a_packed_rom_goes_with_its_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
