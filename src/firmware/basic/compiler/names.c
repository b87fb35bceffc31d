/* names.c: variables, array elements and FN calls, resolved to addresses as they are compiled. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/memory/blocks.h"
#include "firmware/basic/numbers/operand_costs.h"
#include "firmware/basic/tools/review.h"

enum {
    USUAL_BOUND = 10
};

static value_type_t type_of_address(uint16_t name) {
    return name & NAME_OF_STRING ? VALUE_STRING : VALUE_WORD;
}

static table_search_t find_variable(compiler_t *compiler, uint16_t name) {
    table_search_t search = nascom_find_variable(compiler->machine, name);
    if (compiler->review != NULL) {
        search.address = PARAMETER_VALUE; /* any address will do */
    }
    return search;
}

static value_t unknown_number(const compiler_t *compiler) {
    return (value_t){VALUE_NUMBER, KNOWN_NOTHING, no_value(compiler).cell};
}

static uint16_t take_name(compiler_t *compiler, name_use_t use) {
    scanned_t name = nascom_read_name(compiler->machine, compiler->at);
    if (compiler->review != NULL && name.is_valid) {
        nascom_review_name(compiler, name, use);
    }
    return take(compiler, name);
}

/* ---- Simple variables ---- */

static value_t value_of_variable(compiler_t *compiler, uint16_t name) {
    compiler->cost += COST_VALUE;
    if (name == compiler->parameter_name) {
        return compiler->parameter;
    }
    table_search_t search = find_variable(compiler, name);
    compiler->cost += (int32_t)search.cost;
    if (name & NAME_OF_STRING) {
        return nascom_constant_word(compiler, VALUE_STRING,
                                    search.address != 0 ? search.address : ROM_EMPTY_STRING);
    }
    if (search.address == 0) { /* reading it does not create it */
        return nascom_constant_number(compiler, 0);
    }
    if (compiler->review != NULL) {
        return unknown_number(compiler);
    }
    return (value_t){VALUE_NUMBER, KNOWN_NOTHING,
                     nascom_copy_of_variable(compiler->machine, search.address)};
}

static bool create_variable(nascom_t *machine, instruction_t *instruction) {
    return succeeds(machine,
                    nascom_create_variable(machine, instruction->address, instruction->room));
}

/* Goes on with `then`, which is given the name, when the variable exists. */
static void ensure_variable(compiler_t *compiler, uint16_t name, frame_kind_t then) {
    push_frame(compiler, then, name);
    if (find_variable(compiler, name).address == 0) {
        instruction_t *instruction = nascom_emit_service(compiler, create_variable, NULL, NULL);
        instruction->address = name;
        instruction->room = nascom_depth(compiler) + ROOM_FOR_ENTRY;
        nascom_emit_yield(compiler);
    }
}

void nascom_compile_variable_made(compiler_t *compiler, pending_t frame) {
    table_search_t search = find_variable(compiler, frame.detail);
    compiler->cost += (int32_t)search.cost;
    compiler->value = nascom_constant_word(compiler, type_of_address(frame.detail), search.address);
    if (compiler->review == NULL && search.address != 0 &&
        !(frame.detail & (NAME_OF_STRING | NAME_OF_FUNCTION))) {
        nascom_copy_of_variable(compiler->machine, search.address); /* for a store to find */
    }
}

static void begin_subscripts(compiler_t *compiler, frame_kind_t kind, uint16_t name) {
    push_frame(compiler, kind, name);
    expression_then(compiler, FRAME_SUBSCRIPT, 0);
    compiler->cost += kind == FRAME_ELEMENT_DIM ? COST_DIM : COST_FIRST_SUBSCRIPT;
}

void nascom_compile_name(compiler_t *compiler) {
    uint16_t name = take_name(compiler, NAME_IS_READ);
    if (accept(compiler, '(')) {
        begin_subscripts(compiler, FRAME_ELEMENT, name);
    } else {
        produce(compiler, value_of_variable(compiler, name));
    }
}

void nascom_compile_target(compiler_t *compiler, pending_t frame) {
    uint16_t name =
        take_name(compiler, frame.detail == TARGET_FUNCTION ? NAME_IS_FUNCTION : NAME_IS_SET);
    bool may_be_element = frame.detail == TARGET_ANY || frame.detail == TARGET_DIM;
    if (may_be_element && accept(compiler, '(')) {
        begin_subscripts(
            compiler, frame.detail == TARGET_DIM ? FRAME_ELEMENT_DIM : FRAME_ELEMENT_TARGET, name);
    } else if (name == compiler->parameter_name) {
        compiler->value = nascom_constant_word(compiler, VALUE_WORD, PARAMETER_VALUE);
    } else {
        ensure_variable(compiler, name | (frame.detail == TARGET_FUNCTION ? NAME_OF_FUNCTION : 0),
                        FRAME_VARIABLE_MADE);
    }
}

static bool give_address(nascom_t *machine, instruction_t *instruction) {
    machine->cpu.de = instruction->a->word;
    write_byte(machine, RESULT_IS_STRING, instruction->detail == VALUE_STRING);
    nascom_point_at(machine, instruction->address);
    return_to_caller(machine);
    return false;
}

void nascom_compile_located(compiler_t *compiler, pending_t frame) {
    (void)frame;
    instruction_t *instruction =
        nascom_emit_service(compiler, give_address, compiler->value.cell, NULL);
    instruction->detail = compiler->value.type;
    instruction->address = compiler->at;
    compiler->done = true;
}

/* ---- Arrays ----

   The subscripts so far are kept in frames, above the one that holds the array's name. */

/* `address` is the index of the frame with its name, and `detail` counts the subscripts. */
static bool create_array(nascom_t *machine, instruction_t *instruction) {
    const saved_frame_t *array = &instruction->resume->frames[instruction->address];
    uint16_t bounds[MOST_DIMENSIONS];
    for (unsigned i = 0; i < instruction->detail; i++) {
        const cell_t *bound = array[1 + i].cell;
        bool is_dim = array->kind == FRAME_ELEMENT_DIM;
        bounds[i] = is_dim ? bound->word : USUAL_BOUND;
        spend(machine, is_dim ? cost_of_conversion(bound->number) : 0);
    }
    return succeeds(machine, nascom_create_array(machine, array->detail, bounds,
                                                 instruction->detail, instruction->room));
}

/* offset = offset * size + subscript */
static bool fold_subscript(nascom_t *machine, instruction_t *instruction) {
    uint16_t subscript = instruction->b->word;
    spend(machine, cost_of_conversion(instruction->b->number));
    instruction->result.word = instruction->a->word * (uint32_t)instruction->sizes[0] + subscript;
    return subscript < instruction->sizes[0] || raise_error(machine, ERROR_BS);
}

static bool find_element(nascom_t *machine, instruction_t *instruction) {
    instruction->result.word = instruction->address + PACKED_SIZE * instruction->a->word;
    instruction->result.number = read_number(machine, instruction->result.word);
    return true;
}

/* For any number of dimensions, and for a header that has been poked. */
static instruction_t *emit_any_element(compiler_t *compiler, uint16_t array, unsigned count) {
    cell_t *offset = nascom_constant_word(compiler, VALUE_WORD, 0).cell;
    for (unsigned dimension = count; dimension-- > 0;) {
        instruction_t *fold =
            nascom_emit_service(compiler, fold_subscript, offset, take_kept(compiler).cell);
        fold->sizes[0] = size_of_dimension(compiler->machine, array, dimension);
        offset = &fold->result;
    }
    return nascom_emit_service(compiler, find_element, offset, NULL);
}

static bool is_common_array(const nascom_t *machine, uint16_t array, unsigned count) {
    if (array == 0 || count > MOST_SUBSCRIPTS || dimensions_of(machine, array) != count) {
        return false;
    }
    uint64_t bytes = PACKED_SIZE;
    for (unsigned dimension = 0; dimension < count; dimension++) {
        bytes *= size_of_dimension(machine, array, dimension);
    }
    return elements_of(machine, array) + bytes <= 0x10000;
}

static bool is_numeric_operand(pending_t element) {
    return element.kind == FRAME_ELEMENT && !(element.detail & NAME_OF_STRING);
}

/* One instruction converts the subscripts and finds the element. */
static instruction_t *emit_common_element(compiler_t *compiler, uint16_t array, unsigned count,
                                          bool loads) {
    static const uint8_t loading[MOST_SUBSCRIPTS] = {OP_ELEMENT_1, OP_ELEMENT_2, OP_ELEMENT_3};
    static const uint8_t finding[MOST_SUBSCRIPTS] = {OP_ADDRESS_1, OP_ADDRESS_2, OP_ADDRESS_3};
    value_t subscripts[MOST_SUBSCRIPTS] = {no_value(compiler), no_value(compiler),
                                           no_value(compiler)};
    for (unsigned i = count; i-- > 0;) {
        subscripts[i] = nascom_number_behind(compiler, take_kept(compiler));
    }
    instruction_t *instruction = nascom_emit_binary(
        compiler, (loads ? loading : finding)[count - 1], subscripts[0], subscripts[1]);
    instruction->c = subscripts[2].cell;
    for (unsigned dimension = 0; dimension < count; dimension++) {
        instruction->sizes[dimension] = size_of_dimension(compiler->machine, array, dimension);
    }
    return instruction;
}

static void finish_element(compiler_t *compiler, table_search_t array, instruction_t *instruction) {
    pending_t element = nascom_pop_frame(compiler);
    instruction->address = elements_of(compiler->machine, array.address);
    compiler->cost += (int32_t)array.cost;
    compiler->value = result_of(
        instruction, is_numeric_operand(element) ? VALUE_NUMBER : type_of_address(element.detail));
    if (element.kind == FRAME_ELEMENT) {
        compiler->cost += COST_VALUE;
        produce(compiler, compiler->value);
    }
}

/* DIM is done with the array then. Any other use of it is compiled again. */
static void add_array(compiler_t *compiler, pending_t element, unsigned count) {
    bool is_dim = element.kind == FRAME_ELEMENT_DIM;
    unsigned depth_outside = nascom_depth(compiler) - nascom_frame_depths[element.kind];
    unsigned element_frame = compiler->count - count - 1;
    push_frame(compiler, FRAME_SUBSCRIPTS_DONE, count);
    instruction_t *instruction = nascom_emit_suspending(compiler, create_array, NULL);
    instruction->detail = count;
    instruction->room = is_dim ? ROOM_FOR_ENTRY : depth_outside + ROOM_FOR_ARRAY;
    instruction->address = element_frame;
    if (is_dim) {
        compiler->count = element_frame;
    }
    nascom_emit_yield(compiler);
}

void nascom_compile_subscripts_done(compiler_t *compiler, pending_t frame) {
    unsigned count = frame.detail;
    if (count >= compiler->count || count == 0 || count > MOST_DIMENSIONS) {
        nascom_emit_error(compiler, ERROR_BS);
        return;
    }
    pending_t element = compiler->frames[compiler->count - count - 1];
    table_search_t array = nascom_find_array(compiler->machine, element.detail);
    if (compiler->review == NULL) { /* a review takes every array on trust */
        if (array.address == 0) {
            add_array(compiler, element, count);
            return;
        }
        if (element.kind == FRAME_ELEMENT_DIM) {
            nascom_emit_error(compiler, ERROR_DD);
        } else if (dimensions_of(compiler->machine, array.address) != count) {
            nascom_emit_error(compiler, ERROR_BS);
        }
    }
    finish_element(
        compiler, array,
        is_common_array(compiler->machine, array.address, count)
            ? emit_common_element(compiler, array.address, count, is_numeric_operand(element))
            : emit_any_element(compiler, array.address, count));
}

void nascom_compile_subscript(compiler_t *compiler, pending_t frame) {
    unsigned count = frame.detail + 1U;
    value_t subscript = nascom_checked_integer(compiler, compiler->value, AS_INDEX);
    nascom_push_keeping(compiler, FRAME_SUBSCRIPT, frame.detail, subscript);
    if (count <= MOST_DIMENSIONS && accept(compiler, ',')) {
        compiler->cost += COST_LATER_SUBSCRIPT;
        expression_then(compiler, FRAME_SUBSCRIPT, count);
    } else {
        if (count <= MOST_DIMENSIONS) {
            expect(compiler, ')');
        }
        push_frame(compiler, FRAME_SUBSCRIPTS_DONE, count);
    }
}

/* ---- FN ----

   The body is compiled in line, with the argument in place of the parameter. */

void nascom_compile_fn(compiler_t *compiler) {
    uint16_t name = take_name(compiler, NAME_IS_FUNCTION);
    ensure_variable(compiler, name | NAME_OF_FUNCTION, FRAME_FN_MADE);
}

void nascom_compile_fn_made(compiler_t *compiler, pending_t frame) {
    if (frame.detail & NAME_OF_STRING) {
        nascom_emit_error(compiler, ERROR_TM);
    }
    expect(compiler, '(');
    expression_then(compiler, FRAME_FN_ARGUMENT, frame.detail);
}

void nascom_compile_fn_argument(compiler_t *compiler, pending_t frame) {
    nascom_t *machine = compiler->machine;
    expect(compiler, ')');
    value_t argument = nascom_as_number(compiler, compiler->value);
    if (compiler->review != NULL) { /* the body is reviewed at its DEF */
        produce(compiler, unknown_number(compiler));
        return;
    }
    table_search_t entry = nascom_find_variable(machine, frame.detail);
    nascom_rely_on_bytes(machine, entry.address, PACKED_SIZE, RELIED_ON_BY_ALL);
    uint16_t body = read_word(machine, entry.address);
    if (entry.address == 0 || body == 0) {
        nascom_emit_error(compiler, ERROR_UF);
    }
    compiler->cost += COST_FN + (int32_t)entry.cost;

    push_frame(compiler, FRAME_OPERATOR, 0);
    nascom_push_keeping(compiler, FRAME_PARAMETER, compiler->parameter_name, compiler->parameter);
    expression_then(compiler, FRAME_FN_BODY, compiler->at);
    compiler->parameter_name = read_word(machine, entry.address + 2);
    compiler->parameter = argument;
    nascom_read_from(compiler, body - 1);
    advance(compiler);
}

void nascom_compile_fn_body(compiler_t *compiler, pending_t frame) {
    nascom_as_number(compiler, compiler->value);
    if (!ends_statement(current(compiler))) {
        nascom_emit_error(compiler, ERROR_SN);
    }
    nascom_read_from(compiler, frame.detail);
}

void nascom_compile_parameter(compiler_t *compiler, pending_t frame) {
    compiler->parameter_name = frame.detail;
    compiler->parameter = frame.kept;
}
