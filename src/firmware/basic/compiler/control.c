/* control.c: compiling IF, the jumps and the loops. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/memory/blocks.h"
#include "firmware/basic/tools/review.h"

/* ---- GOTO, GOSUB and RETURN ---- */

static line_search_t find_target(compiler_t *compiler, uint16_t number) {
    nascom_t *machine = compiler->machine;
    line_search_t search = {0};
    if (number > compiler->line) {
        search = nascom_find_line(machine, compiler->at + 1, number);
        compiler->cost += (int32_t)search.cost;
    }
    if (!search.found) {
        search = nascom_find_line(machine, read_word(machine, PROGRAM_START), number);
        compiler->cost += (int32_t)search.cost;
    }
    return search;
}

/* Makes exactly one instruction, which ON relies on. */
void nascom_compile_goto(compiler_t *compiler, uint8_t token, uint8_t room) {
    uint16_t digits = compiler->at;
    uint16_t number = take(compiler, nascom_read_line_number(compiler->machine, digits));
    if (compiler->review != NULL) {
        nascom_review_jump(compiler, token, number);
    }
    skip_text(compiler, end_of_line(compiler->machine, compiler->at));
    line_search_t target = find_target(compiler, number);
    if (!target.found) {
        nascom_emit_error(compiler, ERROR_UL);
    } else if (token == TOKEN_GOSUB) {
        instruction_t *gosub = nascom_emit(compiler, OP_GOSUB);
        gosub->address = digits;
        gosub->room = room;
        nascom_finish_with(compiler, gosub, target.address - 1);
    } else {
        nascom_emit_go(compiler, target.address - 1);
    }
}

void nascom_compile_return(compiler_t *compiler) {
    if (!ends_statement(current(compiler))) {
        nascom_emit_go(compiler,
                       compiler->at); /* it does nothing, and ?SN follows the break test */
    }
    compiler->cost += COST_RETURN;
    nascom_emit(compiler, OP_RETURN)->other = nascom_edge_to(compiler, 0);
    compiler->done = true;
}

/* ---- IF ---- */

void nascom_compile_if(compiler_t *compiler, pending_t frame) {
    if (!accept(compiler, TOKEN_GOTO)) {
        expect(compiler, TOKEN_THEN);
    }
    instruction_t *branch =
        nascom_emit_delivery(compiler, nascom_as_number(compiler, compiler->value), TO_BRANCH);
    compiler->cost += COST_IF;

    uint16_t then = compiler->at;
    int32_t cost = compiler->cost;
    skip_text(compiler, end_of_line(compiler->machine, then));
    branch->other = nascom_edge_to(compiler, compiler->at);
    if (compiler->review != NULL) {
        nascom_review_branch(compiler);
    }
    nascom_read_from(compiler, then);
    compiler->cost = cost;

    fall_through(branch);
    if (is_digit(current(compiler))) {
        compiler->cost += COST_THEN_LINE;
        nascom_compile_goto(compiler, TOKEN_GOTO, 0);
    } else {
        push_frame(compiler, FRAME_STATEMENT, frame.detail);
    }
}

/* ---- ON ---- */

void nascom_compile_on(compiler_t *compiler, pending_t frame) {
    (void)frame;
    /* CHOOSE counts its cell down, so that must not be a constant's. */
    compiler->value.known = KNOWN_NOTHING;
    value_t selector = nascom_as_integer(compiler, compiler->value, AS_BYTE);
    uint8_t token = current(compiler);
    expect(compiler, token == TOKEN_GOSUB ? TOKEN_GOSUB : TOKEN_GOTO);
    compiler->cost += COST_ON;
    if (compiler->review != NULL) {
        nascom_review_branch(compiler);
    }
    nascom_push_keeping(compiler, FRAME_ON_ENTRY, token, selector);
}

void nascom_compile_on_entry(compiler_t *compiler, pending_t frame) {
    uint16_t entry = compiler->at;

    int32_t cost = compiler->cost;
    nascom_emit(compiler, OP_CHOOSE)->a = frame.kept.cell;
    compiler->cost += frame.detail == TOKEN_GOSUB ? COST_GOSUB : COST_GOTO;
    nascom_compile_goto(compiler, (uint8_t)frame.detail, ROOM_FOR_ON_GOSUB);

    /* Now for the way on, if this entry was not the one. */
    compiler->done = false;
    if (compiler->last != NULL) {
        compiler->last->falls_through =
            false; /* it is an error's service, if the line is missing */
    }
    compiler->cost = cost + COST_ON_ENTRY_PASSED;
    nascom_read_from(compiler, entry);
    take(compiler, nascom_read_line_number(compiler->machine, entry));
    if (accept(compiler, ',')) {
        nascom_push_keeping(compiler, FRAME_ON_ENTRY, frame.detail, frame.kept);
    }
}

/* ---- FOR ---- */

void nascom_compile_for_target(compiler_t *compiler, pending_t frame) {
    (void)frame;
    compiler->cost += COST_FOR;
    expect(compiler, TOKEN_EQUAL);
    keep(compiler, compiler->value);
    expression_then(compiler, FRAME_FOR_START, 0);
}

void nascom_compile_for_start(compiler_t *compiler, pending_t frame) {
    (void)frame;
    value_t variable = take_kept(compiler);
    nascom_emit_assignment(compiler, variable, compiler->value);

    uint16_t to = compiler->at;
    skip_text(compiler, end_of_statement(compiler->machine, to));
    uint16_t end = compiler->at;
    nascom_read_from(compiler, to);
    nascom_emit_unary(compiler, OP_RESTART, variable)->address = end;

    if (variable.type == VALUE_STRING) {
        nascom_emit_error(compiler, ERROR_TM);
    }
    expect(compiler, TOKEN_TO);
    keep(compiler, variable);
    expression_then(compiler, FRAME_FOR_LIMIT, end);
}

static void emit_for_block(compiler_t *compiler, uint16_t end, value_t limit, value_t step) {
    instruction_t *instruction = nascom_emit_binary(compiler, OP_FOR, take_kept(compiler), limit);
    instruction->c = step.cell;
    instruction->address = end;
    fall_through(instruction);
}

void nascom_compile_for_limit(compiler_t *compiler, pending_t frame) {
    value_t limit = nascom_as_number(compiler, compiler->value);
    if (accept(compiler, TOKEN_STEP)) {
        compiler->cost += COST_STEP;
        keep(compiler, limit);
        expression_then(compiler, FRAME_FOR_STEP, frame.detail);
    } else {
        emit_for_block(compiler, frame.detail, limit, nascom_constant_number(compiler, 1));
    }
}

void nascom_compile_for_step(compiler_t *compiler, pending_t frame) {
    value_t step = nascom_as_number(compiler, compiler->value);
    emit_for_block(compiler, frame.detail, take_kept(compiler), step);
}

/* ---- NEXT ---- */

void nascom_compile_next_variable(compiler_t *compiler) {
    if (ends_statement(current(compiler))) {
        compiler->value = nascom_constant_word(compiler, VALUE_WORD, ANY_VARIABLE);
        push_frame(compiler, FRAME_NEXT, 0);
    } else {
        target_then(compiler, TARGET_ANY, FRAME_NEXT, 0);
    }
}

void nascom_compile_next(compiler_t *compiler, pending_t frame) {
    (void)frame;
    struct nascom_basic *basic = cache_of(compiler->machine);
    instruction_t *next = nascom_emit(compiler, OP_NEXT);
    next->a = compiler->value.cell;
    next->detail =
        compiler->value.known == KNOWN_CONSTANT && !compiler->careful; /* may it remember? */
    next->loop = &basic->loops[basic->loop_count];
    *next->loop = (loop_t){.variable = NULL};
    basic->loop_count += compiler->review == NULL;
    next->other = nascom_edge_to(compiler, 0);
    fall_through(next);
    if (accept(compiler, ',')) {
        compiler->cost += COST_NEXT_AGAIN;
        nascom_compile_next_variable(compiler);
    }
}
