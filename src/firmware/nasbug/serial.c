/* serial.c: the UART, the terminal of the X command, and the hooks that speak ASCII. */
#include "firmware/nasbug/steps.h"
#include "hardware/uart.h"

void nascom_bug_send(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_SRLOUT:
        print_then(machine, machine->cpu.a, AT_SRLX);
        break;
    case SHOW_AND_SEND: /* the display hook, while D or G writes text to tape */
        nascom_charge(machine, 10);
        use_then(machine, AT_CRT, AT_SRLX);
        break;
    case AT_SRLX:
        nascom_port_write(machine, PORT_UART_DATA, machine->cpu.a);
        jump_after(machine, 11, SEND_WAIT);
        break;
    case SEND_WAIT: {
        uint8_t status = nascom_port_read(machine, PORT_UART_STATUS);
        set_a_and_flags(&machine->cpu, status << 1);
        if (status & UART_READY_TO_SEND) {
            return_after(machine, 26);
        } else {
            nascom_charge(machine, 32);
        }
        break;
    }
    }
}

/* X, N, and the entries that programs use to change the hooks. */
void nascom_bug_select_hooks(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_X:
        write_byte(machine, XOPT, read_byte(machine, ARG1));
        set_hook(machine, INPUT_HOOK, AT_XKBD);
        set_hook(machine, DISPLAY_HOOK, AT_XOUT);
        break;
    case AT_USE_ASCII:
        set_hook(machine, INPUT_HOOK, AT_ASCII_IN);
        set_hook(machine, DISPLAY_HOOK, AT_ASCII_OUT);
        break;
    case AT_COMMAND_N:
        set_hook(machine, INPUT_HOOK, AT_IN);
        set_hook(machine, DISPLAY_HOOK, AT_CRT);
        break;
    case AT_USE_CRT:
        set_hook(machine, DISPLAY_HOOK, AT_CRT);
        break;
    }
    return_after(machine, cpu->pc == AT_USE_CRT ? 63 : 92);
}

/* ---- ASCII ---- */

static uint8_t to_ascii(uint8_t code) {
    return code == NASBUG_NEW_LINE    ? ENTER
           : code == NASBUG_CLEAR     ? ESCAPE
           : code == NASBUG_BACKSPACE ? BACKSPACE
           : code == NASBUG_HOME      ? LINE_FEED
                                      : code;
}

static uint8_t from_ascii(uint8_t code) {
    enum {
        RUB_OUT = 0x7F
    };
    return code == ENTER                          ? NASBUG_NEW_LINE
           : code == ESCAPE                       ? NASBUG_CLEAR
           : code == BACKSPACE                    ? NASBUG_BACKSPACE
           : code == LINE_FEED || code == RUB_OUT ? 0
                                                  : code;
}

void nascom_bug_ascii_output(nascom_t *machine) {
    machine->cpu.a = from_ascii(machine->cpu.a);
    jump_after(machine, 450, AT_CRT);
}

void nascom_bug_ascii_input(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == AT_ASCII_IN) {
        use_then(machine, AT_IN, ASCII_POLLED);
    } else if (has_carry(cpu)) {
        cpu->a = to_ascii(cpu->a);
        return_after(machine, 400);
    } else {
        return_after(machine, 11);
    }
}

/* ---- The terminal ---- */

static bool has_option(const nascom_t *machine, uint8_t option) {
    return (read_byte(machine, XOPT) & option) != 0;
}

static void send_if(nascom_t *machine, bool wanted, uint8_t code, uint16_t next) {
    if (wanted) {
        machine->cpu.a = with_parity(code, read_byte(machine, XOPT));
        nascom_charge(machine, 100);
        use_then(machine, AT_SRLX, next);
    } else {
        jump_to(machine, next);
    }
}

/* Sends A, and a line feed after a carriage return. Keeps AF. */
void nascom_bug_send_to_terminal(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case TERMINAL_SEND:
        push_af(machine);
        send_if(machine, cpu->a != 0, cpu->a, TERMINAL_SENT);
        break;
    case TERMINAL_SENT: {
        bool ends_line = high(read_word(machine, cpu->sp)) == ENTER;
        send_if(machine, ends_line && !has_option(machine, NO_LINE_FEED), LINE_FEED,
                TERMINAL_SEND_END);
        break;
    }
    case TERMINAL_SEND_END:
        pop_af(machine);
        return_after(machine, 40);
        break;
    }
}

static void use_terminal_unless(nascom_t *machine, uint8_t option, uint16_t next) {
    if (has_option(machine, option)) {
        jump_to(machine, next);
    } else {
        use_then(machine, TERMINAL_SEND, next);
    }
}

void nascom_bug_terminal_output(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_XOUT:
        use_then(machine, AT_CRT, TERMINAL_SHOWN);
        break;
    case TERMINAL_SHOWN:
        push_af(machine);
        cpu->a = to_ascii(cpu->a);
        nascom_charge(machine, 440);
        use_terminal_unless(machine, SUPPRESS_NEXT, TERMINAL_OUTPUT_END);
        break;
    case TERMINAL_OUTPUT_END:
        write_byte(machine, XOPT, read_byte(machine, XOPT) & ~SUPPRESS_NEXT);
        pop_af(machine);
        return_after(machine, 45);
        break;
    }
}

/* What has been echoed here is kept from the terminal when the program echoes it too. */
void nascom_bug_terminal_input(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_XKBD:
        use_then(machine, AT_KBD, TERMINAL_SCANNED);
        break;
    case TERMINAL_SCANNED:
        if (has_carry(cpu)) {
            return_after(machine, 11);
        } else {
            use_then(machine, AT_SRLIN, TERMINAL_RECEIVED);
        }
        break;
    case TERMINAL_RECEIVED:
        if (has_carry(cpu)) {
            cpu->a &= 0x7F;
            use_terminal_unless(machine, NO_ECHO, TERMINAL_ECHOED);
        } else {
            return_after(machine, 16);
        }
        break;
    case TERMINAL_ECHOED:
        cpu->a = from_ascii(cpu->a);
        if (cpu->a != 0 && cpu->a != NASBUG_CLEAR) {
            write_byte(machine, XOPT, read_byte(machine, XOPT) | SUPPRESS_NEXT);
        }
        cpu->f |= FLAG_C;
        return_after(machine, 540);
        break;
    }
}
