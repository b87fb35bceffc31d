/* parallel.c: the PIO in the machine: its interrupt line, its connector, and a printer there. */
#include "machine/machine.h"

/* Where the usual printer cable puts these lines, on the port that does not carry the data. */
enum {
    PRINTER_BUSY = 0x01,
    PRINTER_STROBE = 0x02
};

void nascom_parallel_update(nascom_t *machine) {
    machine->bus.interrupt_requested = nascom_pio_requests_interrupt(&machine->pio);
    if (machine->bus.interrupt_requested && machine->cpu.iff1) {
        machine->bus.deadline = 0; /* native code must stop for it too */
    }
}

bool nascom_parallel_interrupt(nascom_t *machine) {
    nascom_pio_t acknowledged = machine->pio;
    if (!nascom_z80_interrupt(&machine->cpu, &machine->bus,
                              nascom_pio_acknowledge(&acknowledged))) {
        return false;
    }
    machine->pio = acknowledged;
    nascom_parallel_update(machine);
    return true;
}

uint8_t nascom_parallel_read(nascom_t *machine, uint8_t port) {
    const nascom_pio_channel_t *channel = &machine->pio.ports[port & PIO_SELECT_B];
    uint8_t value = nascom_pio_read(&machine->pio, port);
    bool reads_printer = machine->printer.take != NULL && !(port & PIO_SELECT_CONTROL) &&
                         channel->mode == NASCOM_PIO_BITS && !channel->driven;
    return reads_printer ? value & ~(PRINTER_BUSY & channel->inputs) : value;
}

/* The printer takes data from a port in output mode through the PIO's own handshake, or from one
   in bit mode when the program lowers STROBE. */
static void drive_printer(nascom_t *machine, nascom_pio_port_t written, uint8_t old_levels) {
    const nascom_pio_channel_t *port = &machine->pio.ports[written];
    const nascom_pio_channel_t *other = &machine->pio.ports[!written];
    if (port->mode == NASCOM_PIO_OUTPUT) {
        machine->printer.take(machine->printer.context, port->output);
        nascom_pio_pulse(&machine->pio, written);
    } else if (old_levels & ~nascom_pio_levels(port) & PRINTER_STROBE && port->inputs != 0 &&
               other->mode == NASCOM_PIO_BITS && other->inputs == 0) {
        machine->printer.take(machine->printer.context, other->output);
    }
}

void nascom_parallel_write(nascom_t *machine, uint8_t port, uint8_t value) {
    uint8_t old_levels = nascom_pio_levels(&machine->pio.ports[port & PIO_SELECT_B]);
    nascom_pio_write(&machine->pio, port, value);
    if (machine->printer.take != NULL && !(port & PIO_SELECT_CONTROL)) {
        drive_printer(machine, port & PIO_SELECT_B, old_levels);
    }
    nascom_parallel_update(machine);
}

void nascom_attach_printer(nascom_t *machine, nascom_byte_sink_t *print, void *context) {
    machine->printer.take = print;
    machine->printer.context = context;
}

nascom_pio_status_t nascom_pio_status(const nascom_t *machine, nascom_pio_port_t port) {
    return nascom_pio_describe(&machine->pio, port != NASCOM_PIO_A);
}

void nascom_pio_set_pins(nascom_t *machine, nascom_pio_port_t port, uint8_t levels) {
    nascom_pio_drive(&machine->pio, port != NASCOM_PIO_A, levels);
    nascom_parallel_update(machine);
}

void nascom_pio_strobe(nascom_t *machine, nascom_pio_port_t port) {
    nascom_pio_pulse(&machine->pio, port != NASCOM_PIO_A);
    nascom_parallel_update(machine);
}
