/* functions.c: compiling the built-in functions. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/engine/engine.h"
#include "firmware/basic/engine/ports.h"
#include "firmware/basic/engine/suspension.h"
#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/numbers/maths.h"
#include "firmware/basic/numbers/operand_costs.h"
#include "firmware/basic/tools/review.h"

static ALWAYS_INLINE bool apply(nascom_t *machine, instruction_t *instruction,
                                double (*function)(double, calculation_t *)) {
    calculation_t calculation = {0};
    instruction->result.number = function(instruction->a->number, &calculation);
    spend(machine, calculation.cost);
    return succeeds(machine, calculation.error);
}

#define MATHS_SERVICE(name)                                                                        \
    static bool serve_##name(nascom_t *machine, instruction_t *instruction) {                      \
        return apply(machine, instruction, nascom_##name);                                         \
    }
MATHS_SERVICE(log)
MATHS_SERVICE(exp)
MATHS_SERVICE(cos)
MATHS_SERVICE(sin)
MATHS_SERVICE(tan)
MATHS_SERVICE(atn)
MATHS_SERVICE(sqr)

static bool serve_deek(nascom_t *machine, instruction_t *instruction) {
    if (UNLIKELY(is_in_workspace(instruction->a->word))) {
        nascom_publish_position(machine, instruction);
    }
    instruction->result.number = (int16_t)read_word(machine, instruction->a->word);
    return true;
}

static bool serve_pos(nascom_t *machine, instruction_t *instruction) {
    instruction->result.number = read_byte(machine, PRINT_COLUMN);
    return true;
}

static bool serve_free_room(nascom_t *machine, instruction_t *instruction) {
    instruction->result.number = (int16_t)(free_room(machine) - instruction->address);
    return true;
}

static bool serve_free_strings(nascom_t *machine, instruction_t *instruction) {
    release_string(machine, instruction->a->word);
    nascom_collect_garbage(machine);
    instruction->result.number = (int16_t)free_string_space(machine);
    return true;
}

static bool serve_inp(nascom_t *machine, instruction_t *instruction) {
    uint8_t value;
    write_byte(machine, INP_CODE + 1, instruction->a->word);
    if (!nascom_read_port_directly(machine, &value)) {
        nascom_suspend(machine, instruction, INP_CODE);
        call_then(machine, INP_CODE, ROM_FROM_A);
        return false;
    }
    instruction->result.number = value;
    return true;
}

static bool serve_usr(nascom_t *machine, instruction_t *instruction) {
    if (instruction->detail == VALUE_STRING) {
        set_string_result(machine, instruction->a->word);
    } else {
        set_number_result(machine, instruction->a->number);
    }
    machine->cpu.a = read_byte(machine, instruction->resume->text);
    return nascom_suspend(machine, instruction, USR_VECTOR);
}

typedef enum {
    TAKES_NUMBER,
    TAKES_STRING,
    TAKES_WORD,
    TAKES_BYTE,
    TAKES_EITHER,
} argument_t;

typedef struct {
    argument_t takes;
    int32_t cost; /* the fixed part, in T-states */
    service_t *service;
    uint8_t operation; /* if it has no service */
    bool gives_string;
} function_t;

#define ROW(name) [TOKEN_##name - TOKEN_SGN]
static const function_t functions[TOKEN_AFTER_LAST - TOKEN_SGN] = {
    ROW(SGN) = {TAKES_NUMBER, 1900, NULL, OP_SGN, false},
    ROW(INT) = {TAKES_NUMBER, 1300, NULL, OP_INT, false},
    ROW(ABS) = {TAKES_NUMBER, 1300, NULL, OP_ABS, false},
    ROW(USR) = {TAKES_EITHER, 1300, serve_usr, 0, false},
    ROW(FRE) = {TAKES_EITHER, 1900, serve_free_room, 0, false},
    ROW(INP) = {TAKES_BYTE, 1700, serve_inp, 0, false},
    ROW(POS) = {TAKES_EITHER, 1700, serve_pos, 0, false},
    ROW(SQR) = {TAKES_NUMBER, 1660, serve_sqr, 0, false},
    ROW(RND) = {TAKES_NUMBER, 1450, NULL, OP_RND, false},
    ROW(LOG) = {TAKES_NUMBER, 1300, serve_log, 0, false},
    ROW(EXP) = {TAKES_NUMBER, 1300, serve_exp, 0, false},
    ROW(COS) = {TAKES_NUMBER, 1300, serve_cos, 0, false},
    ROW(SIN) = {TAKES_NUMBER, 1300, serve_sin, 0, false},
    ROW(TAN) = {TAKES_NUMBER, 1300, serve_tan, 0, false},
    ROW(ATN) = {TAKES_NUMBER, 1300, serve_atn, 0, false},
    ROW(PEEK) = {TAKES_NUMBER, 1500, NULL, OP_PEEK, false},
    ROW(DEEK) = {TAKES_WORD, 1500, serve_deek, 0, false},
    ROW(LEN) = {TAKES_STRING, 1900, NULL, OP_LEN, false},
    ROW(STR) = {TAKES_NUMBER, 3400, NULL, OP_STR, true},
    ROW(VAL) = {TAKES_STRING, 1500, NULL, OP_VAL, false},
    ROW(ASC) = {TAKES_STRING, 1900, NULL, OP_ASC, false},
    ROW(CHR) = {TAKES_NUMBER, 1900, NULL, OP_CHR, true},
};

void nascom_compile_function(compiler_t *compiler, uint8_t token) {
    if (token == TOKEN_POINT) {
        nascom_compile_device(compiler, token);
        return;
    }
    expect(compiler, '(');
    expression_then(compiler, token >= TOKEN_LEFT ? FRAME_SLICE_STRING : FRAME_ARGUMENT, token);
}

void nascom_compile_argument(compiler_t *compiler, pending_t frame) {
    expect(compiler, ')');
    nascom_compile_apply(compiler, frame);
}

/* USR and INP, whose result may come from Z80 code. */
static void emit_calling_out(compiler_t *compiler, service_t *service, value_t argument) {
    push_frame(compiler, FRAME_OPERATOR, 0);
    instruction_t *instruction = nascom_emit_suspending(compiler, service, argument.cell);
    instruction->detail = argument.type;
    compiler->value = result_of(instruction, VALUE_NUMBER);
}

/* The routine may read the text that follows, so none of it is compiled until it returns. */
static void emit_usr(compiler_t *compiler, value_t argument) {
    emit_calling_out(compiler, serve_usr, argument);
    compiler->done = true;
    if (compiler->review != NULL) {
        nascom_review_edge(compiler, end_of_statement(compiler->machine, compiler->at));
    }
}

static value_t as_argument(compiler_t *compiler, value_t value, argument_t takes) {
    switch (takes) {
    case TAKES_NUMBER:
        return nascom_as_number(compiler, value);
    case TAKES_STRING:
        return nascom_as_string(compiler, value);
    case TAKES_WORD:
    case TAKES_BYTE:
        return nascom_as_integer(compiler, value, takes == TAKES_WORD ? AS_WORD : AS_BYTE);
    default:
        return value;
    }
}

void nascom_compile_apply(compiler_t *compiler, pending_t frame) {
    uint8_t token = TOKEN_SGN + (uint8_t)(frame.detail - TOKEN_SGN) % COUNT_OF(functions);
    const function_t *function = &functions[token - TOKEN_SGN];
    value_t argument = compiler->value;
    /* These four do not check the type. What they make of a string is of no use. */
    bool is_unchecked =
        token == TOKEN_PEEK || token == TOKEN_DEEK || token == TOKEN_INP || token == TOKEN_CHR;
    if (is_unchecked && argument.type == VALUE_STRING) {
        argument = nascom_constant_number(compiler, 0);
    }
    compiler->cost += function->cost;
    argument = as_argument(compiler, argument, function->takes);
    if (function->cost == 0) { /* only in a forged frame */
        nascom_emit_error(compiler, ERROR_SN);
    } else if (token == TOKEN_USR) {
        emit_usr(compiler, argument);
    } else if (token == TOKEN_INP) {
        emit_calling_out(compiler, function->service, argument);
    } else if (function->service == NULL) {
        instruction_t *instruction = nascom_emit_unary(compiler, function->operation, argument);
        produce(compiler, function->gives_string ? new_string_of(instruction)
                                                 : result_of(instruction, VALUE_NUMBER));
    } else {
        bool collects = token == TOKEN_FRE && argument.type == VALUE_STRING;
        instruction_t *instruction = nascom_emit_service(
            compiler, collects ? serve_free_strings : function->service, argument.cell, NULL);
        instruction->address = nascom_depth(compiler);
        produce(compiler, result_of(instruction, VALUE_NUMBER));
    }
}

/* ---- LEFT$, RIGHT$ and MID$ ---- */

void nascom_compile_slice_string(compiler_t *compiler, pending_t frame) {
    expect(compiler, ',');
    keep(compiler, nascom_as_string(compiler, compiler->value));
    expression_then(compiler, FRAME_SLICE_NUMBER, frame.detail);
}

/* `length` is MID$'s third argument. */
static void emit_slice(compiler_t *compiler, operation_t operation, value_t number,
                       value_t length) {
    expect(compiler, ')');
    compiler->cost += COST_SLICE;
    value_t b = nascom_number_behind(compiler, length);
    value_t a = nascom_number_behind(compiler, number);
    instruction_t *instruction = nascom_emit_binary(compiler, operation, a, b);
    instruction->c = take_kept(compiler).cell;
    produce(compiler, new_string_of(instruction));
}

void nascom_compile_slice_number(compiler_t *compiler, pending_t frame) {
    bool is_mid = frame.detail == TOKEN_MID;
    value_t number =
        nascom_checked_integer(compiler, compiler->value, is_mid ? AS_POSITION : AS_BYTE);
    if (!is_mid) {
        emit_slice(compiler, frame.detail == TOKEN_LEFT ? OP_LEFT : OP_RIGHT, number,
                   no_value(compiler));
    } else if (accept(compiler, ',')) {
        compiler->cost += COST_SLICE_LENGTH;
        keep(compiler, number);
        expression_then(compiler, FRAME_SLICE_LENGTH, 0);
    } else {
        compiler->cost -= cost_of_conversion(LONGEST_STRING); /* MID will charge it */
        emit_slice(compiler, OP_MID, number, nascom_constant_number(compiler, LONGEST_STRING));
    }
}

void nascom_compile_slice_length(compiler_t *compiler, pending_t frame) {
    (void)frame;
    value_t length = nascom_checked_integer(compiler, compiler->value, AS_BYTE);
    emit_slice(compiler, OP_MID, take_kept(compiler), length);
}
