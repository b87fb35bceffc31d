/* restore_test.c: a machine that is given a snapshot keeps nothing of what it was doing. */
#include "rig.h"

static uint8_t snapshot[1 << 17];

static void run_program(rig_t *rig, const char *expected) {
    forget_output(rig);
    assert_int_equal(type_text(rig, "GOTO 10\r"), NASCOM_STOP_KEY_WAIT);
    assert_string_equal(rig->displayed.bytes, expected);
}

/* The two programs lie at the same addresses, so code compiled for one would pass for the other. */
static void the_restored_program_runs_and_not_the_one_before(void **state) {
    rig_t *rig = *state;
    type_text(rig, "J\r\r10 PRINT 1+2\r");
    size_t size = nascom_save_snapshot(rig->machine, snapshot, sizeof snapshot);
    assert_true(size <= sizeof snapshot);

    type_text(rig, "10 PRINT 4*5\r");
    run_program(rig, "GOTO 10\r 20 \rOk\r");

    assert_true(nascom_restore_snapshot(rig->machine, snapshot, size, NULL));
    run_program(rig, "GOTO 10\r 3 \rOk\r");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_restored_program_runs_and_not_the_one_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
