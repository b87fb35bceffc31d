/* compiler.c: the loop over the frames, and the making of values and instructions. */
#include "firmware/basic/compiler/compiler.h"

#include "firmware/basic/engine/suspension.h"
#include "firmware/basic/numbers/operand_costs.h"
#include "firmware/basic/tools/review.h"

enum {
    /* Bounds a unit, and so a step, whatever the text holds. */
    MOST_INSTRUCTIONS = 120
};

#define FRAME_DEPTH(name, depth, function) [FRAME_##name] = (depth),
const int8_t nascom_frame_depths[FRAME_KIND_COUNT] = {FRAME_KINDS(FRAME_DEPTH)};

#define FRAME_FUNCTION(name, depth, function) [FRAME_##name] = nascom_compile_##function,
static void (*const frame_functions[FRAME_KIND_COUNT])(compiler_t *,
                                                       pending_t) = {FRAME_KINDS(FRAME_FUNCTION)};

void nascom_compile_nothing(compiler_t *compiler, pending_t frame) {
    (void)compiler;
    (void)frame;
}

void nascom_read_from(compiler_t *compiler, uint16_t text) {
    if (compiler->review == NULL) {
        nascom_rely_on_text(compiler->machine, compiler->read_from,
                            (uint16_t)(compiler->at - compiler->read_from) + 1);
    }
    compiler->at = compiler->read_from = text;
}

/* ---- Frames ---- */

void nascom_push_keeping(compiler_t *compiler, frame_kind_t kind, uint16_t detail, value_t kept) {
    if (compiler->count == MOST_FRAMES) {
        nascom_emit_error(compiler, ERROR_OM);
        return;
    }
    compiler->frames[compiler->count++] = (pending_t){kind, detail, kept};
}

pending_t nascom_pop_frame(compiler_t *compiler) {
    return compiler->count > 0 ? compiler->frames[--compiler->count]
                               : (pending_t){FRAME_END, 0, no_value(compiler)};
}

unsigned nascom_depth(const compiler_t *compiler) {
    int depth = 0;
    for (unsigned i = 0; i < compiler->count; i++) {
        depth += nascom_frame_depths[compiler->frames[i].kind];
    }
    return depth > 0 ? depth : 0;
}

/* ---- Instructions ---- */

typedef enum {
    GIVES_OTHER,
    GIVES_NUMBER,
    GIVES_TRUTH,
    GIVES_STRING,
} gives_t;

/* These two columns of OPERATIONS say which opcodes the engine has for each. */
#define OPERATION_ROW(name, function, numbers, gives) [OP_##name] = {numbers, GIVES_##gives},
static const struct {
    uint8_t numbers;
    uint8_t gives; /* a gives_t */
} operations[OPERATION_COUNT] = {OPERATIONS(OPERATION_ROW)};

instruction_t *nascom_emit(compiler_t *compiler, operation_t operation) {
    struct nascom_basic *basic = cache_of(compiler->machine);
    instruction_t *instruction = &compiler->discarded;
    if (!compiler->done && compiler->review == NULL) {
        basic->statement_starts[basic->code_count] = compiler->statement_start;
        instruction = compiler->last = &basic->code[basic->code_count++];
    }
    *instruction =
        (instruction_t){.operation = operation, .line = compiler->line, .cost = compiler->cost};
    set_opcode(instruction, TO_RESULT);
    return instruction;
}

instruction_t *nascom_emit_service(compiler_t *compiler, service_t *service, cell_t *a, cell_t *b) {
    instruction_t *instruction = nascom_emit(compiler, OP_SERVICE);
    instruction->service = service;
    instruction->a = a;
    instruction->b = b;
    fall_through(instruction);
    compiler->cost = 0;
    return instruction;
}

static bool raise_detail(nascom_t *machine, instruction_t *instruction) {
    return raise_error(machine, instruction->detail);
}

void nascom_emit_error(compiler_t *compiler, basic_error_t error) {
    if (compiler->review != NULL && !compiler->done) {
        nascom_review_error(compiler, error);
    }
    nascom_emit_service(compiler, raise_detail, NULL, NULL)->detail = error;
    compiler->done = true;
}

instruction_t *nascom_emit_binary(compiler_t *compiler, operation_t operation, value_t a,
                                  value_t b) {
    const unsigned numbers = operations[operation].numbers;
    sources_t sources = numbers >= 1 && maker_of(compiler, a) != NULL   ? A_FROM_ACCUMULATOR
                        : numbers == 2 && maker_of(compiler, b) != NULL ? B_FROM_ACCUMULATOR
                                                                        : FROM_CELLS;
    instruction_t *instruction = nascom_emit(compiler, operation);
    instruction->a = a.cell;
    instruction->b = b.cell;
    instruction->sources = sources;
    set_opcode(instruction, TO_RESULT);
    return instruction;
}

instruction_t *nascom_emit_unary(compiler_t *compiler, operation_t operation, value_t a) {
    return nascom_emit_binary(compiler, operation, a, no_value(compiler));
}

void nascom_take_back(compiler_t *compiler) {
    compiler->last = compiler->last == compiler->first ? NULL : compiler->last - 1;
    cache_of(compiler->machine)->code_count--;
}

instruction_t *nascom_emit_delivery(compiler_t *compiler, value_t number,
                                    destination_t destination) {
    instruction_t *instruction = maker_of(compiler, number);
    gives_t needed = destination == TO_BRANCH ? GIVES_TRUTH : GIVES_NUMBER;
    if (instruction == NULL || operations[instruction->operation].gives != needed) {
        instruction = needed == GIVES_NUMBER
                          ? nascom_emit_unary(compiler, OP_COPY, number)
                          : nascom_emit_binary(compiler, OP_UNEQUAL, number,
                                               nascom_constant_number(compiler, 0));
    }
    set_opcode(instruction, destination);
    return instruction;
}

edge_t nascom_edge_to(compiler_t *compiler, uint16_t text) {
    return (edge_t){&cache_of(compiler->machine)->unlinked, compiler->cost, text, compiler->line};
}

void nascom_finish_with(compiler_t *compiler, instruction_t *instruction, uint16_t text) {
    instruction->next = nascom_edge_to(compiler, text);
    if (compiler->review != NULL && !compiler->done) {
        nascom_review_edge(compiler, text);
    }
    compiler->done = true;
}

/* An instruction that falls through to here can take the edge itself. */
void nascom_emit_go(compiler_t *compiler, uint16_t text) {
    instruction_t *last = compiler->last;
    if (!compiler->done && last != NULL && last->falls_through) {
        last->falls_through = false;
        nascom_finish_with(compiler, last, text);
    } else {
        nascom_finish_with(compiler, nascom_emit(compiler, OP_GO), text);
    }
}

/* ---- Values ---- */

static value_t new_constant(compiler_t *compiler, value_type_t type, cell_t content) {
    struct nascom_basic *basic = cache_of(compiler->machine);
    cell_t *cell = compiler->review != NULL ? nascom_review_cell(compiler)
                                            : &basic->cells[basic->cell_count++];
    *cell = content;
    return (value_t){type, KNOWN_CONSTANT, cell};
}

value_t nascom_constant_number(compiler_t *compiler, double number) {
    return new_constant(compiler, VALUE_NUMBER, (cell_t){.number = number});
}

value_t nascom_constant_word(compiler_t *compiler, value_type_t type, uint16_t word) {
    return new_constant(compiler, type, (cell_t){.word = word});
}

static value_t as_type(compiler_t *compiler, value_t value, value_type_t type) {
    if (value.type != type) {
        nascom_emit_error(compiler, ERROR_TM);
    }
    return value;
}

value_t nascom_as_number(compiler_t *compiler, value_t value) {
    return as_type(compiler, value, VALUE_NUMBER);
}

value_t nascom_as_string(compiler_t *compiler, value_t value) {
    return as_type(compiler, value, VALUE_STRING);
}

/* By a CONVERT or a CHECK, or at once if it is a constant. */
static value_t emit_integer(compiler_t *compiler, operation_t operation, value_t value,
                            integer_range_t range) {
    nascom_as_number(compiler, value);
    if (value.known != KNOWN_CONSTANT) {
        instruction_t *instruction = nascom_emit_unary(compiler, operation, value);
        instruction->detail = range;
        return result_of(instruction, VALUE_WORD);
    }
    double number = value.cell->number;
    int integer;
    if (!fits_integer(number, range, &integer)) {
        nascom_emit_error(compiler, ERROR_FC);
    }
    compiler->cost += operation == OP_CONVERT ? cost_of_conversion(number) : 0;
    return new_constant(compiler, VALUE_WORD, (cell_t){number, integer});
}

value_t nascom_as_integer(compiler_t *compiler, value_t value, integer_range_t range) {
    return emit_integer(compiler, OP_CONVERT, value, range);
}

value_t nascom_checked_integer(compiler_t *compiler, value_t value, integer_range_t range) {
    return emit_integer(compiler, OP_CHECK, value, range);
}

value_t nascom_number_behind(compiler_t *compiler, value_t checked) {
    const instruction_t *last = compiler->last;
    if (compiler->done || last == NULL || last->operation != OP_CHECK ||
        checked.cell != &last->result) {
        return checked;
    }
    nascom_take_back(compiler);
    return (value_t){VALUE_NUMBER, KNOWN_NOTHING, last->a};
}

/* ---- Leaving a statement unfinished ---- */

instruction_t *nascom_emit_suspending(compiler_t *compiler, service_t *service, cell_t *a) {
    if (compiler->done || compiler->review != NULL) {
        return nascom_emit_service(compiler, service, a, NULL);
    }
    struct nascom_basic *basic = cache_of(compiler->machine);
    saved_frame_t *frames = &basic->frames[basic->frame_count];
    unsigned count = compiler->count;
    for (unsigned i = 0; i < count; i++) {
        const pending_t *frame = &compiler->frames[i];
        frames[i] = (saved_frame_t){frame->kind, frame->kept.type, frame->detail, frame->kept.cell};
    }
    if (compiler->parameter_name != 0) {
        frames[count++] = (saved_frame_t){FRAME_PARAMETER, VALUE_NUMBER, compiler->parameter_name,
                                          compiler->parameter.cell};
    }
    basic->frame_count += count;
    place_t *place = &basic->places[basic->place_count++];
    *place = (place_t){.text = compiler->at, .frame_count = count, .frames = frames};

    instruction_t *instruction = nascom_emit_service(compiler, service, a, NULL);
    instruction->resume = place;
    return instruction;
}

static bool call_routine(nascom_t *machine, instruction_t *instruction) {
    return nascom_suspend(machine, instruction, instruction->address);
}

void nascom_emit_call(compiler_t *compiler, uint16_t routine) {
    nascom_emit_suspending(compiler, call_routine, NULL)->address = routine;
    compiler->done = compiler->done || compiler->review == NULL;
}

void nascom_emit_yield(compiler_t *compiler) {
    nascom_emit_call(compiler, ROM_JUST_RETURN);
}

static bool hand_over(nascom_t *machine, instruction_t *instruction) {
    if (!cache_of(machine)->is_called) {
        push_word(machine, ROM_RUN_ON);
    }
    nascom_point_at(machine, instruction->a->word);
    jump_to(machine, instruction->address);
    return false;
}

void nascom_emit_handover(compiler_t *compiler, uint16_t routine) {
    value_t text = nascom_constant_word(compiler, VALUE_WORD, compiler->at);
    nascom_emit_service(compiler, hand_over, text.cell, NULL)->address = routine;
    compiler->done = true;
}

/* ---- The loop ---- */

/* These start afresh, and do not look at compiler->value, so a unit can end before one. */
static bool is_fresh_start(frame_kind_t kind) {
    return kind == FRAME_OPERAND || kind == FRAME_TARGET || kind == FRAME_STATEMENT ||
           kind == FRAME_PRINT || kind == FRAME_ON_ENTRY;
}

void nascom_compile_frames(compiler_t *compiler) {
    const struct nascom_basic *basic = cache_of(compiler->machine);
    const unsigned cell_limit = basic->cell_count + 2 * MOST_INSTRUCTIONS;
    const unsigned frame_limit = basic->frame_count + 2 * MOST_INSTRUCTIONS;
    while (!compiler->done) {
        bool is_long =
            (compiler->last != NULL && compiler->last - compiler->first > MOST_INSTRUCTIONS) ||
            basic->cell_count > cell_limit || basic->frame_count > frame_limit;
        if (is_long && compiler->count > 0 &&
            is_fresh_start(compiler->frames[compiler->count - 1].kind)) {
            nascom_emit_yield(compiler);
        } else {
            pending_t frame = nascom_pop_frame(compiler);
            frame_functions[frame.kind](compiler, frame);
        }
    }
}

void nascom_begin_compiling(compiler_t *compiler, nascom_t *machine, const place_t *place) {
    struct nascom_basic *basic = cache_of(machine);
    /* Field by field, since zeroing the frames would take longer than most statements do. */
    compiler->machine = machine;
    compiler->review = NULL;
    compiler->at = compiler->read_from = place->text;
    compiler->line = place->line;
    compiler->statement_start = 0;
    compiler->careful = place->careful;
    compiler->done = false;
    compiler->cost = 0;
    compiler->value = compiler->parameter = no_value(compiler);
    compiler->parameter_name = 0;
    compiler->first = &basic->code[basic->code_count];
    compiler->last = NULL;
    compiler->count = 0;
}

static bool end_program(nascom_t *machine, instruction_t *instruction) {
    machine->cpu.hl = instruction->address;
    set_a_and_flags(&machine->cpu, 0);
    jump_to(machine, ROM_END_RUN);
    return false;
}

/* The colon, or the end of one line and the start of the next. */
void nascom_compile_boundary(compiler_t *compiler) {
    uint16_t start = compiler->statement_start = compiler->at;
    compiler->cost += COST_STATEMENT;
    if (starts_line(compiler->machine, start)) {
        compiler->line = number_of_line(compiler->machine, start + 1);
        compiler->at += LINE_HEADER_SIZE;
        compiler->cost += COST_LINE;
        advance(compiler);
    } else if (current(compiler) == 0) {
        compiler->at += 2;
        nascom_emit_service(compiler, end_program, NULL, NULL)->address = start;
        compiler->done = true;
    } else {
        expect(compiler, ':');
    }
    push_frame(compiler, FRAME_STATEMENT, start);
}

instruction_t *nascom_compile(nascom_t *machine, const place_t *place) {
    struct nascom_basic *basic = cache_of(machine);
    compiler_t compiler;
    nascom_begin_compiling(&compiler, machine, place);
    nascom_rely_on_names(machine);
    if (place->frame_count == 0) {
        nascom_compile_boundary(&compiler);
    } else {
        compiler.at = skip_spaces(machine, place->text);
        compiler.value.type = place->value_type;
    }
    for (unsigned i = 0; i < place->frame_count; i++) {
        const saved_frame_t *frame = &place->frames[i];
        value_t kept = {frame->type, KNOWN_NOTHING, &basic->resumed[i]};
        nascom_push_keeping(&compiler, frame->kind, frame->detail, kept);
    }
    nascom_compile_frames(&compiler);
    nascom_read_from(&compiler, compiler.at);
    return compiler.first;
}
