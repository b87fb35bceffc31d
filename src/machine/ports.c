/* ports.c: which device answers at which port, and the latch on port 0. */
#include "machine/machine.h"

enum {
    NO_DEVICE = 0xFF,
    FETCHES_TO_NMI = 4,
    NASCOM_1_KEYS = 0x3F, /* its keyboard has nothing on bit 6, */
    CTRL_KEY = 0x08,      /* and no CTRL in row 0 */
};

static uint8_t decode(const nascom_t *machine, uint16_t port) {
    return port & (machine->options.model == NASCOM_MODEL_1 ? 0x07 : 0xFF);
}

static bool is_parallel(const nascom_t *machine, uint16_t port) {
    return decode(machine, port) >= PIO_FIRST_PORT && decode(machine, port) <= PIO_LAST_PORT;
}

static uint8_t read_keyboard(nascom_t *machine) {
    const nascom_keyboard_t *keyboard = &machine->keyboard;
    uint8_t down = keyboard->keys_down[keyboard->row];
    if (machine->options.model == NASCOM_MODEL_1) {
        down &= keyboard->row == 0 ? NASCOM_1_KEYS & ~CTRL_KEY : NASCOM_1_KEYS;
    }
    /* The original BASIC's break test is no sign that a program wants a key. */
    bool is_break_test = keyboard->row == 0 && machine->last_pc >= BASIC_ROM &&
                         machine->sockets[NASCOM_ROM_BASIC].has_image;
    if (!is_break_test) {
        machine->row_reads[keyboard->row]++;
    }
    return ~down;
}

static void write_latch(nascom_t *machine, uint8_t value) {
    uint8_t changed = machine->latch ^ value;
    uint8_t raised = changed & value;
    machine->latch = value;
    if (value & LATCH_KEYBOARD_RESET) {
        machine->keyboard.row = 0;
    } else if (raised & LATCH_KEYBOARD_CLOCK) {
        machine->keyboard.row = (machine->keyboard.row + 1) % KEYBOARD_ROWS;
    }
    if (changed & LATCH_SINGLE_STEP) {
        machine->stepper.fetches_left = raised & LATCH_SINGLE_STEP ? FETCHES_TO_NMI : 0;
        machine->bus.deadline = 0; /* the run loop does the counting */
    }
    if ((changed & LATCH_AUDIBLE) && machine->callbacks.port0 != NULL) {
        machine->callbacks.port0(machine->callbacks.context, value, machine->cpu.clock);
    }
    if (changed & LATCH_TAPE_LED) {
        nascom_machine_stop(machine, NASCOM_STOP_TAPE_LED);
    }
}

static uint8_t receive(nascom_t *machine) {
    bool led = tape_led_is_on(machine);
    if (nascom_uart_status(&machine->uart, led, machine->cpu.clock) & UART_DATA_READY) {
        nascom_serve_key_wait(machine);
        nascom_uart_take(&machine->uart, machine->cpu.clock);
    }
    return machine->uart.received;
}

static void send(nascom_t *machine, uint8_t byte) {
    machine->uart.sent_at = machine->cpu.clock + machine->uart.pace;
    if (machine->callbacks.serial != NULL) {
        machine->callbacks.serial(machine->callbacks.context, byte);
    }
    if (machine->serial_line.take != NULL) {
        machine->serial_line.take(machine->serial_line.context, byte);
    }
}

void nascom_attach_serial(nascom_t *machine, nascom_byte_sink_t *take, void *context) {
    machine->serial_line.take = take;
    machine->serial_line.context = context;
}

uint8_t nascom_port_read(nascom_t *machine, uint16_t port) {
    switch (decode(machine, port)) {
    case PORT_KEYBOARD:
        return read_keyboard(machine);
    case PORT_UART_DATA:
        return receive(machine);
    case PORT_UART_STATUS:
        return nascom_uart_status(&machine->uart, tape_led_is_on(machine), machine->cpu.clock);
    default:
        return is_parallel(machine, port) ? nascom_parallel_read(machine, port) : NO_DEVICE;
    }
}

void nascom_port_write(nascom_t *machine, uint16_t port, uint8_t value) {
    switch (decode(machine, port)) {
    case PORT_LATCH:
        write_latch(machine, value);
        break;
    case PORT_UART_DATA:
        send(machine, value);
        break;
    default:
        if (is_parallel(machine, port)) {
            nascom_parallel_write(machine, port, value);
        }
    }
}
