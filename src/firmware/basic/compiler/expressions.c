/* expressions.c: operands and operators, by precedence climbing. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/engine/suspension.h"
#include "firmware/basic/memory/blocks.h"
#include "firmware/basic/numbers/maths.h"
#include "firmware/basic/numbers/number_text.h"

enum {
    /* Nesting deeper than this moves to the Z80's stack, where only ?OM limits it. */
    MOST_NESTED_FRAMES = 40
};

typedef struct {
    uint8_t priority;
    uint8_t operation;
    int32_t cost;
} operator_t;

/* By its token; any other code is a relation. */
static operator_t operator_of(uint16_t code) {
    switch (code) {
    case TOKEN_PLUS:
        return (operator_t){PRIORITY_SUM, OP_ADD, COST_ADD};
    case TOKEN_MINUS:
        return (operator_t){PRIORITY_SUM, OP_SUBTRACT, COST_ADD};
    case TOKEN_TIMES:
        return (operator_t){PRIORITY_PRODUCT, OP_MULTIPLY, COST_MULTIPLY};
    case TOKEN_DIVIDE:
        return (operator_t){PRIORITY_PRODUCT, OP_DIVIDE, COST_DIVIDE};
    case TOKEN_POWER:
        return (operator_t){PRIORITY_POWER, OP_SERVICE, COST_POWER};
    case TOKEN_AND:
        return (operator_t){PRIORITY_AND, OP_AND, COST_LOGIC};
    case TOKEN_OR:
        return (operator_t){PRIORITY_OR, OP_OR, COST_LOGIC};
    default:
        return (operator_t){PRIORITY_COMPARISON, OP_LESS, COST_COMPARE};
    }
}

/* How tightly the innermost frame holds on to the operand that follows it. */
static uint8_t priority_so_far(const compiler_t *compiler) {
    const pending_t *top = &compiler->frames[compiler->count > 0 ? compiler->count - 1 : 0];
    switch (compiler->count > 0 ? top->kind : FRAME_END) {
    case FRAME_BINARY:
        return operator_of(top->detail).priority;
    case FRAME_JOIN:
        return PRIORITY_JOIN;
    case FRAME_NEGATE:
        return PRIORITY_NEGATE;
    case FRAME_NOT:
        return PRIORITY_NOT;
    case FRAME_EVALUATED:
        return (uint8_t)top->detail;
    default:
        return PRIORITY_NONE;
    }
}

/* ---- Operands ---- */

static bool check_room(nascom_t *machine, instruction_t *instruction) {
    return free_room(machine) >= instruction->address || raise_error(machine, ERROR_OM);
}

static bool evaluate_inner(nascom_t *machine, instruction_t *instruction) {
    machine->cpu.a = instruction->detail;
    return nascom_suspend(machine, instruction, ROM_EVALUATE_INNER);
}

value_t nascom_compile_string_literal(compiler_t *compiler) {
    uint16_t text = compiler->at + 1;
    compiler->at = skip_to(compiler->machine, text, '"');
    uint8_t length = compiler->at - text;
    accept(compiler, '"');
    compiler->cost += COST_STRING_LITERAL + COST_CHARACTER_SCANNED * (length + 1);

    instruction_t *instruction = nascom_emit(compiler, OP_LITERAL);
    instruction->address = text;
    instruction->length = length;
    return new_string_of(instruction);
}

static value_t compile_number_literal(compiler_t *compiler) {
    parsed_number_t number = nascom_parse_number(compiler->machine->bus.memory, compiler->at);
    compiler->at = number.end;
    compiler->cost += (int32_t)number.cost;
    if (number.error != NO_ERROR) {
        nascom_emit_error(compiler, number.error);
    }
    return nascom_constant_number(compiler, number.value);
}

void nascom_compile_operand(compiler_t *compiler, pending_t frame) {
    (void)frame;
    uint8_t priority = priority_so_far(compiler);
    if (compiler->count > MOST_NESTED_FRAMES && compiler->review == NULL) {
        push_frame(compiler, FRAME_OPERATOR, 0);
        nascom_emit_suspending(compiler, evaluate_inner, NULL)->detail = priority;
        compiler->done = true;
        return;
    }
    unsigned depth = nascom_depth(compiler);
    if ((compiler->careful || depth > ORDINARY_DEPTH) && priority != PRIORITY_JOIN) {
        nascom_emit_service(compiler, check_room, NULL, NULL)->address = depth + ROOM_FOR_OPERAND;
    }

    while (accept(compiler, TOKEN_PLUS)) {
    }
    uint8_t code = current(compiler);
    if (is_letter(code)) {
        nascom_compile_name(compiler);
    } else if (is_digit(code) || code == '.') {
        produce(compiler, compile_number_literal(compiler));
    } else if (code == '"') {
        produce(compiler, nascom_compile_string_literal(compiler));
    } else if (accept(compiler, '(')) {
        expression_then(compiler, FRAME_BRACKETS, 0);
    } else if (accept(compiler, TOKEN_MINUS)) {
        expression_then(compiler, FRAME_NEGATE, 0);
    } else if (accept(compiler, TOKEN_NOT)) {
        expression_then(compiler, FRAME_NOT, 0);
    } else if (accept(compiler, TOKEN_FN)) {
        nascom_compile_fn(compiler);
    } else if (code >= TOKEN_SGN && code < TOKEN_AFTER_LAST) {
        advance(compiler);
        nascom_compile_function(compiler, code);
    } else {
        nascom_emit_error(compiler, ends_statement(code) ? ERROR_MO : ERROR_SN);
    }
}

void nascom_compile_brackets(compiler_t *compiler, pending_t frame) {
    (void)frame;
    expect(compiler, ')');
    compiler->cost += COST_BRACKETS;
    produce(compiler, compiler->value);
}

void nascom_compile_negate(compiler_t *compiler, pending_t frame) {
    (void)frame;
    value_t value = nascom_as_number(compiler, compiler->value);
    compiler->cost += COST_NEGATE;
    if (value.known == KNOWN_CONSTANT) {
        produce(compiler, nascom_constant_number(compiler, -value.cell->number));
    } else {
        produce(compiler, result_of(nascom_emit_unary(compiler, OP_NEGATE, value), VALUE_NUMBER));
    }
}

void nascom_compile_not(compiler_t *compiler, pending_t frame) {
    (void)frame;
    value_t value = nascom_as_number(compiler, compiler->value);
    compiler->cost += COST_NOT;
    produce(compiler, result_of(nascom_emit_unary(compiler, OP_NOT, value), VALUE_NUMBER));
}

/* ---- Operators ---- */

/* Any mix of < = >, each at most once. */
static uint8_t read_relation(compiler_t *compiler) {
    uint8_t relation = 0;
    while (current(compiler) >= TOKEN_GREATER && current(compiler) <= TOKEN_LESS) {
        uint8_t bit = IF_GREATER << (current(compiler) - TOKEN_GREATER);
        if (relation & bit) {
            nascom_emit_error(compiler, ERROR_SN);
            break;
        }
        relation |= bit;
        advance(compiler);
    }
    return relation;
}

/* Takes the next operator if it binds tighter than the innermost frame, whose turn it is if not. */
void nascom_compile_operator(compiler_t *compiler, pending_t frame) {
    (void)frame;
    uint8_t priority = priority_so_far(compiler);
    uint8_t code = current(compiler);
    value_t left = compiler->value;
    if (priority == PRIORITY_JOIN) {
        return;
    }
    if (priority >= PRIORITY_SUM) {
        nascom_as_number(compiler, left);
    }
    if (code < TOKEN_PLUS || code > TOKEN_LESS) {
        return;
    }

    if (code == TOKEN_PLUS && left.type == VALUE_STRING) {
        advance(compiler);
        nascom_push_keeping(compiler, FRAME_JOIN, 0, left);
    } else if (operator_of(code).priority <= priority) {
        /* The original reads a whole relation before it knows that it must wait. */
        uint16_t at = compiler->at;
        int32_t cost = compiler->cost;
        read_relation(compiler);
        nascom_read_from(compiler, at);
        compiler->cost = cost;
        return;
    } else if (code >= TOKEN_GREATER) {
        nascom_push_keeping(compiler, FRAME_BINARY, read_relation(compiler), left);
    } else {
        advance(compiler);
        nascom_push_keeping(compiler, FRAME_BINARY, code, nascom_as_number(compiler, left));
    }
    push_frame(compiler, FRAME_OPERAND, 0);
}

static bool raise_to_power(nascom_t *machine, instruction_t *instruction) {
    calculation_t calculation = {0};
    instruction->result.number =
        nascom_power(instruction->a->number, instruction->b->number, &calculation);
    spend(machine, calculation.cost);
    return succeeds(machine, calculation.error);
}

static value_t truth_of(instruction_t *instruction) {
    return (value_t){VALUE_NUMBER, KNOWN_TRUTH, &instruction->result};
}

static value_t emit_condition(compiler_t *compiler, operation_t operation, value_t left,
                              value_t right) {
    return truth_of(nascom_emit_binary(compiler, operation, left, right));
}

static value_t emit_string_comparison(compiler_t *compiler, uint16_t relation, value_t left,
                                      value_t right) {
    const instruction_t *maker = maker_of(compiler, nascom_as_string(compiler, right));
    instruction_t *instruction;
    if (maker != NULL && maker->operation == OP_LITERAL) {
        const instruction_t literal = *maker;
        nascom_take_back(compiler);
        instruction = nascom_emit(compiler, OP_RELATE_TO);
        instruction->address = literal.address;
        instruction->length = literal.length;
    } else {
        instruction = nascom_emit(compiler, OP_RELATE);
        instruction->b = right.cell;
    }
    instruction->a = left.cell;
    instruction->detail = (uint8_t)relation;
    return truth_of(instruction);
}

static value_t emit_comparison(compiler_t *compiler, uint16_t relation, value_t left,
                               value_t right) {
    if (left.type == VALUE_STRING) {
        return emit_string_comparison(compiler, relation, left, right);
    }
    nascom_as_number(compiler, right);
    switch (relation) {
    case IF_LESS:
        return emit_condition(compiler, OP_LESS, left, right);
    case IF_GREATER:
        return emit_condition(compiler, OP_LESS, right, left);
    case IF_GREATER | IF_EQUAL:
        return emit_condition(compiler, OP_NOT_LESS, left, right);
    case IF_LESS | IF_EQUAL:
        return emit_condition(compiler, OP_NOT_LESS, right, left);
    case IF_EQUAL:
        return emit_condition(compiler, OP_EQUAL, left, right);
    case IF_LESS | IF_GREATER:
        return emit_condition(compiler, OP_UNEQUAL, left, right);
    default:
        return nascom_constant_number(compiler, -1);
    }
}

static value_t emit_operation(compiler_t *compiler, operation_t operation, value_t left,
                              value_t right) {
    nascom_as_number(compiler, right);
    bool are_truths = left.known == KNOWN_TRUTH && right.known == KNOWN_TRUTH;
    if (are_truths && (operation == OP_AND || operation == OP_OR)) {
        return emit_condition(compiler, operation == OP_AND ? OP_BOTH : OP_EITHER, left, right);
    }
    instruction_t *instruction;
    if (operation == OP_SERVICE) {
        instruction = nascom_emit_service(compiler, raise_to_power, left.cell, right.cell);
    } else if (operation == OP_DIVIDE && right.known == KNOWN_CONSTANT && right.cell->number != 0) {
        instruction = nascom_emit_binary(compiler, OP_SCALE, left, right);
        instruction->c = nascom_constant_number(compiler, 1 / right.cell->number).cell;
    } else {
        instruction = nascom_emit_binary(compiler, operation, left, right);
    }
    return result_of(instruction, VALUE_NUMBER);
}

void nascom_compile_binary(compiler_t *compiler, pending_t frame) {
    operator_t binary = operator_of(frame.detail);
    compiler->cost += binary.cost;
    produce(compiler,
            binary.priority == PRIORITY_COMPARISON
                ? emit_comparison(compiler, frame.detail, frame.kept, compiler->value)
                : emit_operation(compiler, binary.operation, frame.kept, compiler->value));
}

void nascom_compile_join(compiler_t *compiler, pending_t frame) {
    value_t right = nascom_as_string(compiler, compiler->value);
    compiler->cost += COST_JOIN;
    produce(compiler, new_string_of(nascom_emit_binary(compiler, OP_JOIN, frame.kept, right)));
}

/* ---- For Z80 code that calls the evaluator ---- */

static bool give_result(nascom_t *machine, instruction_t *instruction) {
    if (instruction->detail == VALUE_STRING) {
        set_string_result(machine, instruction->a->word);
    } else {
        set_number_result(machine, instruction->a->number);
    }
    nascom_publish_parameter(machine, instruction->b->word, instruction->c->number);
    nascom_point_at(machine, instruction->address);
    return_to_caller(machine);
    return false;
}

void nascom_compile_evaluated(compiler_t *compiler, pending_t frame) {
    (void)frame;
    value_t name = nascom_constant_word(compiler, VALUE_WORD, compiler->parameter_name);
    instruction_t *instruction =
        nascom_emit_service(compiler, give_result, compiler->value.cell, name.cell);
    instruction->detail = compiler->value.type;
    instruction->address = compiler->at;
    instruction->c = compiler->parameter.cell;
    compiler->done = true;
}
