/* input.c: READ, RESTORE and INPUT.

   Both statements keep a cursor in a frame: the address of the comma, colon or zero byte after the
   last item that they took. DATA and answers are read when they are needed, and never compiled. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/engine/suspension.h"
#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/numbers/number_text.h"
#include "firmware/basic/tools/review.h"

/* ---- Items ---- */

static uint16_t end_of_unquoted(const nascom_t *machine, uint16_t at, bool is_data) {
    for (uint8_t code = read_byte(machine, at);
         code != 0 && code != ',' && !(is_data && code == ':');) {
        code = read_byte(machine, ++at);
    }
    return at;
}

static basic_error_t take_string(nascom_t *machine, uint16_t *cursor, uint16_t variable,
                                 bool is_data) {
    bool is_quoted = read_byte(machine, *cursor) == '"';
    uint16_t text = *cursor + is_quoted;
    uint16_t end =
        is_quoted ? skip_to(machine, text, '"') : end_of_unquoted(machine, text, is_data);
    *cursor = skip_spaces(machine, end + (read_byte(machine, end) == '"'));
    string_t string = {end - text, text};
    spend(machine, COST_READ_STRING + COST_CHARACTER_SCANNED * (string.length + 1));
    uint16_t descriptor;
    basic_error_t error = push_temporary(machine, string, &descriptor);
    return error != NO_ERROR ? error : nascom_assign_string(machine, variable, descriptor);
}

static basic_error_t take_number(nascom_t *machine, uint16_t *cursor, uint16_t variable) {
    parsed_number_t number = nascom_parse_number(machine->bus.memory, *cursor);
    *cursor = number.end;
    spend(machine, number.cost);
    if (number.error == NO_ERROR) {
        write_number(machine, variable, number.value);
    }
    return number.error;
}

/* Assigns the item after the cursor in cell a to the variable in cell b, whose type is `detail`. */
static bool take_item(nascom_t *machine, instruction_t *instruction, bool is_data) {
    uint16_t *cursor = &instruction->a->word;
    uint16_t variable = instruction->b->word;
    *cursor = skip_spaces(machine, *cursor + 1);
    return succeeds(machine, instruction->detail == VALUE_STRING
                                 ? take_string(machine, cursor, variable, is_data)
                                 : take_number(machine, cursor, variable));
}

static bool item_ended_well(const nascom_t *machine, const instruction_t *instruction) {
    uint8_t code = read_byte(machine, instruction->a->word);
    return code == ',' || ends_statement(code);
}

/* Emits one variable's service, and goes on to the next variable or to `finish`. */
static void compile_item(compiler_t *compiler, pending_t frame, service_t *service,
                         service_t *finish) {
    value_t cursor = frame.kept;
    instruction_t *instruction =
        nascom_emit_service(compiler, service, cursor.cell, compiler->value.cell);
    instruction->detail = compiler->value.type;
    instruction->address = frame.detail;
    if (ends_statement(current(compiler))) {
        push_frame(compiler, FRAME_END, 0);
        nascom_emit_suspending(compiler, finish, cursor.cell);
    } else {
        expect(compiler, ',');
        nascom_push_keeping(compiler, frame.kind, frame.detail, cursor);
        push_frame(compiler, FRAME_TARGET, TARGET_ANY);
    }
}

/* ---- READ and RESTORE ---- */

static bool find_data(nascom_t *machine, uint16_t *cursor) {
    /* The ROM has a run of zero bytes, so this ends. */
    do {
        uint16_t end = end_of_statement(machine, *cursor);
        spend(machine, COST_DATA_SOUGHT + COST_SKIPPED_BYTE * (uint16_t)(end - *cursor));
        if (starts_line(machine, end)) {
            write_word(machine, DATA_LINE, number_of_line(machine, end + 1));
            end += LINE_HEADER_SIZE;
        } else if (read_byte(machine, end) == 0) {
            return raise_error(machine, ERROR_OD);
        }
        *cursor = skip_spaces(machine, end + 1);
    } while (read_byte(machine, *cursor) != TOKEN_DATA);
    return true;
}

static bool read_item(nascom_t *machine, instruction_t *instruction) {
    uint16_t *cursor = &instruction->a->word;
    if ((read_byte(machine, *cursor) != ',' && !find_data(machine, cursor)) ||
        !take_item(machine, instruction, true)) {
        return false;
    }
    if (!item_ended_well(machine, instruction)) {
        jump_to(machine, ROM_ERROR_IN_DATA);
        return false;
    }
    return true;
}

static bool begin_reading(nascom_t *machine, instruction_t *instruction) {
    instruction->result.word = read_word(machine, DATA_POINTER);
    return true;
}

static bool set_data_pointer(nascom_t *machine, instruction_t *instruction) {
    write_word(machine, DATA_POINTER, instruction->a->word);
    return true;
}

void nascom_compile_read(compiler_t *compiler) {
    compiler->cost += COST_READ;
    value_t cursor =
        result_of(nascom_emit_service(compiler, begin_reading, NULL, NULL), VALUE_WORD);
    nascom_push_keeping(compiler, FRAME_READ_TARGET, 0, cursor);
    push_frame(compiler, FRAME_TARGET, TARGET_ANY);
}

void nascom_compile_read_target(compiler_t *compiler, pending_t frame) {
    compiler->cost += COST_READ_ITEM;
    compile_item(compiler, frame, read_item, set_data_pointer);
}

void nascom_compile_restore(compiler_t *compiler) {
    nascom_t *machine = compiler->machine;
    nascom_rely_on_bytes(machine, PROGRAM_START, 2, RELIED_ON_BY_ALL);
    line_search_t line = {true, read_word(machine, PROGRAM_START), 0};
    if (!ends_statement(current(compiler))) {
        uint16_t number = take(compiler, nascom_read_line_number(machine, compiler->at));
        if (compiler->review != NULL) {
            nascom_review_jump(compiler, TOKEN_RESTORE, number);
        }
        line = nascom_find_line(machine, line.address, number);
    }
    if (!line.found) {
        nascom_emit_error(compiler, ERROR_UL);
    }
    compiler->cost += COST_RESTORE + (int32_t)line.cost;
    value_t pointer = nascom_constant_word(compiler, VALUE_WORD, line.address - 1);
    nascom_emit_service(compiler, set_data_pointer, pointer.cell, NULL);
}

/* ---- INPUT ---- */

static bool end_silence(nascom_t *machine, instruction_t *instruction) {
    (void)instruction;
    write_byte(machine, SILENCE, 0);
    return true;
}

void nascom_compile_input(compiler_t *compiler, uint16_t start) {
    if (compiler->line == DIRECT_LINE) {
        nascom_emit_error(compiler, ERROR_ID);
    }
    nascom_emit_service(compiler, end_silence, NULL, NULL);
    push_frame(compiler, FRAME_INPUT_PROMPTED, start);
    if (current(compiler) == '"') {
        value_t prompt = nascom_compile_string_literal(compiler);
        expect(compiler, ';');
        nascom_emit_print_string(compiler, prompt);
    }
}

void nascom_compile_input_prompted(compiler_t *compiler, pending_t frame) {
    push_frame(compiler, FRAME_INPUT_ANSWERED, frame.detail);
    nascom_emit_call(compiler, ROM_PROMPT);
}

/* Where an INPUT begins again. The compiler does not know that if Z80 code has started it. */
static uint16_t start_of_input(const nascom_t *machine, const instruction_t *instruction) {
    return instruction->address != 0 ? instruction->address : read_word(machine, STATEMENT_START);
}

/* Looks at what the INPUT vector has returned. */
static bool take_answer(nascom_t *machine, instruction_t *instruction) {
    nascom_z80_t *cpu = &machine->cpu;
    if (has_carry(cpu)) {
        cpu->sp += cache_of(machine)->is_called ? 2 : 0; /* a break does not return */
        cpu->hl = start_of_input(machine, instruction);
        set_a_and_flags(&machine->cpu, 1);
        jump_to(machine, ROM_END_RUN);
        return false;
    }
    if (read_byte(machine, cpu->hl + 1) == 0) {
        return nascom_end_statement(machine, end_of_statement(machine, instruction->a->word));
    }
    write_byte(machine, cpu->hl, ',');
    instruction->result.word = cpu->hl;
    return true;
}

static value_t emit_take_answer(compiler_t *compiler, uint16_t start) {
    value_t text = nascom_constant_word(compiler, VALUE_WORD, compiler->at);
    instruction_t *instruction = nascom_emit_service(compiler, take_answer, text.cell, NULL);
    instruction->address = start;
    return result_of(instruction, VALUE_WORD);
}

void nascom_compile_input_answered(compiler_t *compiler, pending_t frame) {
    nascom_push_keeping(compiler, FRAME_INPUT_TARGET, frame.detail,
                        emit_take_answer(compiler, frame.detail));
    push_frame(compiler, FRAME_TARGET, TARGET_ANY);
}

static bool ask_for_more(nascom_t *machine, instruction_t *instruction) {
    if (read_byte(machine, instruction->a->word) == ',') {
        return true;
    }
    write_byte(machine, RESULT_IS_STRING, instruction->detail == VALUE_STRING);
    nascom_suspend(machine, instruction, ROM_PROMPT);
    IN_TURN(machine, SAY('?'), ROM_PROMPT);
    return false;
}

static bool input_item(nascom_t *machine, instruction_t *instruction) {
    if (!take_item(machine, instruction, false)) {
        return false;
    }
    if (!item_ended_well(machine, instruction)) {
        IN_TURN(machine, SAY_TEXT(TEXT_REDO), WITH_HL(start_of_input(machine, instruction)),
                cache_of(machine)->is_called ? ROM_JUST_RETURN : ROM_RUN_ON);
        return false;
    }
    return true;
}

static bool report_extra(nascom_t *machine, instruction_t *instruction) {
    if (read_byte(machine, instruction->a->word) == 0) {
        return true;
    }
    nascom_suspend(machine, instruction, ROM_PRINT_TEXT);
    machine->cpu.hl = TEXT_EXTRA;
    return false;
}

void nascom_compile_input_target(compiler_t *compiler, pending_t frame) {

    nascom_push_keeping(compiler, FRAME_INPUT_MORE, frame.detail, compiler->value);
    nascom_emit_suspending(compiler, ask_for_more, frame.kept.cell)->detail = compiler->value.type;
    nascom_pop_frame(compiler);
    compile_item(compiler, frame, input_item, report_extra);
}

/* The variable's type waits in the workspace, where retyping the line changes it to string. */
void nascom_compile_input_more(compiler_t *compiler, pending_t frame) {
    frame.kept.type = compiler->value.type == VALUE_STRING ? VALUE_STRING : VALUE_WORD;
    compiler->value = frame.kept;
    pending_t target = {FRAME_INPUT_TARGET, frame.detail, emit_take_answer(compiler, frame.detail)};
    compile_item(compiler, target, input_item, report_extra);
}
