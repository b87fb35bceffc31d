#include "firmware/basic/engine/string_functions.h"

#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/numbers/number_text.h"
#include "firmware/basic/numbers/operand_costs.h"
#include "firmware/basic/rom/steps.h"

/* A string that is assigned at once need never be a temporary, unless it has to be copied. */
static ALWAYS_INLINE bool give_string(nascom_t *machine, instruction_t *instruction,
                                      string_t string) {
    const cell_t *target = instruction->target;
    if (target != NULL &&
        LIKELY(has_spare_temporary(machine) && string.text > read_word(machine, PROGRAM_START))) {
        write_descriptor(machine, target->word, string);
        return true;
    }
    return succeeds(machine, push_temporary(machine, string, &instruction->result.word)) &&
           (target == NULL || succeeds(machine, nascom_assign_string(machine, target->word,
                                                                     instruction->result.word)));
}

bool nascom_serve_literal(nascom_t *machine, instruction_t *instruction) {
    return give_string(machine, instruction, (string_t){instruction->length, instruction->address});
}

bool nascom_serve_join(nascom_t *machine, instruction_t *instruction) {
    uint16_t left = instruction->a->word;
    uint16_t right = instruction->b->word;
    uint8_t left_length = string_at(machine, left).length;
    uint8_t right_length = string_at(machine, right).length;
    if (left_length + right_length > LONGEST_STRING) {
        return raise_error(machine, ERROR_LS);
    }
    string_t joined = {left_length + right_length, 0};
    if (!succeeds(machine, allocate_string(machine, &joined))) {
        return false;
    }
    uint16_t right_text = release_string(machine, right).text;
    uint16_t left_text = release_string(machine, left).text;
    copy_text(machine, joined.text, left_text, left_length);
    copy_text(machine, joined.text + left_length, right_text, right_length);
    spend(machine, COST_CHARACTER_COPIED * joined.length);
    return give_string(machine, instruction, joined);
}

/* The original ends the text with a zero while it reads, and an ?OV leaves that zero there. */
bool nascom_serve_val(nascom_t *machine, instruction_t *instruction) {
    string_t string = release_string(machine, instruction->a->word);
    uint16_t end = string.text + string.length;
    uint8_t *memory = machine->bus.memory;
    uint8_t after = memory[end];
    memory[end] = machine->bus.marks[end] & MARK_READ_ONLY && string.length != 0 ? after : 0;
    parsed_number_t number = nascom_parse_number(memory, string.text);
    memory[end] = after;
    if (number.error != NO_ERROR) {
        write_byte(machine, end, 0);
    }
    spend(machine, number.cost);
    instruction->result.number = number.value;
    return succeeds(machine, number.error);
}

bool nascom_serve_str(nascom_t *machine, instruction_t *instruction) {
    formatted_number_t number = nascom_format_number(instruction->a->number);
    string_t string = {number.length, 0};
    if (!succeeds(machine,
                  has_spare_temporary(machine) ? allocate_string(machine, &string) : ERROR_ST)) {
        return false;
    }
    nascom_write_bytes(machine, string.text, (const uint8_t *)number.text, number.length);
    spend(machine, number.cost + COST_CHARACTER_COPIED * number.length);
    return give_string(machine, instruction, string);
}

bool nascom_serve_chr(nascom_t *machine, instruction_t *instruction) {
    string_t string = {1, 0};
    basic_error_t error = allocate_string(machine, &string);
    uint8_t code = to_integer(instruction->a->number, AS_BYTE, &error);
    if (!succeeds(machine, error)) {
        return false;
    }
    spend(machine, cost_of_conversion(instruction->a->number));
    write_byte(machine, string.text, code);
    return give_string(machine, instruction, string);
}

static ALWAYS_INLINE bool slice(nascom_t *machine, instruction_t *instruction, int skipped,
                                int count) {
    uint16_t source = instruction->a->word;
    int left = string_at(machine, source).length - skipped;
    string_t part = {left < 0 ? 0 : count < left ? count : left, 0};
    if (!succeeds(machine, allocate_string(machine, &part))) {
        return false;
    }
    copy_text(machine, part.text, string_at(machine, source).text + skipped, part.length);
    release_string(machine, source);
    spend(machine, COST_CHARACTER_COPIED * part.length);
    return give_string(machine, instruction, part);
}

static ALWAYS_INLINE bool take_integer(nascom_t *machine, const cell_t *cell, integer_range_t range,
                                       int *integer) {
    spend(machine, cost_of_conversion(cell->number));
    return LIKELY(fits_integer(cell->number, range, integer)) || raise_error(machine, ERROR_FC);
}

bool nascom_serve_left(nascom_t *machine, instruction_t *instruction) {
    int count;
    return take_integer(machine, instruction->b, AS_BYTE, &count) &&
           slice(machine, instruction, 0, count);
}

bool nascom_serve_right(nascom_t *machine, instruction_t *instruction) {
    int count;
    int length = string_at(machine, instruction->a->word).length;
    return take_integer(machine, instruction->b, AS_BYTE, &count) &&
           slice(machine, instruction, length > count ? length - count : 0, count);
}

bool nascom_serve_mid(nascom_t *machine, instruction_t *instruction) {
    int start;
    int count = LONGEST_STRING;
    return take_integer(machine, instruction->b, AS_POSITION, &start) &&
           (instruction->c == NULL || take_integer(machine, instruction->c, AS_BYTE, &count)) &&
           slice(machine, instruction, start - 1, count);
}
