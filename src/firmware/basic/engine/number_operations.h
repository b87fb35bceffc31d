/* number_operations.h: the operations on numbers and arrays. code.h lists their effects.

   Only engine.c includes this. The fixed part of an operation's time is added up by the compiler,
   so these charge only the part that depends on the operands. */
#ifndef NASCOM_NUMBER_OPERATIONS_H
#define NASCOM_NUMBER_OPERATIONS_H

#include "firmware/basic/engine/registers.h"
#include "firmware/basic/numbers/operand_costs.h"
#include "firmware/basic/numbers/random.h"

#include <math.h>

/* ---- Arithmetic ----

   Each tries the host's own operation, as number.h describes, and falls back on the exact one. */

static ALWAYS_INLINE bool has_failed(const engine_t *engine) {
    return UNLIKELY(engine->basic->error != NO_ERROR);
}

static ALWAYS_INLINE outcome_t do_copy(engine_t *engine) {
    return give_number(engine, number_a(engine));
}

/* Returns false if it overflows. Most sums are of whole numbers and need no rounding, and leaving
   that out lets the next instruction start sooner. */
static ALWAYS_INLINE bool find_sum(engine_t *engine, double left, double right, double *sum) {
    *sum = left + right;
    if (LIKELY(needs_no_rounding(*sum)) && (LIKELY(is_ordinary(*sum)) || is_zero(*sum))) {
        /* It is right as it is. */
    } else if (sum_is_sure(*sum)) {
        *sum = round_to_24_bits(*sum);
    } else {
        *sum = nascom_add_exactly(left, right, &engine->basic->error);
        if (has_failed(engine)) {
            return false;
        }
    }
    return true;
}

static ALWAYS_INLINE outcome_t give_sum(engine_t *engine, double left, double right) {
    double sum;
    if (!find_sum(engine, left, right, &sum)) {
        return FAILED;
    }
    charge(engine, cost_of_sum(left, right, sum));
    return give_number(engine, sum);
}

static ALWAYS_INLINE outcome_t do_add(engine_t *engine) {
    return give_sum(engine, number_a(engine), number_b(engine));
}

static ALWAYS_INLINE outcome_t do_subtract(engine_t *engine) {
    return give_sum(engine, number_a(engine), -number_b(engine));
}

static ALWAYS_INLINE outcome_t do_multiply(engine_t *engine) {
    const double left = number_a(engine);
    const double right = number_b(engine);
    double product = left * right;
    if (LIKELY(is_ordinary(product))) {
        charge(engine, cost_of_product(right));
        product = round_to_24_bits(product);
    } else if (!is_zero(product)) {
        const int cost = cost_of_any_product(left, right);
        product = nascom_multiply_exactly(left, right, &engine->basic->error);
        if (has_failed(engine)) {
            return FAILED;
        }
        charge(engine, cost);
    }
    return give_number(engine, product);
}

/* `quotient` is the host's, or 0 if b is. */
static ALWAYS_INLINE outcome_t give_quotient(engine_t *engine, double quotient) {
    if (LIKELY(is_ordinary(quotient))) {
        charge(engine, COST_DIVIDE_NONZERO);
        quotient = round_to_24_bits(quotient);
    } else {
        quotient = nascom_divide_exactly(number_a(engine), number_b(engine), &engine->basic->error);
        if (has_failed(engine)) {
            return FAILED;
        }
        charge(engine, cost_of_quotient(quotient));
    }
    return give_number(engine, quotient);
}

static ALWAYS_INLINE outcome_t do_divide(engine_t *engine) {
    const double right = number_b(engine);
    return give_quotient(engine, UNLIKELY(is_zero(right)) ? 0 : number_a(engine) / right);
}

/* See divide_by_constant for why this is exact. */
static ALWAYS_INLINE outcome_t do_scale(engine_t *engine) {
    return give_quotient(engine, number_a(engine) * engine->in->c->number);
}

static ALWAYS_INLINE outcome_t do_negate(engine_t *engine) {
    return give_number(engine, -number_a(engine));
}

static ALWAYS_INLINE outcome_t do_abs(engine_t *engine) {
    return give_number(engine, fabs(number_a(engine)));
}

static ALWAYS_INLINE outcome_t do_sgn(engine_t *engine) {
    return give_number(engine, sign_of(number_a(engine)));
}

static ALWAYS_INLINE outcome_t do_int(engine_t *engine) {
    charge(engine, cost_of_whole_part(number_a(engine)));
    return give_number(engine, whole_part(number_a(engine)));
}

/* Works on a copy of the state, and then writes it as a program would. */
static NEVER_INLINE double careful_rnd(nascom_t *machine, double argument) {
    uint8_t state[RANDOM_STATE_SIZE];
    memcpy(state, machine->bus.memory + RANDOM_STATE, sizeof state);
    double number = nascom_rnd(argument, state, &cache_of(machine)->error);
    nascom_write_bytes(machine, RANDOM_STATE, state, RANDOM_MULTIPLIERS);
    write_packed(machine, RANDOM_STATE + RANDOM_LAST, load_packed(state + RANDOM_LAST));
    return number;
}

static ALWAYS_INLINE outcome_t do_rnd(engine_t *engine) {
    nascom_t *machine = engine->machine;
    double number = number_a(engine);
    charge(engine, cost_of_random_number(number));
    if (LIKELY(is_plain_memory(machine, RANDOM_STATE, 4) &&
               is_plain_memory(machine, RANDOM_STATE + RANDOM_LAST, PACKED_SIZE))) {
        number = nascom_rnd(number, machine->bus.memory + RANDOM_STATE, &engine->basic->error);
    } else {
        save_budget(engine);
        number = careful_rnd(machine, number);
        load_budget(engine);
    }
    return has_failed(engine) ? FAILED : give_number(engine, number);
}

/* ---- Integers ---- */

/* Returns false if the number is out of range. */
static ALWAYS_INLINE bool convert(engine_t *engine, double number, integer_range_t range,
                                  int *integer) {
    charge(engine, cost_of_conversion(number));
    return fits_integer(number, range, integer);
}

static ALWAYS_INLINE outcome_t do_convert(engine_t *engine) {
    int integer;
    return convert(engine, number_a(engine), engine->in->detail, &integer)
               ? give_word(engine, integer)
               : fail(engine, ERROR_FC);
}

/* The word is for the frame that holds this value, in case the statement is suspended. */
static ALWAYS_INLINE outcome_t do_check(engine_t *engine) {
    int integer;
    engine->in->result.number = number_a(engine);
    return fits_integer(number_a(engine), engine->in->detail, &integer) ? give_word(engine, integer)
                                                                        : fail(engine, ERROR_FC);
}

static ALWAYS_INLINE bool convert_both(engine_t *engine, int *left, int *right) {
    return convert(engine, number_a(engine), AS_WORD, left) &&
           convert(engine, number_b(engine), AS_WORD, right);
}

static ALWAYS_INLINE outcome_t do_and(engine_t *engine) {
    int left, right;
    return convert_both(engine, &left, &right) ? give_number(engine, left & right)
                                               : fail(engine, ERROR_FC);
}

static ALWAYS_INLINE outcome_t do_or(engine_t *engine) {
    int left, right;
    return convert_both(engine, &left, &right) ? give_number(engine, left | right)
                                               : fail(engine, ERROR_FC);
}

static ALWAYS_INLINE outcome_t do_not(engine_t *engine) {
    int word;
    return convert(engine, number_a(engine), AS_WORD, &word) ? give_number(engine, ~word)
                                                             : fail(engine, ERROR_FC);
}

static ALWAYS_INLINE outcome_t do_peek(engine_t *engine) {
    int address;
    if (!convert(engine, number_a(engine), AS_WORD, &address)) {
        return fail(engine, ERROR_FC);
    }
    if (UNLIKELY(is_in_workspace(address))) {
        save_budget(engine);
        nascom_publish_position(engine->machine, engine->in);
        load_budget(engine);
    }
    return give_number(engine, read_byte(engine->machine, address));
}

/* ---- Conditions ---- */

static ALWAYS_INLINE outcome_t do_less(engine_t *engine) {
    return give_truth(engine, number_a(engine) < number_b(engine));
}

static ALWAYS_INLINE outcome_t do_not_less(engine_t *engine) {
    return give_truth(engine, number_a(engine) >= number_b(engine));
}

static ALWAYS_INLINE outcome_t do_equal(engine_t *engine) {
    return give_truth(engine, !differ(number_a(engine), number_b(engine)));
}

static ALWAYS_INLINE outcome_t do_unequal(engine_t *engine) {
    return give_truth(engine, differ(number_a(engine), number_b(engine)));
}

/* How many of a and b hold. The original converts each of those to an integer. */
static ALWAYS_INLINE int count_truths(engine_t *engine) {
    const int count = engine->in->a->word + engine->in->b->word;
    charge(engine, count * cost_of_conversion(-1));
    return count;
}

static ALWAYS_INLINE outcome_t do_both(engine_t *engine) {
    return give_truth(engine, count_truths(engine) == 2);
}

static ALWAYS_INLINE outcome_t do_either(engine_t *engine) {
    return give_truth(engine, count_truths(engine) != 0);
}

/* ---- Arrays ---- */

static NEVER_INLINE basic_error_t error_of_subscripts(double a, double b, double c) {
    bool are_indices =
        is_in_range(a, AS_INDEX) && is_in_range(b, AS_INDEX) && is_in_range(c, AS_INDEX);
    return are_indices ? ERROR_BS : ERROR_FC;
}

/* Returns false, with basic->error set, if there is no such element. The first subscript varies
   fastest. The compiler has made sure that the whole array lies inside the 64K. */
static ALWAYS_INLINE bool find_element(engine_t *engine, int count, size_t *address) {
    const instruction_t *in = engine->in;
    const double subscripts[MOST_SUBSCRIPTS] = {number_a(engine), count > 1 ? number_b(engine) : 0,
                                                count > 2 ? in->c->number : 0};
    size_t offset = 0;
    UNROLLED
    for (int i = count - 1; i >= 0; i--) {
        int index;
        if (UNLIKELY(!convert(engine, subscripts[i], AS_INDEX, &index) || index >= in->sizes[i])) {
            engine->basic->error = error_of_subscripts(subscripts[0], subscripts[1], subscripts[2]);
            return false;
        }
        offset = offset * in->sizes[i] + (unsigned)index;
    }
    *address = in->address + PACKED_SIZE * offset;
    return true;
}

static ALWAYS_INLINE outcome_t give_element(engine_t *engine, int count) {
    size_t address;
    return find_element(engine, count, &address)
               ? give_number(engine, unpack(load_packed(engine->machine->bus.memory + address)))
               : FAILED;
}

static ALWAYS_INLINE outcome_t give_address(engine_t *engine, int count) {
    size_t address;
    return find_element(engine, count, &address) ? give_word(engine, address) : FAILED;
}

static ALWAYS_INLINE outcome_t do_element_1(engine_t *engine) {
    return give_element(engine, 1);
}

static ALWAYS_INLINE outcome_t do_element_2(engine_t *engine) {
    return give_element(engine, 2);
}

static ALWAYS_INLINE outcome_t do_element_3(engine_t *engine) {
    return give_element(engine, 3);
}

static ALWAYS_INLINE outcome_t do_address_1(engine_t *engine) {
    return give_address(engine, 1);
}

static ALWAYS_INLINE outcome_t do_address_2(engine_t *engine) {
    return give_address(engine, 2);
}

static ALWAYS_INLINE outcome_t do_address_3(engine_t *engine) {
    return give_address(engine, 3);
}

#endif
