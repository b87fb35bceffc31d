/* print.c: compiling PRINT. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/engine/suspension.h"
#include "firmware/basic/rom/output.h"

enum {
    ZONE_WIDTH = 14
};

static bool print_with(nascom_t *machine, instruction_t *instruction, uint16_t routine) {
    if (!nascom_print_directly(machine, routine)) {
        return nascom_suspend(machine, instruction, routine);
    }
    renew_budget(machine); /* the monitor has charged its share, and the host may want to stop */
    return true;
}

static bool print_string(nascom_t *machine, instruction_t *instruction) {
    set_string_result(machine, instruction->a->word);
    return print_with(machine, instruction, ROM_PRINT_STRING);
}

static bool print_number(nascom_t *machine, instruction_t *instruction) {
    set_number_result(machine, instruction->a->number);
    return print_with(machine, instruction, ROM_PRINT_NUMBER);
}

static bool print_new_line(nascom_t *machine, instruction_t *instruction) {
    return print_with(machine, instruction, ROM_NEW_LINE);
}

static bool print_spaces(nascom_t *machine, instruction_t *instruction, int count) {
    machine->cpu.a = count > 0 ? count : 0;
    return print_with(machine, instruction, ROM_PRINT_SPACES);
}

static bool print_comma(nascom_t *machine, instruction_t *instruction) {
    uint8_t column = read_byte(machine, PRINT_COLUMN);
    return column >= read_byte(machine, LAST_PRINT_ZONE)
               ? print_new_line(machine, instruction)
               : print_spaces(machine, instruction, ZONE_WIDTH - column % ZONE_WIDTH);
}

static bool print_tab(nascom_t *machine, instruction_t *instruction) {
    int from = instruction->detail == TOKEN_TAB ? read_byte(machine, PRINT_COLUMN) : 0;
    return print_spaces(machine, instruction, instruction->a->word - from);
}

void nascom_emit_print_string(compiler_t *compiler, value_t string) {
    nascom_emit_suspending(compiler, print_string, string.cell);
}

void nascom_compile_print_items(compiler_t *compiler, pending_t frame) {
    uint8_t code = current(compiler);
    if (ends_statement(code)) {
        if (!frame.detail) {
            push_frame(compiler, FRAME_END, 0);
            nascom_emit_suspending(compiler, print_new_line, NULL);
        }
    } else if (accept(compiler, ';')) {
        compiler->cost += COST_PRINT_SEMICOLON;
        push_frame(compiler, FRAME_PRINT, true);
    } else if (accept(compiler, ',')) {
        compiler->cost += COST_PRINT_COMMA;
        push_frame(compiler, FRAME_PRINT, true);
        nascom_emit_suspending(compiler, print_comma, NULL);
    } else if (accept(compiler, TOKEN_TAB) || accept(compiler, TOKEN_SPC)) {
        compiler->cost += COST_PRINT_TAB;
        expression_then(compiler, FRAME_PRINT_TAB, code);
    } else {
        compiler->cost += COST_PRINT_ITEM;
        expression_then(compiler, FRAME_PRINT_VALUE, 0);
    }
}

void nascom_compile_print_value(compiler_t *compiler, pending_t frame) {
    (void)frame;
    push_frame(compiler, FRAME_PRINT, false);
    if (compiler->value.type == VALUE_STRING) {
        nascom_emit_print_string(compiler, compiler->value);
    } else {
        compiler->cost += COST_PRINT_NUMBER;
        nascom_emit_suspending(compiler, print_number, compiler->value.cell);
    }
}

void nascom_compile_print_tab(compiler_t *compiler, pending_t frame) {
    value_t count = nascom_as_integer(compiler, compiler->value, AS_BYTE);
    expect(compiler, ')');
    push_frame(compiler, FRAME_PRINT, true);
    nascom_emit_suspending(compiler, print_tab, count.cell)->detail = (uint8_t)frame.detail;
}
