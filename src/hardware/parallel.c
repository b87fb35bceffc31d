/* parallel.c: the PIO in the machine: its interrupt line, its connector, and a printer or a
 * loudspeaker there. */
#include "hardware/pio.h"
#include "hardware/standard_parts.h"
#include "machine/machine.h"

/* Where the usual printer cable puts these lines, on the port that does not carry the data. */
enum {
    PRINTER_BUSY = 0x01,
    PRINTER_STROBE = 0x02
};

enum {
    LOUDSPEAKER = 0x01 /* on port A */
};

static nascom_pio_t *pio_of(const nascom_t *machine) {
    return nascom_part_state(machine, &nascom_pio_part);
}

/* The INT line must follow every change in the PIO. */
static void drive_interrupt_line(nascom_t *machine, void *pio) {
    machine->bus.interrupt_requested = nascom_pio_requests_interrupt(pio);
    if (machine->bus.interrupt_requested && machine->cpu.iff1) {
        machine->bus.deadline = 0; /* native code must stop for it too */
    }
}

static bool interrupt(nascom_t *machine, void *state) {
    nascom_pio_t *pio = state;
    nascom_pio_t acknowledged = *pio;
    if (!nascom_z80_interrupt(&machine->cpu, &machine->bus,
                              nascom_pio_acknowledge(&acknowledged))) {
        return false;
    }
    *pio = acknowledged;
    drive_interrupt_line(machine, pio);
    return true;
}

static void on_reti(nascom_t *machine, void *pio) {
    nascom_pio_reti(pio);
    drive_interrupt_line(machine, pio);
}

static void reset(nascom_t *machine, void *pio) {
    nascom_pio_reset(pio);
    drive_interrupt_line(machine, pio);
}

static uint8_t read_port(nascom_t *machine, void *state, uint8_t port) {
    nascom_pio_t *pio = state;
    const nascom_pio_channel_t *channel = &pio->ports[port & PIO_SELECT_B];
    uint8_t value = nascom_pio_read(pio, port);
    bool reads_printer = machine->printer.take != NULL && !(port & PIO_SELECT_CONTROL) &&
                         channel->mode == NASCOM_PIO_BITS && !channel->driven;
    return reads_printer ? value & ~(PRINTER_BUSY & channel->inputs) : value;
}

/* The printer takes data from a port in output mode through the PIO's own handshake, or from one
   in bit mode when the program lowers STROBE. */
static void drive_printer(nascom_t *machine, nascom_pio_t *pio, nascom_pio_port_t written,
                          uint8_t old_levels) {
    const nascom_pio_channel_t *port = &pio->ports[written];
    const nascom_pio_channel_t *other = &pio->ports[!written];
    if (port->mode == NASCOM_PIO_OUTPUT) {
        machine->printer.take(machine->printer.context, port->output);
        nascom_pio_pulse(pio, written);
    } else if (old_levels & ~nascom_pio_levels(port) & PRINTER_STROBE && port->inputs != 0 &&
               other->mode == NASCOM_PIO_BITS && other->inputs == 0) {
        machine->printer.take(machine->printer.context, other->output);
    }
}

/* Games expect a loudspeaker on the same pin as a printer's lowest data line. */
static void drive_loudspeaker(nascom_t *machine, const nascom_pio_channel_t *port,
                              uint8_t old_levels) {
    uint8_t levels = nascom_pio_levels(port);
    if ((levels ^ old_levels) & LOUDSPEAKER) {
        report_sound(machine, levels & LOUDSPEAKER ? NASCOM_SOUND_PIO_HIGH : NASCOM_SOUND_PIO_LOW);
    }
}

static void write_port(nascom_t *machine, void *state, uint8_t port, uint8_t value) {
    nascom_pio_t *pio = state;
    uint8_t old_levels = nascom_pio_levels(&pio->ports[port & PIO_SELECT_B]);
    nascom_pio_write(pio, port, value);
    if (machine->printer.take != NULL && !(port & PIO_SELECT_CONTROL)) {
        drive_printer(machine, pio, port & PIO_SELECT_B, old_levels);
    } else if (machine->printer.take == NULL && port == PIO_FIRST_PORT) {
        drive_loudspeaker(machine, &pio->ports[NASCOM_PIO_A], old_levels);
    }
    drive_interrupt_line(machine, pio);
}

void nascom_attach_printer(nascom_t *machine, nascom_byte_sink_t *print, void *context) {
    machine->printer.take = print;
    machine->printer.context = context;
}

void nascom_attach_loudspeaker(nascom_t *machine, nascom_sound_sink_t *take, void *context) {
    machine->loudspeaker.take = take;
    machine->loudspeaker.context = context;
}

nascom_pio_status_t nascom_pio_status(const nascom_t *machine, nascom_pio_port_t port) {
    return nascom_pio_describe(pio_of(machine), port != NASCOM_PIO_A);
}

void nascom_pio_set_pins(nascom_t *machine, nascom_pio_port_t port, uint8_t levels) {
    nascom_pio_drive(pio_of(machine), port != NASCOM_PIO_A, levels);
    drive_interrupt_line(machine, pio_of(machine));
}

void nascom_pio_strobe(nascom_t *machine, nascom_pio_port_t port) {
    nascom_pio_pulse(pio_of(machine), port != NASCOM_PIO_A);
    drive_interrupt_line(machine, pio_of(machine));
}

/* The PIO is safe whatever its bytes are. */
static void code_channel(nascom_codec_t *codec, nascom_pio_channel_t *port) {
    uint8_t *const bytes[] = {&port->mode,    &port->expecting, &port->input,  &port->output,
                              &port->pins,    &port->driven,    &port->inputs, &port->ignored,
                              &port->control, &port->vector,    &port->ready,  &port->matched,
                              &port->pending, &port->in_service};
    _Static_assert(COUNT_OF(bytes) == sizeof *port, "a new field needs a place in snapshots");
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        CODE(codec, *bytes[i]);
    }
}

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)machine;
    nascom_pio_t *pio = state;
    code_channel(codec, &pio->ports[NASCOM_PIO_A]);
    code_channel(codec, &pio->ports[NASCOM_PIO_B]);
}

const nascom_part_t nascom_pio_part = {
    .name = "pio",
    .is_standard = true,
    .state_size = sizeof(nascom_pio_t),
    .code_state = code_state,
    .reset = reset,
    .connect = drive_interrupt_line,
    .ports = {{PIO_FIRST_PORT, PIO_LAST_PORT - PIO_FIRST_PORT + 1}},
    .read_port = read_port,
    .write_port = write_port,
    .interrupt = interrupt,
    .on_reti = on_reti,
};
