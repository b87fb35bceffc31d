/* card_test.c: a card that is defined here alone gets its ports, its paging, its firmware and its
   chunk of a snapshot. */
#include "loader/parts.h"
#include "machine/machine.h"
#include "rig.h"

#include <stdlib.h>

enum {
    CARD_PORT = 0x40,
    WINDOW = 0x9000,
    BANK_SIZE = 0x1000,
    MIRROR = 0x4000,
    ROM_BASE = 0xD800,
    ROM_ELSEWHERE = 0x6000,

    /* The control byte. With both banks in, the first is read and both are written. */
    FIRST_BANK = 0x01,
    SECOND_BANK = 0x02,
    MIRRORED = 0x04,
    ROM_MOVED = 0x08,
    NOTHING = 0x10,
};

typedef struct {
    uint8_t control;
    uint16_t writes;
    uint8_t banks[2][BANK_SIZE];
} card_t;

static uint8_t read_port(nascom_t *machine, void *state, uint8_t port) {
    (void)machine, (void)port;
    return (uint8_t)((card_t *)state)->writes;
}

static void write_port(nascom_t *machine, void *state, uint8_t port, uint8_t value) {
    (void)port;
    card_t *card = state;
    card->control = value;
    card->writes++;
    nascom_repage(machine);
}

static void reset(nascom_t *machine, void *state) {
    (void)machine;
    ((card_t *)state)->control = 0;
}

static void page(nascom_t *machine, void *state, nascom_page_t pages[PAGE_COUNT]) {
    card_t *card = state;
    uint8_t *bank = card->banks[!(card->control & FIRST_BANK)];
    for (size_t offset = 0; offset < BANK_SIZE; offset += PAGE_BYTES) {
        nascom_page_t *window = &pages[(WINDOW + offset) / PAGE_BYTES];
        bool has_both = (card->control & FIRST_BANK) && (card->control & SECOND_BANK);
        if (card->control & NOTHING) {
            *window = (nascom_page_t){0};
        } else if (card->control & (FIRST_BANK | SECOND_BANK)) {
            *window = (nascom_page_t){bank + offset,
                                      {bank + offset, has_both ? card->banks[1] + offset : NULL},
                                      (card->control & MIRRORED) != 0};
            if (window->is_mirrored) {
                pages[(MIRROR + offset) / PAGE_BYTES] = *window;
            }
        }
    }
    if (card->control & ROM_MOVED) {
        nascom_map_rom(machine, pages, ROM_ELSEWHERE, ROM_BASE, PAGE_BYTES);
    }
}

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)machine;
    card_t *card = state;
    CODE(codec, card->control);
    CODE(codec, card->writes);
    nascom_code_packed(codec, card->banks[0], BANK_SIZE);
    nascom_code_packed(codec, card->banks[1], BANK_SIZE);
}

static void print_star(nascom_t *machine) {
    report_display(machine, '*');
    nascom_charge(machine, 10);
    jump_to(machine, 0x0000);
}

static const nascom_entry_t entries[] = {{ROM_BASE + 3, "STAR", print_star}};

static const nascom_firmware_t firmware = {.title = "card",
                                           .base = ROM_BASE,
                                           .size = PAGE_BYTES,
                                           .rom = NASCOM_ROM_DISK,
                                           .entries = entries,
                                           .entry_count = 1};

static const nascom_part_t card_part = {
    .name = "test-card",
    .summary = "Two banks of RAM and a ROM",
    .state_size = sizeof(card_t),
    .code_state = code_state,
    .reset = reset,
    .ports = {{CARD_PORT, 1}},
    .read_port = read_port,
    .write_port = write_port,
    .page = page,
    .firmware = &firmware,
};

static void teach_card(nascom_t *machine) {
    static const nascom_part_t *catalogue[64];
    size_t count = 0;
    for (; nascom_catalogue[count] != NULL; count++) {
        catalogue[count] = nascom_catalogue[count];
    }
    catalogue[count] = &card_part;
    machine->catalogue = catalogue;
}

static nascom_t *with_card(rig_t *rig) {
    teach_card(rig->machine);
    assert_true(nascom_fit(rig->machine, "test-card", NULL));
    type_text(rig, "\r");
    return rig->machine;
}

static void control(nascom_t *machine, uint8_t value) {
    nascom_port_write(machine, CARD_PORT, value);
}

static uint8_t *snapshot_of(const nascom_t *machine, size_t *size) {
    *size = nascom_save_snapshot(machine, NULL, 0);
    uint8_t *bytes = malloc(*size);
    assert_non_null(bytes);
    nascom_save_snapshot(machine, bytes, *size);
    return bytes;
}

static void the_z80_reaches_its_port_and_its_banks(void **state) {
    rig_t *rig = *state;
    nascom_t *machine = with_card(rig);
    nascom_poke(machine, WINDOW, 0x11);
    type_text(rig, "O 40 1\rM9000\r22.\rO 40 0\rQ 40\r");
    assert_non_null(strstr(rig->displayed.bytes, "Q 40\r02"));
    assert_int_equal(nascom_peek(machine, WINDOW), 0x11);
    control(machine, FIRST_BANK);
    assert_int_equal(nascom_peek(machine, WINDOW), 0x22);
    nascom_reset(machine);
    assert_int_equal(nascom_peek(machine, WINDOW), 0x11);
}

static void its_firmware_runs_wherever_it_is_paged(void **state) {
    rig_t *rig = *state;
    nascom_t *machine = with_card(rig);
    type_text(rig, "ED803\r");
    assert_non_null(strstr(rig->displayed.bytes, "ED803\r*"));
    control(machine, ROM_MOVED);
    nascom_poke(machine, ROM_ELSEWHERE, 0x5A);
    assert_int_equal(nascom_peek(machine, ROM_ELSEWHERE), nascom_peek(machine, ROM_BASE));
    type_text(rig, "E6003\r");
    assert_non_null(strstr(rig->displayed.bytes, "E6003\r*"));
    control(machine, 0);
    assert_false(nascom_is_native(machine, ROM_ELSEWHERE));
    assert_int_equal(nascom_peek(machine, ROM_ELSEWHERE), 0x5A);
}

static void basic_sees_a_variable_that_is_paged_away(void **state) {
    rig_t *rig = *state;
    with_card(rig);
    /* The variables are moved under the window, and the bank is given an A of its own, of 0. */
    type_text(rig, "J\r\r10 A=7:PRINT A;:OUT 64,1\r20 POKE -28671,65:PRINT A;:OUT 64,0:PRINT A\r");
    type_text(rig, "DOKE 4310,-28672:RUN\r");
    assert_non_null(strstr(rig->displayed.bytes, " 7  0  7 "));
}

/* The model keeps each bank in an array of its own, and copies nothing. */
typedef struct {
    uint8_t control, window[BANK_SIZE], mirror[BANK_SIZE], banks[2][BANK_SIZE];
} model_t;

static uint8_t model_access(model_t *model, bool is_mirror, size_t offset, const uint8_t *value) {
    uint8_t banks = model->control & (FIRST_BANK | SECOND_BANK);
    bool is_empty = model->control & NOTHING;
    if (!is_mirror && is_empty) {
        return 0xFF;
    }
    bool is_paged = banks != 0 && !is_empty && (!is_mirror || (model->control & MIRRORED));
    uint8_t *byte = is_paged    ? &model->banks[!(banks & FIRST_BANK)][offset]
                    : is_mirror ? &model->mirror[offset]
                                : &model->window[offset];
    if (value != NULL) {
        *byte = *value;
        if (is_paged && (banks & SECOND_BANK)) {
            model->banks[1][offset] = *value;
        }
    }
    return *byte;
}

static void paging_and_snapshots_agree_with_a_plain_model(void **state) {
    nascom_t *machine = with_card(*state);
    static model_t model;
    uint64_t seed = 12;
    for (int trial = 0; trial < 20000; trial++) {
        bool is_mirror = next_random(&seed) % 2;
        size_t offset = next_random(&seed) % 4 * (BANK_SIZE - 1) / 3;
        uint16_t address = (is_mirror ? MIRROR : WINDOW) + offset;
        uint8_t value = (uint8_t)next_random(&seed);
        unsigned choice = next_random(&seed) % 200;
        if (choice == 0) {
            size_t size;
            uint8_t *snapshot = snapshot_of(machine, &size);
            control(machine, value);
            nascom_poke(machine, address, value);
            assert_true(nascom_restore_snapshot(machine, snapshot, size, NULL));
            free(snapshot);
        } else if (choice < 40) {
            control(machine, model.control = value);
        } else if (choice < 100) {
            nascom_poke(machine, address, value);
            model_access(&model, is_mirror, offset, &value);
        }
        assert_int_equal(nascom_peek(machine, address),
                         model_access(&model, is_mirror, offset, NULL));
    }
}

static void a_snapshot_brings_the_card_or_is_refused_by_its_name(void **state) {
    nascom_t *machine = with_card(*state);
    control(machine, SECOND_BANK);
    nascom_poke(machine, WINDOW, 0x33);
    size_t size;
    uint8_t *snapshot = snapshot_of(machine, &size);

    nascom_t *other = nascom_create(NULL);
    nascom_error_t error;
    assert_false(nascom_restore_snapshot(other, snapshot, size, &error));
    assert_non_null(strstr(error.message, "`test-card`"));
    teach_card(other);
    assert_true(nascom_restore_snapshot(other, snapshot, size, NULL));
    assert_true(nascom_has_part(other, "test-card"));
    assert_int_equal(nascom_peek(other, WINDOW), 0x33);
    assert_int_equal(nascom_port_read(other, CARD_PORT), 1);
    nascom_destroy(other);
    free(snapshot);
}

static void parts_replace_each_other_and_the_usual_ones_come_back(void **state) {
    nascom_t *machine = with_card(*state);
    nascom_poke(machine, 0x2000, 1);
    assert_true(nascom_fit(machine, "nasbug", NULL));
    assert_false(nascom_has_part(machine, "nas-sys-3"));
    assert_true(nascom_has_part(machine, "test-card"));
    assert_int_equal(nascom_peek(machine, 0x2000), 0);

    assert_true(nascom_unfit(machine, "nasbug", NULL));
    assert_true(nascom_unfit(machine, "test-card", NULL));
    assert_true(nascom_has_part(machine, "nas-sys-3"));
    assert_int_equal(nascom_port_read(machine, CARD_PORT), 0xFF);
    nascom_poke(machine, ROM_BASE, 0x44);
    assert_int_equal(nascom_peek(machine, ROM_BASE), 0x44);

    nascom_error_t error;
    assert_false(nascom_fit(machine, "uart", &error));
    assert_non_null(strstr(error.message, "nas-sys-3, nas-sys-1, nasbug"));
    assert_int_equal(nascom_peek(machine, ROM_BASE), 0x44);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_z80_reaches_its_port_and_its_banks),
        RIG_TEST(its_firmware_runs_wherever_it_is_paged),
        RIG_TEST(basic_sees_a_variable_that_is_paged_away),
        RIG_TEST(paging_and_snapshots_agree_with_a_plain_model),
        RIG_TEST(a_snapshot_brings_the_card_or_is_refused_by_its_name),
        RIG_TEST(parts_replace_each_other_and_the_usual_ones_come_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
