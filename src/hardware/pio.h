/* pio.h: the Z80 PIO, as its data sheet has it. It is all bytes, so a copy is a snapshot, and any
   bytes at all are a safe state. */
#ifndef NASCOM_PIO_H
#define NASCOM_PIO_H

#include "nascom/devices.h"

enum {
    PIO_FIRST_PORT = 4,
    PIO_LAST_PORT = 7,
    PIO_SELECT_B = 1,       /* this address bit chooses the port, */
    PIO_SELECT_CONTROL = 2, /* and this one control or data */
};

typedef struct {
    uint8_t mode;      /* a nascom_pio_mode_t */
    uint8_t expecting; /* what the next control word is, if the last one announced it */
    uint8_t input, output;
    uint8_t pins, driven; /* what the outside puts on the pins, and whether it ever has */
    uint8_t inputs;       /* in bit mode, a 1 for each pin that is an input */
    uint8_t ignored;      /* and for each pin that cannot interrupt */
    uint8_t control;      /* the top three bits of the interrupt control word */
    uint8_t vector;
    uint8_t ready, matched, pending, in_service; /* flags */
} nascom_pio_channel_t;

typedef struct {
    nascom_pio_channel_t ports[2];
} nascom_pio_t;

void nascom_pio_reset(nascom_pio_t *pio);

/* The processor's side. Only the low two bits of `address` count. */
uint8_t nascom_pio_read(nascom_pio_t *pio, unsigned address);
void nascom_pio_write(nascom_pio_t *pio, unsigned address, uint8_t value);

bool nascom_pio_requests_interrupt(const nascom_pio_t *pio);
uint8_t nascom_pio_acknowledge(nascom_pio_t *pio); /* gives the vector */
void nascom_pio_reti(nascom_pio_t *pio);

/* The connector's side. */
uint8_t nascom_pio_levels(const nascom_pio_channel_t *port);
void nascom_pio_drive(nascom_pio_t *pio, nascom_pio_port_t which, uint8_t pins);
void nascom_pio_pulse(nascom_pio_t *pio, nascom_pio_port_t which);
nascom_pio_status_t nascom_pio_describe(const nascom_pio_t *pio, nascom_pio_port_t which);

#endif
