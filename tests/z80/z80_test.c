/* z80_test.c: the Z80 against libz80ex on random code, and the promises of z80.h. */
#include "unit/test.h"

#include "peer.h"
#include "z80/z80.h"

#include <string.h>

typedef struct {
    nascom_z80_t z80;
    nascom_z80_bus_t bus;
    uint32_t traffic; /* a hash of all that has gone through the ports */
    unsigned marked_writes, retis;
} ours_t;

typedef struct {
    Z80EX_CONTEXT *z80;
    uint8_t memory[0x10000];
    uint32_t traffic;
    bool wait_state;
    uint8_t vector;
} peer_t;

static ours_t ours, other;
static peer_t peer;

static uint8_t exchange(uint32_t *traffic, uint16_t port, uint8_t value) {
    *traffic = (*traffic + (port << 8 | value) * 1U) * 2654435761U + 1;
    return *traffic >> 24;
}

/* ---- Our Z80 ---- */

static uint8_t read_port(void *context, uint16_t port) {
    return exchange(&((ours_t *)context)->traffic, port, 0);
}

static void write_port(void *context, uint16_t port, uint8_t value) {
    exchange(&((ours_t *)context)->traffic, port, value);
}

static void write_marked(void *context, uint16_t address, uint8_t value) {
    ours_t *rig = context;
    rig->bus.memory[address] = value;
    rig->marked_writes++;
}

static void on_reti(void *context) {
    ((ours_t *)context)->retis++;
}

static void set_up(ours_t *rig, const uint8_t *code, size_t size) {
    memset(rig, 0, sizeof *rig);
    memcpy(rig->bus.memory, code, size);
    rig->bus.context = rig;
    rig->bus.read_port = read_port;
    rig->bus.write_port = write_port;
    rig->bus.write_marked = write_marked;
    rig->bus.on_reti = on_reti;
}

#define SET_UP(...)                                                                                \
    set_up(&ours, (const uint8_t[]){__VA_ARGS__}, sizeof(const uint8_t[]){__VA_ARGS__})

static void run_until(ours_t *rig, uint64_t deadline) {
    rig->bus.deadline = deadline;
    nascom_z80_run(&rig->z80, &rig->bus);
}

/* Random bytes, rich in prefixes and with no HALT. */
static void set_up_at_random(ours_t *rig, uint64_t *seed) {
    static uint8_t code[0x10000];
    for (size_t i = 0; i < sizeof code; i++) {
        uint32_t random = next_random(seed);
        code[i] = random % 4 == 0 ? (uint8_t) "\xCB\xDD\xED\xFD"[random >> 30] : random >> 8;
        code[i] -= code[i] == 0x76;
    }
    set_up(rig, code, sizeof code);
    rig->bus.wait_state = next_random(seed) % 2;
}

static void scramble_registers(nascom_z80_t *z80, uint64_t *seed) {
#define SCRAMBLE(name, field) z80->field = next_random(seed) >> next_random(seed) % 32;
    PEER_REGISTERS(SCRAMBLE)
    z80->pc = next_random(seed);
    z80->a = next_random(seed);
    z80->f = next_random(seed);
    z80->r = next_random(seed);
    z80->interrupt_mode %= 3;
    z80->iff1 = next_random(seed) % 2;
    z80->iff2 = next_random(seed) % 2;
}

/* ---- libz80ex ---- */

static Z80EX_BYTE peer_read(Z80EX_CONTEXT *z80, Z80EX_WORD address, int fetching, void *context) {
    (void)fetching, (void)context;
    z80ex_w_states(z80, peer.wait_state);
    return peer.memory[address];
}

static void peer_write(Z80EX_CONTEXT *z80, Z80EX_WORD address, Z80EX_BYTE value, void *context) {
    (void)context;
    z80ex_w_states(z80, peer.wait_state);
    peer.memory[address] = value;
}

static Z80EX_BYTE peer_in(Z80EX_CONTEXT *z80, Z80EX_WORD port, void *context) {
    (void)z80, (void)context;
    return exchange(&peer.traffic, port, 0);
}

static void peer_out(Z80EX_CONTEXT *z80, Z80EX_WORD port, Z80EX_BYTE value, void *context) {
    (void)z80, (void)context;
    exchange(&peer.traffic, port, value);
}

static Z80EX_BYTE peer_vector(Z80EX_CONTEXT *z80, void *context) {
    (void)z80, (void)context;
    return peer.vector;
}

static void give_registers_to_peer(const nascom_z80_t *z80) {
#define GIVE(name, field) z80ex_set_reg(peer.z80, name, z80->field);
    PEER_REGISTERS(GIVE)
    z80ex_set_reg(peer.z80, regAF, z80->a << 8 | z80->f);
    z80ex_set_reg(peer.z80, regR, z80->r);
    z80ex_set_reg(peer.z80, regR7, z80->r);
}

static void assert_peer_agrees(const nascom_z80_t *z80, uint8_t ignored_flags) {
#define COMPARE(name, field) assert_int_equal(z80ex_get_reg(peer.z80, name), z80->field);
    PEER_REGISTERS(COMPARE)
    uint16_t af = z80->a << 8 | z80->f;
    assert_int_equal(z80ex_get_reg(peer.z80, regAF) | ignored_flags, af | ignored_flags);
    assert_int_equal(
        (z80ex_get_reg(peer.z80, regR) & 0x7F) | (z80ex_get_reg(peer.z80, regR7) & 0x80), z80->r);
    assert_int_equal(peer.traffic, ours.traffic);
    z80ex_set_reg(peer.z80, regAF, af);
}

/* libz80ex is older than what is now known of SCF and CCF, of the flags in the middle of a block
   instruction, and of MEMPTR after port input, which BIT n,(HL) shows. */
static uint8_t flags_unknown_to_peer(uint8_t opcode, uint8_t next, bool after_input) {
    if (opcode == 0xED && (next & 0xF4) == 0xB0) {
        return FLAG_X | FLAG_Y | (next & 2 ? FLAG_H | FLAG_P : 0);
    }
    bool shows_memptr = opcode == 0xCB && (next & 0xC7) == 0x46;
    return opcode == 0x37 || opcode == 0x3F || (shows_memptr && after_input) ? FLAG_X | FLAG_Y : 0;
}

static void step_both(bool *after_port) {
    const uint8_t *memory = ours.bus.memory;
    uint16_t pc = ours.z80.pc;
    while ((memory[pc] & 0xDF) == 0xDD) {
        pc++;
    }
    uint8_t ignored = flags_unknown_to_peer(memory[pc], memory[(uint16_t)(pc + 1)], *after_port);
    uint32_t traffic = ours.traffic;
    uint64_t clock = ours.z80.clock;
    do {
        clock += z80ex_step(peer.z80);
    } while (z80ex_last_op_type(peer.z80) != 0);
    while (ours.z80.clock < clock) {
        run_until(&ours, 0);
    }
    assert_int_equal(ours.z80.clock, clock);
    assert_peer_agrees(&ours.z80, ignored);
    *after_port |= ours.traffic != traffic;
}

static void interrupt_both(uint32_t random) {
    uint64_t clock = ours.z80.clock;
    peer.vector = ours.z80.interrupt_mode == 0 ? 0xC7 | random >> 8 : random >> 8;
    if (random % 4 != 0) {
        int t_states = z80ex_int(peer.z80);
        assert_int_equal(nascom_z80_interrupt(&ours.z80, &ours.bus, peer.vector), t_states != 0);
        clock += t_states;
    } else if (z80ex_nmi_possible(peer.z80)) {
        /* The peer leaves out the wait states of an NMI's fetch and two writes. */
        clock += z80ex_nmi(peer.z80) + 3 * peer.wait_state;
        nascom_z80_nmi(&ours.z80, &ours.bus);
    }
    assert_int_equal(ours.z80.clock, clock);
    assert_peer_agrees(&ours.z80, 0);
}

static void agrees_with_libz80ex(void **state) {
    (void)state;
    uint64_t seed = 1979;
    for (int round = 0; round < 40; round++) {
        set_up_at_random(&ours, &seed);
        memcpy(peer.memory, ours.bus.memory, sizeof peer.memory);
        peer.traffic = 0;
        peer.wait_state = ours.bus.wait_state;
        peer.z80 = z80ex_create(peer_read, NULL, peer_write, NULL, peer_in, NULL, peer_out, NULL,
                                peer_vector, NULL);
        for (int burst = 0; burst < 2000; burst++) {
            /* A jump gives both the same MEMPTR, which the peer does not let us set. */
            scramble_registers(&ours.z80, &seed);
            ours.bus.memory[ours.z80.pc] = peer.memory[ours.z80.pc] = 0xC3;
            give_registers_to_peer(&ours.z80);
            bool after_port = false;
            for (int i = 0; i < 12; i++) {
                for (uint16_t at = ours.z80.pc; at != (uint16_t)(ours.z80.pc + 16); at++) {
                    peer.memory[at] = ours.bus.memory[at] -= ours.bus.memory[at] == 0x76;
                }
                step_both(&after_port);
            }
            interrupt_both(next_random(&seed));
        }
        assert_memory_equal(ours.bus.memory, peer.memory, sizeof peer.memory);
        z80ex_destroy(peer.z80);
    }
}

/* ---- The promises of z80.h ---- */

static void a_long_run_is_the_same_as_single_steps(void **state) {
    (void)state;
    for (uint64_t round = 0; round < 60; round++) {
        uint64_t seed = round, same_seed = round;
        set_up_at_random(&ours, &seed);
        set_up_at_random(&other, &same_seed);
        memset(other.bus.marks, Z80_MARKS_ON_WRITE, sizeof other.bus.marks);
        for (int burst = 0; burst < 20; burst++) {
            ours.z80.halted = false;
            scramble_registers(&ours.z80, &seed);
            other.z80 = ours.z80;
            uint64_t deadline = ours.z80.clock + 1 + (next_random(&seed) % 60000 >> burst % 8);
            run_until(&ours, deadline);
            while (other.z80.clock < deadline && !other.z80.halted) {
                run_until(&other, 0);
            }
#define COMPARE_OURS(name, field) assert_int_equal(ours.z80.field, other.z80.field);
            PEER_REGISTERS(COMPARE_OURS)
            COMPARE_OURS(, a)
            COMPARE_OURS(, f)
            COMPARE_OURS(, r)
            COMPARE_OURS(, q)
            COMPARE_OURS(, memptr)
            COMPARE_OURS(, after_ei)
            COMPARE_OURS(, after_ld_a_ir)
            COMPARE_OURS(, clock)
        }
        assert_int_equal(ours.traffic, other.traffic);
        assert_memory_equal(ours.bus.memory, other.bus.memory, sizeof ours.bus.memory);
        assert_true(other.marked_writes > 0);
    }
}

static void a_memory_full_of_prefixes_ends_on_time_and_takes_no_interrupt(void **state) {
    (void)state;
    SET_UP(0);
    memset(ours.bus.memory, 0xDD, sizeof ours.bus.memory);
    ours.z80.iff1 = true;
    run_until(&ours, 1000000);
    assert_int_equal(ours.z80.clock, 1000000);
    assert_int_equal(ours.z80.r, 250000 % 128);
    assert_false(nascom_z80_interrupt(&ours.z80, &ours.bus, 0xFF));
}

static void scf_shows_whether_the_last_instruction_set_the_flags(void **state) {
    (void)state;
    SET_UP(0xFE, 0x28, 0x37); /* CP 28H; SCF */
    run_until(&ours, 11);
    assert_int_equal(ours.z80.f & (FLAG_X | FLAG_Y), 0);
    SET_UP(0xFE, 0x28, 0x00, 0x37);
    run_until(&ours, 15);
    assert_int_equal(ours.z80.f & (FLAG_X | FLAG_Y), FLAG_X | FLAG_Y);
}

static void a_mark_ends_the_run_but_not_the_next_one(void **state) {
    (void)state;
    SET_UP(0x00, 0xC3, 0x00, 0x20); /* NOP; JP 2000H */
    ours.bus.marks[0x2000] = Z80_MARKS_ON_FETCH;
    run_until(&ours, 1000);
    assert_int_equal(ours.z80.pc, 0x2000);
    assert_int_equal(ours.bus.last_jump, 1);
    run_until(&ours, 18);
    assert_int_equal(ours.z80.pc, 0x2001);
}

static void a_block_copy_that_overwrites_itself_stops_being_one(void **state) {
    (void)state;
    SET_UP(0xED, 0xB0, 0x76); /* LDIR, which becomes ED 00 */
    ours.z80.hl = 0x100;
    ours.z80.de = 1;
    ours.z80.bc = 50;
    run_until(&ours, 1000);
    assert_int_equal(ours.z80.bc, 49);
    assert_int_equal(ours.z80.clock, 21 + 8 + 4);
}

static void halt_idles_until_an_interrupt_and_reti_is_seen(void **state) {
    (void)state;
    SET_UP(0xED, 0x56, 0xFB, 0x76, [0x38] = 0xED, 0x4D); /* IM 1; EI; HALT ... RETI */
    ours.bus.interrupt_requested = true;
    run_until(&ours, 1000);
    assert_int_equal(ours.z80.pc, 3);
    assert_false(nascom_z80_interrupt(&ours.z80, &ours.bus, 0));
    run_until(&ours, 1000);
    assert_true(ours.z80.halted);
    run_until(&ours, 101);
    assert_int_equal(ours.z80.clock, 104);
    assert_int_equal(ours.z80.r, 26);
    assert_true(nascom_z80_interrupt(&ours.z80, &ours.bus, 0));
    run_until(&ours, 0);
    assert_int_equal(ours.z80.pc, 4);
    assert_int_equal(ours.retis, 1);
}

static void mode_0_runs_any_opcode_from_the_bus(void **state) {
    (void)state;
    SET_UP(0);
    ours.z80.iff1 = true;
    assert_true(nascom_z80_interrupt(&ours.z80, &ours.bus, 0x04)); /* INC B */
    assert_int_equal(ours.z80.bc, 0x100);
    assert_int_equal(ours.z80.pc, 0);
    assert_int_equal(ours.z80.clock, 6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_libz80ex),
        cmocka_unit_test(a_long_run_is_the_same_as_single_steps),
        cmocka_unit_test(a_memory_full_of_prefixes_ends_on_time_and_takes_no_interrupt),
        cmocka_unit_test(scf_shows_whether_the_last_instruction_set_the_flags),
        cmocka_unit_test(a_mark_ends_the_run_but_not_the_next_one),
        cmocka_unit_test(a_block_copy_that_overwrites_itself_stops_being_one),
        cmocka_unit_test(halt_idles_until_an_interrupt_and_reti_is_seen),
        cmocka_unit_test(mode_0_runs_any_opcode_from_the_bus),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
