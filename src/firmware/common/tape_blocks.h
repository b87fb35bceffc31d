/* tape_blocks.h: the blocks that W writes and R reads, in NASBUG T4 and NAS-SYS alike.

   A block is a null, four FF, its address, length and number, a checksum of those four bytes, the
   data, its checksum, and ten nulls. While one is being written or read, HL is the address, D the
   number, E the length and C the checksum. Blocks are numbered down to 0. */
#ifndef NASCOM_COMMON_TAPE_BLOCKS_H
#define NASCOM_COMMON_TAPE_BLOCKS_H

#include "firmware/common/routines.h"

enum {
    BLOCK_MARK = 0xFF,
    MARK_LENGTH = 4,
    HEADER_LENGTH = 4,
    GAP_LENGTH = 10,
};

/* Sets DE for the block at HL, and clears BC. Returns false if HL has reached ARG2. */
static inline bool measure_block(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint16_t end = read_word(machine, ARG2);
    if (cpu->hl >= end) {
        return false;
    }
    uint16_t left = end - cpu->hl;
    set_high(&cpu->de, (left - 1) / 256);
    set_low(&cpu->de, left < 256 ? left : 0);
    cpu->bc = 0;
    return true;
}

/* Puts the next byte before the header's checksum in A, if there is one. B counts them. */
static inline bool next_header_byte(nascom_z80_t *cpu) {
    const uint8_t header[] = {
        0,
        BLOCK_MARK,
        BLOCK_MARK,
        BLOCK_MARK,
        BLOCK_MARK, //
        low(cpu->hl),
        high(cpu->hl),
        low(cpu->de),
        high(cpu->de),
    };
    uint8_t sent = high(cpu->bc);
    if (sent >= sizeof header) {
        return false;
    }
    set_high(&cpu->bc, sent + 1);
    cpu->a = header[sent];
    return true;
}

/* Whether A is the fourth of a kind: C is the last byte, and B how many more like it are needed. */
static inline bool completes_mark(nascom_z80_t *cpu) {
    if (cpu->a != low(cpu->bc)) {
        cpu->bc = (uint16_t)(MARK_LENGTH << 8 | cpu->a);
    }
    return !count_down(cpu);
}

/* The header's four bytes come in A, and move down through D, E, H and L. B counts them. Returns
   whether more are to come. */
static inline bool take_header_byte(nascom_z80_t *cpu) {
    cpu->hl = (uint16_t)(low(cpu->de) << 8 | high(cpu->hl));
    cpu->de = (uint16_t)(cpu->a << 8 | high(cpu->de));
    return count_down(cpu);
}

#endif
