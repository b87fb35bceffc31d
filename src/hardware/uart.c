#include "hardware/uart.h"

#include "hardware/keyboard.h"
#include "hardware/standard_parts.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint8_t *bytes; /* owned */
    size_t size, capacity, position;
    bool playing;
} nascom_deck_t;

typedef struct {
    uint32_t pace;                 /* T-states a byte */
    uint64_t sent_at, next_due_at; /* the clock when each side is next ready */
    uint8_t received;
    nascom_deck_t deck;
    nascom_queue_t line;
} nascom_uart_t;

static nascom_uart_t *uart_of(const nascom_t *machine) {
    return nascom_part_state(machine, &nascom_uart_part);
}

/* ---- The processor's side ---- */

static bool has_input(const nascom_t *machine, const nascom_uart_t *uart) {
    const nascom_deck_t *deck = &uart->deck;
    return uart->line.count != 0 ||
           ((tape_led_is_on(machine) || deck->playing) && deck->position < deck->size);
}

bool nascom_uart_has_input(const nascom_t *machine) {
    return has_input(machine, uart_of(machine));
}

static void take_byte(nascom_uart_t *uart, uint64_t clock) {
    uart->received =
        uart->line.count != 0 ? queue_take(&uart->line) : uart->deck.bytes[uart->deck.position++];
    /* Counting from when this byte was due keeps a reader that polls to the true rate. */
    bool in_time = clock - uart->next_due_at < uart->pace;
    uart->next_due_at = (in_time ? uart->next_due_at : clock) + uart->pace;
}

static uint8_t read_port(nascom_t *machine, void *state, uint8_t port) {
    nascom_uart_t *uart = state;
    uint64_t clock = machine->cpu.clock;
    bool has_arrived = clock >= uart->next_due_at && has_input(machine, uart);
    if (port == PORT_UART_STATUS) {
        return (has_arrived ? UART_DATA_READY : 0) |
               (clock >= uart->sent_at ? UART_READY_TO_SEND : 0);
    }
    if (has_arrived) {
        nascom_serve_key_wait(machine);
        take_byte(uart, clock);
    }
    return uart->received;
}

static void write_port(nascom_t *machine, void *state, uint8_t port, uint8_t byte) {
    nascom_uart_t *uart = state;
    if (port != PORT_UART_DATA) {
        return;
    }
    uart->sent_at = machine->cpu.clock + uart->pace;
    if (machine->callbacks.serial != NULL) {
        machine->callbacks.serial(machine->callbacks.context, byte);
    }
    if (machine->serial_line.take != NULL) {
        machine->serial_line.take(machine->serial_line.context, byte);
    }
}

/* ---- The serial line ---- */

void nascom_attach_serial(nascom_t *machine, nascom_byte_sink_t *take, void *context) {
    machine->serial_line.take = take;
    machine->serial_line.context = context;
}

size_t nascom_queue_serial(nascom_t *machine, const uint8_t *bytes, size_t count) {
    return queue_add(&uart_of(machine)->line, bytes, count);
}

void nascom_set_serial_pace(nascom_t *machine, uint32_t t_states) {
    uart_of(machine)->pace = t_states;
}

/* ---- The tape deck ---- */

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
    if (!record(&uart_of(machine)->deck, 0, bytes, size, error)) {
        return false;
    }
    nascom_play_tape(machine, false);
    nascom_rewind_tape(machine);
    return true;
}

bool nascom_extend_tape(nascom_t *machine, const uint8_t *bytes, size_t size,
                        nascom_error_t *error) {
    return record(&uart_of(machine)->deck, uart_of(machine)->deck.size, bytes, size, error);
}

void nascom_rewind_tape(nascom_t *machine) {
    uart_of(machine)->deck.position = 0;
}

void nascom_play_tape(nascom_t *machine, bool playing) {
    uart_of(machine)->deck.playing = playing;
}

nascom_deck_status_t nascom_deck_status(const nascom_t *machine) {
    const nascom_deck_t *deck = &uart_of(machine)->deck;
    return (nascom_deck_status_t){.size = deck->size,
                                  .position = deck->position,
                                  .playing = deck->playing,
                                  .led = tape_led_is_on(machine)};
}

/* ---- The part ---- */

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)machine;
    nascom_uart_t *uart = state;
    nascom_span_t tape = {uart->deck.bytes, uart->deck.size};
    nascom_code_span(codec, &tape, LONGEST_TAPE);
    if (codec->is_reading) {
        codec->failed |= !record(&uart->deck, 0, tape.bytes, tape.size, NULL);
    }
    CODE(codec, uart->pace);
    CODE(codec, uart->sent_at);
    CODE(codec, uart->next_due_at);
    CODE(codec, uart->received);
    CODE_AS(codec, uart->deck.position, 4, tape.size);
    CODE_FLAG(codec, uart->deck.playing);
    nascom_code_queue(codec, &uart->line);
}

/* The deck and the line are outside the computer, and do not notice. */
static void switch_on(nascom_t *machine, void *state) {
    (void)machine;
    ((nascom_uart_t *)state)->received = 0;
}

static void release(void *state) {
    free(((nascom_uart_t *)state)->deck.bytes);
}

const nascom_part_t nascom_uart_part = {
    .name = "uart",
    .is_standard = true,
    .state_size = sizeof(nascom_uart_t),
    .code_state = code_state,
    .release = release,
    .switch_on = switch_on,
    .ports = {{PORT_UART_DATA, 2}},
    .read_port = read_port,
    .write_port = write_port,
};
