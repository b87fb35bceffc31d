/* avc_test.c: the colour card, its second monitor and its blocks in a terminal; and the loudspeaker
   on the PIO. The recorded cases are in conformance/avc.cases. */
#include "frontends/rig.h"
#include "machine/machine.h"
#include "terminal/blocks.h"

enum {
    CONTROL = 0xB2,
    WINDOW = 0x8000,
    WINDOW_SIZE = 0x4000,
};

static nascom_t *with_card(rig_t *rig) {
    assert_true(nascom_fit(rig->machine, "avc", NULL));
    player_machine_changed(rig->player);
    pass_time(rig, 0.1);
    return rig->machine;
}

/* Bursts of writes take a page from being written through to not being so. */
static void paging_agrees_with_a_plain_model(void **state) {
    nascom_t *machine = with_card(*state);
    static uint8_t banks[4][WINDOW_SIZE], snapshot[1 << 18]; /* the planes, then the RAM */
    uint64_t seed = 16;
    for (int trial = 0; trial < 3000; trial++) {
        unsigned planes = next_random(&seed) % 8;
        unsigned written = planes != 0 ? planes : 8;
        unsigned read = planes & 1 ? 0 : planes & 2 ? 1 : planes & 4 ? 2 : 3;
        size_t first = next_random(&seed) % 4 * 0x1530;
        nascom_port_write(machine, CONTROL, (uint8_t)planes);
        for (size_t count = next_random(&seed) % 40; count > 0; count--) {
            size_t offset = first + next_random(&seed) % 64;
            uint8_t value = (uint8_t)next_random(&seed);
            assert_int_equal(nascom_peek(machine, WINDOW + offset), banks[read][offset]);
            nascom_poke(machine, WINDOW + offset, value);
            for (unsigned bank = 0; bank < 4; bank++) {
                banks[bank][offset] = written >> bank & 1 ? value : banks[bank][offset];
            }
        }
        if (trial % 100 == 0) {
            size_t size = nascom_save_snapshot(machine, snapshot, sizeof snapshot);
            assert_true(nascom_restore_snapshot(machine, snapshot, size, NULL));
        }
    }
}

static void basic_keeps_variables_that_lie_under_the_planes(void **state) {
    rig_t *rig = *state;
    with_card(rig);
    paste(rig, "J\n\n10 A=0:FOR I=1 TO 50:A=A+1\n20 OUT 178,135:OUT 178,128:NEXT\n"
               "30 PRINT \"SUM\";A\nDOKE 4310,-28672:CLEAR\nGOTO 10\n");
    pass_time(rig, 1);
    assert_shows(rig, "SUM 50");
}

static void the_screen_goes_to_a_second_monitor(void **state) {
    rig_t *rig = *state;
    with_card(rig);
    assert_false(player_monitors(rig->player).has_second);
    paste(rig, "O B2 70\n");
    player_monitors_t monitors = player_monitors(rig->player);
    assert_true(monitors.has_second);
    assert_int_equal(monitors.first, NASCOM_DISPLAY_COLOUR);
    assert_int_equal(monitors.second, NASCOM_DISPLAY_TEXT);
    player_act(rig->player, PLAYER_SWAP_MONITORS);
    assert_int_equal(player_monitors(rig->player).first, NASCOM_DISPLAY_TEXT);
    player_act(rig->player, PLAYER_RESET);
    assert_false(player_monitors(rig->player).has_second);
}

static bool gets_card(nascom_t *machine, const char *text) {
    nascom_file_t *file = nascom_read_file("f", (const uint8_t *)text, strlen(text), NULL, NULL);
    assert_non_null(file);
    assert_true(nascom_start_file(machine, file, NULL, NULL, NULL));
    nascom_free_file(file);
    return nascom_has_part(machine, "avc");
}

static void files_get_the_card_by_their_content(void **state) {
    static const char *const users[] = {
        "10 OUT 178,112\n",
        "10 P=178\n20 OUT P,112\n",
        "10 SET MODE 1\n",
        "10 DATA 62,113, 211, 178,201\n",
        "1000 3E 71 D3 B2 76 00 00 00\n",
        "1000 0E B2 3E 71 ED 79 76 00\n",
    };
    static const char *const others[] = {
        "10 OUT 17,8:A=1780\n",
        "10 PRINT \"OUT 178\":REM SET MODE\n",
        "10 A=178:SET(1,2)\n",
        "1000 76 D3 B2 00 00 00 00 00\n",
        "1000 3E 80 D3 B2 76 00 00 00\n",
        "1000 0E B2 76 00 00 00 00 00\n",
    };
    nascom_t *machine = ((rig_t *)*state)->machine;
    for (size_t i = 0; i < COUNT_OF(users); i++) {
        assert_true(gets_card(machine, users[i]));
        assert_false(gets_card(machine, others[i]));
    }
}

static void a_terminal_keeps_an_edge_and_a_thin_line(void **state) {
    (void)state;
    const nascom_display_t display = {.width = 16, .height = 12};
    const block_grid_t grid = {.columns = 2, .rows = 1, .across = 2, .down = 3, .levels = 6};
    uint8_t dots[12][16] = {0};
    for (int y = 0; y < 12; y++) {
        memset(dots[y], 4, 4);     /* blue, */
        memset(dots[y] + 4, 3, 4); /* then yellow */
    }
    memset(dots[5] + 8, 2, 8);
    block_cell_t edge = cell_of_picture(&display, dots[0], &grid, 0, 0);
    assert_memory_equal(&edge, (&(block_cell_t){0x38, {5, 5, 0}, {0, 0, 5}}), sizeof edge);
    block_cell_t line = cell_of_picture(&display, dots[0], &grid, 0, 1);
    assert_memory_equal(&line, (&(block_cell_t){0x12, {0, 3, 0}, {0, 0, 0}}), sizeof line);
}

static void ignore_byte(void *context, uint8_t byte) {
    (void)context, (void)byte;
}

/* Flips all of port A every 2000 T-states, once the mode is set, and counts the cycles heard. */
static int cycles_in_a_tenth(rig_t *rig, uint8_t mode) {
    const uint8_t tone[] = {0x3E, mode, 0xD3, 0x06, 0x2F, 0xD3, 0x04,
                            0x06, 0x98, 0x10, 0xFE, 0x18, 0xF7};
    static int16_t samples[1 << 15];
    player_act(rig->player, PLAYER_RESET);
    execute(rig, tone, sizeof tone);
    player_read_sound(rig->player, samples, COUNT_OF(samples));
    pass_time(rig, 0.3);
    size_t count = player_read_sound(rig->player, samples, COUNT_OF(samples));
    int cycles = 0;
    for (size_t i = 1; i < count && i < SAMPLE_RATE / 10; i++) {
        cycles += samples[i - 1] < 0 && samples[i] >= 0;
    }
    return cycles;
}

static void port_a_sounds_when_it_is_an_output_with_no_printer(void **state) {
    rig_t *rig = *state;
    assert_int_equal(cycles_in_a_tenth(rig, 0x4F), 0);
    assert_in_range(cycles_in_a_tenth(rig, 0x0F), 98, 101);
    nascom_attach_printer(rig->machine, ignore_byte, NULL);
    assert_int_equal(cycles_in_a_tenth(rig, 0x0F), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        AT_MONITOR(paging_agrees_with_a_plain_model),
        AT_MONITOR(basic_keeps_variables_that_lie_under_the_planes),
        AT_MONITOR(the_screen_goes_to_a_second_monitor),
        AT_MONITOR(files_get_the_card_by_their_content),
        cmocka_unit_test(a_terminal_keeps_an_edge_and_a_thin_line),
        AT_MONITOR(port_a_sounds_when_it_is_an_output_with_no_printer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
