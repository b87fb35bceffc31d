#include "machine/machine.h"

#include <stdlib.h>
#include <string.h>

bool nascom_uart_has_input(const nascom_uart_t *uart, bool led) {
    const nascom_deck_t *deck = &uart->deck;
    return uart->line.count != 0 || ((led || deck->playing) && deck->position < deck->size);
}

uint8_t nascom_uart_status(const nascom_uart_t *uart, bool led, uint64_t clock) {
    bool arrived = clock >= uart->next_due_at && nascom_uart_has_input(uart, led);
    return (arrived ? UART_DATA_READY : 0) | (clock >= uart->sent_at ? UART_READY_TO_SEND : 0);
}

void nascom_uart_take(nascom_uart_t *uart, uint64_t clock) {
    uart->received =
        uart->line.count != 0 ? queue_take(&uart->line) : uart->deck.bytes[uart->deck.position++];
    /* Counting from when this byte was due keeps a reader that polls to the true rate. */
    bool in_time = clock - uart->next_due_at < uart->pace;
    uart->next_due_at = (in_time ? uart->next_due_at : clock) + uart->pace;
}

size_t nascom_queue_serial(nascom_t *machine, const uint8_t *bytes, size_t count) {
    return queue_add(&machine->uart.line, bytes, count);
}

void nascom_set_serial_pace(nascom_t *machine, uint32_t t_states) {
    machine->uart.pace = t_states;
}

/* Puts `bytes` on the tape from `offset` on, as its new end. */
static bool record(nascom_deck_t *deck, size_t offset, const uint8_t *bytes, size_t size,
                   nascom_error_t *error) {
    if (size > LONGEST_TAPE - offset) {
        return nascom_fail(error, NULL, 0, "a tape holds at most %d MB", LONGEST_TAPE >> 20);
    }
    if (offset + size > deck->capacity) {
        size_t capacity = 2 * offset + size;
        uint8_t *larger = realloc(deck->bytes, capacity);
        if (larger == NULL) {
            return nascom_fail(error, NULL, 0, "there is no memory for the tape");
        }
        deck->bytes = larger;
        deck->capacity = capacity;
    }
    if (size != 0) {
        memcpy(deck->bytes + offset, bytes, size);
    }
    deck->size = offset + size;
    return true;
}

bool nascom_insert_tape(nascom_t *machine, const uint8_t *bytes, size_t size,
                        nascom_error_t *error) {
    if (!record(&machine->uart.deck, 0, bytes, size, error)) {
        return false;
    }
    nascom_play_tape(machine, false);
    nascom_rewind_tape(machine);
    return true;
}

bool nascom_extend_tape(nascom_t *machine, const uint8_t *bytes, size_t size,
                        nascom_error_t *error) {
    return record(&machine->uart.deck, machine->uart.deck.size, bytes, size, error);
}

void nascom_rewind_tape(nascom_t *machine) {
    machine->uart.deck.position = 0;
}

void nascom_play_tape(nascom_t *machine, bool playing) {
    machine->uart.deck.playing = playing;
}

nascom_deck_status_t nascom_deck_status(const nascom_t *machine) {
    const nascom_deck_t *deck = &machine->uart.deck;
    return (nascom_deck_status_t){.size = deck->size,
                                  .position = deck->position,
                                  .playing = deck->playing,
                                  .led = tape_led_is_on(machine)};
}
