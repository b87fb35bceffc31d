/* alu.h: arithmetic, logic and shifts, with every flag that they set. */
#ifndef NASCOM_Z80_ALU_H
#define NASCOM_Z80_ALU_H

#include "z80/core.h"

enum {
    FLAGS_XY = FLAG_X | FLAG_Y,
    FLAGS_SZP = FLAG_S | FLAG_Z | FLAG_P
};

#define TABLE_4(f, n) f(n), f((n) + 1), f((n) + 2), f((n) + 3)
#define TABLE_16(f, n) TABLE_4(f, n), TABLE_4(f, (n) + 4), TABLE_4(f, (n) + 8), TABLE_4(f, (n) + 12)
#define TABLE_32(f, n) TABLE_16(f, n), TABLE_16(f, (n) + 16)
#define TABLE_128(f, n)                                                                            \
    TABLE_32(f, n), TABLE_32(f, (n) + 32), TABLE_32(f, (n) + 64), TABLE_32(f, (n) + 96)
#define TABLE_256(f) TABLE_128(f, 0), TABLE_128(f, 128)

#define OF_RESULT(n) (((n) & (FLAG_S | FLAGS_XY)) | ((n) == 0) * FLAG_Z)
#define OF_LOGIC(n) (OF_RESULT(n) | (0x9669 >> ((n) % 16 ^ (n) / 16) & 1) * FLAG_P)
#define OF_INCREMENT(n) (OF_RESULT(n) | ((n) % 16 == 0) * FLAG_H | ((n) == 0x80) * FLAG_P)
#define OF_DECREMENT(n) (OF_RESULT(n) | ((n) % 16 == 15) * FLAG_H | ((n) == 0x7F) * FLAG_P | FLAG_N)
#define OF_CARRIES(n) ((n) % 2 * FLAG_H | ((n) / 8 % 2 != (n) / 16) * FLAG_P | (n) / 16 * FLAG_C)

static const struct {
    uint8_t result[256], logic[256], increment[256], decrement[256]; /* by the result */
    uint8_t carries[32]; /* by the carries into bits 4 to 8 */
} flags_of = {
    .result = {TABLE_256(OF_RESULT)},
    .logic = {TABLE_256(OF_LOGIC)},
    .increment = {TABLE_256(OF_INCREMENT)},
    .decrement = {TABLE_256(OF_DECREMENT)},
    .carries = {TABLE_32(OF_CARRIES, 0)},
};

/* H, P/V and C, for a sum or a difference. */
static CORE_INLINE unsigned carry_flags(unsigned left, unsigned right, unsigned result) {
    return flags_of.carries[(left ^ right ^ result) >> 4 & 31];
}

static CORE_INLINE void add(core_t *z, uint8_t value, unsigned carry) {
    unsigned sum = z->a + value + carry;
    set_flags(z, flags_of.result[(uint8_t)sum] | carry_flags(z->a, value, sum));
    z->a = (uint8_t)sum;
}

static CORE_INLINE void subtract(core_t *z, uint8_t value, unsigned borrow) {
    unsigned difference = z->a - value - borrow;
    set_flags(z,
              flags_of.result[(uint8_t)difference] | carry_flags(z->a, value, difference) | FLAG_N);
    z->a = (uint8_t)difference;
}

static CORE_INLINE void compare(core_t *z, uint8_t value) {
    unsigned difference = z->a - value;
    set_flags(z, (flags_of.result[(uint8_t)difference] & ~FLAGS_XY) | (value & FLAGS_XY) |
                     carry_flags(z->a, value, difference) | FLAG_N);
}

static CORE_INLINE void set_logic_result(core_t *z, uint8_t result, unsigned half_carry) {
    z->a = result;
    set_flags(z, flags_of.logic[result] | half_carry);
}

static CORE_INLINE void accumulate(core_t *z, unsigned operation, uint8_t value) {
    enum {
        ADD,
        ADC,
        SUB,
        SBC,
        AND,
        XOR,
        OR,
        CP
    };
    switch (operation) {
    case ADD:
    case ADC:
        add(z, value, operation == ADC ? z->f & FLAG_C : 0);
        break;
    case SUB:
    case SBC:
        subtract(z, value, operation == SBC ? z->f & FLAG_C : 0);
        break;
    case AND:
        set_logic_result(z, z->a & value, FLAG_H);
        break;
    case XOR:
        set_logic_result(z, z->a ^ value, 0);
        break;
    case OR:
        set_logic_result(z, z->a | value, 0);
        break;
    default:
        compare(z, value);
    }
}

/* INC or DEC. */
static CORE_INLINE uint8_t count(core_t *z, uint8_t value, bool down) {
    uint8_t result = down ? value - 1 : value + 1;
    set_flags(z, (z->f & FLAG_C) | (down ? flags_of.decrement : flags_of.increment)[result]);
    return result;
}

/* The bit that falls out is bit 8 of the result. */
static CORE_INLINE unsigned shifted(unsigned operation, unsigned value, unsigned carry) {
    enum {
        RLC,
        RRC,
        RL,
        RR,
        SLA,
        SRA,
        SLL,
        SRL
    };
    unsigned right = value >> 1 | (value & 1) << 8;
    switch (operation) {
    case RLC:
        return value << 1 | value >> 7;
    case RRC:
        return right | (value & 1) << 7;
    case RL:
        return value << 1 | carry;
    case RR:
        return right | carry << 7;
    case SLA:
        return value << 1;
    case SRA:
        return right | (value & 0x80);
    case SLL:
        return value << 1 | 1;
    default:
        return right;
    }
}

static CORE_INLINE uint8_t shift(core_t *z, unsigned operation, uint8_t value) {
    unsigned result = shifted(operation, value, z->f & FLAG_C);
    set_flags(z, flags_of.logic[(uint8_t)result] | result >> 8);
    return (uint8_t)result;
}

/* The two undocumented flags come from `leak`, which is not always the value tested. */
static CORE_INLINE void test_bit(core_t *z, uint8_t masked_value, uint8_t leak) {
    set_flags(z, (z->f & FLAG_C) | FLAG_H | (flags_of.logic[masked_value] & FLAGS_SZP) |
                     (leak & FLAGS_XY));
}

#endif
