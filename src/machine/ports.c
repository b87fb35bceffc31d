/* ports.c: passes the Z80's IN and OUT to the part that answers at the port. */
#include "machine/machine.h"

enum {
    NASCOM_1_ADDRESS_LINES = 0x07, /* its own devices look at no others, so they repeat */
};

static uint8_t decode(const nascom_t *machine, uint16_t port) {
    bool repeats =
        machine->options.model == NASCOM_MODEL_1 && machine->part_at_port[port & 0xFF] == NULL;
    return port & (repeats ? NASCOM_1_ADDRESS_LINES : 0xFF);
}

uint8_t nascom_port_read(nascom_t *machine, uint16_t port) {
    const nascom_fitted_t *fitted = machine->part_at_port[decode(machine, port)];
    return fitted != NULL && fitted->part->read_port != NULL
               ? fitted->part->read_port(machine, fitted->state, decode(machine, port))
               : NO_DEVICE;
}

void nascom_port_write(nascom_t *machine, uint16_t port, uint8_t value) {
    const nascom_fitted_t *fitted = machine->part_at_port[decode(machine, port)];
    if (fitted != NULL && fitted->part->write_port != NULL) {
        fitted->part->write_port(machine, fitted->state, decode(machine, port), value);
    }
}
