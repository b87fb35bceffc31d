/* lines.h: Z80 code as Nascom programs use it, with data after some of the restarts. */
#ifndef NASCOM_DEBUG_LINES_H
#define NASCOM_DEBUG_LINES_H

#include "debug/symbols.h"
#include "nascom/basic.h"
#include "nascom/debug.h"
#include "z80/disassembler.h"

/* What a line is; the values of nascom_line_t.next_is. */
typedef enum {
    LINE_INSTRUCTION,
    LINE_ROUTINE_NUMBER, /* after RST 18 */
    LINE_DISPLACEMENT,   /* after RCAL */
    LINE_MESSAGE,        /* after PRS, up to a zero */
    LINE_TEXT,
    LINE_BYTES,
} line_kind_t;

enum {
    OPERAND_SIZE = NASCOM_LONGEST_SYMBOL + 8
};

typedef struct {
    const uint8_t *memory; /* all 64K */
    const nascom_part_t *monitor;
    /* Writes a name for an address, or returns false. NULL leaves all of them as numbers. */
    bool (*name)(void *context, uint16_t address, nascom_z80_word_t use, char text[OPERAND_SIZE]);
    void *context;
} code_t;

typedef struct {
    nascom_line_t line;
    nascom_z80_word_t word_is; /* of the address that it mentions */
    uint16_t word;
    bool is_dead_end;
} code_line_t;

/* Describes at most `room` bytes. An instruction that needs more is given as bytes. */
code_line_t nascom_describe_line(const code_t *code, uint16_t address, line_kind_t kind,
                                 size_t room);

/* Whether a word that is used so is more likely an address than a number with the same value. */
bool nascom_may_be_address(uint16_t word, nascom_z80_word_t use);

/* Writes "NAME", or "NAME+1" for an address inside what is named. */
void nascom_write_operand(char text[OPERAND_SIZE], nascom_name_t name, uint16_t address);

#endif
