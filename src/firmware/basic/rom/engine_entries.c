/* engine_entries.c: the entry points through which Z80 code has text evaluated or run. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/engine/engine.h"

/* With HL at the text. Inside an FN, its parameter still means the argument. */
static void execute_frames(nascom_t *machine, saved_frame_t outer, saved_frame_t inner,
                           bool is_called) {
    uint16_t parameter = read_word(machine, PARAMETER_NAME);
    const saved_frame_t frames[] = {outer, inner, {FRAME_PARAMETER, VALUE_NUMBER, parameter, NULL}};
    machine->basic->resumed[2] = (cell_t){.number = read_number(machine, PARAMETER_VALUE)};
    place_t place = {
        .text = machine->cpu.hl, .frame_count = parameter != 0 ? 3 : 2, .frames = frames};
    nascom_execute_with_result(machine, place, is_called);
}

static saved_frame_t frame_of(frame_kind_t kind, uint16_t detail) {
    return (saved_frame_t){.kind = kind, .detail = detail};
}

/* The token whose row in one of the ROM's tables holds PC. */
static uint8_t token_served(const nascom_t *machine, uint16_t table, uint8_t first) {
    uint8_t token = first;
    while (read_word(machine, table + 2 * (token - first)) != machine->cpu.pc) {
        token++;
    }
    return token;
}

void nascom_execute_routine(nascom_t *machine, uint8_t token) {
    /* Those that use the blocks find them under this return address. */
    bool is_called = read_word(machine, machine->cpu.sp) != ROM_RUN_ON || token == DOT_FOR_Z80;
    machine->cpu.sp += is_called ? 0 : 2;
    execute_frames(machine, frame_of(FRAME_END, 0), frame_of(FRAME_ROUTINE, token), is_called);
}

void nascom_step_statement(nascom_t *machine) {
    nascom_execute_routine(machine, token_served(machine, ROM_STATEMENT_ROUTINES, TOKEN_FIRST));
}

void nascom_step_run_after(nascom_t *machine) {
    uint16_t start = machine->cpu.hl++;
    execute_frames(machine, frame_of(FRAME_END, 0), frame_of(FRAME_STATEMENT, start), false);
}

void nascom_step_function(nascom_t *machine) {
    uint8_t token = token_served(machine, ROM_FUNCTION_ROUTINES, TOKEN_SGN);
    if (token == TOKEN_STR || token == TOKEN_CHR) { /* these go past USR's test of the type */
        write_word(machine, machine->cpu.sp, ROM_RESUME);
    }
    machine->cpu.hl = ROM_EMPTY_STRING;
    execute_frames(machine, frame_of(FRAME_EVALUATED, PRIORITY_JOIN), frame_of(FRAME_APPLY, token),
                   true);
}

/* Stops at an operator whose priority is not above A. */
void nascom_step_evaluate_inner(nascom_t *machine) {
    execute_frames(machine, frame_of(FRAME_EVALUATED, machine->cpu.a), frame_of(FRAME_OPERAND, 0),
                   true);
}

void nascom_step_evaluate(nascom_t *machine) {
    machine->cpu.a = PRIORITY_NONE;
    nascom_step_evaluate_inner(machine);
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
    uint8_t mode = read_byte(machine, FIND_WHOLE_ARRAY);
    if (mode == 1) {
        find_whole_array(machine);
        return;
    }
    write_byte(machine, FIND_WHOLE_ARRAY, 0);
    execute_frames(machine, frame_of(FRAME_LOCATED, 0),
                   frame_of(FRAME_TARGET, mode == 0 ? TARGET_ANY : TARGET_SIMPLE), true);
}
