/* cmocka.h: as much of cmocka as the number tests use, since cmocka itself needs setjmp and
   signals. The first failure ends the program. */
#ifndef NASCOM_WASI_CMOCKA_H
#define NASCOM_WASI_CMOCKA_H

#include <stdio.h>
#include <stdlib.h>

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};

#define cmocka_unit_test(function)                                                                 \
    { #function, function }
#define cmocka_run_group_tests(tests, setup, teardown) run_tests(tests, COUNT_OF(tests))

#define fail_msg(...) (printf(__VA_ARGS__), puts("\nFAILED"), exit(EXIT_FAILURE))
#define assert_true(holds) ((holds) ? (void)0 : fail_msg("line %d: %s", __LINE__, #holds))
#define assert_non_null(pointer) assert_true((pointer) != NULL)

static inline int run_tests(const struct CMUnitTest *tests, size_t count) {
    for (size_t i = 0; i < count; i++) {
        void *state = NULL;
        puts(tests[i].name);
        tests[i].run(&state);
    }
    printf("%zu passed, 0 failed\n", count);
    return EXIT_SUCCESS;
}

#endif
