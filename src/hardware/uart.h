/* uart.h: the 6402 on ports 1 and 2, with the tape deck and the serial line that feed it. */
#ifndef NASCOM_UART_H
#define NASCOM_UART_H

#include "machine/queue.h"

#include <stdbool.h>

enum {
    UART_READY_TO_SEND = 0x40,
    UART_DATA_READY = 0x80,
    LONGEST_TAPE = 64 << 20, /* six days at 1200 baud */
};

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

/* Whether a byte is there to be read, or on its way. */
bool nascom_uart_has_input(const nascom_uart_t *uart, bool led);

uint8_t nascom_uart_status(const nascom_uart_t *uart, bool led, uint64_t clock);

/* Moves the byte that the status announces into `received`. */
void nascom_uart_take(nascom_uart_t *uart, uint64_t clock);

#endif
