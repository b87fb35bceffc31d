#include "firmware/basic/engine/ports.h"

enum {
    OPCODE_OUT = 0xD3,
    OPCODE_IN = 0xDB,
    OPCODE_RET = 0xC9,
};

/* A device must see the right time, and may have something to say to the processor. */
static bool prepare_port(nascom_t *machine, uint16_t code, uint8_t opcode, uint8_t *port) {
    *port = machine->cpu.a = read_byte(machine, code + 1);
    settle_time(machine);
    want_attention(machine);
    return is_unpatched(machine, code, opcode, *port | OPCODE_RET << 8);
}

bool nascom_read_port_directly(nascom_t *machine, uint8_t *value) {
    uint8_t port;
    bool is_direct = prepare_port(machine, INP_CODE, OPCODE_IN, &port);
    *value = is_direct ? nascom_port_read(machine, port << 8 | port) : 0;
    return is_direct;
}

bool nascom_write_port_directly(nascom_t *machine, uint8_t value) {
    uint8_t port;
    bool is_direct = prepare_port(machine, OUT_CODE, OPCODE_OUT, &port);
    machine->cpu.a = value;
    if (is_direct) {
        nascom_port_write(machine, value << 8 | port, value);
        spend(machine, COST_AFTER_OUT);
    }
    return is_direct;
}

/* WAIT, with the mask in B and the bits to invert in C. */
void nascom_step_wait_poll(nascom_t *machine) {
    uint8_t value;
    spend(machine, COST_WAIT_POLL);
    if (nascom_read_port_directly(machine, &value)) {
        machine->cpu.a = value;
        nascom_step_wait_polled(machine);
    } else {
        call_then(machine, INP_CODE, ROM_WAIT_POLLED);
    }
}

void nascom_step_wait_polled(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    bool has_come = ((cpu->a ^ low(cpu->bc)) & high(cpu->bc)) != 0;
    jump_to(machine, has_come ? pop_word(machine) : ROM_WAIT_POLL);
}
