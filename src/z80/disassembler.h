/* disassembler.h: what one instruction is, in Zilog's mnemonics. */
#ifndef NASCOM_Z80_DISASSEMBLER_H
#define NASCOM_Z80_DISASSEMBLER_H

#include <stdbool.h>
#include <stdint.h>

enum {
    Z80_LONGEST_INSTRUCTION = 4,
    Z80_WORD_MARK = '@'
};

typedef enum {
    WORD_NONE,
    WORD_NUMBER, /* which may or may not be an address */
    WORD_DATA,   /* the address of something read or written */
    WORD_CODE,   /* the address that it goes to */
} nascom_z80_word_t;

typedef struct {
    unsigned size;
    char text[24]; /* Z80_WORD_MARK stands for `word`, so that a caller can put a name there */
    nascom_z80_word_t word_is;
    uint16_t word;
    bool is_call;
    bool is_dead_end;    /* it never goes on to the next instruction */
    bool is_unspellable; /* an assembler would refuse `text`, or make other bytes of it */
} nascom_z80_instruction_t;

/* A prefix that changes nothing is an instruction of its own. */
nascom_z80_instruction_t nascom_z80_decode(const uint8_t bytes[Z80_LONGEST_INSTRUCTION],
                                           uint16_t address);

/* Writes a number as assemblers read it, with `digits` digits or one more: 3FH, 0C80H. */
const char *nascom_z80_hex(char text[static 8], unsigned value, int digits);

#endif
