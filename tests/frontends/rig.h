/* rig.h: a player whose host is the test, with a clock that the test turns. */
#ifndef NASCOM_TEST_RIG_H
#define NASCOM_TEST_RIG_H

#include "player/player.h"
#include "unit/test.h"

#include <stdlib.h>
#include <string.h>

enum {
    SAMPLE_RATE = 40000,
    PROGRAM = 0x8000,
};

typedef struct {
    nascom_t *machine;
    player_t *player;
    double now;

    uint8_t recording[4096];
    size_t recording_size;
    int takes;
    bool take_had_led;
    int disk_saves;
} rig_t;

static inline void keep_recording(void *context, const uint8_t *bytes, size_t size, bool led) {
    rig_t *rig = context;
    assert_in_range(size, 1, sizeof rig->recording);
    memcpy(rig->recording, bytes, size);
    rig->recording_size = size;
    rig->take_had_led = led;
    rig->takes++;
}

static inline void count_disk_save(void *context, unsigned drive) {
    (void)drive;
    ((rig_t *)context)->disk_saves++;
}

/* A host that takes a millisecond over each call, and sleeps for as long as it is told. */
static inline void pass_time(rig_t *rig, double seconds) {
    double end = rig->now + seconds;
    while (rig->now < end) {
        double wait = player_run(rig->player, rig->now);
        rig->now += wait > 0 ? wait : 0.001;
    }
}

static inline int at_monitor(void **state) {
    rig_t *rig = calloc(1, sizeof *rig);
    rig->machine = nascom_create(NULL);
    rig->player = player_create(rig->machine, &(player_options_t){.sample_rate = SAMPLE_RATE,
                                                                  .recorded = keep_recording,
                                                                  .disk_changed = count_disk_save,
                                                                  .context = rig});
    pass_time(rig, 0.1);
    *state = rig;
    return 0;
}

static inline int at_basic(void **state) {
    at_monitor(state);
    rig_t *rig = *state;
    assert_true(nascom_basic_start(rig->machine));
    player_machine_changed(rig->player);
    return 0;
}

static inline int put_away(void **state) {
    rig_t *rig = *state;
    player_destroy(rig->player);
    nascom_destroy(rig->machine);
    free(rig);
    return 0;
}

#define AT_MONITOR(test) cmocka_unit_test_setup_teardown(test, at_monitor, put_away)
#define AT_BASIC(test) cmocka_unit_test_setup_teardown(test, at_basic, put_away)

static inline void tap(rig_t *rig, const char *text) {
    for (; *text != '\0'; text++) {
        player_key(rig->player, &(player_key_t){.character = (uint8_t)*text});
    }
}

static inline void let_keys_in(rig_t *rig) {
    for (int tries = 0; player_keys_pending(rig->player) > 0; tries++) {
        assert_true(tries < 1000);
        pass_time(rig, 0.1);
    }
    pass_time(rig, 0.2);
}

static inline void paste(rig_t *rig, const char *text) {
    player_paste(rig->player, text, strlen(text));
    let_keys_in(rig);
}

static inline void execute(rig_t *rig, const uint8_t *code, size_t size) {
    for (size_t i = 0; i < size; i++) {
        nascom_poke(rig->machine, (uint16_t)(PROGRAM + i), code[i]);
    }
    paste(rig, "E8000\n");
}

static inline bool shows(const rig_t *rig, const char *wanted) {
    char text[PLAYER_SCREEN_TEXT_SIZE];
    player_screen_text(rig->player, text);
    return strstr(text, wanted) != NULL;
}

static inline void assert_program_is(const rig_t *rig, const char *text) {
    static uint8_t program[1 << 16];
    size_t size = nascom_basic_program(rig->machine, program, sizeof program);
    nascom_bytes_t listing = {0};
    assert_true(nascom_write_listing(program, size, &listing, NULL));
    assert_int_equal(listing.size, strlen(text));
    assert_memory_equal(listing.data, text, listing.size);
    nascom_free_bytes(&listing);
}

static inline void assert_shows(const rig_t *rig, const char *wanted) {
    if (!shows(rig, wanted)) {
        char text[PLAYER_SCREEN_TEXT_SIZE];
        player_screen_text(rig->player, text);
        fail_msg("\"%s\" is not on the screen:\n%s", wanted, text);
    }
}

#endif
