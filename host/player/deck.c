#include "deck.h"

#include <stdlib.h>

enum {
    /* CSAVE blinks the LED between its header and its blocks, and G types its commands with the
       LED off, 215,000 T-states apart. Each is one take. */
    TAKE_GAP = 600000,
    /* An LED that is lit for less than this is only flickering. */
    STEADY_LED = 100000,
    /* Longer than the pause before W sends. An LED left on after that is just left on. */
    LONGEST_PAUSE = 8000000,
    /* A program that sends for ever has its tape handed over in pieces. */
    LONGEST_TAKE = 1 << 20,
};

void deck_set_led(deck_t *deck, bool led, uint64_t clock) {
    if (led != deck->led) {
        deck->led = led;
        deck->led_changed_at = clock;
    }
}

void deck_record(deck_t *deck, uint8_t byte, uint64_t clock) {
    if (deck->take_size == deck->take_capacity) {
        size_t capacity = deck->take_capacity * 2 + 4096;
        uint8_t *take = realloc(deck->take, capacity);
        if (!take) {
            return;
        }
        deck->take = take;
        deck->take_capacity = capacity;
    }
    deck->take[deck->take_size++] = byte;
    deck->take_has_led |= deck->led;
    deck->used_at = clock;
}

void deck_follow(deck_t *deck, nascom_t *machine) {
    nascom_deck_status_t status = nascom_deck_status(machine);
    if (status.position > deck->position) {
        deck->used_at = nascom_clock(machine);
    }
    deck->position = status.position;
    if (status.playing && status.position == status.size) {
        nascom_play_tape(machine, false);
    }
}

void deck_restart(deck_t *deck, const nascom_t *machine) {
    nascom_deck_status_t status = nascom_deck_status(machine);
    deck->led = status.led;
    deck->position = status.position;
    deck->led_changed_at = deck->used_at = nascom_clock(machine);
}

static uint64_t quiet_time(const deck_t *deck, uint64_t clock) {
    return clock - (deck->used_at > deck->led_changed_at ? deck->used_at : deck->led_changed_at);
}

bool deck_is_busy(const deck_t *deck, const nascom_t *machine) {
    uint64_t clock = nascom_clock(machine);
    if (deck->led) {
        return clock - deck->led_changed_at >= STEADY_LED &&
               quiet_time(deck, clock) < LONGEST_PAUSE;
    }
    bool is_moving = nascom_deck_status(machine).playing && clock - deck->used_at < STEADY_LED;
    return is_moving || (deck->take_has_led && clock - deck->used_at < TAKE_GAP);
}

bool deck_is_being_read(const deck_t *deck, const nascom_t *machine) {
    nascom_deck_status_t status = nascom_deck_status(machine);
    return (status.led || status.playing) && status.position < status.size &&
           quiet_time(deck, nascom_clock(machine)) < LONGEST_PAUSE;
}

bool deck_wants_tape(const deck_t *deck, const nascom_t *machine) {
    nascom_deck_status_t status = nascom_deck_status(machine);
    return status.led && status.position == status.size &&
           (nascom_waits_for_key(machine) ||
            quiet_time(deck, nascom_clock(machine)) >= LONGEST_PAUSE);
}

bool deck_take_is_over(const deck_t *deck, uint64_t clock) {
    if (deck->take_size == 0) {
        return false;
    }
    bool is_silent =
        deck->led ? quiet_time(deck, clock) >= LONGEST_PAUSE : clock - deck->used_at >= TAKE_GAP;
    return is_silent || deck->take_size >= LONGEST_TAKE;
}

void deck_clear_take(deck_t *deck) {
    deck->take_size = 0;
    deck->take_has_led = false;
}
