/* operand_costs.h: the part of the original's time for arithmetic that depends on the operands.

   The original takes short cuts. It does not add a number that is too small to matter, does not
   multiply or divide when the exponents show that the result is zero, and so on. Programs are full
   of zeros, so these decide a game's speed. The figures are in costs.h. */
#ifndef NASCOM_OPERAND_COSTS_H
#define NASCOM_OPERAND_COSTS_H

#include "firmware/basic/costs.h"
#include "firmware/basic/numbers/number.h"

/* A sum that equals either operand took a short cut. Zeros come and go unpredictably, so this is
   written to need no branch. */
static ALWAYS_INLINE int cost_of_sum(double left, double right, double sum) {
    return is_zero((sum - left) * (sum - right)) ? 0 : COST_ADD_NONZERO;
}

/* Of a product that is not zero. The original goes through the right operand a byte at a time, and
   skips those that are zero. */
static ALWAYS_INLINE int cost_of_product(double right) {
    const uint64_t bytes = bits_of(right) >> SPARE_BITS;
    return COST_MULTIPLY_NONZERO +
           COST_MULTIPLIER_BYTE * (1 + ((bytes & 0xFF) != 0) + ((bytes & 0xFF00) != 0));
}

/* Of any product. One that only just underflows is worked out in full before it is found to be
 * zero. */
static inline int cost_of_any_product(double left, double right) {
    bool is_worked_out =
        !is_zero(left) && !is_zero(right) && exponent_of(left) + exponent_of(right) > 128;
    return is_worked_out ? cost_of_product(right) : 0;
}

static ALWAYS_INLINE int cost_of_quotient(double quotient) {
    return is_zero(quotient) ? 0 : COST_DIVIDE_NONZERO;
}

/* By a double's sign and exponent. */
extern const uint16_t nascom_conversion_costs[4096];

/* To an integer. */
static ALWAYS_INLINE int cost_of_conversion(double value) {
    return nascom_conversion_costs[bits_of(value) >> 52];
}

/* INT gives a number back at once if it has no bits after the point. */
static ALWAYS_INLINE int cost_of_whole_part(double value) {
    return LIKELY(has_room_for_fraction(value)) ? COST_INT_SMALL + cost_of_conversion(value) : 0;
}

static ALWAYS_INLINE int cost_of_random_number(double argument) {
    return LIKELY(argument > 0) ? COST_RND_NEXT : argument < 0 ? COST_RND_SEED : 0;
}

#endif
