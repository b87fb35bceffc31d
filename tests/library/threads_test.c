/* Machines on different threads share nothing. `make test` runs this under ThreadSanitizer too. */
#include "unit/test.h"

#include <nascom.h>

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    THREAD_COUNT = 4
};

typedef struct {
    unsigned passes;
    bool finished;
    double sum;
    uint64_t clock;
    uint32_t output_hash;
} job_t;

static void hash_output(void *context, uint8_t code) {
    job_t *job = context;
    job->output_hash = job->output_hash * 31 + code;
}

static bool pass_through_snapshot(nascom_t *machine) {
    size_t size = nascom_save_snapshot(machine, NULL, 0);
    uint8_t *snapshot = malloc(size);
    bool passed = snapshot != NULL && nascom_save_snapshot(machine, snapshot, size) == size &&
                  nascom_restore_snapshot(machine, snapshot, size, NULL);
    free(snapshot);
    return passed;
}

/* It touches the readers, BASIC, its strings and RND, the Z80, the monitor and snapshots. */
static void *do_job(void *context) {
    job_t *job = context;
    char listing[200];
    int size = snprintf(listing, sizeof listing,
                        "10 CLEAR 200:POKE 3200,201:DOKE 4100,3200\n"
                        "20 FOR I=1 TO %u:S=S+USR(I):A$=RIGHT$(A$,5)+STR$(SIN(RND(1)))\n"
                        "30 PRINT A$:NEXT\n",
                        job->passes);
    nascom_t *machine = nascom_create(NULL);
    nascom_file_t *file = nascom_read_file("job", (uint8_t *)listing, (size_t)size, NULL, NULL);
    nascom_set_callbacks(machine, &(nascom_callbacks_t){.context = job, .display = hash_output});
    nascom_basic_value_t sum = {0};
    job->finished = file != NULL && nascom_start_file(machine, file, NULL, NULL, NULL) &&
                    nascom_run(machine, 1000000, 0) == NASCOM_STOP_TIME &&
                    pass_through_snapshot(machine) &&
                    nascom_run(machine, UINT32_MAX, NASCOM_STOP_BASIC_END) != NASCOM_STOP_TIME &&
                    nascom_basic_get(machine, "S", &sum);
    job->sum = sum.number;
    job->clock = nascom_clock(machine);
    nascom_free_file(file);
    nascom_destroy(machine);
    return NULL;
}

static void machines_on_threads_do_what_each_does_alone(void **state) {
    (void)state;
    pthread_t threads[THREAD_COUNT];
    job_t jobs[THREAD_COUNT];
    for (unsigned i = 0; i < THREAD_COUNT; i++) {
        jobs[i] = (job_t){.passes = 1000 + 100 * i};
        assert_int_equal(pthread_create(&threads[i], NULL, do_job, &jobs[i]), 0);
    }
    for (unsigned i = 0; i < THREAD_COUNT; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        job_t alone = {.passes = jobs[i].passes};
        do_job(&alone);
        assert_true(jobs[i].finished);
        assert_int_equal(jobs[i].sum, alone.passes * (alone.passes + 1) / 2);
        assert_int_equal(jobs[i].clock, alone.clock);
        assert_int_equal(jobs[i].output_hash, alone.output_hash);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(machines_on_threads_do_what_each_does_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
