/* serial.c: the UART, and the external terminal of the X command. */
#include "firmware/nassys/steps.h"
#include "hardware/uart.h"

void nascom_sys_send(nascom_t *machine) {
    if (machine->cpu.pc == AT_SRLX) {
        nascom_charge(machine, 22);
        nascom_port_write(machine, PORT_UART_DATA, machine->cpu.a);
    }
    if (nascom_port_read(machine, PORT_UART_STATUS) & UART_READY_TO_SEND) {
        return_after(machine, 46);
    } else {
        nascom_charge(machine, 31);
        jump_to(machine, SEND_WAIT);
    }
}

void nascom_sys_receive(nascom_t *machine) {
    nascom_receive_byte(machine);
}

static void add_to_checksum(nascom_z80_t *cpu, uint8_t byte) {
    unsigned sum = low(cpu->bc) + byte;
    unsigned carries = sum ^ low(cpu->bc) ^ byte;
    bool overflow = (carries >> 7 ^ carries >> 8) & 1;
    cpu->f = sign_and_zero(sum) | (carries & FLAG_H) | (overflow ? FLAG_P : 0) | sum >> 8;
    set_low(&cpu->bc, sum);
}

/* Sends B bytes from HL, and sums them in C. */
void nascom_sys_send_bytes(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == AT_SOUT) {
        set_low(&cpu->bc, 0);
    } else {
        cpu->hl++;
        if (!count_down(cpu)) {
            cpu->a = low(cpu->bc);
            return_after(machine, 12);
            return;
        }
    }
    cpu->a = read_byte(machine, cpu->hl);
    add_to_checksum(cpu, cpu->a);
    nascom_charge(machine, 34);
    use_then(machine, SRLX, BYTES_SENT);
}

/* ---- The terminal ---- */

static bool has_option(const nascom_t *machine, uint8_t option) {
    return (read_byte(machine, XOPT) & option) != 0;
}

/* The character being dealt with is in the AF on top of the stack. */
static uint8_t stacked_character(const nascom_t *machine) {
    return high(read_word(machine, machine->cpu.sp));
}

static void send_if(nascom_t *machine, bool wanted, uint8_t code, uint16_t next) {
    if (!wanted || (code == 0 && is_version_1(machine))) {
        jump_to(machine, next);
        return;
    }
    machine->cpu.a = with_parity(code, read_byte(machine, XOPT));
    nascom_charge(machine, 93);
    call_then(machine, AT_SRLX, next);
}

static bool needs_line_feed(const nascom_t *machine) {
    return stacked_character(machine) == ENTER && !has_option(machine, NO_LINE_FEED);
}

void nascom_sys_terminal_output(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    bool wanted = !has_option(machine, SUPPRESS_NEXT);
    switch (cpu->pc) {
    case AT_XOUT:
        push_af(machine);
        cpu->hl = XOPT;
        nascom_charge(machine, wanted ? 291 : 0);
        send_if(machine, wanted, cpu->a, TERMINAL_SENT);
        break;
    case TERMINAL_SENT:
        send_if(machine, wanted && needs_line_feed(machine), LINE_FEED, TERMINAL_OUTPUT_END);
        break;
    case TERMINAL_OUTPUT_END:
        write_byte(machine, XOPT, read_byte(machine, XOPT) & ~SUPPRESS_NEXT);
        pop_af(machine);
        return_after(machine, 78);
        break;
    }
}

/* A half-duplex terminal shows what is typed itself, so the program's echo is kept from it. */
void nascom_sys_terminal_input(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    bool half_duplex = !has_option(machine, PROGRAM_ECHOES);
    switch (cpu->pc) {
    case AT_XKBD:
        use_then(machine, SRLIN, TERMINAL_RECEIVED);
        break;
    case TERMINAL_RECEIVED:
        if (!has_carry(cpu)) {
            return_after(machine, 11);
            break;
        }
        cpu->a &= 0x7F;
        cpu->hl = XOPT;
        push_af(machine);
        send_if(machine, !has_option(machine, NO_ECHO), cpu->a, TERMINAL_ECHOED);
        break;
    case TERMINAL_ECHOED:
        send_if(machine, half_duplex && needs_line_feed(machine), LINE_FEED, TERMINAL_INPUT_END);
        break;
    case TERMINAL_INPUT_END:
        pop_af(machine);
        if (half_duplex && cpu->a != 0 && cpu->a != ESCAPE) {
            write_byte(machine, XOPT, read_byte(machine, XOPT) | SUPPRESS_NEXT);
        }
        return_after(machine, half_duplex ? 425 : 82);
        break;
    }
}

/* X */
void nascom_sys_use_terminal(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_X:
        cpu->a = low(cpu->hl);
        write_byte(machine, XOPT, cpu->a);
        nascom_charge(machine, 47);
        cpu->hl = OWN(machine, TERMINAL_INPUT);
        use_then(machine, NIM, TERMINAL_OUTPUT_TABLE);
        break;
    case TERMINAL_OUTPUT_TABLE:
        cpu->hl = OWN(machine, TERMINAL_OUTPUT);
        use_last(machine, NOM);
        break;
    }
}

/* H */
void nascom_sys_half_duplex(nascom_t *machine) {
    nascom_charge(machine, 12);
    use_then(machine, INLIN, AT_COMMAND_H);
}
