/* z80.c: cuts a run into slices for the inner loop, and does all that involves the machine: ports,
   marked writes and interrupts. */
#include "z80/extended.h"

enum {
    OPCODE_OUT_N = 0xD3,
    OPCODE_IN_N = 0xDB,
    NMI_ADDRESS = 0x66,
    MODE_1_ADDRESS = 0x38,
};

typedef struct {
    core_t core;
    cold_t cold;
    nascom_z80_t *z80;
    int64_t settled; /* the meter when the clock and R were last brought up to date */
} run_t;

/* ---- Time ---- */

static uint8_t advanced_r(uint8_t r, uint64_t fetches) {
    return (r & 0x80) | ((r + fetches) & 0x7F);
}

static void settle(run_t *run) {
    uint64_t used = (uint64_t)(run->core.meter - run->settled) % METER_STOP;
    nascom_z80_t *state = &run->cold.state;
    run->settled = run->core.meter;
    state->r = advanced_r(state->r, used);
    state->clock += used / METER_T_STATE;
    if (run->core.bus->wait_state) {
        state->clock += used % METER_T_STATE / METER_MEMORY_CYCLE;
    }
    run->z80->clock = state->clock;
}

/* The meter leaves wait states out. They add a third at most, so with them a slice aims short and
   the next ones close in on the deadline. */
static int64_t slice_length(const nascom_z80_t *z80, const nascom_z80_bus_t *bus) {
    uint64_t left = bus->deadline > z80->clock ? bus->deadline - z80->clock : 0;
    int64_t length = left < LONGEST_SLICE ? (int64_t)left : LONGEST_SLICE;
    return bus->wait_state ? length * 3 / 4 : length;
}

/* A halted Z80 goes on fetching, and ignores what it gets. */
static void stay_halted(nascom_z80_t *z80, const nascom_z80_bus_t *bus) {
    unsigned period = 4 + bus->wait_state;
    uint64_t fetches =
        bus->deadline > z80->clock ? (bus->deadline - z80->clock - 1) / period + 1 : 1;
    z80->clock += fetches * period;
    z80->r = advanced_r(z80->r, fetches);
}

/* ---- Ports ---- */

static uint8_t input(run_t *run, uint16_t port) {
    idle(&run->core, 4);
    settle(run);
    return run->core.bus->read_port(run->core.bus->context, port);
}

static void output(run_t *run, uint16_t port, uint8_t value) {
    idle(&run->core, 4);
    settle(run);
    run->core.bus->write_port(run->core.bus->context, port, value);
}

static void in_a_n(run_t *run, core_t *z) {
    uint16_t port = z->a << 8 | next_byte(z);
    z->a = input(run, port);
    set_memptr(z, port + 1);
}

static void out_n_a(run_t *run, core_t *z) {
    uint8_t port = next_byte(z);
    output(run, z->a << 8 | port, z->a);
    set_memptr(z, z->a << 8 | (uint8_t)(port + 1));
}

/* Where (HL) would be, IN sets only the flags and OUT sends zero. */
static void in_r_c(run_t *run, core_t *z) {
    uint8_t value = input(run, z->bc);
    set_memptr(z, z->bc + 1);
    set_flags(z, (z->f & FLAG_C) | flags_of.logic[value]);
    if (middle_field(z) != AT_HL) {
        set_register(z, middle_field(z), value);
    }
}

static void out_c_r(run_t *run, core_t *z) {
    output(run, z->bc, middle_field(z) == AT_HL ? 0 : get_register(z, middle_field(z)));
    set_memptr(z, z->bc + 1);
}

static unsigned parity_flag(uint8_t value) {
    return flags_of.logic[value] & FLAG_P;
}

/* The flags of block input and output show a sum of the byte moved and `addend`. */
static void finish_block_transfer(core_t *z, uint8_t value, uint8_t addend) {
    uint8_t b = get_register(z, REG_B);
    unsigned sum = value + addend;
    bool carry = sum > 0xFF;
    bool negative = value & 0x80;
    set_flags(z, flags_of.result[b] | negative * FLAG_N | carry * (FLAG_H | FLAG_C) |
                     parity_flag(sum % 8 ^ b));
    if (repeat_if(z, b != 0)) {
        /* While PC is wound back, B passes through the adder once more. */
        uint8_t stepped = b + (negative ? -carry : carry);
        unsigned flags = (z->f & ~FLAG_H) | ((b ^ stepped) & FLAG_H);
        set_flags(z, flags ^ parity_flag(stepped % 8) ^ FLAG_P);
    }
}

static void input_block(run_t *run, core_t *z) {
    idle(z, 1);
    uint8_t value = input(run, z->bc);
    store(z, z->hl, value);
    set_memptr(z, z->bc + block_step(z));
    z->hl += block_step(z);
    z->bc -= 0x100;
    finish_block_transfer(z, value, (uint8_t)(z->bc + block_step(z)));
}

static void output_block(run_t *run, core_t *z) {
    idle(z, 1);
    uint8_t value = load(z, z->hl);
    z->hl += block_step(z);
    z->bc -= 0x100;
    output(run, z->bc, value);
    set_memptr(z, z->bc + block_step(z));
    finish_block_transfer(z, value, (uint8_t)z->hl);
}

/* ---- The other instructions that the inner loop defers ---- */

static void return_from_interrupt(run_t *run, core_t *z) {
    run->cold.state.iff1 = run->cold.state.iff2;
    z->start = z->pc - 2;
    ret(z);
    if (z->opcode == (EXTENDED | 0x4D) && z->bus->on_reti) {
        settle(run);
        z->bus->on_reti(z->bus->context);
    }
}

/* LD I,A; LD R,A; LD A,I and LD A,R. */
static void move_i_or_r(run_t *run, core_t *z) {
    nascom_z80_t *state = &run->cold.state;
    uint8_t *special = z->opcode & 0x08 ? &state->r : &state->i;
    idle(z, 1);
    settle(run);
    if (z->opcode & 0x10) {
        z->a = *special;
        set_flags(z, (z->f & FLAG_C) | flags_of.result[z->a] | state->iff2 * FLAG_P);
        run->cold.ld_a_ir_at = z->meter;
    } else {
        *special = z->a;
    }
}

static void finish_instruction(run_t *run, core_t *z) {
    static void (*const by_column[8])(run_t *, core_t *) = {
        [0] = in_r_c,
        [1] = out_c_r,
        [2] = input_block,
        [3] = output_block,
        [5] = return_from_interrupt,
        [7] = move_i_or_r,
    };
    if (z->opcode == OPCODE_IN_N) {
        in_a_n(run, z);
    } else if (z->opcode == OPCODE_OUT_N) {
        out_n_a(run, z);
    } else {
        by_column[low_field(z)](run, z);
    }
}

/* ---- Slices ---- */

static void begin_run(run_t *run, nascom_z80_t *z80, nascom_z80_bus_t *bus) {
    run->z80 = z80;
    run->cold.state = *z80;
    run->core = (core_t){.a = z80->a,
                         .f = z80->f,
                         .bc = z80->bc,
                         .de = z80->de,
                         .hl = z80->hl,
                         .sp = z80->sp,
                         .pc = z80->pc,
                         .bus = bus,
                         .cold = &run->cold};
}

static void begin_slice(run_t *run, int64_t t_states) {
    cold_t *cold = &run->cold;
    int64_t now = -t_states * METER_T_STATE;
    int64_t earlier = now - METER_FETCH;
    run->core.meter = run->settled = now;
    cold->flags_set_at = cold->state.q ? now : earlier;
    cold->interrupts_held_at = cold->ld_a_ir_at = earlier;
    cold->backlog.opcode = cold->backlog.write_size = 0;
}

static void finish_write(nascom_z80_bus_t *bus, backlog_t *backlog) {
    for (unsigned i = 0; i < backlog->write_size; i++) {
        uint16_t address = backlog->write_address + i;
        uint8_t value = backlog->write_value >> 8 * i;
        if (bus->marks[address] & Z80_MARKS_ON_WRITE) {
            bus->write_marked(bus->context, address, value);
        } else {
            bus->memory[address] = value;
        }
    }
    backlog->write_size = 0;
}

static void finish_slice(run_t *run) {
    core_t *z = &run->core;
    cold_t *cold = &run->cold;
    if (cold->backlog.opcode) {
        z->opcode = cold->backlog.opcode;
        finish_instruction(run, z);
    }
    settle(run);
    finish_write(z->bus, &cold->backlog);
    cold->state.q = fetches_since(z, cold->flags_set_at) == 0 ? z->f : 0;
    cold->state.after_ei = fetches_since(z, cold->interrupts_held_at) == 0;
    cold->state.after_ld_a_ir = fetches_since(z, cold->ld_a_ir_at) == 0;
}

static void finish_run(const run_t *run) {
    nascom_z80_t *z80 = run->z80;
    *z80 = run->cold.state;
    z80->a = run->core.a;
    z80->f = run->core.f;
    z80->bc = run->core.bc;
    z80->de = run->core.de;
    z80->hl = run->core.hl;
    z80->sp = run->core.sp;
    z80->pc = run->core.pc;
}

static bool run_is_over(const run_t *run) {
    const nascom_z80_t *state = &run->cold.state;
    const nascom_z80_bus_t *bus = run->core.bus;
    return bus->marks[run->core.pc] & Z80_MARKS_ON_FETCH || state->clock >= bus->deadline ||
           state->halted || (bus->interrupt_requested && state->iff1);
}

void nascom_z80_run(nascom_z80_t *z80, nascom_z80_bus_t *bus) {
    if (z80->halted) {
        stay_halted(z80, bus);
        return;
    }
    run_t run;
    begin_run(&run, z80, bus);
    do {
        begin_slice(&run, slice_length(z80, bus));
        nascom_z80_run_slice(&run.core, peek_opcode(&run.core));
        finish_slice(&run);
    } while (!run_is_over(&run));
    finish_run(&run);
}

/* ---- Reset and interrupts ---- */

void nascom_z80_reset(nascom_z80_t *z80) {
    z80->a = z80->f = 0xFF;
    z80->sp = 0xFFFF;
    z80->pc = z80->memptr = 0;
    z80->i = z80->r = z80->q = z80->interrupt_mode = 0;
    z80->iff1 = z80->iff2 = z80->after_ei = z80->after_ld_a_ir = z80->halted = false;
}

static core_t *begin_interrupt(run_t *run, nascom_z80_t *z80, nascom_z80_bus_t *bus) {
    z80->halted = z80->iff1 = false;
    begin_run(run, z80, bus);
    begin_slice(run, 0);
    return &run->core;
}

void nascom_z80_nmi(nascom_z80_t *z80, nascom_z80_bus_t *bus) {
    run_t run;
    core_t *z = begin_interrupt(&run, z80, bus);
    fetch_cycle(z);
    call_to(z, NMI_ADDRESS);
    finish_slice(&run);
    finish_run(&run);
}

bool nascom_z80_interrupt(nascom_z80_t *z80, nascom_z80_bus_t *bus, uint8_t data_bus) {
    if (!z80->iff1 || z80->after_ei) {
        return false;
    }
    z80->iff2 = false;
    if (z80->after_ld_a_ir) {
        z80->f &= ~FLAG_P;
    }
    run_t run;
    core_t *z = begin_interrupt(&run, z80, bus);
    /* The acknowledgement is like an opcode fetch, but longer, and not from memory. */
    z->meter += 2 * METER_T_STATE - METER_MEMORY_CYCLE;
    if (z80->interrupt_mode == 0) {
        z->pc--;
        nascom_z80_run_slice(z, data_bus);
    } else {
        fetch_cycle(z);
        call_to(z, MODE_1_ADDRESS);
        if (z80->interrupt_mode == 2) {
            finish_write(bus, &run.cold.backlog); /* the push may have changed the table */
            go_to(z, load_word(z, z80->i << 8 | data_bus));
        }
    }
    finish_slice(&run);
    finish_run(&run);
    return true;
}
