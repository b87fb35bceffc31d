/* statements.c: choosing a statement by its token, and those that deal with variables. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/tools/review.h"

void nascom_compile_end(compiler_t *compiler, pending_t frame) {
    (void)frame;
    nascom_emit_go(compiler, compiler->at);
}

static bool clear(nascom_t *machine, instruction_t *instruction) {
    (void)instruction;
    uint16_t caller = read_word(machine, machine->cpu.sp);
    nascom_clear(machine);
    if (cache_of(machine)->is_called) {
        push_word(machine, caller);
    }
    return true;
}

static bool go_to_start(nascom_t *machine, instruction_t *instruction) {
    (void)instruction;
    return nascom_end_statement(machine, read_word(machine, PROGRAM_START) - 1);
}

static void compile_run(compiler_t *compiler) {
    nascom_emit_service(compiler, clear, NULL, NULL);
    if (ends_statement(current(compiler))) {
        nascom_emit_service(compiler, go_to_start, NULL, NULL);
        compiler->done = true;
    } else {
        nascom_compile_goto(compiler, TOKEN_GOTO, 0);
    }
}

static void compile_clear(compiler_t *compiler) {
    compiler->cost += COST_CLEAR;
    if (ends_statement(current(compiler))) {
        nascom_emit_service(compiler, clear, NULL, NULL);
    } else {
        expression_then(compiler, FRAME_CLEAR_SIZE, 0);
    }
}

/* What follows is the routine's business; a review can only guess that it comes back. */
static void compile_native(compiler_t *compiler, uint8_t token) {
    bool comes_back = token == TOKEN_CSAVE || token == TOKEN_CLOAD || token == TOKEN_STOP;
    if (compiler->review != NULL && comes_back) {
        nascom_review_edge(compiler, end_of_statement(compiler->machine, compiler->at));
    }
    nascom_emit_handover(
        compiler, read_word(compiler->machine, ROM_STATEMENT_ROUTINES + 2 * (token - TOKEN_FIRST)));
}

/* With the keyword read. When no frame is left the statement ends, so most need not say so. */
static void compile_keyword(compiler_t *compiler, uint8_t token, uint16_t start) {
    switch (token) {
    case TOKEN_LET:
        target_then(compiler, TARGET_ANY, FRAME_LET_TARGET, 0);
        break;
    case TOKEN_DIM:
        target_then(compiler, TARGET_DIM, FRAME_DIM, 0);
        break;
    case TOKEN_DEF:
        expect(compiler, TOKEN_FN);
        target_then(compiler, TARGET_FUNCTION, FRAME_DEF_NAME, 0);
        break;
    case TOKEN_CLEAR:
        compile_clear(compiler);
        break;
    case TOKEN_RUN:
        compile_run(compiler);
        break;
    case TOKEN_REM:
    case TOKEN_DATA:
        compiler->cost += COST_REMARK;
        skip_text(compiler, (token == TOKEN_REM ? end_of_line : end_of_statement)(compiler->machine,
                                                                                  compiler->at));
        break;
    case TOKEN_IF:
        expression_then(compiler, FRAME_IF, start);
        break;
    case TOKEN_ON:
        expression_then(compiler, FRAME_ON, 0);
        break;
    case TOKEN_GOTO:
    case TOKEN_GOSUB:
        compiler->cost += token == TOKEN_GOTO ? COST_GOTO : COST_GOSUB;
        nascom_compile_goto(compiler, token, ROOM_FOR_GOSUB);
        break;
    case TOKEN_RETURN:
        nascom_compile_return(compiler);
        break;
    case TOKEN_FOR:
        target_then(compiler, TARGET_SIMPLE, FRAME_FOR_TARGET, 0);
        break;
    case TOKEN_NEXT:
        compiler->cost += COST_NEXT;
        nascom_compile_next_variable(compiler);
        break;
    case TOKEN_PRINT:
        compiler->cost += COST_PRINT;
        push_frame(compiler, FRAME_PRINT, false);
        break;
    case TOKEN_INPUT:
        nascom_compile_input(compiler, start);
        break;
    case TOKEN_READ:
        nascom_compile_read(compiler);
        break;
    case TOKEN_RESTORE:
        nascom_compile_restore(compiler);
        break;
    case TOKEN_CLS:
        push_frame(compiler, FRAME_END, 0);
        nascom_emit_call(compiler, ROM_CLS);
        break;
    case TOKEN_END:
    case TOKEN_STOP:
    case TOKEN_CONT:
    case TOKEN_NEW:
    case TOKEN_LIST:
    case TOKEN_CLOAD:
    case TOKEN_CSAVE:
    case TOKEN_MONITOR:
        compile_native(compiler, token);
        break;
    default:
        nascom_compile_device(compiler, token);
    }
}

/* Z80 code that has called IF is left for good by these, which their entry points see to. */
static bool may_drop_caller(uint8_t token) {
    return token == TOKEN_FOR || token == TOKEN_NEXT || token == TOKEN_RETURN || token == TOKEN_RUN;
}

void nascom_compile_statement(compiler_t *compiler, pending_t frame) {
    uint8_t code = current(compiler);
    if (code > TOKEN_NEW) {
        nascom_emit_error(compiler, ERROR_SN);
    } else if (code >= TOKEN_FIRST) {
        advance(compiler);
        if (frame.detail == 0 && may_drop_caller(code)) {
            compile_native(compiler, code);
        } else {
            compile_keyword(compiler, code, frame.detail);
        }
    } else if (!ends_statement(code)) {
        compile_keyword(compiler, TOKEN_LET, frame.detail);
    } else {
        compiler->cost += COST_EMPTY_STATEMENT;
    }
}

void nascom_compile_routine(compiler_t *compiler, pending_t frame) {
    compile_keyword(compiler, (uint8_t)frame.detail, 0);
}

/* ---- LET ---- */

static instruction_t *emit_store(compiler_t *compiler, value_t target, value_t value) {
    bool is_simple = target.known == KNOWN_CONSTANT && !compiler->careful;
    cell_t *copy = is_simple ? nascom_writable_copy(compiler->machine, target.cell->word) : NULL;
    instruction_t *store =
        nascom_emit_delivery(compiler, value, copy != NULL ? TO_VARIABLE : TO_ADDRESS);
    store->target = copy != NULL ? copy : target.cell;
    return store;
}

void nascom_emit_assignment(compiler_t *compiler, value_t target, value_t value) {
    if (target.type != VALUE_STRING) {
        fall_through(emit_store(compiler, target, nascom_as_number(compiler, value)));
        return;
    }
    instruction_t *assignment = maker_of(compiler, nascom_as_string(compiler, value));
    if (assignment != NULL) {
        set_opcode(assignment, TO_ADDRESS);
    } else {
        assignment = nascom_emit_unary(compiler, OP_ASSIGN, value);
    }
    assignment->target = target.cell;
    fall_through(assignment);
}

void nascom_compile_let_target(compiler_t *compiler, pending_t frame) {
    compiler->cost += COST_LET;
    expect(compiler, TOKEN_EQUAL);
    keep(compiler, compiler->value);
    expression_then(compiler, FRAME_LET_VALUE, frame.detail);
}

/* One language extension builds its FOR block from the address that LET leaves there. */
static bool publish_target(nascom_t *machine, instruction_t *instruction) {
    write_word(machine, STATEMENT_START, instruction->a->word);
    return true;
}

void nascom_compile_let_value(compiler_t *compiler, pending_t frame) {
    value_t target = take_kept(compiler);
    if (frame.detail) {
        nascom_emit_service(compiler, publish_target, target.cell, NULL);
    }
    nascom_emit_assignment(compiler, target, compiler->value);
}

/* ---- DIM and DEF ---- */

void nascom_compile_dim(compiler_t *compiler, pending_t frame) {
    (void)frame;
    if (!ends_statement(current(compiler))) {
        expect(compiler, ',');
        target_then(compiler, TARGET_DIM, FRAME_DIM, 0);
    }
}

void nascom_compile_def_name(compiler_t *compiler, pending_t frame) {
    (void)frame;
    if (compiler->value.type == VALUE_STRING) {
        nascom_emit_error(compiler, ERROR_TM);
    }
    if (compiler->line == DIRECT_LINE) {
        nascom_emit_error(compiler, ERROR_ID);
    }
    expect(compiler, '(');
    keep(compiler, compiler->value);
    target_then(compiler, TARGET_ANY, FRAME_DEF_PARAMETER, 0);
}

static bool define_function(nascom_t *machine, instruction_t *instruction) {
    uint16_t entry = instruction->a->word;
    write_word(machine, entry, instruction->address);
    write_word(machine, entry + 2, read_word(machine, instruction->b->word - NAME_SIZE));
    return true;
}

void nascom_compile_def_parameter(compiler_t *compiler, pending_t frame) {
    (void)frame;
    if (compiler->value.type == VALUE_STRING) {
        nascom_emit_error(compiler, ERROR_TM);
    }
    expect(compiler, ')');
    expect(compiler, TOKEN_EQUAL);
    compiler->cost += COST_DEF;
    nascom_emit_service(compiler, define_function, take_kept(compiler).cell, compiler->value.cell)
        ->address = compiler->at;
    uint16_t end = end_of_statement(compiler->machine, compiler->at);
    if (compiler->review != NULL) {
        expression_then(compiler, FRAME_FN_BODY, end);
    } else {
        skip_text(compiler, end);
    }
}

/* ---- CLEAR ---- */

static bool resize_memory(nascom_t *machine, instruction_t *instruction) {
    uint16_t top = instruction->b != NULL ? instruction->b->word : read_word(machine, MEMORY_TOP);
    return succeeds(machine, nascom_place_string_space(machine, top, instruction->a->word)) &&
           clear(machine, instruction);
}

static void emit_resize(compiler_t *compiler, cell_t *size, cell_t *top) {
    if (!ends_statement(current(compiler))) {
        nascom_emit_error(compiler, ERROR_SN);
    }
    nascom_emit_service(compiler, resize_memory, size, top);
}

void nascom_compile_clear_size(compiler_t *compiler, pending_t frame) {
    (void)frame;
    value_t size = nascom_as_integer(compiler, compiler->value, AS_INDEX);
    if (accept(compiler, ',')) {
        keep(compiler, size);
        expression_then(compiler, FRAME_CLEAR_TOP, 0);
    } else {
        emit_resize(compiler, size.cell, NULL);
    }
}

void nascom_compile_clear_top(compiler_t *compiler, pending_t frame) {
    (void)frame;
    value_t top = nascom_as_integer(compiler, compiler->value, AS_INDEX);
    emit_resize(compiler, take_kept(compiler).cell, top.cell);
}
