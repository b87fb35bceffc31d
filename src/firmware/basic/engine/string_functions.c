#include "firmware/basic/engine/string_functions.h"

#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/numbers/number_text.h"
#include "firmware/basic/rom/steps.h"

/* A string that is assigned at once need never be a temporary, unless it has to be copied. */
static ALWAYS_INLINE bool give_string(nascom_t *machine, instruction_t *instruction,
                                      string_t string) {
    uint16_t variable = instruction->assigned;
    if (variable != 0 &&
        LIKELY(has_spare_temporary(machine) && string.text > read_word(machine, PROGRAM_START))) {
        write_descriptor(machine, variable, string);
        return true;
    }
    return succeeds(machine, push_temporary(machine, string, &instruction->result.word)) &&
           (variable == 0 ||
            succeeds(machine, nascom_assign_string(machine, variable, instruction->result.word)));
}

bool nascom_serve_literal(nascom_t *machine, instruction_t *instruction) {
    return give_string(machine, instruction, (string_t){instruction->detail, instruction->address});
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

bool nascom_serve_compare(nascom_t *machine, instruction_t *instruction) {
    string_t right = release_string(machine, instruction->b->word);
    string_t left = release_string(machine, instruction->a->word);
    int difference = 0;
    int pairs = 0;
    for (; difference == 0 && pairs < left.length && pairs < right.length; pairs++) {
        difference = read_byte(machine, left.text + pairs) - read_byte(machine, right.text + pairs);
    }
    spend(machine, COST_CHARACTER_COMPARED * pairs);
    instruction->result.number = difference != 0 ? difference : left.length - right.length;
    return true;
}

bool nascom_serve_len(nascom_t *machine, instruction_t *instruction) {
    instruction->result.number = release_string(machine, instruction->a->word).length;
    return true;
}

bool nascom_serve_asc(nascom_t *machine, instruction_t *instruction) {
    string_t string = release_string(machine, instruction->a->word);
    instruction->result.number = read_byte(machine, string.text);
    return string.length != 0 || raise_error(machine, ERROR_FC);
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
    spend(machine, instruction->a->number != 0 ? COST_CONVERSION : 0);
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

bool nascom_serve_left(nascom_t *machine, instruction_t *instruction) {
    return slice(machine, instruction, 0, instruction->b->word);
}

bool nascom_serve_right(nascom_t *machine, instruction_t *instruction) {
    int skipped = string_at(machine, instruction->a->word).length - instruction->b->word;
    return slice(machine, instruction, skipped > 0 ? skipped : 0, LONGEST_STRING);
}

bool nascom_serve_mid(nascom_t *machine, instruction_t *instruction) {
    int start = instruction->b->word;
    return slice(machine, instruction, start - 1, instruction->c->word);
}
