/* older_monitors_test.c: what the recorded cases cannot show of NASBUG and NAS-SYS 1. */
#include "rig.h"

#include "firmware/nasbug/steps.h"
#include "firmware/nassys/monitor.h"

static rig_t *fit(void **state, const char *monitor) {
    rig_t *rig = *state;
    assert_true(nascom_fit(rig->machine, monitor, NULL));
    assert_int_equal(type_text(rig, ""), NASCOM_STOP_KEY_WAIT);
    forget_output(rig);
    return rig;
}

static uint16_t served_address(const nascom_firmware_t *firmware, const uint8_t *bytes) {
    uint16_t address = (uint16_t)(bytes[0] | bytes[1] << 8);
    if (address < MONITOR_ROM_SIZE) {
        const nascom_entry_t *entry = nascom_find_entry(firmware, address);
        assert_true(entry != NULL && entry->name != NULL);
    }
    return address;
}

static void every_address_in_the_tables_is_a_named_entry(void **state) {
    const uint8_t *memory = fit(state, "nasbug")->machine->bus.memory;
    const uint8_t *command = memory + COMMAND_TABLE;
    for (; *command != 0; command += 3) {
        served_address(nascom_nasbug_part.firmware, command + 1);
    }
    assert_int_equal(served_address(nascom_nasbug_part.firmware, command + 1), AT_ERROR);

    fit(state, "nas-sys-1");
    for (int address = 0x0788; address < 0x0800; address += 2) {
        served_address(&nascom_nas_sys_1_firmware, memory + address);
    }
}

/* NAS-SYS 1 serves version 3's addresses too, and its steps go to all of them but these two. */
static void no_entry_hides_another_that_is_in_use(void **state) {
    (void)state;
    const nascom_firmware_t *nasbug = nascom_nasbug_part.firmware;
    for (const nascom_entry_t *entry = nasbug->entries;
         entry < nasbug->entries + nasbug->entry_count; entry++) {
        assert_ptr_equal(nascom_find_entry(nasbug, entry->address), entry);
    }
    for (size_t i = 0; i < nascom_monitor_firmware.entry_count; i++) {
        const nascom_entry_t *own = &nascom_monitor_firmware.entries[i];
        const nascom_entry_t *found = nascom_find_entry(&nascom_nas_sys_1_firmware, own->address);
        bool is_same = found->name == NULL
                           ? found->run == own->run
                           : own->name != NULL && strcmp(found->name, own->name) == 0;
        assert_int_equal(is_same, own->address != 0x0733 && own->address != 0x0738);
    }
}

/* Snapshots hold the steps' addresses, which follow from their order. */
static void nasbug_steps_keep_their_addresses(void **state) {
    (void)state;
#define AS_NAME(name, function) #name " "
    static const char names[] = NASBUG_STEPS(AS_NAME);
    enum {
        RELEASED_LENGTH = 805
    };
    assert_int_equal(WAIT_POLLED, 0x05D4);
    assert_true(sizeof names > RELEASED_LENGTH);
    assert_int_equal(nascom_crc32((const uint8_t *)names, RELEASED_LENGTH), 0x408A27C2);
}

static void hold(nascom_t *machine, uint64_t keys) {
    for (int key = 0; key < 64; key++) {
        nascom_set_key(machine, key, keys >> key & 1);
    }
    nascom_run(machine, 100000, 0);
}

/* Types each code on the matrix as a host does, into a program that polls. */
static void a_chord_gives_nasbug_its_code_or_nothing(void **state) {
    rig_t *rig = fit(state, "nasbug");
    nascom_t *machine = rig->machine;
    /* again: call KBD / jr nc,again / ld (3000),a / jr again */
    POKE(machine, 0x2000, 0xCD, 0x69, 0x00, 0x30, 0xFB, 0x32, 0x00, 0x30, 0x18, 0xF6);
    queue_text(rig, "E2000\r");
    nascom_run(machine, 200000, 0);
    for (int code = 1; code < 0x80; code++) {
        nascom_chord_t chord = nascom_chord_for(machine, code);
        nascom_poke(machine, 0x3000, 0);
        hold(machine, chord.modifiers);
        hold(machine, chord.modifiers | UINT64_C(1) << chord.key);
        hold(machine, 0);
        int expected = code == '\r'                         ? 0x1F
                       : code == '\b'                       ? 0x1D
                       : code == '\f'                       ? 0x1E
                       : code == 0x1B                       ? 0x1C
                       : strchr("[\\|}~\x7F", code) != NULL ? 0
                                                            : code;
        assert_int_equal(nascom_peek(machine, 0x3000), expected);
    }
}

static void the_host_hears_once_of_each_way_back_to_nasbug(void **state) {
    rig_t *rig = fit(state, "nasbug");
    const unsigned stops = NASCOM_STOP_MONITOR | NASCOM_STOP_KEY_WAIT;
    queue_text(rig, "A1 2\rJ\r");
    assert_int_equal(nascom_run(rig->machine, A_LONG_TIME, stops), NASCOM_STOP_KEY_WAIT);
    static const uint16_t ways[] = {AT_START, AT_RESTART, AT_BRKPT, AT_COMMAND_LOOP, AT_STOPPED};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        POKE(rig->machine, 0x2000, 0x31, WORD(MONITOR_STACK), 0xCD, WORD(ways[i]));
        queue_text(rig, "E2000\r");
        assert_int_equal(nascom_run(rig->machine, A_LONG_TIME, stops), NASCOM_STOP_MONITOR);
        assert_int_equal(nascom_run(rig->machine, A_LONG_TIME, stops), NASCOM_STOP_KEY_WAIT);
    }
}

static void s_takes_a_routine_of_nasbug_as_one_step(void **state) {
    rig_t *rig = fit(state, "nasbug");
    POKE(rig->machine, 0x2000, 0xCD, WORD(AT_B2HEX));
    type_text(rig, "S2000\r");
    assert_non_null(strstr(rig->displayed.bytes, "S2000\r00\r1000 2003 30"));
}

/* Its 24 bytes of stack end at the flag and the cursor. The last four are left for hooks. */
static void nasbug_keeps_within_its_stack(void **state) {
    rig_t *rig = fit(state, "nasbug");
    POKE(rig->machine, CONFLG + 1, 0xA5, 0xA5, 0xA5, 0xA5);
    type_text(rig, "X0\rT0 10\rM2000\r1.\rD0 8\rG0 8 0\rX0\rA1 2\r?\rS2000\r");
    for (int address = CONFLG + 1; address <= CONFLG + 4; address++) {
        assert_int_equal(nascom_peek(rig->machine, address), 0xA5);
    }
}

static void basic_does_not_take_nasbug_for_nas_sys_by_the_users_memory(void **state) {
    rig_t *rig = fit(state, "nasbug");
    assert_true(nascom_basic_start(rig->machine));
    POKE(rig->machine, 0x0C71, 0x00, 0x07, 0x79, 0x07); /* NAS-SYS 3's usual tables */
    type_text(rig, "CLS:PRINT 42\r");
    assert_memory_equal(rig->machine->bus.memory + ENTERED_LINE - ROW, " 42 ", 4);
}

static void basic_under_nasbug_stops_waiting_when_a_key_comes_from_the_matrix(void **state) {
    rig_t *rig = fit(state, "nasbug");
    nascom_t *machine = rig->machine;
    assert_true(nascom_basic_start(machine));
    type_text(rig, "10 PRINT 1;:GOTO 10\rRUN");
    nascom_set_callbacks(machine, NULL);
    hold(machine, UINT64_C(1) << nascom_find_key("ENTER"));
    for (int i = 0; i < 20000; i++) {
        nascom_run(machine, 20, 0);
        assert_false(nascom_waits_for_key(machine));
    }
}

static void names_follow_the_monitor(void **state) {
    nascom_symbols_t *symbols = nascom_create_symbols();
    nascom_t *machine = fit(state, "nasbug")->machine;
    nascom_line_t line;
    POKE(machine, 0x2000, 0xCD, WORD(AT_CRT), 0x2A, WORD(CURSOR), 0xDF, 0x5B);
    nascom_disassemble(machine, NULL, 0x2000, &line);
    assert_string_equal(line.text, "CALL CRT");
    nascom_disassemble_next(machine, NULL, &line);
    assert_string_equal(line.text, "LD HL,(CURSOR)");
    nascom_disassemble_next(machine, NULL, &line);
    nascom_disassemble_next(machine, NULL, &line);
    assert_string_equal(line.comment, "the jump at 0F11");

    static const struct {
        const char *monitor;
        uint16_t crt;
    } monitors[] = {{"nasbug", 0x013B}, {"nas-sys-1", 0x014F}, {"nas-sys-3", 0x0190}};
    for (size_t i = 0; i < COUNT_OF(monitors); i++) {
        uint16_t address;
        nascom_use_monitor_names(symbols, fit(state, monitors[i].monitor)->machine);
        assert_true(nascom_symbol_address(symbols, "CRT", &address));
        assert_int_equal(address, monitors[i].crt);
        assert_string_equal(nascom_symbol_name(symbols, address), "CRT");
    }
    nascom_destroy_symbols(symbols);
}

/* A program may jump to any step with anything in the registers and the workspace. */
static void survive_nonsense(nascom_t *machine, const nascom_firmware_t *firmware) {
    nascom_set_callbacks(machine, NULL);
    uint64_t seed = 3;
    for (size_t i = 0; i < 5 * firmware->entry_count; i++) {
        nascom_reset(machine);
        for (int address = VIDEO_RAM; address < USER_STACK; address++) {
            nascom_poke(machine, address, next_random(&seed));
        }
        nascom_z80_t *cpu = &machine->cpu;
        cpu->a = next_random(&seed);
        cpu->f = next_random(&seed);
        cpu->bc = next_random(&seed);
        cpu->de = next_random(&seed);
        cpu->hl = next_random(&seed);
        cpu->sp = next_random(&seed) % USER_STACK;
        cpu->pc = firmware->entries[i / 5].address;
        uint64_t end = cpu->clock + 20000;
        nascom_stop_t stop = nascom_run(machine, 20000, 0);
        assert_true(stop == NASCOM_STOP_FAULT || (stop == NASCOM_STOP_TIME && cpu->clock >= end));
    }
}

static void every_step_survives_nonsense(void **state) {
    survive_nonsense(fit(state, "nasbug")->machine, nascom_nasbug_part.firmware);
    survive_nonsense(fit(state, "nas-sys-1")->machine, &nascom_nas_sys_1_firmware);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RIG_TEST(every_address_in_the_tables_is_a_named_entry),
        cmocka_unit_test(no_entry_hides_another_that_is_in_use),
        cmocka_unit_test(nasbug_steps_keep_their_addresses),
        RIG_TEST(a_chord_gives_nasbug_its_code_or_nothing),
        RIG_TEST(the_host_hears_once_of_each_way_back_to_nasbug),
        RIG_TEST(s_takes_a_routine_of_nasbug_as_one_step),
        RIG_TEST(nasbug_keeps_within_its_stack),
        RIG_TEST(basic_does_not_take_nasbug_for_nas_sys_by_the_users_memory),
        RIG_TEST(basic_under_nasbug_stops_waiting_when_a_key_comes_from_the_matrix),
        RIG_TEST(names_follow_the_monitor),
        RIG_TEST(every_step_survives_nonsense),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
