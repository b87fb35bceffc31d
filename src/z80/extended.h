/* extended.h: the opcodes after ED, but for those that z80.c must finish. */
#ifndef NASCOM_Z80_EXTENDED_H
#define NASCOM_Z80_EXTENDED_H

#include "z80/instructions.h"

enum {
    PREFIX_EXTENDED = 0xED
};

/* ADC HL,rr and SBC HL,rr. */
static CORE_INLINE void carry_hl(core_t *z, bool subtracting) {
    unsigned right = get_pair(z, pair_field(z));
    unsigned carry = z->f & FLAG_C;
    unsigned result = subtracting ? z->hl - right - carry : z->hl + right + carry;
    idle(z, 7);
    set_memptr(z, z->hl + 1);
    set_flags(z, (result >> 8 & (FLAG_S | FLAGS_XY)) | ((uint16_t)result == 0) * FLAG_Z |
                     carry_flags(z->hl >> 8, right >> 8, result >> 8) | subtracting * FLAG_N);
    z->hl = (uint16_t)result;
}

static CORE_INLINE void neg(core_t *z) {
    uint8_t value = z->a;
    z->a = 0;
    subtract(z, value, 0);
}

static CORE_INLINE void im(core_t *z) {
    static const uint8_t modes[] = {0, 0, 1, 2};
    z->cold->state.interrupt_mode = modes[middle_field(z) % 4];
}

/* RRD and RLD. */
static CORE_INLINE void rotate_digits(core_t *z, bool left) {
    uint8_t value = load(z, z->hl);
    idle(z, 4);
    store(z, z->hl, left ? value << 4 | z->a % 16 : z->a << 4 | value / 16);
    z->a = (z->a & 0xF0) | (left ? value / 16 : value % 16);
    set_flags(z, (z->f & FLAG_C) | flags_of.logic[z->a]);
    set_memptr(z, z->hl + 1);
}

/* ---- Block instructions. Bit 3 of the opcode counts down, and bit 4 repeats. ---- */

static CORE_INLINE int block_step(const core_t *z) {
    return z->opcode & 0x08 ? -1 : 1;
}

/* Goes back to the start of the instruction, if it repeats, and returns whether it did. */
static CORE_INLINE bool repeat_if(core_t *z, bool unfinished) {
    if (!unfinished || !(z->opcode & 0x10)) {
        return false;
    }
    idle(z, 5);
    z->pc -= 2;
    set_memptr(z, z->pc + 1);
    set_flags(z, (z->f & ~FLAGS_XY) | (z->pc >> 8 & FLAGS_XY));
    return true;
}

/* Fetches a repeating instruction again without a dispatch, unless it has overwritten itself. */
static CORE_INLINE bool fetch_again(core_t *z) {
    if (!may_go_on(z) || peek_opcode(z) != PREFIX_EXTENDED ||
        z->bus->memory[(uint16_t)(z->pc + 1)] != (uint8_t)z->opcode) {
        return false;
    }
    accept_opcode(z, z->opcode);
    accept_opcode(z, z->opcode);
    return true;
}

/* X and Y are bits 3 and 1 of an inner sum, and P/V tells whether BC has further to go. */
static CORE_INLINE unsigned count_block(core_t *z, unsigned sum) {
    z->hl += block_step(z);
    z->bc--;
    return (sum & FLAG_X) | (sum << 4 & FLAG_Y) | (z->bc != 0) * FLAG_P;
}

static CORE_INLINE void copy_block(core_t *z) {
    do {
        uint8_t value = load(z, z->hl);
        store(z, z->de, value);
        idle(z, 2);
        z->de += block_step(z);
        set_flags(z, (z->f & (FLAG_S | FLAG_Z | FLAG_C)) | count_block(z, z->a + value));
    } while (repeat_if(z, z->bc != 0) && fetch_again(z));
}

static CORE_INLINE void search_block(core_t *z) {
    uint8_t value = load(z, z->hl);
    uint8_t difference = z->a - value;
    unsigned half_borrow = (z->a ^ value ^ difference) & FLAG_H;
    idle(z, 5);
    set_memptr(z, z->cold->state.memptr + block_step(z));
    set_flags(z, (z->f & FLAG_C) | (flags_of.result[difference] & ~FLAGS_XY) | half_borrow |
                     FLAG_N | count_block(z, difference - (half_borrow != 0)));
    repeat_if(z, z->bc != 0 && difference != 0);
}

/* ---- Decoding ---- */

static CORE_INLINE bool is_block_instruction(const core_t *z) {
    return (z->opcode & 0xE4) == 0xA0;
}

/* 40 to 7F. */
static CORE_INLINE void extended_by_column(core_t *z) {
    bool odd_row = z->opcode & 0x08;
    switch (low_field(z)) {
    case 2:
        carry_hl(z, !odd_row);
        break;
    case 3:
        if (odd_row) {
            load_rr(z);
        } else {
            store_rr(z);
        }
        break;
    case 4:
        neg(z);
        break;
    case 6:
        im(z);
        break;
    case 7:
        if (middle_field(z) < 4) {
            defer(z); /* loads to and from I and R */
        } else if (middle_field(z) < 6) {
            rotate_digits(z, odd_row);
        }
        break;
    default:
        defer(z); /* IN, OUT, RETN and RETI */
    }
}

/* An opcode that means nothing does nothing. */
static CORE_INLINE void extended(core_t *z) {
    accept_opcode(z, EXTENDED | peek_opcode(z));
    if ((z->opcode & 0xC0) == 0x40) {
        extended_by_column(z);
    } else if (is_block_instruction(z)) {
        if (low_field(z) == 0) {
            copy_block(z);
        } else if (low_field(z) == 1) {
            search_block(z);
        } else {
            defer(z);
        }
    }
}

#endif
