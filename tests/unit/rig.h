/* rig.h: a machine to test, with a record of what it has displayed and sent. */
#ifndef NASCOM_RIG_H
#define NASCOM_RIG_H

#include "nascom.h"
#include "test.h"

#include <string.h>

enum {
    A_LONG_TIME = 400000000
};

typedef struct {
    char bytes[16384]; /* ends in a zero */
    size_t size;
} record_t;

typedef struct {
    nascom_t *machine;
    record_t displayed, sent;
} rig_t;

static inline void add_to_record(record_t *record, uint8_t byte) {
    assert_true(record->size + 1 < sizeof record->bytes);
    record->bytes[record->size++] = (char)byte;
    record->bytes[record->size] = '\0';
}

static inline void on_rig_display(void *context, uint8_t code) {
    if (code != 0) {
        add_to_record(&((rig_t *)context)->displayed, code);
    }
}

static inline void on_rig_serial(void *context, uint8_t byte) {
    add_to_record(&((rig_t *)context)->sent, byte);
}

static inline void forget_output(rig_t *rig) {
    rig->displayed.bytes[0] = rig->sent.bytes[0] = '\0';
    rig->displayed.size = rig->sent.size = 0;
}

static inline void queue_text(rig_t *rig, const char *text) {
    size_t length = strlen(text);
    assert_int_equal(nascom_queue_keys(rig->machine, (const uint8_t *)text, length), length);
}

/* Types `text`, and runs until the machine wants more. */
static inline nascom_stop_t type_text(rig_t *rig, const char *text) {
    queue_text(rig, text);
    return nascom_run(rig->machine, A_LONG_TIME, NASCOM_STOP_KEY_WAIT);
}

/* Leaves a new machine at the monitor's prompt. */
static inline void start_rig(rig_t *rig, const nascom_options_t *options) {
    rig->machine = nascom_create(options);
    assert_non_null(rig->machine);
    assert_int_equal(type_text(rig, ""), NASCOM_STOP_KEY_WAIT);
    forget_output(rig);
    nascom_callbacks_t callbacks = {rig, on_rig_display, on_rig_serial, NULL};
    nascom_set_callbacks(rig->machine, &callbacks);
}

static inline void poke_bytes(nascom_t *machine, uint16_t address, const uint8_t *bytes,
                              size_t size) {
    for (size_t i = 0; i < size; i++) {
        nascom_poke(machine, address + i, bytes[i]);
    }
}

#define POKE(machine, address, ...)                                                                \
    poke_bytes(machine, address, (const uint8_t[]){__VA_ARGS__},                                   \
               sizeof(const uint8_t[]){__VA_ARGS__})

/* For a test that takes a started rig as its state. */
static inline int set_up_rig(void **state) {
    static rig_t rig;
    start_rig(&rig, NULL);
    *state = &rig;
    return 0;
}

static inline int tear_down_rig(void **state) {
    nascom_destroy(((rig_t *)*state)->machine);
    return 0;
}

#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, set_up_rig, tear_down_rig)

#endif
