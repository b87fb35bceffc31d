/* uart.h: the 6402 on ports 1 and 2, with the tape deck and the serial line that feed it. */
#ifndef NASCOM_UART_H
#define NASCOM_UART_H

#include "nascom/base.h"

enum {
    UART_READY_TO_SEND = 0x40,
    UART_DATA_READY = 0x80,
    LONGEST_TAPE = 64 << 20, /* six days at 1200 baud */
};

/* Whether a byte is there to be read, or on its way. */
bool nascom_uart_has_input(const nascom_t *machine);

#endif
