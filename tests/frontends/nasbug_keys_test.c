/* nasbug_keys_test.c: a person's keys and pastes under NASBUG, which has no screen editor. */
#include "frontends/rig.h"

static int at_nasbug(void **state) {
    at_monitor(state);
    rig_t *rig = *state;
    assert_true(nascom_fit(rig->machine, "nasbug", NULL));
    player_machine_changed(rig->player);
    pass_time(rig, 0.1);
    return 0;
}

#define AT_NASBUG(test) cmocka_unit_test_setup_teardown(test, at_nasbug, put_away)

static void a_paste_keeps_long_lines_and_basics_editing_keys(void **state) {
    static const char text[] =
        "10 PRINT \"a@b\";\n20 PRINT \"c_d\";\n"
        "30 REM This line has just 72 characters, which is all that BASIC takes..\n"
        "40 REM This line has 73 characters, which is one more than BASIC takes...\n";
    rig_t *rig = *state;
    paste(rig, "EFFFA\n\n");
    paste(rig, text);
    assert_program_is(rig, text);
    paste(rig, "RUN\n");
    assert_shows(rig, "RUN\na@bc_d\nOk");
}

static void typed_editing_keys_still_edit(void **state) {
    rig_t *rig = *state;
    paste(rig, "EFFFA\n\n");
    tap(rig, "10 STOP@20 ENX_D\r");
    let_keys_in(rig);
    assert_program_is(rig, "20 END\n");
}

static void escape_ends_a_tape_read(void **state) {
    rig_t *rig = *state;
    paste(rig, "R\n");
    assert_true(nascom_deck_status(rig->machine).led);
    tap(rig, "\x1B");
    let_keys_in(rig);
    assert_false(nascom_deck_status(rig->machine).led);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        AT_NASBUG(a_paste_keeps_long_lines_and_basics_editing_keys),
        AT_NASBUG(typed_editing_keys_still_edit),
        AT_NASBUG(escape_ends_a_tape_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
