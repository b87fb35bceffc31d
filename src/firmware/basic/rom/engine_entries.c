/* engine_entries.c: the entry points through which Z80 code has text evaluated or run. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/engine/engine.h"

enum {
    MOST_FIRST_FRAMES = 3
};

/* Runs the engine on `text` from these frames, outermost first. Inside an FN, its parameter still
   means the argument. */
static void execute_frames(nascom_t *machine, uint16_t text, bool is_called,
                           const saved_frame_t *first_frames, uint8_t count) {
    saved_frame_t frames[MOST_FIRST_FRAMES + 1];
    memcpy(frames, first_frames, count * sizeof *frames);
    uint16_t parameter = read_word(machine, PARAMETER_NAME);
    if (parameter != 0) {
        cache_of(machine)->resumed[count] =
            (cell_t){.number = read_number(machine, PARAMETER_VALUE)};
        frames[count++] = (saved_frame_t){FRAME_PARAMETER, VALUE_NUMBER, parameter, NULL};
    }
    place_t place = {.text = text, .frame_count = count, .frames = frames};
    nascom_execute_with_result(machine, place, is_called);
}

#define FRAME(name, value) ((saved_frame_t){.kind = FRAME_##name, .detail = (value)})
#define NO_FRAME FRAME(KEPT, 0) /* it does nothing */
#define EXECUTE(machine, text, is_called, ...)                                                     \
    execute_frames(machine, text, is_called, (const saved_frame_t[]){__VA_ARGS__},                 \
                   COUNT_OF(((const saved_frame_t[]){__VA_ARGS__})))

/* The token whose row in one of the ROM's tables holds PC. `table` is the first row's word. */
static uint8_t token_served(const nascom_t *machine, uint16_t table, int row_size, uint8_t first) {
    uint8_t token = first;
    while (read_word(machine, table + row_size * (token - first)) != machine->cpu.pc) {
        token++;
    }
    return token;
}

/* ---- Statements ---- */

/* For a statement's routine, from two frames. BASIC's own loop does not count as a caller:
   its address is dropped, which leaves the stack as it is between statements. */
static void execute_statement(nascom_t *machine, uint16_t text, saved_frame_t outer,
                              saved_frame_t inner) {
    if (read_word(machine, machine->cpu.sp) == ROM_RUN_ON) {
        pop_word(machine);
        EXECUTE(machine, text, false, FRAME(END, 0), outer, inner);
    } else {
        EXECUTE(machine, text, true, FRAME(CALLED_END, 0), outer, inner);
    }
}

/* In the original these go on in BASIC's own loop, whoever has called them. */
static bool never_returns(const nascom_t *machine, uint8_t token) {
    return token == TOKEN_FOR || token == TOKEN_NEXT || token == TOKEN_RETURN ||
           (token == TOKEN_RUN && !ends_statement(read_byte(machine, machine->cpu.hl)));
}

void nascom_execute_routine(nascom_t *machine, uint8_t token) {
    if (never_returns(machine, token)) {
        write_word(machine, machine->cpu.sp, ROM_RUN_ON);
    }
    if (token == DOT_FOR_Z80) {
        EXECUTE(machine, machine->cpu.hl, true, FRAME(END, 0), FRAME(ROUTINE, token));
    } else {
        execute_statement(machine, machine->cpu.hl, NO_FRAME, FRAME(ROUTINE, token));
    }
}

void nascom_step_statement(nascom_t *machine) {
    nascom_execute_routine(machine, token_served(machine, ROM_STATEMENT_ROUTINES, 2, TOKEN_FIRST));
}

void nascom_step_run_after(nascom_t *machine) {
    EXECUTE(machine, machine->cpu.hl + 1, false, FRAME(END, 0), FRAME(STATEMENT, 0));
}

/* A caller can ask in the workspace that a name be a simple variable's, whatever follows it. */
static target_t take_kind_of_target(nascom_t *machine) {
    bool is_simple = read_byte(machine, FIND_WHOLE_ARRAY) != 0;
    write_byte(machine, FIND_WHOLE_ARRAY, 0);
    return is_simple ? TARGET_SIMPLE : TARGET_ANY;
}

void nascom_step_let(nascom_t *machine) {
    target_t target = take_kind_of_target(machine);
    execute_statement(machine, machine->cpu.hl, FRAME(LET_TARGET, true), FRAME(TARGET, target));
}

void nascom_step_run_from_line(nascom_t *machine) {
    call_then(machine, ROM_GOTO, ROM_RUN_ON);
}

void nascom_step_goto_then_bc(nascom_t *machine) {
    call_then(machine, ROM_GOTO, machine->cpu.bc);
}

void nascom_step_print_here(nascom_t *machine) {
    IN_TURN(machine, ROM_THIS_CHARACTER, ROM_PRINT);
}

void nascom_step_print_next(nascom_t *machine) {
    IN_TURN(machine, ROM_NEXT_CHARACTER, ROM_PRINT);
}

void nascom_step_print_expression(nascom_t *machine) {
    execute_statement(machine, machine->cpu.hl, FRAME(PRINT_VALUE, 0), FRAME(OPERAND, 0));
}

/* The rest of INPUT. The variables are at BC, and the answer is after HL. */
void nascom_step_take_answer(nascom_t *machine) {
    machine->cpu.f = 0;
    execute_statement(machine, machine->cpu.bc, NO_FRAME, FRAME(INPUT_ANSWERED, 0));
}

/* ---- Expressions ---- */

void nascom_step_function(nascom_t *machine) {
    uint8_t token = token_served(machine, ROM_FUNCTION_ROUTINES, 2, TOKEN_SGN);
    if (token == TOKEN_STR || token == TOKEN_CHR) { /* these go past USR's test of the type */
        write_word(machine, machine->cpu.sp, ROM_RESUME);
    }
    EXECUTE(machine, ROM_EMPTY_STRING, true, FRAME(EVALUATED, PRIORITY_JOIN), FRAME(APPLY, token));
}

/* The left operand is on the stack, as ROM_PUSH_RESULT leaves it, and the right is the result. */
void nascom_step_operator(nascom_t *machine) {
    uint8_t token = token_served(machine, ROM_OPERATORS + 1, 3, TOKEN_PLUS);
    packed_t left = (packed_t)pop_word(machine) << 16;
    left |= pop_word(machine);
    cache_of(machine)->resumed[1] = (cell_t){.number = unpack(left)};
    write_byte(machine, RESULT_IS_STRING, 0);
    EXECUTE(machine, ROM_EMPTY_STRING, true, FRAME(EVALUATED, PRIORITY_JOIN),
            {FRAME_BINARY, VALUE_NUMBER, token, NULL});
}

/* Reads `(x,y)`. It drops the first return address, which in the original is the test of the type.
 */
void nascom_step_point(nascom_t *machine) {
    pop_word(machine);
    EXECUTE(machine, machine->cpu.hl, true, FRAME(EVALUATED, PRIORITY_JOIN),
            FRAME(ROUTINE, TOKEN_POINT));
}

/* Stops at an operator whose priority is not above A. */
void nascom_step_evaluate_inner(nascom_t *machine) {
    EXECUTE(machine, machine->cpu.hl, true, FRAME(EVALUATED, machine->cpu.a), FRAME(OPERAND, 0));
}

void nascom_step_evaluate(nascom_t *machine) {
    machine->cpu.a = PRIORITY_NONE;
    nascom_step_evaluate_inner(machine);
}

void nascom_step_evaluate_next(nascom_t *machine) {
    machine->cpu.hl++;
    nascom_step_evaluate(machine);
}

void nascom_step_evaluate_number(nascom_t *machine) {
    IN_TURN(machine, ROM_EVALUATE, ROM_REQUIRE_NUMBER);
}

void nascom_step_evaluate_brackets(nascom_t *machine) {
    if (read_byte(machine, machine->cpu.hl) != '(') {
        raise_error(machine, ERROR_SN);
        return;
    }
    machine->cpu.a = PRIORITY_JOIN;
    nascom_step_evaluate_inner(machine);
}

void nascom_step_evaluate_index(nascom_t *machine) {
    IN_TURN(machine, ROM_EVALUATE_NUMBER, ROM_TO_INDEX);
}

void nascom_step_evaluate_next_index(nascom_t *machine) {
    IN_TURN(machine, ROM_NEXT_CHARACTER, ROM_EVALUATE_INDEX);
}

void nascom_step_evaluate_byte(nascom_t *machine) {
    IN_TURN(machine, ROM_EVALUATE_NUMBER, ROM_TO_BYTE);
}

void nascom_step_evaluate_next_byte(nascom_t *machine) {
    IN_TURN(machine, ROM_NEXT_CHARACTER, ROM_EVALUATE_BYTE);
}

/* ---- Variables ---- */

static void find_whole_array(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    scanned_t name = nascom_read_name(machine, cpu->hl);
    table_search_t array = nascom_find_array(machine, name.value);
    spend(machine, name.cost + array.cost);
    write_byte(machine, RESULT_IS_STRING, (name.value & NAME_OF_STRING) != 0);
    nascom_point_at(machine, name.end);
    cpu->bc = array.address + ARRAY_DIMENSIONS_OFFSET;
    cpu->de = read_word(machine, array.address + ARRAY_LENGTH_OFFSET);
    return_or_raise(machine, !name.is_valid ? ERROR_SN : array.address == 0 ? ERROR_FC : NO_ERROR);
}

void nascom_step_find_variable(nascom_t *machine) {
    if (read_byte(machine, FIND_WHOLE_ARRAY) == 1) {
        find_whole_array(machine);
    } else {
        target_t target = take_kind_of_target(machine);
        EXECUTE(machine, machine->cpu.hl, true, FRAME(LOCATED, 0), FRAME(TARGET, target));
    }
}

/* Reads FN and a name. DE is where the function's definition is kept. */
void nascom_step_find_function(nascom_t *machine) {
    if (succeeds(machine, read_byte(machine, machine->cpu.hl) == TOKEN_FN ? NO_ERROR : ERROR_SN)) {
        push_word(machine, ROM_REQUIRE_NUMBER);
        EXECUTE(machine, machine->cpu.hl + 1, true, FRAME(LOCATED, 0),
                FRAME(TARGET, TARGET_FUNCTION));
    }
}
