/* BASIC through the public API, and against guests that spoil what it keeps in memory. */
#include "test.h"

#include "firmware/basic/basic.h"
#include "firmware/basic/compiler/compiler.h"

#include <string.h>

static nascom_t *machine_after(const char *keys) {
    nascom_t *machine = nascom_create(NULL);
    assert_true(nascom_basic_start(machine));
    nascom_queue_keys(machine, (const uint8_t *)keys, strlen(keys));
    nascom_run(machine, 20000000, NASCOM_STOP_KEY_WAIT);
    return machine;
}

static void variables_are_read_by_name(void **state) {
    (void)state;
    nascom_t *machine = machine_after("SUM=-2.5:N$=\"HI\":DIM M(2,3):M(2,1)=7\r");
    nascom_basic_value_t value;
    assert_true(nascom_basic_get(machine, "su", &value));
    assert_true(value.number == -2.5);
    assert_string_equal(value.text, "-2.5");
    assert_true(nascom_basic_get(machine, "N$", &value));
    assert_string_equal(value.text, "HI");
    assert_true(nascom_basic_get(machine, "M(2,1)", &value));
    assert_true(value.number == 7);
    static const char *const absent[] = {"",         "N",       "M",    "M(3,1)",  "M(2)",
                                         "M(2,1,0)", "M(-1,0)", "M(,)", "M(2,1)X", "$"};
    for (size_t i = 0; i < COUNT_OF(absent); i++) {
        assert_false(nascom_basic_get(machine, absent[i], &value));
    }
    nascom_destroy(machine);
}

static void a_bad_program_changes_nothing(void **state) {
    (void)state;
    nascom_t *machine = machine_after("10 END\r");
    static uint8_t huge[60000];
    memset(huge, 'A', sizeof huge - 3);
    nascom_error_t error;
    assert_false(nascom_basic_load(machine, huge, sizeof huge, &error));
    assert_non_null(strstr(error.message, "too big"));
    assert_false(nascom_basic_load(machine, huge, 100, &error));
    assert_non_null(strstr(error.message, "cut short"));

    uint8_t program[16];
    assert_int_equal(nascom_basic_program(machine, program, sizeof program), 8);
    assert_memory_equal(program, "\x00\x11\x0A\x00\x80\x00\x00\x00", 8);
    nascom_destroy(machine);
}

static void keywords_are_found_inside_names_but_not_in_text(void **state) {
    (void)state;
    const char line[] = "score=\"or\":go to 1:data or:rem or";
    uint8_t tokens[sizeof line];
    size_t origins[sizeof line];
    size_t count = nascom_basic_tokenise((const uint8_t *)line, strlen(line), tokens, origins);
    const char expected[] = "SC\xB2"
                            "E\xB4\"or\":\x88 1:\x83 or:\x8E or";
    assert_int_equal(count, strlen(expected));
    assert_memory_equal(tokens, expected, count);
    assert_int_equal(origins[3], 4);
}

/* Near marked bytes, across the top of memory and with the two places overlapping. */
static void copying_text_is_like_copying_each_byte(void **state) {
    (void)state;
    nascom_t *quick = nascom_create(NULL);
    nascom_t *slow = nascom_create(NULL);
    const uint16_t bases[] = {0xFFE0, 0x07E0, 0x2000, 0xDFE0};
    uint64_t seed = 47;
    for (int round = 0; round < 20000; round++) {
        uint16_t base = bases[next_random(&seed) % COUNT_OF(bases)];
        uint16_t to = base + next_random(&seed) % 48;
        uint16_t from = (round % 2 ? base : bases[next_random(&seed) % COUNT_OF(bases)]) +
                        next_random(&seed) % 48;
        size_t count = next_random(&seed) % 24;
        for (size_t i = 0; i < count; i++) {
            uint8_t byte = next_random(&seed);
            write_byte(quick, from + i, byte);
            write_byte(slow, from + i, byte);
        }
        copy_text(quick, to, from, count);
        for (size_t i = 0; i < count; i++) {
            write_byte(slow, to + i, read_byte(slow, from + i));
        }
        for (int i = -16; i < 40; i++) {
            assert_int_equal(read_byte(quick, to + i), read_byte(slow, to + i));
        }
    }
    nascom_destroy(quick);
    nascom_destroy(slow);
}

static const char busy_program[] = "10 DEF FNA(X)=X*2+USR(X):DIM A(5,5),B$(9)\r"
                                   "20 FOR I=1 TO 5:GOSUB 40:NEXT:RESTORE:GOTO 20\r"
                                   "40 A(I,1)=FNA(I):B$(I)=STR$(I)+\"X\":READ C\r"
                                   "50 ON I GOSUB 60,60:PRINT A(I,1);B$(I)\r"
                                   "60 RETURN:DATA 1,2,3,4,5\r"
                                   "POKE 3200,201:DOKE 4100,3200\rRUN\r";

static uint16_t address_of_interest(const nascom_t *machine, uint64_t *seed) {
    const uint16_t bases[] = {BASIC_WORKSPACE, USUAL_PROGRAM_START,
                              read_word(machine, VARIABLES_START), machine->cpu.sp, 0xFF80};
    return bases[next_random(seed) % COUNT_OF(bases)] + next_random(seed) % 256;
}

static void forge_frames(nascom_t *machine, uint64_t *seed) {
    unsigned count = 1 + next_random(seed) % (next_random(seed) % 8 == 0 ? 127 : 6);
    push_word(machine, 0);
    for (unsigned i = 0; i < count; i++) {
        unsigned type = next_random(seed) % 4;
        for (unsigned words = type == VALUE_NUMBER ? 2 : type != VALUE_NONE; words > 0; words--) {
            push_word(machine, next_random(seed));
        }
        const uint16_t details[] = {next_random(seed), next_random(seed) % 4,
                                    TOKEN_FIRST + next_random(seed) % 80, 'A' << 8};
        push_word(machine, details[next_random(seed) % COUNT_OF(details)]);
        write_byte(machine, --machine->cpu.sp, next_random(seed) % FRAME_KIND_COUNT | type << 6);
    }
    write_byte(machine, --machine->cpu.sp, count);
    push_word(machine, address_of_interest(machine, seed));
    jump_to(machine, ROM_RESUME);
}

static void meddle(nascom_t *machine, uint64_t *seed) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (next_random(seed) % 3) {
    case 0:
        nascom_poke(machine, address_of_interest(machine, seed), next_random(seed));
        break;
    case 1:
        forge_frames(machine, seed);
        break;
    default:
        cpu->a = next_random(seed);
        cpu->f = next_random(seed);
        cpu->bc = next_random(seed);
        cpu->de = address_of_interest(machine, seed);
        cpu->hl = address_of_interest(machine, seed);
        call_then(
            machine,
            nascom_basic_firmware.entries[next_random(seed) % nascom_basic_firmware.entry_count]
                .address,
            cpu->pc);
    }
}

/* Most of the checking is the sanitizers'. */
static void no_meddling_harms_the_host_or_the_rom(void **state) {
    (void)state;
    static uint8_t snapshot[80000];
    static uint8_t rom[BASIC_ROM_SIZE];
    nascom_t *machine = machine_after(busy_program);
    size_t size = nascom_save_snapshot(machine, snapshot, sizeof snapshot);
    memcpy(rom, machine->bus.memory + BASIC_ROM, sizeof rom);
    uint64_t seed = 47;
    for (int round = 0; round < 1500; round++) {
        assert_true(nascom_restore_snapshot(machine, snapshot, size, NULL));
        for (int blow = 0; blow < 6; blow++) {
            uint64_t before = nascom_clock(machine);
            meddle(machine, &seed);
            nascom_run(machine, 1 + next_random(&seed) % 100000, 0);
            assert_in_range(nascom_clock(machine) - before, 0, (uint64_t)1 << 40);
        }
        nascom_basic_block_t block;
        nascom_basic_variable_t variable;
        nascom_basic_block(machine, 1, &block);
        nascom_basic_variable(machine, 3, &variable);
        assert_memory_equal(machine->bus.memory + BASIC_ROM, rom, sizeof rom);
    }
    nascom_destroy(machine);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(variables_are_read_by_name),
        cmocka_unit_test(a_bad_program_changes_nothing),
        cmocka_unit_test(keywords_are_found_inside_names_but_not_in_text),
        cmocka_unit_test(copying_text_is_like_copying_each_byte),
        cmocka_unit_test(no_meddling_harms_the_host_or_the_rom),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
