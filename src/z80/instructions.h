/* instructions.h: the opcodes with no prefix, and those after DD, FD and CB.

   A function serves a family, and finds its operands in the opcode's bit fields. Time follows
   from the bus cycles that it makes; the opcode fetch has been counted already. */
#ifndef NASCOM_Z80_INSTRUCTIONS_H
#define NASCOM_Z80_INSTRUCTIONS_H

#include "z80/alu.h"

/* ---- Loads and exchanges ---- */

static CORE_INLINE void ld_r_r(core_t *z) {
    if (middle_field(z) == AT_HL) {
        uint16_t address = operand_address(z, 5);
        store(z, address, get_register(z, low_field(z)));
    } else {
        set_register(z, middle_field(z), get_operand(z, low_field(z)));
    }
}

static CORE_INLINE void ld_r_n(core_t *z) {
    if (middle_field(z) == AT_HL) {
        uint16_t address = operand_address(z, 2);
        store(z, address, next_byte(z));
    } else {
        set_register(z, middle_field(z), next_byte(z));
    }
}

static CORE_INLINE void ld_rr_nn(core_t *z) {
    set_pair(z, pair_field(z), next_word(z));
}

/* (BC), (DE) or (nn). */
static CORE_INLINE uint16_t address_for_a(core_t *z) {
    return pair_field(z) <= PAIR_DE ? get_pair(z, pair_field(z)) : next_word(z);
}

static CORE_INLINE void load_a(core_t *z) {
    uint16_t address = address_for_a(z);
    z->a = load(z, address);
    set_memptr(z, address + 1);
}

static CORE_INLINE void store_a(core_t *z) {
    uint16_t address = address_for_a(z);
    store(z, address, z->a);
    set_memptr(z, z->a << 8 | (uint8_t)(address + 1));
}

static CORE_INLINE void load_rr(core_t *z) {
    uint16_t address = next_word(z);
    set_pair(z, pair_field(z), load_word(z, address));
    set_memptr(z, address + 1);
}

static CORE_INLINE void store_rr(core_t *z) {
    uint16_t address = next_word(z);
    store_word(z, address, get_pair(z, pair_field(z)));
    set_memptr(z, address + 1);
}

static CORE_INLINE void ld_sp_hl(core_t *z) {
    idle(z, 2);
    z->sp = get_pair(z, PAIR_HL);
}

static CORE_INLINE uint16_t get_af(const core_t *z) {
    return (uint16_t)(z->a << 8 | z->f);
}

static CORE_INLINE void set_af(core_t *z, uint16_t value) {
    z->a = value >> 8;
    z->f = (uint8_t)value;
}

static CORE_INLINE void push_rr(core_t *z) {
    push(z, get_pair(z, pair_field(z)));
}

static CORE_INLINE void pop_rr(core_t *z) {
    set_pair(z, pair_field(z), pop(z));
}

static CORE_INLINE void push_af(core_t *z) {
    push(z, get_af(z));
}

static CORE_INLINE void pop_af(core_t *z) {
    set_af(z, pop(z));
}

static CORE_INLINE uint16_t exchange(uint16_t *place, uint16_t value) {
    uint16_t old = *place;
    *place = value;
    return old;
}

static CORE_INLINE void ex_af(core_t *z) {
    set_af(z, exchange(&z->cold->state.other_af, get_af(z)));
}

static CORE_INLINE void exx(core_t *z) {
    z->bc = exchange(&z->cold->state.other_bc, z->bc);
    z->de = exchange(&z->cold->state.other_de, z->de);
    z->hl = exchange(&z->cold->state.other_hl, z->hl);
}

static CORE_INLINE void ex_de_hl(core_t *z) {
    z->hl = exchange(&z->de, z->hl);
}

static CORE_INLINE void ex_sp_hl(core_t *z) {
    uint16_t value = pop(z);
    push(z, get_pair(z, PAIR_HL));
    idle(z, 2);
    set_pair(z, PAIR_HL, value);
    set_memptr(z, value);
}

/* ---- Arithmetic ---- */

static CORE_INLINE void alu_r(core_t *z) {
    accumulate(z, middle_field(z), get_operand(z, low_field(z)));
}

static CORE_INLINE void alu_n(core_t *z) {
    accumulate(z, middle_field(z), next_byte(z));
}

static CORE_INLINE void count_r(core_t *z) {
    bool down = z->opcode & 1;
    if (middle_field(z) == AT_HL) {
        uint16_t address = operand_address(z, 5);
        idle(z, 1);
        store(z, address, count(z, load(z, address), down));
    } else {
        set_register(z, middle_field(z), count(z, get_register(z, middle_field(z)), down));
    }
}

static CORE_INLINE void count_rr(core_t *z) {
    idle(z, 2);
    set_pair(z, pair_field(z), get_pair(z, pair_field(z)) + (z->opcode & 8 ? -1 : 1));
}

static CORE_INLINE void add_hl(core_t *z) {
    unsigned left = get_pair(z, PAIR_HL);
    unsigned right = get_pair(z, pair_field(z));
    unsigned sum = left + right;
    idle(z, 7);
    set_memptr(z, left + 1);
    set_pair(z, PAIR_HL, (uint16_t)sum);
    set_flags(z, (z->f & FLAGS_SZP) | (sum >> 8 & FLAGS_XY) | ((left ^ right ^ sum) >> 8 & FLAG_H) |
                     sum >> 16);
}

static CORE_INLINE void rotate_a(core_t *z) {
    unsigned result = shifted(middle_field(z), z->a, z->f & FLAG_C);
    z->a = (uint8_t)result;
    set_flags(z, (z->f & FLAGS_SZP) | (result & FLAGS_XY) | result >> 8);
}

static CORE_INLINE void daa(core_t *z) {
    bool carry = z->f & FLAG_C || z->a > 0x99;
    bool half_carry = z->f & FLAG_H || z->a % 16 > 9;
    int correction = carry * 0x60 + half_carry * 0x06;
    uint8_t result = z->f & FLAG_N ? z->a - correction : z->a + correction;
    set_flags(z, flags_of.logic[result] | (z->f & FLAG_N) | ((z->a ^ result) & FLAG_H) | carry);
    z->a = result;
}

static CORE_INLINE void cpl(core_t *z) {
    z->a ^= 0xFF;
    set_flags(z, (z->f & (FLAGS_SZP | FLAG_C)) | (z->a & FLAGS_XY) | FLAG_H | FLAG_N);
}

/* X and Y come from A, and also from the old flags unless the last instruction set those. */
static CORE_INLINE void set_carry(core_t *z, unsigned carries) {
    uint8_t q = fetches_since(z, z->cold->flags_set_at) == 1 ? z->f : 0;
    set_flags(z, (z->f & FLAGS_SZP) | (((q ^ z->f) | z->a) & FLAGS_XY) | carries);
}

static CORE_INLINE void scf(core_t *z) {
    set_carry(z, FLAG_C);
}

static CORE_INLINE void ccf(core_t *z) {
    set_carry(z, z->f & FLAG_C ? FLAG_H : FLAG_C);
}

/* ---- Jumps ---- */

/* NZ, Z, NC, C, PO, PE, P, M. */
static CORE_INLINE bool holds(const core_t *z, unsigned condition) {
    static const uint8_t flag[] = {FLAG_Z, FLAG_C, FLAG_P, FLAG_S};
    return (bool)(z->f & flag[condition / 2]) == condition % 2;
}

static CORE_INLINE void set_pc(core_t *z, uint16_t address) {
    z->bus->last_jump = z->start;
    z->pc = address;
}

static CORE_INLINE void go_to(core_t *z, uint16_t address) {
    set_pc(z, address);
    set_memptr(z, address);
}

static CORE_INLINE void call_to(core_t *z, uint16_t address) {
    push(z, z->pc);
    go_to(z, address);
}

static CORE_INLINE void jr_if(core_t *z, bool taken) {
    uint8_t offset = next_byte(z);
    if (taken) {
        idle(z, 5);
        go_to(z, z->pc + (int8_t)offset);
    }
}

static CORE_INLINE void jr(core_t *z) {
    jr_if(z, true);
}

static CORE_INLINE void jr_cc(core_t *z) {
    jr_if(z, holds(z, middle_field(z) % 4));
}

static CORE_INLINE void djnz(core_t *z) {
    idle(z, 1);
    z->bc -= 0x100;
    jr_if(z, z->bc >= 0x100);
}

static CORE_INLINE void jp(core_t *z) {
    go_to(z, next_word(z));
}

static CORE_INLINE void jp_cc(core_t *z) {
    uint16_t address = next_word(z);
    set_memptr(z, address);
    if (holds(z, middle_field(z))) {
        set_pc(z, address);
    }
}

static CORE_INLINE void jp_hl(core_t *z) {
    set_pc(z, get_pair(z, PAIR_HL));
}

static CORE_INLINE void call(core_t *z) {
    call_to(z, next_word(z));
}

static CORE_INLINE void call_cc(core_t *z) {
    uint16_t address = next_word(z);
    set_memptr(z, address);
    if (holds(z, middle_field(z))) {
        call_to(z, address);
    }
}

static CORE_INLINE void rst(core_t *z) {
    call_to(z, middle_field(z) * 8);
}

static CORE_INLINE void ret(core_t *z) {
    go_to(z, pop(z));
}

static CORE_INLINE void ret_cc(core_t *z) {
    idle(z, 1);
    if (holds(z, middle_field(z))) {
        ret(z);
    }
}

/* ---- Control ---- */

static CORE_INLINE void nop(core_t *z) {
    (void)z;
}

static CORE_INLINE void halt(core_t *z) {
    z->cold->state.halted = true;
    end_slice(z);
}

static CORE_INLINE void di(core_t *z) {
    z->cold->state.iff1 = z->cold->state.iff2 = false;
}

static CORE_INLINE void ei(core_t *z) {
    z->cold->state.iff1 = z->cold->state.iff2 = true;
    z->cold->interrupts_held_at = z->meter;
    if (z->bus->interrupt_requested) {
        end_slice(z);
    }
}

/* Leaves the rest of the instruction to z80.c, which can call the machine. */
static CORE_INLINE void defer(core_t *z) {
    z->cold->backlog.opcode = z->opcode;
    end_slice(z);
}

/* ---- After CB: shifts, BIT, RES and SET ---- */

static CORE_INLINE bool is_bit_test(const core_t *z) {
    return z->opcode >> 6 == 1;
}

static CORE_INLINE uint8_t change_bits(core_t *z, uint8_t value) {
    if (z->opcode < 0x40) {
        return shift(z, middle_field(z), value);
    }
    uint8_t mask = 1 << middle_field(z);
    return z->opcode & 0x40 ? value | mask : value & ~mask;
}

static CORE_INLINE void bits_of_register(core_t *z, operand_t which) {
    uint8_t value = get_register(z, which);
    if (is_bit_test(z)) {
        test_bit(z, value & 1 << middle_field(z), value);
    } else {
        set_register(z, which, change_bits(z, value));
    }
}

static CORE_INLINE void bits_of_memory(core_t *z, uint16_t address, operand_t copy) {
    uint8_t value = load(z, address);
    idle(z, 1);
    if (is_bit_test(z)) {
        test_bit(z, value & 1 << middle_field(z), z->cold->state.memptr >> 8);
        return;
    }
    value = change_bits(z, value);
    store(z, address, value);
    if (copy != AT_HL) {
        set_register(z, copy, value);
    }
}

static CORE_INLINE void bits_by_opcode(core_t *z, unsigned opcode) {
    z->opcode = opcode;
    if (low_field(z) == AT_HL) {
        bits_of_memory(z, z->hl, AT_HL);
    } else {
        bits_of_register(z, low_field(z));
    }
}

/* Each opcode has code of its own, so that one jump decodes it. */
#define BITS_CASE(opcode)                                                                          \
    case (opcode):                                                                                 \
        bits_by_opcode(z, opcode);                                                                 \
        break;

static CORE_INLINE void bits(core_t *z) {
    if (is_indexed(z)) {
        /* The opcode comes last, as data. If it names a register, that gets the result too. */
        uint16_t address = operand_address(z, 2);
        z->opcode = next_byte(z);
        bits_of_memory(z, address, low_field(z));
        return;
    }
    accept_opcode(z, peek_opcode(z));
    switch (z->opcode) { EACH_BYTE(BITS_CASE) }
}

#endif
