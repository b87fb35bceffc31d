/* pio_test.c: the PIO against its data sheet. */
#include "test.h"

#include "hardware/pio.h"

enum {
    A_DATA = 4,
    B_DATA,
    A_CONTROL,
    B_CONTROL
};

static nascom_pio_t pio;

static void program(unsigned address, const uint8_t *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        nascom_pio_write(&pio, address, words[i]);
    }
}

#define PROGRAM(address, ...)                                                                      \
    program(address, (const uint8_t[]){__VA_ARGS__}, sizeof(const uint8_t[]){__VA_ARGS__})

static int switch_on(void **state) {
    (void)state;
    pio = (nascom_pio_t){0};
    nascom_pio_reset(&pio);
    return 0;
}

static bool is_ready(nascom_pio_port_t port) {
    return nascom_pio_describe(&pio, port).ready;
}

/* Takes the interrupt, if there is one, and gives its vector; otherwise -1. */
static int interrupt(void) {
    return nascom_pio_requests_interrupt(&pio) ? nascom_pio_acknowledge(&pio) : -1;
}

static void output_is_ready_until_it_is_taken(void **state) {
    (void)state;
    PROGRAM(A_CONTROL, 0x0F, 0x20, 0x87);
    assert_false(is_ready(NASCOM_PIO_A));
    nascom_pio_write(&pio, A_DATA, 0x5A);
    assert_true(is_ready(NASCOM_PIO_A));
    assert_int_equal(nascom_pio_read(&pio, A_DATA), 0x5A);
    assert_int_equal(interrupt(), -1);
    nascom_pio_pulse(&pio, NASCOM_PIO_A);
    assert_false(is_ready(NASCOM_PIO_A));
    assert_int_equal(interrupt(), 0x20);
}

static void input_is_latched_by_the_strobe_and_ready_once_read(void **state) {
    (void)state;
    nascom_pio_drive(&pio, NASCOM_PIO_B, 0x12);
    nascom_pio_pulse(&pio, NASCOM_PIO_B);
    nascom_pio_drive(&pio, NASCOM_PIO_B, 0x34);
    assert_false(is_ready(NASCOM_PIO_B));
    assert_int_equal(nascom_pio_read(&pio, B_DATA), 0x12);
    assert_true(is_ready(NASCOM_PIO_B));
}

static void an_interrupt_waits_to_be_enabled_unless_a_mask_clears_it(void **state) {
    (void)state;
    nascom_pio_pulse(&pio, NASCOM_PIO_A);
    nascom_pio_pulse(&pio, NASCOM_PIO_B);
    assert_int_equal(interrupt(), -1);
    PROGRAM(A_CONTROL, 0x97, 0xFF);
    PROGRAM(B_CONTROL, 0x42, 0x83);
    assert_int_equal(interrupt(), 0x42);
}

static void bidirectional_input_borrows_the_handshake_of_b(void **state) {
    (void)state;
    PROGRAM(A_CONTROL, 0x8F, 0x10, 0x87);
    PROGRAM(B_CONTROL, 0xCF, 0xFF, 0x12, 0x97, 0xFF);
    nascom_pio_write(&pio, A_DATA, 1);
    nascom_pio_drive(&pio, NASCOM_PIO_A, 2);
    nascom_pio_pulse(&pio, NASCOM_PIO_B);
    assert_int_equal(interrupt(), 0x12);
    assert_int_equal(nascom_pio_read(&pio, A_DATA), 2);
    assert_true(is_ready(NASCOM_PIO_A) && is_ready(NASCOM_PIO_B));
    nascom_pio_pulse(&pio, NASCOM_PIO_A);
    assert_int_equal(interrupt(), 0x10);
}

static void bit_mode_mixes_inputs_and_outputs(void **state) {
    (void)state;
    PROGRAM(A_CONTROL, 0xCF, 0x0F);
    nascom_pio_write(&pio, A_DATA, 0xA0);
    assert_int_equal(nascom_pio_read(&pio, A_DATA), 0xAF);
    nascom_pio_drive(&pio, NASCOM_PIO_A, 0x55);
    assert_int_equal(nascom_pio_read(&pio, A_DATA), 0xA5);
}

static void bit_mode_interrupts_as_each_condition_becomes_true(void **state) {
    static const uint8_t pins[] = {0, 1, 3, 2, 0, 3, 1};
    static const struct {
        uint8_t control;
        const char *interrupts;
    } conditions[] = {{0x97, "x..x..x"}, {0xB7, ".x...x."}, {0xD7, "x...x.."}, {0xF7, "..x..x."}};
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        switch_on(state);
        PROGRAM(A_CONTROL, 0xCF, 0xFF, conditions[i].control, 0xFC);
        assert_int_equal(interrupt(), -1);
        for (size_t step = 0; step < COUNT_OF(pins); step++) {
            nascom_pio_drive(&pio, NASCOM_PIO_A, pins[step] | 0x50);
            assert_int_equal(interrupt() == 0, conditions[i].interrupts[step] == 'x');
            nascom_pio_reti(&pio);
        }
    }
}

static void a_can_interrupt_b_but_b_waits_for_both_retis(void **state) {
    (void)state;
    PROGRAM(A_CONTROL, 0x10, 0x87);
    PROGRAM(B_CONTROL, 0x12, 0x87);
    nascom_pio_pulse(&pio, NASCOM_PIO_B);
    assert_int_equal(interrupt(), 0x12);
    nascom_pio_pulse(&pio, NASCOM_PIO_B);
    nascom_pio_pulse(&pio, NASCOM_PIO_A);
    assert_int_equal(interrupt(), 0x10);
    nascom_pio_reti(&pio);
    assert_int_equal(interrupt(), -1);
    nascom_pio_reti(&pio);
    assert_int_equal(interrupt(), 0x12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(output_is_ready_until_it_is_taken, switch_on),
        cmocka_unit_test_setup(input_is_latched_by_the_strobe_and_ready_once_read, switch_on),
        cmocka_unit_test_setup(an_interrupt_waits_to_be_enabled_unless_a_mask_clears_it, switch_on),
        cmocka_unit_test_setup(bidirectional_input_borrows_the_handshake_of_b, switch_on),
        cmocka_unit_test_setup(bit_mode_mixes_inputs_and_outputs, switch_on),
        cmocka_unit_test(bit_mode_interrupts_as_each_condition_becomes_true),
        cmocka_unit_test_setup(a_can_interrupt_b_but_b_waits_for_both_retis, switch_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
