/* code.h: what BASIC is compiled to.

   The unit of compilation is one statement, or what is left of one. Values live in cells, and an
   instruction points straight at the cells of its operands: a constant, the copy of a variable, or
   the result of an earlier instruction. A numeric result is also left in the accumulator, where
   the next instruction finds it sooner. */
#ifndef NASCOM_CODE_H
#define NASCOM_CODE_H

#include "firmware/basic/numbers/number.h"

// clang-format off
/* Each instruction on numbers has forms for where its operands are: C in a cell, A in the
   accumulator. The compiler relies on their order. */
#define UNARY_FORMS(X, name) X(name##_C) X(name##_A)
#define BINARY_FORMS(X, name) X(name##_CC) X(name##_AC) X(name##_CA)

#define ARITHMETIC(X, prefix) \
    BINARY_FORMS(X, prefix##ADD) BINARY_FORMS(X, prefix##SUBTRACT) BINARY_FORMS(X, prefix##MULTIPLY)

/* BOTH and EITHER are AND and OR of what is known to be 0 or -1. */
#define CONDITIONS(X, prefix) \
    BINARY_FORMS(X, prefix##LESS) BINARY_FORMS(X, prefix##NOT_LESS) BINARY_FORMS(X, prefix##EQUAL) \
    BINARY_FORMS(X, prefix##UNEQUAL) BINARY_FORMS(X, prefix##BOTH) BINARY_FORMS(X, prefix##EITHER)

#define OPCODES(X) \
    X(UNLINKED)              /* finds or compiles the code that the last edge leads to */ \
    X(SERVICE)               /* calls a C function, for all that is not in this list */ \
    ARITHMETIC(X, )          /* result = a + b, and so on */ \
    BINARY_FORMS(X, DIVIDE) \
    BINARY_FORMS(X, AND) \
    BINARY_FORMS(X, OR) \
    CONDITIONS(X, )          /* result = -1 if it holds, else 0 */ \
    UNARY_FORMS(X, NEGATE)   /* result = -a, and so on */ \
    UNARY_FORMS(X, ABS) \
    UNARY_FORMS(X, INT) \
    UNARY_FORMS(X, PEEK) \
    UNARY_FORMS(X, WORD)     /* the result's word = a, or ?FC; one for each integer_range_t */ \
    UNARY_FORMS(X, INDEX) \
    UNARY_FORMS(X, BYTE) \
    UNARY_FORMS(X, ELEMENT)  /* result = array(a), for the elements at `address` */ \
    UNARY_FORMS(X, ELEMENT2) /* result = array(b's word, a) */ \
    UNARY_FORMS(X, ADDRESS)  /* the result's word = where those elements are */ \
    UNARY_FORMS(X, ADDRESS2) \
    X(CHOOSE)                /* counts a's word down, and skips an instruction unless it is 0 */ \
    /* The rest end by taking an edge. */ \
    X(GO) \
    CONDITIONS(X, IF_)       /* `next` if it holds, else `other` */ \
    UNARY_FORMS(X, STORE)    /* the variable at `address`, and its `copy`, = a */ \
    ARITHMETIC(X, STORE_)    /* the same, of a + b and so on */ \
    UNARY_FORMS(X, STORE_AT) /* the four bytes at b's word = a */ \
    X(POKE)                  /* the byte at a's word = b's word */ \
    X(GOSUB)                 /* pushes a block that holds `address`, given `detail` bytes of room */ \
    X(RETURN) \
    X(NEXT)                  /* of the variable at a's word: `other` loops, and `next` goes on */
// clang-format on

#define OPCODE_NAME(name) OP_##name,
typedef enum {
    OPCODES(OPCODE_NAME) OPCODE_COUNT
} opcode_t;
#undef OPCODE_NAME

typedef struct {
    _Alignas(8) double number; /* 32-bit x86 would align it to only 4 bytes */
    uint16_t word;             /* an integer, an address, or a string's descriptor */
} cell_t;

/* What a NEXT made of the block that it last found. It holds while the block has these bytes. */
typedef struct {
    uint64_t block[2];
    double step;
    double direction, limit; /* the loop goes on while variable * direction <= limit */
    cell_t *variable;        /* its copy */
} loop_t;

typedef struct instruction instruction_t;

/* The way from one statement to another. `to` starts as an UNLINKED instruction, and code that is
   dropped becomes one, so nothing has to keep track of who jumps where. */
typedef struct {
    instruction_t *to;
    int32_t cost;  /* all the fixed T-states that have not been charged yet */
    uint16_t text; /* the colon or zero byte before the next statement */
    uint16_t line; /* the current line, until that zero byte is passed */
} edge_t;

typedef enum {
    VALUE_NONE,
    VALUE_NUMBER,
    VALUE_STRING, /* the address of a descriptor */
    VALUE_WORD,   /* an integer, or the address of a number */
} value_type_t;

/* One unfinished piece of a statement, such as an operator that waits for its right side. */
typedef struct {
    uint8_t kind; /* a frame_kind_t */
    uint8_t type; /* of the value that it keeps */
    uint16_t detail;
    cell_t *cell;
} saved_frame_t;

enum {
    MOST_FRAMES = 128,
};

/* A place in the program, in the language's own terms. Code is cached by it. */
typedef struct {
    uint16_t text;
    uint16_t line;
    bool careful;        /* memory is short or watched, so every use of it is checked */
    uint8_t value_type;  /* of the value that the innermost frame is waiting for */
    uint8_t frame_count; /* none between two statements */
    const saved_frame_t *frames;
} place_t;

/* Returns false if it has sent the Z80 elsewhere, which ends the engine's run. */
typedef bool service_t(nascom_t *machine, instruction_t *instruction);

struct instruction {
    uint8_t opcode;
    uint8_t detail;
    bool falls_through; /* `next` is only the following instruction, in the same statement */
    uint16_t line;
    uint16_t address;
    cell_t *a;
    union {
        cell_t *b;
        loop_t *loop;
    };
    union {
        struct {
            edge_t next;
            union {
                edge_t other;
                cell_t *copy;
            };
        };
        struct {
            cell_t result;
            service_t *service;
            union {
                cell_t *c;
                const place_t *resume; /* where a service that calls Z80 code goes on */
            };
            int32_t cost; /* not charged so far. Any instruction has it, for when it fails. */
            union {
                uint16_t sizes[2]; /* of an array's dimensions */
                uint16_t room;     /* that must be left when a variable or an array is made */
                uint16_t assigned; /* the variable that a new string goes to, or 0 */
            };
        };
    };
};

#endif
