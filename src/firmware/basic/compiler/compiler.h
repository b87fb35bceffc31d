/* compiler.h: from tokenised text to code.

   The parser does not recurse. All that is unfinished is a stack of frames, and each kind of frame
   has a function that goes on from there. So it can stop anywhere, even inside an expression, leave
   its frames on the Z80's stack while USR runs, and start again from them on whatever text there is
   by then.

   For example, LET pushes a LET_VALUE frame and then an OPERAND frame. The loop pops the top frame
   and calls its function, which reads some text, may emit instructions, and may push more frames.
   When the expression's frames have all gone, LET_VALUE is on top, and emits the assignment.

   Code is made when it is first reached, so the tables of variables are as it will find them. A
   statement that adds to them stops there, and its rest is compiled afterwards. */
#ifndef NASCOM_COMPILER_H
#define NASCOM_COMPILER_H

#include "firmware/basic/memory/variables.h"
#include "firmware/basic/rom/steps.h"

/* Each kind of frame: its name; how much of the Z80's stack the original uses for it, which FRE and
   ?OM show; and its function. Snapshots hold these numbers, so a new kind goes at the end. */
// clang-format off
#define FRAME_KINDS(X) \
    /* expressions.c */ \
    X(KEPT, 0, nothing)                  /* only holds a value for the frame above */ \
    X(OPERAND, 0, operand) \
    X(OPERATOR, 0, operator) \
    X(BINARY, 10, binary)                /* detail: the token, or a relation */ \
    X(JOIN, 2, join) \
    X(BRACKETS, 6, brackets) \
    X(NEGATE, 6, negate) \
    X(NOT, 6, not) \
    X(EVALUATED, 8, evaluated)           /* for Z80 code; detail: the priority to stop at */ \
    /* names.c */ \
    X(TARGET, 0, target)                 /* detail: a target_t */ \
    X(VARIABLE_MADE, 0, variable_made)   /* detail: the name, as for the next five */ \
    X(ELEMENT, 16, nothing) \
    X(ELEMENT_TARGET, 16, nothing) \
    X(ELEMENT_DIM, 16, nothing) \
    X(FN_MADE, 0, fn_made) \
    X(FN_ARGUMENT, 10, fn_argument) \
    X(FN_BODY, 16, fn_body)              /* detail: the text after the call */ \
    X(PARAMETER, 0, parameter)           /* detail: its name */ \
    X(SUBSCRIPT, 2, subscript)           /* detail: how many came before */ \
    X(SUBSCRIPTS_DONE, 0, subscripts_done) \
    X(LOCATED, 2, located)               /* for Z80 code */ \
    /* functions.c; detail: the token */ \
    X(ARGUMENT, 10, argument) \
    X(APPLY, 0, apply) \
    X(SLICE_STRING, 8, slice_string) \
    X(SLICE_NUMBER, 14, slice_number) \
    X(SLICE_LENGTH, 14, slice_length) \
    /* statements.c */ \
    X(STATEMENT, 0, statement)           /* detail: where it began, or 0 for (STATEMENT_START) */ \
    X(ROUTINE, 0, routine)               /* detail: its token, which has been read */ \
    X(END, 0, end) \
    X(LET_TARGET, 6, let_target)         /* detail: whether Z80 code called it, as for the next */ \
    X(LET_VALUE, 16, let_value) \
    X(DIM, 6, dim) \
    X(DEF_NAME, 6, def_name) \
    X(DEF_PARAMETER, 8, def_parameter) \
    X(CLEAR_SIZE, 16, clear_size) \
    X(CLEAR_TOP, 18, clear_top) \
    /* control.c */ \
    X(IF, 12, if) \
    X(ON, 16, on) \
    X(ON_ENTRY, 0, on_entry)             /* detail: GOTO or GOSUB */ \
    X(FOR_TARGET, 8, for_target) \
    X(FOR_START, 18, for_start) \
    X(FOR_LIMIT, 16, for_limit)          /* detail: where the statement ends, as for the next */ \
    X(FOR_STEP, 20, for_step) \
    X(NEXT, 6, next) \
    /* devices.c; one for each depth that an argument has */ \
    X(INTEGER_12, 12, integer) \
    X(INTEGER_14, 14, integer) \
    X(INTEGER_16, 16, integer) \
    X(INTEGER_18, 18, integer) \
    /* print.c */ \
    X(PRINT, 0, print_items)             /* detail: whether the line is to be left open */ \
    X(PRINT_VALUE, 12, print_value) \
    X(PRINT_TAB, 18, print_tab) \
    /* input.c; detail: where an INPUT began */ \
    X(READ_TARGET, 8, read_target) \
    X(INPUT_PROMPTED, 0, input_prompted) \
    X(INPUT_ANSWERED, 0, input_answered) \
    X(INPUT_TARGET, 8, input_target) \
    X(INPUT_MORE, 0, input_more) \
    /* END, for a statement that Z80 code has called. The depths above count a statement's return \
       address, and this one really is on the stack. */ \
    X(CALLED_END, -2, end)
// clang-format on

#define FRAME_NAME(name, depth, function) FRAME_##name,
typedef enum {
    FRAME_KINDS(FRAME_NAME) FRAME_KIND_COUNT
} frame_kind_t;

/* What the compiler knows of a value, beyond its type. */
typedef enum {
    KNOWN_NOTHING,
    KNOWN_CONSTANT,
    KNOWN_TRUTH,      /* it is 0 or -1 */
    KNOWN_NEW_STRING, /* a temporary, from an operation that gives a STRING */
} knowledge_t;

/* A value while it is compiled: the cell that it will be in when the code runs. */
typedef struct {
    uint8_t type;  /* a value_type_t */
    uint8_t known; /* a knowledge_t */
    cell_t *cell;
} value_t;

/* A frame. FRAME_KINDS says what its detail means. */
typedef struct {
    uint8_t kind; /* a frame_kind_t */
    uint16_t detail;
    value_t kept;
} pending_t;

/* For `nascom check`, which compiles without running. */
typedef struct review review_t;

typedef struct {
    nascom_t *machine;
    review_t *review;   /* NULL when the code is to be run */
    uint16_t at;        /* the next character, which is never a space */
    uint16_t read_from; /* the text from here to `at` has been read */
    uint16_t line;
    uint16_t statement_start; /* the colon or zero byte before it; 0 if that is not known */
    bool careful;
    bool done;               /* nothing more can be reached */
    int32_t cost;            /* fixed T-states that no instruction charges yet */
    value_t value;           /* of what has just been compiled */
    uint16_t parameter_name; /* inside an FN; otherwise 0 */
    value_t parameter;
    instruction_t *first, *last;
    instruction_t discarded; /* takes what is emitted when `done` */
    unsigned count;
    pending_t frames[MOST_FRAMES];
} compiler_t;

#define FRAME_PROTOTYPE(name, depth, function)                                                     \
    void nascom_compile_##function(compiler_t *compiler, pending_t frame);
FRAME_KINDS(FRAME_PROTOTYPE)

instruction_t *nascom_compile(nascom_t *machine, const place_t *place);

/* Its parts, for a review. */
void nascom_begin_compiling(compiler_t *compiler, nascom_t *machine, const place_t *place);
void nascom_compile_boundary(compiler_t *compiler);
void nascom_compile_frames(compiler_t *compiler);

extern const int8_t nascom_frame_depths[FRAME_KIND_COUNT];

/* ---- Reading the text ---- */

static inline uint8_t current(const compiler_t *compiler) {
    return read_byte(compiler->machine, compiler->at);
}

static inline void advance(compiler_t *compiler) {
    for (compiler->at++; current(compiler) == ' '; compiler->at++) {
        compiler->cost += COST_SPACE;
    }
}

static inline bool accept(compiler_t *compiler, uint8_t code) {
    bool is_there = current(compiler) == code;
    if (is_there) {
        advance(compiler);
    }
    return is_there;
}

/* An error is an instruction like any other, so all that comes before it still happens. */
void nascom_emit_error(compiler_t *compiler, basic_error_t error);

static inline void expect(compiler_t *compiler, uint8_t code) {
    if (!accept(compiler, code)) {
        nascom_emit_error(compiler, ERROR_SN);
    }
}

/* Moves past a name or a line number, which must be valid. */
static inline uint16_t take(compiler_t *compiler, scanned_t scanned) {
    compiler->at = scanned.end;
    compiler->cost += (int32_t)scanned.cost;
    if (!scanned.is_valid) {
        nascom_emit_error(compiler, ERROR_SN);
    }
    return scanned.value;
}

static inline void skip_text(compiler_t *compiler, uint16_t end) {
    compiler->cost += COST_SKIPPED_BYTE * (uint16_t)(end - compiler->at);
    compiler->at = end;
}

/* Goes on reading somewhere else. */
void nascom_read_from(compiler_t *compiler, uint16_t text);

/* ---- Frames ---- */

void nascom_push_keeping(compiler_t *compiler, frame_kind_t kind, uint16_t detail, value_t kept);
pending_t nascom_pop_frame(compiler_t *compiler);
unsigned nascom_depth(const compiler_t *compiler);

/* A value that nothing looks at, unless a program has forged its frames. */
static inline value_t no_value(const compiler_t *compiler) {
    return (value_t){VALUE_NONE, KNOWN_NOTHING, &cache_of(compiler->machine)->given};
}

static inline void push_frame(compiler_t *compiler, frame_kind_t kind, uint16_t detail) {
    nascom_push_keeping(compiler, kind, detail, no_value(compiler));
}

static inline void keep(compiler_t *compiler, value_t value) {
    nascom_push_keeping(compiler, FRAME_KEPT, 0, value);
}

static inline value_t take_kept(compiler_t *compiler) {
    return nascom_pop_frame(compiler).kept;
}

/* An expression comes next, and then the function of `kind`, with its value in compiler->value. */
static inline void expression_then(compiler_t *compiler, frame_kind_t kind, uint16_t detail) {
    push_frame(compiler, kind, detail);
    push_frame(compiler, FRAME_OPERAND, 0);
}

typedef enum {
    TARGET_ANY,
    TARGET_SIMPLE,   /* brackets are no part of it */
    TARGET_DIM,      /* an array must be new, and has no element to find */
    TARGET_FUNCTION, /* the entry of a DEF */
} target_t;

/* Likewise a variable or an element, which is created if need be. Its value is its address. */
static inline void target_then(compiler_t *compiler, target_t target, frame_kind_t kind,
                               uint16_t detail) {
    push_frame(compiler, kind, detail);
    push_frame(compiler, FRAME_TARGET, target);
}

/* An operand has been compiled, so an operator may follow. */
static inline void produce(compiler_t *compiler, value_t value) {
    compiler->value = value;
    push_frame(compiler, FRAME_OPERATOR, 0);
}

/* ---- Values ---- */

static inline value_t result_of(instruction_t *instruction, value_type_t type) {
    return (value_t){type, KNOWN_NOTHING, &instruction->result};
}

static inline value_t new_string_of(instruction_t *instruction) {
    return (value_t){VALUE_STRING, KNOWN_NEW_STRING, &instruction->result};
}

/* The instruction that has just made this value, or NULL. It may be fused with the next. */
static inline instruction_t *maker_of(const compiler_t *compiler, value_t value) {
    bool is_last =
        !compiler->done && compiler->last != NULL && value.cell == &compiler->last->result;
    return is_last && (value.type == VALUE_NUMBER || value.known == KNOWN_NEW_STRING)
               ? compiler->last
               : NULL;
}

value_t nascom_constant_number(compiler_t *compiler, double number);
value_t nascom_constant_word(compiler_t *compiler, value_type_t type, uint16_t word);

/* Each of these is ?TM if the value has the other type. */
value_t nascom_as_number(compiler_t *compiler, value_t value);
value_t nascom_as_string(compiler_t *compiler, value_t value);
value_t nascom_as_integer(compiler_t *compiler, value_t value, integer_range_t range);

/* Some instructions convert their own operands to integers. An operand that is out of range must
   still be ?FC before the next one is worked out, so the first of these emits a CHECK. The second
   gives the number for the instruction, and takes that CHECK back if nothing has followed it. Call
   it on the last operand first. */
value_t nascom_checked_integer(compiler_t *compiler, value_t value, integer_range_t range);
value_t nascom_number_behind(compiler_t *compiler, value_t checked);

/* ---- Instructions ---- */

instruction_t *nascom_emit(compiler_t *compiler, operation_t operation);
instruction_t *nascom_emit_service(compiler_t *compiler, service_t *service, cell_t *a, cell_t *b);

/* These take an operand from the accumulator if it is there. */
instruction_t *nascom_emit_unary(compiler_t *compiler, operation_t operation, value_t a);
instruction_t *nascom_emit_binary(compiler_t *compiler, operation_t operation, value_t a,
                                  value_t b);

/* Removes the last instruction, whose work the next will do. */
void nascom_take_back(compiler_t *compiler);

/* Sends a number to a destination: by changing the instruction that has just made it, if that one
   can do so, and otherwise by a new one. Returns the instruction, for its edges to be set. */
instruction_t *nascom_emit_delivery(compiler_t *compiler, value_t number,
                                    destination_t destination);

/* The way to the statement after `text`, with all the cost that is still to be charged. */
edge_t nascom_edge_to(compiler_t *compiler, uint16_t text);

/* Makes `next` lead to whatever is emitted now, and leaves the cost for that to charge. */
static inline void fall_through(instruction_t *instruction) {
    instruction->falls_through = true;
    instruction->next = (edge_t){.to = instruction + 1};
}

/* Ends the unit with an instruction whose `next` leads there. */
void nascom_finish_with(compiler_t *compiler, instruction_t *instruction, uint16_t text);
void nascom_emit_go(compiler_t *compiler, uint16_t text);

/* A service that may suspend the statement, to go on with the frames as they are now. */
instruction_t *nascom_emit_suspending(compiler_t *compiler, service_t *service, cell_t *a);

/* Ends the unit here. The rest is compiled when it is reached. */
void nascom_emit_yield(compiler_t *compiler);

/* Ends the unit by calling a routine, with HL at the text, and then goes on with the frames. */
void nascom_emit_call(compiler_t *compiler, uint16_t routine);

/* Ends the unit by giving the statement to the routine at that address. */
void nascom_emit_handover(compiler_t *compiler, uint16_t routine);

/* ---- Between the compiler's own files ---- */

void nascom_compile_name(compiler_t *compiler);
void nascom_compile_fn(compiler_t *compiler);
void nascom_compile_function(compiler_t *compiler, uint8_t token);
void nascom_compile_device(compiler_t *compiler, uint8_t token);
void nascom_compile_goto(compiler_t *compiler, uint8_t token, uint8_t room);
void nascom_compile_return(compiler_t *compiler);
void nascom_compile_next_variable(compiler_t *compiler);
void nascom_compile_restore(compiler_t *compiler);
void nascom_compile_read(compiler_t *compiler);
void nascom_compile_input(compiler_t *compiler, uint16_t start);
value_t nascom_compile_string_literal(compiler_t *compiler);
void nascom_emit_print_string(compiler_t *compiler, value_t string);
void nascom_emit_assignment(compiler_t *compiler, value_t target, value_t value);

#endif
