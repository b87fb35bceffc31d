/* code.h: what BASIC is compiled to.

   The unit of compilation is one statement, or what is left of one. The virtual machine has one
   register, the accumulator, and its instructions point straight at their other operands: at
   variables in the Z80's memory, or at cells that hold constants and values in the making. */
#ifndef NASCOM_CODE_H
#define NASCOM_CODE_H

#include "basic/number.h"

/* Where the two operands are: A is the accumulator, V a variable and C a cell. */
#define OPERAND_FORMS(X, name)                                                                     \
    X(name##_AV) X(name##_AC) X(name##_VA) X(name##_CA) X(name##_VV) X(name##_VC) X(name##_CV)

/* With one operand, a. The order is relied on. */
#define SOURCE_FORMS(X, name) X(name##_A) X(name##_V)

#define OPCODES(X)                                                                                 \
    X(UNLINKED) /* finds or compiles the code that the last edge leads to */                       \
    X(SERVICE)  /* calls a C function: all that is not in this list */                             \
    X(LOAD_V)   /* accumulator = a */                                                              \
    X(LOAD_C)                                                                                      \
    SOURCE_FORMS(X, SPILL)   /* cell b = a */                                                      \
    SOURCE_FORMS(X, INTEGER) /* the word in cell b = a, in the range that `detail` names */        \
    OPERAND_FORMS(X, ADD)    /* accumulator = a + b */                                             \
    OPERAND_FORMS(X, SUBTRACT)                                                                     \
    OPERAND_FORMS(X, MULTIPLY)                                                                     \
    OPERAND_FORMS(X, DIVIDE)                                                                       \
    OPERAND_FORMS(X, AND)                                                                          \
    OPERAND_FORMS(X, OR)                                                                           \
    OPERAND_FORMS(X, COMPARE) /* accumulator = -1 if the relation in `detail` holds, else 0 */     \
    X(NEGATE)                 /* accumulator = -accumulator */                                     \
    X(ABS)                                                                                         \
    X(INT)                                                                                         \
    X(PEEK)                                                                                        \
    SOURCE_FORMS(X, ELEMENT)  /* accumulator = array(a) */                                         \
    SOURCE_FORMS(X, ELEMENT2) /* accumulator = array(the word in cell b, a) */                     \
    SOURCE_FORMS(X, ADDRESS)  /* the word in the result cell = where that element is */            \
    SOURCE_FORMS(X, ADDRESS2)                                                                      \
    X(CHOOSE) /* counts cell a down, and skips an instruction unless it is 0 */                    \
    /* The rest end by taking an edge. */                                                          \
    X(GO)                                                                                          \
    OPERAND_FORMS(X, BRANCH) /* `next` if the relation holds, else `other` */                      \
    X(STORE)                 /* the variable at `address` = accumulator */                         \
    X(COPY)                  /* the variable at `address` = the four bytes at a */                 \
    X(STORE_AT)              /* the same two, to the address in cell b, whatever is there */       \
    X(COPY_AT)                                                                                     \
    X(POKE)  /* the byte at the address in cell a = the word in cell b */                          \
    X(GOSUB) /* pushes a block that holds `address`, given `detail` bytes of room */               \
    X(RETURN)                                                                                      \
    X(NEXT) /* of the variable in cell a: `other` loops, `next` goes on */

#define OPCODE_NAME(name) OP_##name,
typedef enum {
    OPCODES(OPCODE_NAME) OPCODE_COUNT
} opcode_t;
#undef OPCODE_NAME

/* A relation is a set of these. */
enum {
    IF_GREATER = 1,
    IF_EQUAL = 2,
    IF_LESS = 4,
};

typedef struct {
    double number;
    uint16_t word;               /* an integer, an address, or a string's descriptor */
    uint8_t packed[PACKED_SIZE]; /* a constant, ready to be stored */
} cell_t;

typedef union {
    const uint8_t *variable;
    cell_t *cell;
} operand_t;

typedef struct instruction instruction_t;

/* The way from one statement to another. `to` starts as an UNLINKED instruction, and code that is
   dropped becomes one, so nothing has to keep track of who jumps where. */
typedef struct {
    instruction_t *to;
    int32_t cost;  /* all the fixed T-states that have not been charged yet */
    uint16_t text; /* the colon or zero byte before the next statement */
    uint16_t line; /* the current line, until that zero byte is passed */
} edge_t;

/* One unfinished piece of a statement, such as an operator that waits for its right side. */
typedef enum {
    VALUE_NONE,
    VALUE_NUMBER,
    VALUE_STRING, /* the address of a descriptor */
    VALUE_WORD,   /* an integer, or the address of a number */
} value_type_t;

typedef struct {
    uint8_t kind; /* a frame_kind_t */
    uint8_t type; /* of the value that it keeps */
    uint16_t detail;
    cell_t *cell;
} frame_t;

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
    const frame_t *frames;
} place_t;

/* Returns false if it has sent the Z80 elsewhere, which ends the engine's run. */
typedef bool service_t(nascom_t *machine, const instruction_t *instruction);

struct instruction {
    uint8_t opcode;
    uint8_t detail;
    bool falls_through; /* `next` is only the following instruction, in the same statement */
    uint16_t line;
    uint16_t address;
    operand_t a, b;
    union {
        struct {
            edge_t next, other;
        };
        struct {
            service_t *service;
            cell_t *result;
            union {
                cell_t *c;
                const place_t *resume; /* where a service that calls Z80 code goes on */
            };
            int32_t cost;
            uint16_t sizes[2]; /* of an array's dimensions */
        };
    };
};

#endif
