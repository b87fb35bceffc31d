/* disassembler.c: an opcode's bit fields pick a pattern, in which small letters stand for operands:

       r, s  the register in the middle or the low field   n  a byte
       p, q  a register pair, with SP or AF as the last    w  a word
       x     HL, or the index register                     m  a word that is an address of data
       c, k  a condition, of eight or of four              j  a word that is an address of code
       a, h  an arithmetic operation, or a shift           e  a relative jump
       b, t  the middle field as a bit, or as a restart                                          */
#include "z80/disassembler.h"

#include <stdio.h>
#include <string.h>

typedef const char
    *const column_t[8]; /* by the middle field; a gap repeats the last of like parity */

static column_t first_quarter[8] = {
    {"NOP", "EX AF,AF'", "DJNZ e", "JR e", "JR k,e", "JR k,e"},
    {"LD p,w", "ADD x,p"},
    {"LD (p),A", "LD A,(p)", NULL, NULL, "LD (m),x", "LD x,(m)", "LD (m),A", "LD A,(m)"},
    {"INC p", "DEC p"},
    {"INC r"},
    {"DEC r"},
    {"LD r,n"},
    {"RLCA", "RRCA", "RLA", "RRA", "DAA", "CPL", "SCF", "CCF"},
};

static column_t last_quarter[8] = {
    {"RET c"},    {"POP q", "RET", NULL, "EXX", NULL, "JP (x)", NULL, "LD SP,x"},
    {"JP c,j"},   {"JP j", "", "OUT (n),A", "IN A,(n)", "EX (SP),x", "EX DE,HL", "DI", "EI"},
    {"CALL c,j"}, {"PUSH q", "CALL j", NULL, ""},
    {"an"},       {"RST t"},
};

/* ED 40 to ED 7F. A pattern that starts with `!` is unspellable. */
static column_t extended[8] = {
    {"IN r,(C)", [6] = "!IN F,(C)", "IN A,(C)"},
    {"OUT (C),r", [6] = "!OUT (C),0", "OUT (C),A"},
    {"SBC HL,p", "ADC HL,p"},
    {"LD (m),p", "LD p,(m)", [4] = "!LD (m),p", "!LD p,(m)", "LD (m),p", "LD p,(m)"},
    {"NEG", "!NEG", "!NEG"},
    {"RETN", "RETI", "!RETN", "!RETN"},
    {"IM 0", "!IM 0", "IM 1", "IM 2", "!IM 0", "!IM 0", "!IM 1", "!IM 2"},
    {"LD I,A", "LD R,A", "LD A,I", "LD A,R", "RRD", "RLD", "!NOP", "!NOP"},
};

static const char *const blocks[4][4] = {
    {"LDI", "CPI", "INI", "OUTI"},
    {"LDD", "CPD", "IND", "OUTD"},
    {"LDIR", "CPIR", "INIR", "OTIR"},
    {"LDDR", "CPDR", "INDR", "OTDR"},
};

enum {
    AT_HL = 6
};

typedef struct {
    const uint8_t *bytes;
    uint16_t address;
    const char *index; /* "IX" or "IY" after a prefix; otherwise NULL */
    bool index_used;
    bool has_memory_operand; /* H and L are then themselves, whatever the prefix */
    unsigned middle, low;
    nascom_z80_instruction_t result;
} decoder_t;

const char *nascom_z80_hex(char text[static 8], unsigned value, int digits) {
    snprintf(text, 8, "%0*XH", digits + (value >> (4 * digits - 4) > 9), value & 0xFFFF);
    return text;
}

static uint8_t take_byte(decoder_t *decoder) {
    return decoder->bytes[decoder->result.size++];
}

static uint8_t take_opcode(decoder_t *decoder) {
    uint8_t opcode = take_byte(decoder);
    decoder->middle = opcode >> 3 & 7;
    decoder->low = opcode & 7;
    return opcode;
}

/* ---- Operands ---- */

static void put(decoder_t *decoder, const char *text) {
    size_t length = strlen(decoder->result.text);
    snprintf(decoder->result.text + length, sizeof decoder->result.text - length, "%s", text);
}

static void put_byte(decoder_t *decoder, unsigned value) {
    char text[8];
    put(decoder, nascom_z80_hex(text, value, 2));
}

static void put_hl(decoder_t *decoder) {
    put(decoder, decoder->index != NULL ? decoder->index : "HL");
    decoder->index_used = true;
}

static void put_register(decoder_t *decoder, unsigned field) {
    if (field == AT_HL) {
        put(decoder, "(");
        put_hl(decoder);
        if (decoder->index != NULL) {
            uint8_t offset = decoder->bytes[2];
            put(decoder, offset < 0x80 ? "+" : "-");
            put_byte(decoder, offset < 0x80 ? offset : 0x100 - offset);
            decoder->result.size += decoder->result.size == 2;
        }
        put(decoder, ")");
        return;
    }
    if (decoder->index != NULL && field / 2 == 2 && !decoder->has_memory_operand) {
        put_hl(decoder);
    }
    put(decoder, (const char[]){"BCDEHL-A"[field], '\0'});
}

static void put_pair(decoder_t *decoder, const char *last) {
    if (decoder->middle / 2 == 2) {
        put_hl(decoder);
    } else {
        put(decoder, (const char *[]){"BC", "DE", NULL, last}[decoder->middle / 2]);
    }
}

static void put_word(decoder_t *decoder, nascom_z80_word_t kind, uint16_t word) {
    decoder->result.word_is = kind;
    decoder->result.word = word;
    put(decoder, (const char[]){Z80_WORD_MARK, '\0'});
}

static void put_next_word(decoder_t *decoder, nascom_z80_word_t kind) {
    uint8_t low = take_byte(decoder);
    put_word(decoder, kind, low | take_byte(decoder) << 8);
}

static void put_relative(decoder_t *decoder) {
    uint8_t offset = take_byte(decoder);
    long target = (long)decoder->address + (long)decoder->result.size + (int8_t)offset;
    decoder->result.is_unspellable = target != (uint16_t)target;
    put_word(decoder, WORD_CODE, (uint16_t)target);
}

static void put_operand(decoder_t *decoder, char letter) {
    static column_t conditions = {"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"};
    static column_t arithmetic = {"ADD A,", "ADC A,", "SUB ", "SBC A,",
                                  "AND ",   "XOR ",   "OR ",  "CP "};
    static column_t shifts = {"RLC", "RRC", "RL", "RR", "SLA", "SRA", "SLL", "SRL"};
    switch (letter) {
    case 'r':
    case 's':
        put_register(decoder, letter == 'r' ? decoder->middle : decoder->low);
        break;
    case 'p':
    case 'q':
        put_pair(decoder, letter == 'p' ? "SP" : "AF");
        break;
    case 'x':
        put_hl(decoder);
        break;
    case 'c':
    case 'k':
        put(decoder, conditions[decoder->middle % (letter == 'c' ? 8 : 4)]);
        break;
    case 'a':
    case 'h':
        put(decoder, (letter == 'a' ? arithmetic : shifts)[decoder->middle]);
        break;
    case 'b':
        put(decoder, (const char[]){'0' + decoder->middle, '\0'});
        break;
    case 't':
    case 'n':
        put_byte(decoder, letter == 't' ? decoder->middle * 8 : take_byte(decoder));
        break;
    case 'w':
        put_next_word(decoder, WORD_NUMBER);
        break;
    case 'm':
    case 'j':
        put_next_word(decoder, letter == 'm' ? WORD_DATA : WORD_CODE);
        break;
    case 'e':
        put_relative(decoder);
        break;
    case '!':
        decoder->result.is_unspellable = true;
        break;
    default:
        put(decoder, (const char[]){letter, '\0'});
    }
}

static void expand(decoder_t *decoder, const char *pattern) {
    for (; *pattern != '\0'; pattern++) {
        put_operand(decoder, *pattern);
    }
}

/* ---- Opcodes ---- */

static const char *look_up(const decoder_t *decoder, column_t *columns) {
    int row = (int)decoder->middle;
    while (row >= 0 && columns[decoder->low][row] == NULL) {
        row -= 2;
    }
    return columns[decoder->low][row >= 0 ? row : 0];
}

static void decode_bits(decoder_t *decoder) {
    static const char *const patterns[] = {"h s", "BIT b,s", "RES b,s", "SET b,s"};
    decoder->result.size += decoder->index != NULL; /* the displacement comes first */
    unsigned quarter = take_opcode(decoder) / 0x40;
    unsigned copy = decoder->index != NULL ? decoder->low : AT_HL;
    if (copy != AT_HL) {
        decoder->low = AT_HL;
        decoder->has_memory_operand = decoder->result.is_unspellable = true;
    }
    expand(decoder, patterns[quarter]);
    if (copy != AT_HL && quarter != 1) {
        put(decoder, ",");
        put_register(decoder, copy);
    }
}

static void decode_extended(decoder_t *decoder) {
    uint8_t opcode = take_opcode(decoder);
    if (opcode / 0x40 == 1) {
        expand(decoder, look_up(decoder, extended));
        decoder->result.is_dead_end = decoder->low == 5;
    } else {
        expand(decoder,
               (opcode & 0xE4) == 0xA0 ? blocks[decoder->middle - 4][decoder->low] : "!NOP");
    }
}

static void decode(decoder_t *decoder) {
    uint8_t opcode = take_opcode(decoder);
    if (opcode == 0xCB) {
        decode_bits(decoder);
    } else if (opcode == 0xED && decoder->index == NULL) {
        decode_extended(decoder);
    } else if (opcode == 0x76) {
        expand(decoder, "HALT");
    } else if (opcode < 0x40) {
        expand(decoder, look_up(decoder, first_quarter));
        decoder->result.is_dead_end = opcode == 0x18;
    } else if (opcode < 0x80) {
        decoder->has_memory_operand = decoder->middle == AT_HL || decoder->low == AT_HL;
        expand(decoder, "LD r,s");
    } else if (opcode < 0xC0) {
        expand(decoder, "as");
    } else {
        expand(decoder, look_up(decoder, last_quarter));
        decoder->result.is_dead_end = opcode == 0xC3 || opcode == 0xC9 || opcode == 0xE9;
        decoder->result.is_call = opcode == 0xCD || decoder->low == 4 || decoder->low == 7;
    }
}

nascom_z80_instruction_t nascom_z80_decode(const uint8_t bytes[Z80_LONGEST_INSTRUCTION],
                                           uint16_t address) {
    decoder_t decoder = {.bytes = bytes, .address = address};
    if (bytes[0] == 0xDD || bytes[0] == 0xFD) {
        decoder.index = take_byte(&decoder) == 0xDD ? "IX" : "IY";
    }
    decode(&decoder);
    if (decoder.index != NULL && !decoder.index_used) {
        return (nascom_z80_instruction_t){
            .size = 1, .text = "ignored prefix", .is_unspellable = true};
    }
    return decoder.result;
}
