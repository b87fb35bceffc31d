/* string_operations.h: the operations on strings. code.h lists their effects, and string_space.h
   says how strings are kept. Only engine.c includes this.

   A program can see every byte of string space, even those that are free again. So each of these
   allocates, copies and releases just as the original does, and in the same order. */
#ifndef NASCOM_STRING_OPERATIONS_H
#define NASCOM_STRING_OPERATIONS_H

#include "firmware/basic/engine/number_operations.h"
#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/numbers/number_text.h"

/* ---- Making a string ---- */

/* A string that is assigned at once need never be a temporary, unless it has to be copied. */
static ALWAYS_INLINE basic_error_t deliver_string(engine_t *engine, string_t string) {
    nascom_t *machine = engine->machine;
    instruction_t *in = engine->in;
    if (engine->destination == TO_RESULT) {
        return push_temporary(machine, string, &in->result.word);
    }
    if (LIKELY(has_spare_temporary(machine) && string.text > read_word(machine, PROGRAM_START))) {
        write_descriptor(machine, in->target->word, string);
        return NO_ERROR;
    }
    basic_error_t error = push_temporary(machine, string, &in->result.word);
    return error != NO_ERROR ? error
                             : nascom_assign_string(machine, in->target->word, in->result.word);
}

/* Ends an operation that has called save_budget, with the error that it met or its string. */
static ALWAYS_INLINE outcome_t give_string(engine_t *engine, basic_error_t error, string_t string) {
    if (LIKELY(error == NO_ERROR)) {
        error = deliver_string(engine, string);
    }
    load_budget(engine);
    if (UNLIKELY(error != NO_ERROR)) {
        return fail(engine, error);
    }
    return engine->destination == TO_RESULT ? step_on(engine)
                                            : take_edge(engine, &engine->in->next);
}

static ALWAYS_INLINE outcome_t do_literal(engine_t *engine) {
    save_budget(engine);
    return give_string(engine, NO_ERROR, (string_t){engine->in->length, engine->in->address});
}

static ALWAYS_INLINE outcome_t do_join(engine_t *engine) {
    nascom_t *machine = engine->machine;
    const uint16_t left = engine->in->a->word;
    const uint16_t right = engine->in->b->word;
    const uint8_t left_length = string_at(machine, left).length;
    const uint8_t right_length = string_at(machine, right).length;
    if (UNLIKELY(left_length + right_length > LONGEST_STRING)) {
        return fail(engine, ERROR_LS);
    }
    string_t joined = {left_length + right_length, 0};
    charge(engine, COST_CHARACTER_COPIED * joined.length);
    save_budget(engine);
    const basic_error_t error = allocate_string(machine, &joined); /* the two may move */
    if (LIKELY(error == NO_ERROR)) {
        const uint16_t right_text = release_string(machine, right).text;
        const uint16_t left_text = release_string(machine, left).text;
        copy_text(machine, joined.text, left_text, left_length);
        copy_text(machine, joined.text + left_length, right_text, right_length);
    }
    return give_string(engine, error, joined);
}

static ALWAYS_INLINE int length_of_c(const engine_t *engine) {
    return string_at(engine->machine, engine->in->c->word).length;
}

/* Up to `count` characters of the string c, after the first `skipped`. */
static ALWAYS_INLINE outcome_t give_slice(engine_t *engine, int skipped, int count) {
    nascom_t *machine = engine->machine;
    const uint16_t source = engine->in->c->word;
    const int rest = length_of_c(engine) - skipped;
    string_t slice = {rest < 0 ? 0 : count < rest ? count : rest, 0};
    charge(engine, COST_CHARACTER_COPIED * slice.length);
    save_budget(engine);
    const basic_error_t error = allocate_string(machine, &slice);
    if (LIKELY(error == NO_ERROR)) {
        copy_text(machine, slice.text, release_string(machine, source).text + skipped,
                  slice.length);
    }
    return give_string(engine, error, slice);
}

static ALWAYS_INLINE outcome_t do_left(engine_t *engine) {
    int count;
    return convert(engine, number_a(engine), AS_BYTE, &count) ? give_slice(engine, 0, count)
                                                              : fail(engine, ERROR_FC);
}

static ALWAYS_INLINE outcome_t do_right(engine_t *engine) {
    const int length = length_of_c(engine);
    int count;
    return convert(engine, number_a(engine), AS_BYTE, &count)
               ? give_slice(engine, length > count ? length - count : 0, count)
               : fail(engine, ERROR_FC);
}

static ALWAYS_INLINE outcome_t do_mid(engine_t *engine) {
    int start, count;
    return convert(engine, number_a(engine), AS_POSITION, &start) &&
                   convert(engine, number_b(engine), AS_BYTE, &count)
               ? give_slice(engine, start - 1, count)
               : fail(engine, ERROR_FC);
}

/* The byte is allocated before the range is checked. */
static ALWAYS_INLINE outcome_t do_chr(engine_t *engine) {
    string_t string = {1, 0};
    int code;
    const bool is_byte = convert(engine, number_a(engine), AS_BYTE, &code);
    save_budget(engine);
    basic_error_t error = allocate_string(engine->machine, &string);
    if (LIKELY(error == NO_ERROR && is_byte)) {
        write_byte(engine->machine, string.text, code);
    } else if (error == NO_ERROR) {
        error = ERROR_FC;
    }
    return give_string(engine, error, string);
}

static NEVER_INLINE basic_error_t make_numeral(nascom_t *machine, double value, string_t *string) {
    const formatted_number_t number = nascom_format_number(value);
    string->length = number.length;
    basic_error_t error =
        has_spare_temporary(machine) ? allocate_string(machine, string) : ERROR_ST;
    if (error == NO_ERROR) {
        nascom_write_bytes(machine, string->text, (const uint8_t *)number.text, number.length);
        spend(machine, number.cost + COST_CHARACTER_COPIED * number.length);
    }
    return error;
}

static ALWAYS_INLINE outcome_t do_str(engine_t *engine) {
    string_t string = {0};
    save_budget(engine);
    const basic_error_t error = make_numeral(engine->machine, number_a(engine), &string);
    return give_string(engine, error, string);
}

/* ---- Using one up ---- */

static ALWAYS_INLINE outcome_t do_assign(engine_t *engine) {
    instruction_t *in = engine->in;
    save_budget(engine);
    const basic_error_t error =
        nascom_assign_string(engine->machine, in->target->word, in->a->word);
    load_budget(engine);
    return LIKELY(error == NO_ERROR) ? take_edge(engine, &in->next) : fail(engine, error);
}

static ALWAYS_INLINE string_t take_string(engine_t *engine, const cell_t *cell) {
    save_budget(engine);
    const string_t string = release_string(engine->machine, cell->word);
    load_budget(engine);
    return string;
}

/* The original ends the text with a zero while it reads, and an ?OV leaves that zero there. */
static NEVER_INLINE double read_numeral(nascom_t *machine, uint16_t descriptor) {
    const string_t string = release_string(machine, descriptor);
    const uint16_t end = string.text + string.length;
    uint8_t *memory = machine->bus.memory;
    const uint8_t after = memory[end];
    memory[end] = machine->bus.marks[end] & MARK_READ_ONLY && string.length != 0 ? after : 0;
    const parsed_number_t number = nascom_parse_number(memory, string.text);
    memory[end] = after;
    if (number.error != NO_ERROR) {
        write_byte(machine, end, 0);
        cache_of(machine)->error = number.error;
    }
    spend(machine, number.cost);
    return number.value;
}

static ALWAYS_INLINE outcome_t do_val(engine_t *engine) {
    save_budget(engine);
    const double number = read_numeral(engine->machine, engine->in->a->word);
    load_budget(engine);
    return has_failed(engine) ? FAILED : give_number(engine, number);
}

static ALWAYS_INLINE outcome_t do_len(engine_t *engine) {
    return give_number(engine, take_string(engine, engine->in->a).length);
}

static ALWAYS_INLINE outcome_t do_asc(engine_t *engine) {
    const string_t string = take_string(engine, engine->in->a);
    return string.length != 0 ? give_number(engine, read_byte(engine->machine, string.text))
                              : fail(engine, ERROR_FC);
}

static ALWAYS_INLINE outcome_t give_relation(engine_t *engine, string_t right) {
    const string_t left = take_string(engine, engine->in->a);
    const int shorter = left.length < right.length ? left.length : right.length;
    int difference = 0;
    for (int i = 0; difference == 0 && i < shorter; i++) {
        difference =
            read_byte(engine->machine, left.text + i) - read_byte(engine->machine, right.text + i);
        charge(engine, COST_CHARACTER_COMPARED);
    }
    difference = difference != 0 ? difference : left.length - right.length;
    const int relation = difference > 0 ? IF_GREATER : difference == 0 ? IF_EQUAL : IF_LESS;
    return give_truth(engine, (engine->in->detail & relation) != 0);
}

static ALWAYS_INLINE outcome_t do_relate(engine_t *engine) {
    return give_relation(engine, take_string(engine, engine->in->b));
}

/* The original makes the literal a temporary and drops it again, which shows only if it cannot. */
static ALWAYS_INLINE outcome_t do_relate_to(engine_t *engine) {
    return LIKELY(has_spare_temporary(engine->machine))
               ? give_relation(engine, (string_t){engine->in->length, engine->in->address})
               : fail(engine, ERROR_ST);
}

#endif
