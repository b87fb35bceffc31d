/* number.h: BASIC's arithmetic, bit for bit.

   In memory a number is four bytes ("packed"): 23 bits of significand, the sign, the exponent.
   While it is worked on it is a double that holds exactly that value. The host's sum, product or
   quotient, rounded half away from zero to 24 bits, is the original's nearly always. The quick
   forms here say when they cannot be sure, and number.c then does it the long way.

   An operation that fails gives zero and sets *error if that is still NO_ERROR, so a formula needs
   only one check, at its end. */
#ifndef NASCOM_NUMBER_H
#define NASCOM_NUMBER_H

#include "firmware/basic/errors.h"
#include "support.h"

#include <float.h>
#include <math.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ &&                        \
    !defined(NASCOM_PORTABLE)
#define IS_LITTLE_ENDIAN true
#else
#define IS_LITTLE_ENDIAN false
#endif

typedef uint32_t packed_t;

enum {
    PACKED_SIZE = 4,
    PACKED_SIGN = 1 << 23,
    PACKED_FRACTION = PACKED_SIGN - 1,
    HIDDEN_BIT = 1 << 23,
    SPARE_BITS = 29,       /* that a double's significand has below ours */
    EXPONENT_OFFSET = 894, /* from our exponent to a double's */
};

static ALWAYS_INLINE uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static ALWAYS_INLINE double double_of(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* By exponent and sign, the bits of the double that a unit of the significand is worth. */
extern const uint64_t nascom_significand_units[512];

static ALWAYS_INLINE double unpack(packed_t packed) {
    int32_t significand = (int32_t)((packed & PACKED_FRACTION) | HIDDEN_BIT);
    return significand * double_of(nascom_significand_units[packed >> 23]);
}

/* By a double's sign and exponent, ours. */
extern const packed_t nascom_packed_heads[4096];

static ALWAYS_INLINE packed_t pack(double value) {
    uint64_t bits = bits_of(value);
    return nascom_packed_heads[bits >> 52] | ((packed_t)(bits >> SPARE_BITS) & PACKED_FRACTION);
}

static ALWAYS_INLINE packed_t load_packed(const uint8_t *bytes) {
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (packed_t)bytes[3] << 24;
}

/* Compilers do not always join four stores into one, and a load that follows then has to wait. */
static ALWAYS_INLINE void store_packed(uint8_t *bytes, packed_t packed) {
    if (IS_LITTLE_ENDIAN) {
        memcpy(bytes, &packed, PACKED_SIZE);
    } else {
        for (int i = 0; i < PACKED_SIZE; i++) {
            bytes[i] = (uint8_t)(packed >> 8 * i);
        }
    }
}

static ALWAYS_INLINE int exponent_of(double value) {
    return (int)(pack(value) >> 24);
}

/* ---- The quick forms ---- */

#define HALF_A_UNIT ((uint64_t)1 << (SPARE_BITS - 1))
#define SPARE_MASK (((uint64_t)1 << SPARE_BITS) - 1)

/* Every chain of arithmetic waits for a rounding at each step. Working on the bits in a vector
   spares the value a trip to the host's integer registers and back, and rounds two for the price of
   one. */
#if HAS_VECTORS
typedef double pair_t __attribute__((vector_size(16)));
typedef uint64_t pair_bits_t __attribute__((vector_size(16)));

/* A pair of which only the first matters. */
static ALWAYS_INLINE pair_t pair_with(double value) {
#if defined(__x86_64__) && !defined(__clang__)
    pair_t pair;
    __asm__("" : "=x"(pair) : "0"(value)); /* the same register; GCC would fill its other half */
    return pair;
#else
    return (pair_t){value, value};
#endif
}

static ALWAYS_INLINE pair_t round_pair(pair_t pair) {
    return (pair_t)(((pair_bits_t)pair + HALF_A_UNIT) & ~SPARE_MASK);
}
#endif

/* Halves round away from zero. */
static ALWAYS_INLINE double round_to_24_bits(double value) {
#if HAS_VECTORS
    return round_pair(pair_with(value))[0];
#else
    return double_of((bits_of(value) + HALF_A_UNIT) & ~SPARE_MASK);
#endif
}

/* The number from a half up to 1 that has the same significand. */
static ALWAYS_INLINE double significand_of(double value) {
    const uint64_t mask = ((uint64_t)1 << 52) - 1;
#if HAS_VECTORS
    return ((pair_t)(((pair_bits_t)pair_with(value) & mask) | bits_of(0.5)))[0];
#else
    return double_of((bits_of(value) & mask) | bits_of(0.5));
#endif
}

/* There are no NaNs, and this spares the host a test for one. */
static ALWAYS_INLINE bool differ(double left, double right) {
    return islessgreater(left, right);
}

/* These look at half a double at a time, so that their constants fit in an instruction. */
static ALWAYS_INLINE uint32_t top_half(double value) {
    return (uint32_t)(bits_of(value) >> 32);
}

static ALWAYS_INLINE bool is_zero(double value) {
    return bits_of(value) << 1 == 0;
}

/* Whether least <= |value| < limit, which must be powers of two. */
static ALWAYS_INLINE bool has_size_between(double value, double least, double limit) {
    return (top_half(value) << 1) - (top_half(least) << 1) < (top_half(limit) - top_half(least))
                                                                 << 1;
}

/* The original's early overflows and underflows all give a result outside this range. */
static ALWAYS_INLINE bool is_ordinary(double value) {
    return has_size_between(value, 0x1p-126, 0x1p124);
}

static ALWAYS_INLINE bool needs_no_rounding(double value) {
    return ((uint32_t)bits_of(value) & SPARE_MASK) == 0;
}

/* In a sum, the original cuts the smaller operand off eight bits below the larger's last. That
   shows only if the true sum lies just short of a tie, or just short of a power of two. */
static ALWAYS_INLINE bool is_just_short_of_tie(double sum) {
    const uint32_t margin = 1 << (SPARE_BITS - 7);
    return (((uint32_t)bits_of(sum) + margin - (uint32_t)HALF_A_UNIT) & (uint32_t)SPARE_MASK &
            -margin) == 0;
}

static ALWAYS_INLINE bool is_just_short_of_power(double sum) {
    return ((top_half(sum) + 1) & 0xFFFFF) == 0;
}

static ALWAYS_INLINE bool sum_is_sure(double sum) {
    return LIKELY(!is_just_short_of_tie(sum)) && LIKELY(!is_just_short_of_power(sum)) &&
           LIKELY(is_ordinary(sum));
}

/* ---- The long way ---- */

double nascom_add_exactly(double left, double right, basic_error_t *error);
double nascom_multiply_exactly(double left, double right, basic_error_t *error);
double nascom_divide_exactly(double left, double right, basic_error_t *error);

/* Normalises and rounds 24 bits of significand that have a guard byte below them. */
double nascom_finish_number(bool negative, int exponent, uint32_t bits, basic_error_t *error);

/* How far `bits`, which is not 0, must be shifted left to set its top bit. */
static ALWAYS_INLINE int leading_zeros(uint32_t bits) {
#if defined(__GNUC__) && !defined(NASCOM_PORTABLE)
    return __builtin_clz(bits);
#else
    int count = 0;
    for (; bits >> 31 == 0; bits <<= 1) {
        count++;
    }
    return count;
#endif
}

/* ---- The operations ---- */

static inline double failure(basic_error_t *error, basic_error_t cause) {
    if (*error == NO_ERROR) {
        *error = cause;
    }
    return 0;
}

static ALWAYS_INLINE double add(double left, double right, basic_error_t *error) {
    double sum = left + right;
    return LIKELY(sum_is_sure(sum)) ? round_to_24_bits(sum)
                                    : nascom_add_exactly(left, right, error);
}

static ALWAYS_INLINE double subtract(double left, double right, basic_error_t *error) {
    return add(left, -right, error);
}

static ALWAYS_INLINE double multiply(double left, double right, basic_error_t *error) {
    double product = left * right;
    return LIKELY(is_ordinary(product)) ? round_to_24_bits(product)
                                        : nascom_multiply_exactly(left, right, error);
}

static ALWAYS_INLINE double divide(double left, double right, basic_error_t *error) {
    double quotient = right != 0 ? left / right : 0;
    return LIKELY(is_ordinary(quotient)) ? round_to_24_bits(quotient)
                                         : nascom_divide_exactly(left, right, error);
}

/* The host multiplies sooner than it divides. A quotient of two 24-bit numbers is never within
   2^-50 of a tie, and the reciprocal's error is less than that, so it rounds the same way. */
static ALWAYS_INLINE double divide_by_constant(double left, double right, basic_error_t *error) {
    double quotient = left * (1 / right);
    return LIKELY(is_ordinary(quotient)) ? round_to_24_bits(quotient)
                                         : nascom_divide_exactly(left, right, error);
}

/* Whether 0 <= value < limit, but false for the host's minus zero. It takes one comparison, since
   doubles that are not negative are in the order of their bits. */
static ALWAYS_INLINE bool is_plainly_below(double value, double limit) {
    return bits_of(value) < bits_of(limit);
}

static ALWAYS_INLINE int32_t floor_of_small(double value) {
    int32_t whole = (int32_t)value;
    return whole - (whole > value);
}

/* From 2^23 up, every number is whole. */
static ALWAYS_INLINE bool has_room_for_fraction(double value) {
    return has_size_between(value, 0, 0x1p23);
}

/* INT. The host rounds a double to a whole number when it adds one so large that no bits are left
   for a fraction. Taking nearly a half away first makes that the floor, unless the value is tiny.
 */
static ALWAYS_INLINE double whole_part(double value) {
    if (FLT_EVAL_METHOD == 0 && LIKELY(has_size_between(value, 0x1p-29, 0x1p23))) {
        return value - (0.5 - 0x1p-30) + 0x1.8p52 - 0x1.8p52;
    }
    return has_room_for_fraction(value) ? floor_of_small(value) : value;
}

static ALWAYS_INLINE int sign_of(double value) {
    return (value > 0) - (value < 0);
}

/* The ranges of an integer argument. */
typedef enum {
    AS_WORD,     /* -32768 to 32767 */
    AS_INDEX,    /* 0 to 32767 */
    AS_BYTE,     /* 0 to 255 */
    AS_POSITION, /* 1 to 255, in a string */
} integer_range_t;

static ALWAYS_INLINE double end_of_range(integer_range_t range) {
    return range == AS_WORD || range == AS_INDEX ? 32768 : 256;
}

static ALWAYS_INLINE bool is_in_range(double value, integer_range_t range) {
    const double lowest = range == AS_WORD ? -32768 : range == AS_POSITION ? 1 : 0;
    return value >= lowest && value < end_of_range(range);
}

/* Rounds down to an integer. Returns false, and gives 0, if that is out of range. */
static ALWAYS_INLINE bool fits_integer(double value, integer_range_t range, int *integer) {
    if (LIKELY(is_plainly_below(value, end_of_range(range)))) {
        *integer = (int)value;
        return range != AS_POSITION || *integer != 0;
    }
    *integer = is_in_range(value, range) ? floor_of_small(value) : 0;
    return is_in_range(value, range);
}

static ALWAYS_INLINE int to_integer(double value, integer_range_t range, basic_error_t *error) {
    int integer;
    return fits_integer(value, range, &integer) ? integer : (int)failure(error, ERROR_FC);
}

#endif
