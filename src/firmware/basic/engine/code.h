/* code.h: the instructions that BASIC is compiled to.

   The compiler turns one statement into a run of instructions, called a unit. Values live in cells,
   and an instruction points straight at the cells of its operands. A cell holds a constant, the
   unpacked copy of a variable, or the result of an earlier instruction. So A(I)=B*B+1 becomes

       ADDRESS_1  a: I's copy                     gives the address of the element
       MULTIPLY   a: B's copy     b: B's copy     gives a number
       ADD        a: that number  b: constant 1   stores at that address, and goes on

   The last instruction of a unit takes an edge, which leads to the unit of the next statement. */
#ifndef NASCOM_CODE_H
#define NASCOM_CODE_H

#include "firmware/basic/numbers/number.h"

/* Each operation: its name; its function in the engine; how many of a and b are numbers; what it
   gives; and its effect. A TRUTH is -1 if the condition holds and 0 if not. */
// clang-format off
#define OPERATIONS(X) \
    X(UNLINKED,  unlinked,  0, OTHER)  /* finds or compiles the unit that the last edge leads to */ \
    X(SERVICE,   service,   0, OTHER)  /* calls `service`, for all that is not in this list */ \
    \
    X(COPY,      copy,      1, NUMBER) /* a */ \
    X(ADD,       add,       2, NUMBER) /* a + b */ \
    X(SUBTRACT,  subtract,  2, NUMBER) /* a - b */ \
    X(MULTIPLY,  multiply,  2, NUMBER) /* a * b */ \
    X(DIVIDE,    divide,    2, NUMBER) /* a / b */ \
    X(SCALE,     scale,     1, NUMBER) /* a / b, where b is a constant and c is 1 / b */ \
    X(AND,       and,       2, NUMBER) /* a AND b */ \
    X(OR,        or,        2, NUMBER) /* a OR b */ \
    X(NOT,       not,       1, NUMBER) /* NOT a */ \
    X(NEGATE,    negate,    1, NUMBER) /* -a */ \
    X(ABS,       abs,       1, NUMBER) /* ABS(a) */ \
    X(SGN,       sgn,       1, NUMBER) /* SGN(a) */ \
    X(INT,       int,       1, NUMBER) /* INT(a) */ \
    X(RND,       rnd,       1, NUMBER) /* RND(a) */ \
    X(PEEK,      peek,      1, NUMBER) /* PEEK(a) */ \
    \
    X(LESS,      less,      2, TRUTH)  /* a < b */ \
    X(NOT_LESS,  not_less,  2, TRUTH)  /* a >= b */ \
    X(EQUAL,     equal,     2, TRUTH)  /* a = b */ \
    X(UNEQUAL,   unequal,   2, TRUTH)  /* a <> b */ \
    X(BOTH,      both,      0, TRUTH)  /* a AND b, where each is a TRUTH */ \
    X(EITHER,    either,    0, TRUTH)  /* a OR b, likewise */ \
    \
    X(LITERAL,   literal,   0, STRING) /* the `length` bytes at `address` */ \
    X(JOIN,      join,      0, STRING) /* a + b */ \
    X(LEFT,      left,      1, STRING) /* LEFT$(c,a) */ \
    X(RIGHT,     right,     1, STRING) /* RIGHT$(c,a) */ \
    X(MID,       mid,       2, STRING) /* MID$(c,a,b) */ \
    X(CHR,       chr,       1, STRING) /* CHR$(a) */ \
    X(STR,       str,       1, STRING) /* STR$(a) */ \
    X(VAL,       val,       0, NUMBER) /* VAL(a) */ \
    X(LEN,       len,       0, NUMBER) /* LEN(a) */ \
    X(ASC,       asc,       0, NUMBER) /* ASC(a) */ \
    X(ASSIGN,    assign,    0, OTHER)  /* the string at `target`'s word = a; takes `next` */ \
    X(RELATE,    relate,    0, TRUTH)  /* the strings a and b are in the relation `detail` */ \
    X(RELATE_TO, relate_to, 0, TRUTH)  /* so are a and the literal of `length` bytes at `address` */ \
    \
    X(ELEMENT_1, element_1, 1, NUMBER) /* element (a) of the array of `sizes` at `address` */ \
    X(ELEMENT_2, element_2, 2, NUMBER) /* element (a,b) */ \
    X(ELEMENT_3, element_3, 2, NUMBER) /* element (a,b,c) */ \
    X(ADDRESS_1, address_1, 1, OTHER)  /* the result's word = the address of element (a) */ \
    X(ADDRESS_2, address_2, 2, OTHER)  /* the same, of (a,b) */ \
    X(ADDRESS_3, address_3, 2, OTHER)  /* the same, of (a,b,c) */ \
    X(CONVERT,   convert,   1, OTHER)  /* the result's word = a, or ?FC if outside range `detail` */ \
    X(CHECK,     check,     1, OTHER)  /* the same, but its user converts the number and pays */ \
    \
    X(CHOOSE,    choose,    0, OTHER)  /* counts a's word down, and skips an instruction unless 0 */ \
    X(GO,        go,        0, OTHER)  /* takes `next` */ \
    X(POKE,      poke,      2, OTHER)  /* POKE a,b, and takes `next` */ \
    X(GOSUB,     gosub,     0, OTHER)  /* stacks a return to `address` if `room` is free; takes `next` */ \
    X(RETURN,    return,    0, OTHER)  /* unstacks one, and makes `other` lead there */ \
    X(RESTART,   restart,   0, OTHER)  /* drops an unfinished loop of the FOR that ends at `address` */ \
    X(FOR,       for,       0, OTHER)  /* stacks that FOR's block: variable a, limit b, step c */ \
    X(NEXT,      next,      0, OTHER)  /* steps the variable at a's word; `other` loops, `next` ends */
// clang-format on

#define OPERATION_NAME(name, function, numbers, gives) OP_##name,
typedef enum {
    OPERATIONS(OPERATION_NAME) OPERATION_COUNT
} operation_t;
#undef OPERATION_NAME

/* A numeric result is also left in a host register, the accumulator. The next instruction gets it
   from there sooner than from the cell. */
typedef enum {
    FROM_CELLS,
    A_FROM_ACCUMULATOR,
    B_FROM_ACCUMULATOR,
    SOURCES_COUNT
} sources_t;

/* What becomes of a value. The last three save LET and IF an instruction of their own. */
typedef enum {
    TO_RESULT,   /* it goes to the result cell, and the following instruction runs */
    TO_VARIABLE, /* a NUMBER goes to the variable whose copy is `target`; then `next` is taken */
    TO_ADDRESS,  /* a NUMBER or a STRING goes to the address in `target`'s word; likewise */
    TO_BRANCH,   /* a TRUTH chooses the edge: `next` if it holds, and `other` if not */
    DESTINATION_COUNT
} destination_t;

/* The engine has a piece of code for each combination of the three, and an opcode numbers it. */
#define OPCODE(operation, sources, destination)                                                    \
    (((operation)*SOURCES_COUNT + (sources)) * DESTINATION_COUNT + (destination))

/* The bits of a relation between two values. <= is the last two together. */
enum {
    IF_GREATER = 1,
    IF_EQUAL = 2,
    IF_LESS = 4,
};

typedef struct {
    _Alignas(8) double number; /* 32-bit x86 would align it to only 4 bytes */
    uint16_t word;             /* an integer, an address, or the address of a string's descriptor */
} cell_t;

/* The FOR block that a NEXT last found, unpacked. It is good while the block has the same bytes. */
typedef struct {
    uint64_t block[2];
    double step;
    double direction, limit; /* the loop goes on while variable * direction <= limit */
    cell_t *variable;        /* its copy; NULL if nothing is remembered */
} loop_t;

typedef struct instruction instruction_t;

/* The way from one statement to another. `to` starts at an UNLINKED instruction, which fills it in.
   The first instruction of a dropped unit becomes UNLINKED too, so no list of jumps is needed. */
typedef struct {
    instruction_t *to;
    int32_t cost;  /* the statement's fixed T-states that no service has charged */
    uint16_t text; /* the colon or zero byte before the next statement */
    uint16_t line; /* the current line, until that zero byte is passed */
} edge_t;

typedef enum {
    VALUE_NONE,
    VALUE_NUMBER,
    VALUE_STRING, /* the address of a descriptor */
    VALUE_WORD,   /* an integer, or the address of a number */
} value_type_t;

/* One unfinished piece of a statement, such as an operator that waits for its right side. This is
   one of the compiler's frames, as it is kept for suspending the statement: see suspension.h. */
typedef struct {
    uint8_t kind; /* a frame_kind_t */
    uint8_t type; /* of the value that it keeps */
    uint16_t detail;
    cell_t *cell;
} saved_frame_t;

enum {
    MOST_FRAMES = 128,
    MOST_SUBSCRIPTS = 3, /* of an ELEMENT or ADDRESS; services deal with more */
};

/* A point in the program that a unit starts at: the start of a statement, or with frames a point
   inside one. The cache finds units by their places. */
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

/* Each instruction uses only a few of these. Those of arithmetic come first, to share a cache line.
 */
struct instruction {
    uint16_t opcode;   /* made by set_opcode, from the next two and a destination */
    uint8_t operation; /* an operation_t */
    uint8_t sources;   /* a sources_t */
    uint8_t detail;    /* a small constant, whose meaning is the operation's or the service's */
    uint8_t length;    /* of a string literal */
    uint16_t address;  /* a constant address */
    uint16_t sizes[MOST_SUBSCRIPTS]; /* of an array's dimensions */
    bool falls_through; /* `next` is the following instruction, in the same statement */
    cell_t *a, *b, *c;
    cell_t result;
    cell_t *target; /* where the value is assigned */
    edge_t next, other;

    service_t *service;
    const place_t *resume; /* where the statement goes on if the service suspends it */
    loop_t *loop;          /* for NEXT */
    /* The statement's fixed T-states up to here. A service charges them before it runs. Any other
       instruction leaves them to the edge, and charges them only if it fails. */
    int32_t cost;
    uint16_t line;
    uint16_t room; /* the memory that must be free, or it is ?OM */
};

static inline void set_opcode(instruction_t *instruction, destination_t destination) {
    instruction->opcode = OPCODE(instruction->operation, instruction->sources, destination);
}

#endif
