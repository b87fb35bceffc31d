#include "hardware/pio.h"

enum {
    EXPECT_ANY,
    EXPECT_INPUTS,
    EXPECT_MASK
};

/* The low four bits of a control word say which it is. */
enum {
    WORD_ENABLE = 0x3,
    WORD_INTERRUPT_CONTROL = 0x7,
    WORD_MODE = 0xF,
};

enum {
    CONTROL_ENABLED = 0x80,
    CONTROL_ALL = 0x40, /* AND the monitored pins, rather than OR */
    CONTROL_HIGH = 0x20,
    CONTROL_MASK_FOLLOWS = 0x10,
};

enum {
    FLOATING = 0xFF
};

void nascom_pio_reset(nascom_pio_t *pio) {
    for (nascom_pio_channel_t *port = pio->ports; port < pio->ports + 2; port++) {
        *port = (nascom_pio_channel_t){.mode = NASCOM_PIO_INPUT,
                                       .input = FLOATING,
                                       .pins = port->pins,
                                       .driven = port->driven,
                                       .inputs = 0xFF,
                                       .ignored = 0xFF,
                                       .vector = port->vector};
    }
}

/* ---- The pins ---- */

uint8_t nascom_pio_levels(const nascom_pio_channel_t *port) {
    uint8_t outside = port->driven ? port->pins : FLOATING;
    switch (port->mode) {
    case NASCOM_PIO_OUTPUT:
        return port->output;
    case NASCOM_PIO_BITS:
        return (outside & port->inputs) | (port->output & ~port->inputs);
    default:
        return outside;
    }
}

/* Inputs with nothing on them read as 1, but are at neither level firmly enough to interrupt. */
static bool pins_match(const nascom_pio_channel_t *port) {
    uint8_t monitored = ~port->ignored;
    uint8_t levels = nascom_pio_levels(port);
    uint8_t active = (port->control & CONTROL_HIGH ? levels : ~levels) & monitored;
    if (!port->driven) {
        active &= ~port->inputs;
    }
    return active != 0 && (active == monitored || !(port->control & CONTROL_ALL));
}

/* In bit mode a port interrupts when its condition becomes true. One that comes and goes while the
   last interrupt is being served is missed. */
static void monitor_pins(nascom_pio_channel_t *port) {
    bool matched =
        port->mode == NASCOM_PIO_BITS && port->expecting == EXPECT_ANY && pins_match(port);
    if (matched != port->matched && (matched || port->in_service)) {
        port->pending = matched;
    }
    port->matched = matched;
}

void nascom_pio_drive(nascom_pio_t *pio, nascom_pio_port_t which, uint8_t pins) {
    nascom_pio_channel_t *port = &pio->ports[which];
    port->pins = pins;
    port->driven = true;
    monitor_pins(port);
}

/* While A is bidirectional, its input takes over the handshake and the interrupt of B. */
static bool is_lent(const nascom_pio_t *pio, nascom_pio_port_t which) {
    return which == NASCOM_PIO_B && pio->ports[NASCOM_PIO_A].mode == NASCOM_PIO_BIDIRECTIONAL;
}

void nascom_pio_pulse(nascom_pio_t *pio, nascom_pio_port_t which) {
    nascom_pio_channel_t *port = &pio->ports[which];
    if (is_lent(pio, which)) {
        pio->ports[NASCOM_PIO_A].input = nascom_pio_levels(&pio->ports[NASCOM_PIO_A]);
    } else if (port->mode == NASCOM_PIO_INPUT) {
        port->input = nascom_pio_levels(port);
    } else if (port->mode == NASCOM_PIO_BITS) {
        return;
    }
    port->ready = false;
    port->pending = true;
}

/* ---- The registers ---- */

uint8_t nascom_pio_read(nascom_pio_t *pio, unsigned address) {
    nascom_pio_channel_t *port = &pio->ports[address & PIO_SELECT_B];
    if (address & PIO_SELECT_CONTROL) {
        return FLOATING;
    }
    switch (port->mode) {
    case NASCOM_PIO_INPUT:
        port->ready = true;
        return port->input;
    case NASCOM_PIO_BIDIRECTIONAL:
        pio->ports[NASCOM_PIO_B].ready = true;
        return port->input;
    default:
        return nascom_pio_levels(port);
    }
}

static void set_mode(nascom_pio_t *pio, nascom_pio_port_t which, nascom_pio_mode_t mode) {
    nascom_pio_channel_t *port = &pio->ports[which];
    if (mode == NASCOM_PIO_BIDIRECTIONAL && which == NASCOM_PIO_B) {
        return;
    }
    if (mode == NASCOM_PIO_BIDIRECTIONAL || port->mode == NASCOM_PIO_BIDIRECTIONAL) {
        pio->ports[NASCOM_PIO_B].ready = false;
    }
    port->mode = mode;
    port->ready = port->ready && is_lent(pio, which);
    port->expecting = mode == NASCOM_PIO_BITS ? EXPECT_INPUTS : EXPECT_ANY;
}

static void write_control(nascom_pio_t *pio, nascom_pio_port_t which, uint8_t word) {
    nascom_pio_channel_t *port = &pio->ports[which];
    if (port->expecting != EXPECT_ANY) {
        *(port->expecting == EXPECT_INPUTS ? &port->inputs : &port->ignored) = word;
        port->expecting = EXPECT_ANY;
    } else if (word % 2 == 0) {
        port->vector = word;
    } else if (word % 16 == WORD_MODE) {
        set_mode(pio, which, word >> 6);
    } else if (word % 16 == WORD_ENABLE) {
        port->control = (port->control & ~CONTROL_ENABLED) | (word & CONTROL_ENABLED);
    } else if (word % 16 == WORD_INTERRUPT_CONTROL) {
        port->control = word & (CONTROL_ENABLED | CONTROL_ALL | CONTROL_HIGH);
        if (word & CONTROL_MASK_FOLLOWS) {
            port->expecting = EXPECT_MASK;
            port->pending = false;
        }
    }
}

void nascom_pio_write(nascom_pio_t *pio, unsigned address, uint8_t value) {
    nascom_pio_channel_t *port = &pio->ports[address & PIO_SELECT_B];
    if (address & PIO_SELECT_CONTROL) {
        write_control(pio, address & PIO_SELECT_B, value);
    } else {
        port->output = value;
        if (port->mode == NASCOM_PIO_OUTPUT || port->mode == NASCOM_PIO_BIDIRECTIONAL) {
            port->ready = true;
        }
    }
    monitor_pins(port);
}

/* ---- Interrupts. A comes before B in the daisy chain. ---- */

static bool is_requesting(const nascom_pio_channel_t *port) {
    return port->pending && !port->in_service && port->control & CONTROL_ENABLED &&
           port->expecting == EXPECT_ANY;
}

bool nascom_pio_requests_interrupt(const nascom_pio_t *pio) {
    const nascom_pio_channel_t *a = &pio->ports[NASCOM_PIO_A];
    return is_requesting(a) || (!a->in_service && is_requesting(&pio->ports[NASCOM_PIO_B]));
}

uint8_t nascom_pio_acknowledge(nascom_pio_t *pio) {
    nascom_pio_channel_t *port = &pio->ports[!is_requesting(&pio->ports[NASCOM_PIO_A])];
    port->pending = false;
    port->in_service = true;
    return port->vector;
}

void nascom_pio_reti(nascom_pio_t *pio) {
    pio->ports[!pio->ports[NASCOM_PIO_A].in_service].in_service = false;
}

nascom_pio_status_t nascom_pio_describe(const nascom_pio_t *pio, nascom_pio_port_t which) {
    const nascom_pio_channel_t *port = &pio->ports[which];
    return (nascom_pio_status_t){.mode = port->mode % 4,
                                 .pins = nascom_pio_levels(port),
                                 .input = port->input,
                                 .output = port->output,
                                 .input_pins = port->inputs,
                                 .monitored_pins = ~port->ignored,
                                 .vector = port->vector,
                                 .ready = port->ready,
                                 .interrupt_enabled = port->control & CONTROL_ENABLED,
                                 .interrupt_pending = port->pending,
                                 .in_service = port->in_service};
}
