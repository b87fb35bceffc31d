/* What the library does for a debugger: BASIC's expressions, the backtrace and lines of source. */
#include "nascom.h"
#include "test.h"

#include <stdio.h>
#include <string.h>

static void type(nascom_t *machine, const char *keys) {
    nascom_queue_keys(machine, (const uint8_t *)keys, strlen(keys));
    assert_int_equal(nascom_run(machine, 100000000, NASCOM_STOP_KEY_WAIT), NASCOM_STOP_KEY_WAIT);
}

/* It waits in the middle of an INPUT. */
static nascom_t *make_busy_basic(void) {
    nascom_t *machine = nascom_create(NULL);
    nascom_run(machine, 8000000, NASCOM_STOP_KEY_WAIT);
    assert_true(nascom_basic_start(machine));
    type(machine, "1 DIM M(3):A=2:B$=\"X\"+\"Y\":DEF FNA(X)=X+A\r2 INPUT M(1),M(2)\rRUN\r5\r");
    return machine;
}

static size_t take_snapshot(const nascom_t *machine, uint8_t snapshot[1 << 17]) {
    return nascom_save_snapshot(machine, snapshot, 1 << 17);
}

static void no_expression_and_no_failed_assignment_changes_the_machine(void **state) {
    (void)state;
    static const char *const pieces[] = {"A",   "B$",        "M(",       "FNA(", "RND(1)", "USR(0)",
                                         "Z",   "N(",        "=",        "=",    "+",      "/0",
                                         ")",   "\"Q\"",     "1",        "9",    ":",      ",",
                                         "END", "FRE(\"\")", "\xC3\xA9", "1E38*"};
    static uint8_t before[1 << 17], after[1 << 17];
    nascom_t *machine = make_busy_basic();
    size_t size = take_snapshot(machine, before);
    uint64_t seed = 1;
    unsigned values = 0, assignments = 0;
    for (int trial = 0; trial < 400; trial++) {
        char text[100];
        int length = snprintf(text, sizeof text, "%s", trial % 2 == 0 ? "" : "A=");
        for (unsigned count = 1 + next_random(&seed) % 4; count > 0; count--) {
            length += snprintf(text + length, sizeof text - (size_t)length, "%s",
                               pieces[next_random(&seed) % (sizeof pieces / sizeof *pieces)]);
        }
        nascom_error_t error = {0};
        nascom_basic_value_t value;
        values += nascom_basic_evaluate(machine, text, &value, &error);
        if (nascom_basic_assign(machine, text, &error)) {
            assignments++;
            assert_true(nascom_restore_snapshot(machine, before, size, NULL));
        } else {
            assert_true(error.message[0] != '\0');
        }
        assert_int_equal(take_snapshot(machine, after), size);
        assert_memory_equal(before, after, size);
    }
    assert_true(values > 20 && assignments > 10);
    nascom_destroy(machine);
}

static void an_assignment_takes_no_time_and_spoils_no_statement(void **state) {
    (void)state;
    nascom_t *machine = make_busy_basic();
    uint64_t clock = nascom_clock(machine);
    assert_true(nascom_basic_assign(machine, "A=FNA(5)", NULL));
    assert_true(nascom_basic_assign(machine, "b$=b$+\"z\"", NULL));
    assert_false(nascom_basic_assign(machine, "Z=1", NULL));
    assert_int_equal(nascom_clock(machine), clock);
    type(machine, "6\r");
    nascom_basic_value_t value;
    assert_true(nascom_basic_evaluate(machine, "B$+STR$(M(1)*100+M(2)*10+A)", &value, NULL));
    assert_string_equal(value.text, "XYz 567");
    nascom_destroy(machine);
}

static void expressions_need_basic(void **state) {
    (void)state;
    nascom_t *machine = nascom_create(NULL);
    nascom_error_t error;
    assert_false(nascom_basic_has_stack(machine));
    assert_false(nascom_basic_assign(machine, "A=1", &error));
    assert_string_equal(error.message, "BASIC has not been started");
    nascom_destroy(machine);
}

static void a_backtrace_of_rubbish_ends_and_goes_up_the_stack(void **state) {
    (void)state;
    nascom_t *machine = nascom_create(NULL);
    uint64_t seed = 2;
    size_t total = 0;
    for (int trial = 0; trial < 5; trial++) {
        for (unsigned address = 0x800; address < 0xE000; address++) {
            nascom_poke(machine, (uint16_t)address, (uint8_t)next_random(&seed));
        }
        nascom_registers_t registers = {.pc = (uint16_t)next_random(&seed),
                                        .sp = 0x2000 + next_random(&seed) % 0xB000};
        nascom_set_registers(machine, &registers);
        nascom_frame_t frames[8];
        size_t count = nascom_backtrace(machine, frames, 8);
        for (size_t i = 0; i < count; i++) {
            assert_true(frames[i].slot >= (i > 0 ? frames[i - 1].slot + 2 : registers.sp));
        }
        total += count;
    }
    assert_in_range(total, 1, 40);
    nascom_destroy(machine);
}

static void finds_lines_of_source_both_ways(void **state) {
    (void)state;
    static const char noi[] = "DEF Fa$first$0$0 0x1000\nDEF C$a.c$3$0_0$1 0x1000\n"
                              "DEF C$a.c$4$1_0$1 0x1000\nDEF C$a.c$7$1_0$1 0x1008\n"
                              "DEF C$a.c$4$2_0$1 0x1010\nDEF A$a$9 0x1012\nDEF _other 0x1020\n";
    nascom_symbols_t *symbols = nascom_create_symbols();
    assert_true(nascom_read_symbols(symbols, "a.noi", (const uint8_t *)noi, strlen(noi), NULL));
    uint16_t address;
    assert_true(nascom_symbol_address(symbols, "a.c:4", &address) && address == 0x1000);
    assert_true(nascom_symbol_address(symbols, "a.c:5", &address) && address == 0x1008);
    assert_true(nascom_symbol_address(symbols, "other", &address) && address == 0x1020);
    assert_false(nascom_symbol_address(symbols, "a.c:8", &address));
    assert_false(nascom_symbol_address(symbols, "b.c:4", &address));

    nascom_location_t location = nascom_locate(symbols, 0x1009);
    assert_string_equal(location.name, "_first");
    assert_string_equal(location.file, "a.c");
    assert_true(location.offset == 9 && location.line == 7 && !location.starts_line);
    location = nascom_locate(symbols, 0x1000);
    assert_true(location.line == 4 && location.starts_line);
    assert_null(nascom_locate(symbols, 0x1021).file);
    assert_null(nascom_locate(symbols, 0x0FFF).name);
    assert_null(nascom_locate(NULL, 0x1000).name);
    nascom_destroy_symbols(symbols);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_expression_and_no_failed_assignment_changes_the_machine),
        cmocka_unit_test(an_assignment_takes_no_time_and_spoils_no_statement),
        cmocka_unit_test(expressions_need_basic),
        cmocka_unit_test(a_backtrace_of_rubbish_ends_and_goes_up_the_stack),
        cmocka_unit_test(finds_lines_of_source_both_ways),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
