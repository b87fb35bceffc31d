/* maths.c: the functions, and what they cost.

   Nearly all of the original's time goes on multiplying and dividing, where it takes short cuts. So
   each of those steps is counted as it is done, and a function's own cost covers only the rest. */
#include "firmware/basic/numbers/maths.h"

#include "firmware/basic/numbers/operand_costs.h"

#define ROOT_HALF 0x1.6a09e6p-1
#define ROOT_TWO 0x1.6a09e6p0
#define LOG_OF_TWO 0x1.62e43p-1
#define BINARY_LOG_OF_E 0x1.715476p0
#define HALF_PI 0x1.921fb6p0
#define TWO_PI 0x1.921fb6p2
#define TINY 0x1p-20 /* below this, a polynomial's steps may take short cuts */

/* ---- Steps that count their cost ---- */

static ALWAYS_INLINE double plus(double left, double right, calculation_t *calculation) {
    const double sum = add(left, right, &calculation->error);
    calculation->cost += cost_of_sum(left, right, sum);
    return sum;
}

/* For a product that is known to be ordinary. */
static ALWAYS_INLINE double plain_times(double left, double right, calculation_t *calculation) {
    calculation->cost += cost_of_product(right);
    return round_to_24_bits(left * right);
}

static ALWAYS_INLINE double times(double left, double right, calculation_t *calculation) {
    if (LIKELY(is_ordinary(left * right))) {
        return plain_times(left, right, calculation);
    }
    calculation->cost += cost_of_any_product(left, right);
    return nascom_multiply_exactly(left, right, &calculation->error);
}

static ALWAYS_INLINE double counted_quotient(double quotient, calculation_t *calculation) {
    calculation->cost += cost_of_quotient(quotient);
    return quotient;
}

/* ---- Polynomials ---- */

typedef struct {
    int count;
    double coefficients[9]; /* from that of the highest power */
    /* The sum after this many steps, if neither they nor x are rounded, is within this many parts
       in 2^24 of the true one. The bound holds for every x that a caller can give. */
    int rough_steps;
    double tolerance;
} series_t;

static const series_t log_series = {3, {0x1.32ad54p-1, 0x1.ec45e2p-1, 0x1.71548ap1}, 1, 0.55};
static const series_t exp_series = {8,
                                    {-0x1.285c8p-13, 0x1.5c9eep-10, -0x1.1004dcp-7, 0x1.5541ccp-5,
                                     -0x1.5554ap-3, 0x1.fffffep-2, -0x1p0, 0x1p0},
                                    4,
                                    1.27};
static const series_t sin_series = {
    5, {0x1.3daf74p5, -0x1.324cc8p6, 0x1.4668bp6, -0x1.4abbcp5, 0x1.921fb4p2}, 2, 1.0};
static const series_t atn_series = {9,
                                    {0x1.77ae94p-9, -0x1.08dc04p-6, 0x1.5f83fcp-5, -0x1.3462e8p-4,
                                     0x1.b47b08p-4, -0x1.22ff9p-3, 0x1.9977c8p-3, -0x1.5554d8p-2,
                                     0x1p0},
                                    4,
                                    2.32};

/* By Horner's rule, as the original does it. */
static NEVER_INLINE double careful_polynomial(double x, const series_t *series,
                                              calculation_t *calculation) {
    double sum = series->coefficients[0];
    for (int i = 1; i < series->count; i++) {
        sum = plus(series->coefficients[i], times(x, sum, calculation), calculation);
        calculation->cost += COST_SERIES_STEP;
    }
    return sum;
}

/* What step i adds. When the original adds a smaller number of the other sign, it first cuts that
   number off eight bits below the larger's last. The sum then rounds exactly as the true sum would
   if the larger were greater by just under one of those small units. */
static ALWAYS_INLINE double addend(const series_t *series, int i) {
    const uint64_t small_unit = (uint64_t)1 << (SPARE_BITS - 8);
    const double coefficient = series->coefficients[i];
    const bool signs_differ = (coefficient < 0) != (series->coefficients[i - 1] < 0);
    return signs_differ ? double_of(bits_of(coefficient) + small_unit - (small_unit >> 18))
                        : coefficient;
}

#if HAS_VECTORS
/* The sum after the rough steps, times `scale`. Four steps are regrouped, as in Estrin's scheme, so
   that few of their operations wait for one another. */
static ALWAYS_INLINE pair_t rough_sum(double x, const series_t *series, pair_t scale) {
    const double *c = series->coefficients;
    if (series->rough_steps == 4) {
        const double square = x * x;
        return (c[0] * scale * x + c[1] * scale) * (square * x) +
               (c[2] * scale * square + (c[3] * scale * x + c[4] * scale));
    }
    pair_t sums = c[0] * scale;
    UNROLLED
    for (int i = 1; i <= series->rough_steps; i++) {
        sums = c[i] * scale + x * sums;
    }
    return sums;
}
#endif

/* Each step must wait for the one before to be rounded, but the first roundings seldom reach the
   result. So this leaves them out, with that of x itself, and takes the lowest and the highest sum
   that they could have given through the other steps side by side. Returns false if the two end
   differently. */
static ALWAYS_INLINE bool find_quickly(double x, double unrounded_x, const series_t *series,
                                       double *result) {
#if HAS_VECTORS
    const pair_t bounds = {1 - series->tolerance * 0x1p-24, 1 + series->tolerance * 0x1p-24};
    pair_t sums = rough_sum(unrounded_x, series, bounds);
    UNROLLED
    for (int i = series->rough_steps + 1; i < series->count; i++) {
        sums = round_pair(addend(series, i) + round_pair(x * sums));
    }
    *result = sums[0];
    return !differ(sums[0], sums[1]);
#else
    (void)x, (void)unrounded_x, (void)series, (void)result;
    return false;
#endif
}

/* For an x that is not tiny. Each caller's x is small enough that every product is less than the
   coefficient that it is added to. So the signs at each step are known, and no step can overflow,
   underflow or take a short cut. */
static ALWAYS_INLINE double usual_polynomial(double x, double unrounded_x, const series_t *series,
                                             calculation_t *calculation) {
    calculation->cost += (series->count - 1) * COST_USUAL_SERIES_STEP;
    double sum;
    if (LIKELY(find_quickly(x, unrounded_x, series, &sum))) {
        return sum;
    }
    sum = series->coefficients[0];
    UNROLLED
    for (int i = 1; i < series->count; i++) {
        sum = round_to_24_bits(addend(series, i) + round_to_24_bits(x * sum));
    }
    return sum;
}

static NEVER_INLINE double careful_odd_polynomial(double x, const series_t *series,
                                                  calculation_t *calculation) {
    const double square = times(x, x, calculation);
    return times(x, careful_polynomial(square, series, calculation), calculation);
}

static ALWAYS_INLINE double odd_polynomial(double x, const series_t *series,
                                           calculation_t *calculation) {
    if (UNLIKELY(x * x < TINY)) {
        return careful_odd_polynomial(x, series, calculation);
    }
    const double square = plain_times(x, x, calculation);
    return plain_times(x, usual_polynomial(square, x * x, series, calculation), calculation);
}

/* ---- Logarithms and powers ---- */

static ALWAYS_INLINE double log_of_positive(double x, calculation_t *calculation) {
    basic_error_t *error = &calculation->error;
    calculation->cost += COST_LOG + COST_DIVIDE_NONZERO;
    const int power = exponent_of(x) - 128;
    const double fraction = significand_of(x);
    /* All of these are close to 1, so the plain roundings are right, and the difference exact. */
    double t = 1 - round_to_24_bits(ROOT_TWO / round_to_24_bits(ROOT_HALF + fraction));
    t = add(-0.5, odd_polynomial(t, &log_series, calculation), error);
    return times(LOG_OF_TWO, add(t, power, error), calculation);
}

double nascom_log(double x, calculation_t *calculation) {
    return x > 0 ? log_of_positive(x, calculation) : failure(&calculation->error, ERROR_FC);
}

static ALWAYS_INLINE double power_of_two(double power) {
    return double_of(bits_of(1) + ((uint64_t)(int)power << 52));
}

/* The result is 2^power times a fraction, which a polynomial gives from what is left of x. */
static NEVER_INLINE double careful_exp(double x, calculation_t *calculation) {
    const double binary_log = times(BINARY_LOG_OF_E, x, calculation);
    if (binary_log <= -128 || calculation->error != NO_ERROR) {
        return 0;
    }
    if (binary_log >= 126) {
        return failure(&calculation->error, ERROR_OV);
    }
    calculation->cost += COST_EXP + cost_of_whole_part(binary_log);
    const double power = whole_part(binary_log) + 1;
    const double rest = subtract(times(LOG_OF_TWO, power, calculation), x, &calculation->error);
    const double fraction = rest < TINY ? careful_polynomial(rest, &exp_series, calculation)
                                        : usual_polynomial(rest, rest, &exp_series, calculation);
    return times(power_of_two(power), fraction, calculation);
}

/* The same, with fewer steps that wait for one another. The power is found without first rounding
   the product, which matters only if that rounds up to a whole number. */
static ALWAYS_INLINE double quick_exp(double x, calculation_t *calculation) {
    const double binary_log = round_to_24_bits(BINARY_LOG_OF_E * x);
    const double power = BINARY_LOG_OF_E * x + 0.5 + 0x1.8p52 - 0x1.8p52;
    const double rest = round_to_24_bits(LOG_OF_TWO * power) - x;
    if (UNLIKELY(FLT_EVAL_METHOD != 0 || !has_size_between(x, TINY, 64) || binary_log >= power ||
                 rest < 2 * TINY || is_just_short_of_tie(rest) || is_just_short_of_power(rest))) {
        return careful_exp(x, calculation);
    }
    calculation->cost += cost_of_product(x) + COST_EXP + COST_INT_SMALL +
                         cost_of_conversion(binary_log) + (is_zero(power) ? 0 : cost_of_product(1));
    const double fraction =
        usual_polynomial(round_to_24_bits(rest), rest, &exp_series, calculation);
    calculation->cost += cost_of_product(fraction);
    return power_of_two(power) * fraction; /* which is exact */
}

double nascom_exp(double x, calculation_t *calculation) {
    return quick_exp(x, calculation);
}

/* Of a whole number. From 2^24 up the original still looks at the significand's last bit. */
static bool counts_as_odd(double whole) {
    return (exponent_of(whole) <= 152 ? (packed_t)(int32_t)whole : pack(whole)) & 1;
}

double nascom_power(double base, double exponent, calculation_t *calculation) {
    if (is_zero(exponent)) {
        return nascom_exp(exponent, calculation);
    }
    if (is_zero(base)) {
        return exponent < 0 ? failure(&calculation->error, ERROR_DZ) : 0;
    }
    if (base < 0) {
        calculation->cost += COST_NEGATIVE_BASE;
        if (whole_part(exponent) != exponent) {
            return failure(&calculation->error, ERROR_FC);
        }
    }
    const double log = log_of_positive(fabs(base), calculation);
    const double log_of_size = times(exponent, log, calculation);
    if (UNLIKELY(calculation->error != NO_ERROR)) {
        return 0;
    }
    const double size = quick_exp(log_of_size, calculation);
    return base < 0 && counts_as_odd(exponent) ? -size : size;
}

double nascom_sqr(double x, calculation_t *calculation) {
    if (UNLIKELY(x <= 0)) {
        return nascom_power(x, 0.5, calculation);
    }
    const double log = log_of_positive(x, calculation);
    calculation->cost += is_zero(log) ? 0 : cost_of_product(log);
    return quick_exp(0.5 * log, calculation); /* halving needs no rounding */
}

/* ---- Angles ---- */

double nascom_sin(double x, calculation_t *calculation) {
    basic_error_t *error = &calculation->error;
    const double turns = counted_quotient(divide_by_constant(x, TWO_PI, error), calculation);
    calculation->cost += COST_SIN + cost_of_whole_part(turns);
    /* The angle is folded into the quarter turn on either side of 0. From a quarter of a turn up,
       and half a turn down, every step of that is exact. */
    double t;
    if (turns >= 0.25 || turns <= -0.5) {
        t = fabs(0.75 - (turns - whole_part(turns)));
        t = 0.25 - fabs(0.5 - t);
        calculation->cost += has_room_for_fraction(turns) ? COST_SIN_FOLDED : 0;
    } else {
        calculation->cost += turns < 0 ? COST_SIN_FOLDED : 0;
        t = subtract(0.25, subtract(turns, whole_part(turns), error), error);
        t = t >= 0 ? subtract(0.25, t, error) : subtract(fabs(add(0.5, t, error)), 0.25, error);
    }
    return odd_polynomial(t, &sin_series, calculation);
}

double nascom_cos(double x, calculation_t *calculation) {
    return nascom_sin(plus(HALF_PI, x, calculation), calculation);
}

double nascom_tan(double x, calculation_t *calculation) {
    const double sine = nascom_sin(x, calculation);
    const double cosine = nascom_cos(x, calculation);
    return counted_quotient(divide(sine, cosine, &calculation->error), calculation);
}

double nascom_atn(double x, calculation_t *calculation) {
    basic_error_t *error = &calculation->error;
    const double size = fabs(x);
    calculation->cost += COST_ATN;
    double angle =
        odd_polynomial(size < 1 ? size : counted_quotient(divide(1, size, error), calculation),
                       &atn_series, calculation);
    if (size >= 1) {
        angle = plus(HALF_PI, -angle, calculation);
    }
    return x < 0 ? -angle : angle;
}
