/* monitor_test.c: what the recorded cases cannot show, because it is particular to native code or
   needs the library's own interface. */
#include "rig.h"

#include "firmware/nassys/monitor.h"
#include "firmware/nassys/steps.h"

static void every_routine_in_the_table_is_served(void **state) {
    rig_t *rig = *state;
    for (int number = 'A'; number <= SCALI; number++) {
        uint16_t address = routine_address(rig->machine, number);
        if (address < MONITOR_ROM_SIZE) {
            assert_non_null(nascom_find_entry(&nascom_monitor_firmware, address));
        }
    }
}

static void no_two_entries_share_an_address(void **state) {
    (void)state;
    for (size_t i = 0; i < nascom_monitor_firmware.entry_count; i++) {
        const nascom_entry_t *entry = &nascom_monitor_firmware.entries[i];
        assert_ptr_equal(nascom_find_entry(&nascom_monitor_firmware, entry->address), entry);
    }
}

static void the_rom_has_the_bytes_that_programs_look_for(void **state) {
    const uint8_t *rom = ((rig_t *)*state)->machine->bus.memory;
    assert_memory_equal(rom, "\x31\x00\x10", 3);
    assert_int_equal(rom[0x0006], 0xFE);
    const uint8_t *match = rom;
    while (memcmp(match, "\x01\x2B\x0C", 3) != 0) {
        match++;
    }
    assert_memory_equal(match - 2, "\xE8\x02", 2);

    bool seen[256] = {0};
    int different = 0;
    for (int address = 0; address < 0x400; address++) {
        different += !seen[rom[address]];
        seen[rom[address]] = true;
    }
    assert_true(different > 240);
}

/* As a dump of the original's whole memory has it. */
static void the_stack_at_the_prompt_is_the_originals(void **state) {
    nascom_t *machine = ((rig_t *)*state)->machine;
    nascom_set_breakpoint(machine, AT_KBD, true);
    assert_int_equal(nascom_run(machine, A_LONG_TIME, 0), NASCOM_STOP_BREAKPOINT);
    const uint16_t stack[] = {0x0090, 0x076B, 0x077D, 0x0000, 0x2034, 0x0100,
                              0x006F, 0x084A, 0x0080, 0x02F3, 0x0475, 0x041E};
    assert_int_equal(machine->cpu.sp, MONITOR_STACK - sizeof stack);
    for (size_t i = 0; i < COUNT_OF(stack); i++) {
        assert_int_equal(read_word(machine, machine->cpu.sp + 2 * i), stack[i]);
    }
}

static void disk_systems_can_leave_through_0005(void **state) {
    rig_t *rig = *state;
    type_text(rig, "K1\rE5\r");
    assert_string_equal(rig->displayed.bytes, "K1\rE5\r-- NAS-SYS 3 --\r");
    assert_int_equal(nascom_peek(rig->machine, KOPT), 1);
}

static void s_takes_a_native_routine_as_one_step(void **state) {
    rig_t *rig = *state;
    POKE(rig->machine, 0x2000, 0xEF, 'h', 'i', 0, 0xD7, 0x10); /* prs "hi" / rcal 2016 */
    POKE(rig->machine, 0x3000, 0x00, 0xC9);                    /* a hook is part of the routine */
    POKE(rig->machine, UOUT_JUMP + 1, 0x00, 0x30);
    type_text(rig, "U\rS2000\r");
    assert_non_null(strstr(rig->displayed.bytes, "S2000\rhi\x18"
                                                 "1000 0000   2004"));
    type_text(rig, "\r");
    assert_int_equal(read_word(rig->machine, RPC), 0x2016);
}

static void s_on_a_routine_that_never_returns_leaves_no_step_behind(void **state) {
    rig_t *rig = *state;
    POKE(rig->machine, 0x2000, 0xDF, MRET);
    POKE(rig->machine, 0x2100, 0x00, 0xEF, 'o', 'k', 0, 0xDF, MRET);
    type_text(rig, "S2000\rE2100\r");
    assert_string_equal(rig->displayed.bytes, "S2000\r-- NAS-SYS 3 --\rE2100\rok-- NAS-SYS 3 --\r");
}

static void a_long_copy_can_be_interrupted_and_continued(void **state) {
    rig_t *rig = *state;
    POKE(rig->machine, 0x4000, 0x55);
    /* ld hl,4000 / ld de,4001 / ld bc,8000 / scal C / mret */
    POKE(rig->machine, 0x2000, 0x21, 0, 0x40, 0x11, 1, 0x40, 0x01, 0, 0x80, 0xDF, 'C', 0xDF, MRET);
    queue_text(rig, "E2000\r");
    nascom_run(rig->machine, 300000, 0);
    nascom_nmi(rig->machine);
    type_text(rig, "");
    assert_int_equal(nascom_peek(rig->machine, 0x5000), 0x55);
    assert_int_equal(nascom_peek(rig->machine, 0xC000), 0);
    type_text(rig, "E\r");
    assert_int_equal(nascom_peek(rig->machine, 0xC000), 0x55);
    assert_int_equal(nascom_peek(rig->machine, 0xC001), 0);
}

/* The original uses CPOS once for a new line, whether or not it scrolls. */
static void a_scroll_uses_a_replaced_cpos_once(void **state) {
    rig_t *rig = *state;
    type_text(rig, "C 782 4082 7E\r");
    /* push hl / ld hl,3000 / inc (hl) / pop hl / jp CPOS */
    POKE(rig->machine, 0x2100, 0xE5, 0x21, 0, 0x30, 0x34, 0xE1, 0xC3, 0x79, 0x02);
    write_word(rig->machine, 0x4000 + 2 * CPOS, 0x2100);
    write_word(rig->machine, STAB, 0x4000);
    type_text(rig, "\r\r\r\r\r\r\r\r\r\r\r\r\r\r\r\r\r\r\r\r");
    assert_int_equal(nascom_peek(rig->machine, 0x3000), 20);
    assert_int_equal(read_word(rig->machine, CURSOR), 0x0B8A);
}

static void t_counts_its_last_line(void **state) {
    rig_t *rig = *state;
    /* ld hl,4000 / ld de,4010 / scal T / rst 20 */
    POKE(rig->machine, 0x2000, 0x21, 0, 0x40, 0x11, 0x10, 0x40, 0xDF, 'T', 0xE7);
    type_text(rig, "E2000 0 5\r");
    assert_int_equal(read_word(rig->machine, RBC), 3);
}

static void printing_directly_is_the_same_as_through_the_table(void **state) {
    rig_t *direct = *state;
    static rig_t stepped;
    start_rig(&stepped, NULL);
    nascom_set_breakpoint(stepped.machine, AT_CRT, true);
    assert_false(nascom_monitor_prints_directly(stepped.machine));
    POKE(stepped.machine, 0x2000, 0xF7, 0x76); /* rst 30 / halt */
    uint64_t seed = 7;
    for (int i = 0; i < 5000; i++) {
        uint8_t code = next_random(&seed) % (i % 4 == 0 ? 0x20 : 0x100);
        assert_true(nascom_monitor_print_directly(direct->machine, code));

        nascom_z80_t *cpu = &stepped.machine->cpu;
        *cpu = (nascom_z80_t){.a = code, .pc = 0x2000, .sp = USER_STACK, .clock = cpu->clock};
        while (nascom_run(stepped.machine, A_LONG_TIME, NASCOM_STOP_HALT) != NASCOM_STOP_HALT) {
        }
        cpu->clock -= 4;
        assert_int_equal(cpu->clock, direct->machine->cpu.clock);
        assert_int_equal(read_word(stepped.machine, CURSOR), read_word(direct->machine, CURSOR));
        assert_memory_equal(&stepped.machine->bus.memory[VIDEO_RAM],
                            &direct->machine->bus.memory[VIDEO_RAM], WORKSPACE_RAM - VIDEO_RAM);
    }
    assert_string_equal(stepped.displayed.bytes, direct->displayed.bytes);
    nascom_destroy(stepped.machine);
}

static void a_watch_sees_a_scroll(void **state) {
    rig_t *rig = *state;
    nascom_set_watch(rig->machine, 0x0830, true);
    assert_int_equal(type_text(rig, "\r\r\r\r\r\r\r\r\r\r\r\r\r"), NASCOM_STOP_KEY_WAIT);
    assert_int_equal(type_text(rig, "\r"), NASCOM_STOP_WATCH);
}

/* A program may jump to any step with anything in the registers and the workspace. */
static void every_step_survives_nonsense(void **state) {
    nascom_t *machine = ((rig_t *)*state)->machine;
    nascom_set_callbacks(machine, NULL);
    uint64_t seed = 3;
    for (size_t i = 0; i < 10 * nascom_monitor_firmware.entry_count; i++) {
        nascom_reset(machine);
        for (int address = VIDEO_RAM; address < USER_STACK; address++) {
            nascom_poke(machine, address, next_random(&seed));
        }
        write_word(machine, STAB, ROUTINE_TABLE);
        nascom_z80_t *cpu = &machine->cpu;
        cpu->a = next_random(&seed);
        cpu->f = next_random(&seed);
        cpu->bc = next_random(&seed);
        cpu->de = next_random(&seed);
        cpu->hl = next_random(&seed);
        cpu->sp = next_random(&seed) % USER_STACK;
        cpu->pc = nascom_monitor_firmware.entries[i / 10].address;
        uint64_t end = cpu->clock + 20000;
        nascom_stop_t stop = nascom_run(machine, 20000, 0);
        assert_true(stop == NASCOM_STOP_FAULT || (stop == NASCOM_STOP_TIME && cpu->clock >= end));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RIG_TEST(every_routine_in_the_table_is_served),
        cmocka_unit_test(no_two_entries_share_an_address),
        RIG_TEST(the_rom_has_the_bytes_that_programs_look_for),
        RIG_TEST(the_stack_at_the_prompt_is_the_originals),
        RIG_TEST(disk_systems_can_leave_through_0005),
        RIG_TEST(s_takes_a_native_routine_as_one_step),
        RIG_TEST(s_on_a_routine_that_never_returns_leaves_no_step_behind),
        RIG_TEST(a_long_copy_can_be_interrupted_and_continued),
        RIG_TEST(a_scroll_uses_a_replaced_cpos_once),
        RIG_TEST(t_counts_its_last_line),
        RIG_TEST(printing_directly_is_the_same_as_through_the_table),
        RIG_TEST(a_watch_sees_a_scroll),
        RIG_TEST(every_step_survives_nonsense),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
