#include "firmware/basic/numbers/maths.h"

#define ROOT_HALF 0x1.6a09e6p-1
#define ROOT_TWO 0x1.6a09e6p0
#define LOG_OF_TWO 0x1.62e43p-1
#define BINARY_LOG_OF_E 0x1.715476p0
#define HALF_PI 0x1.921fb6p0
#define TWO_PI 0x1.921fb6p2

static const double log_series[] = {0x1.32ad54p-1, 0x1.ec45e2p-1, 0x1.71548ap1};
static const double exp_series[] = {-0x1.285c8p-13, 0x1.5c9eep-10, -0x1.1004dcp-7, 0x1.5541ccp-5,
                                    -0x1.5554ap-3,  0x1.fffffep-2, -0x1p0,         0x1p0};
static const double sin_series[] = {0x1.3daf74p5, -0x1.324cc8p6, 0x1.4668bp6, -0x1.4abbcp5,
                                    0x1.921fb4p2};
static const double atn_series[] = {0x1.77ae94p-9,  -0x1.08dc04p-6, 0x1.5f83fcp-5,
                                    -0x1.3462e8p-4, 0x1.b47b08p-4,  -0x1.22ff9p-3,
                                    0x1.9977c8p-3,  -0x1.5554d8p-2, 0x1p0};

static NEVER_INLINE double careful_polynomial(double x, const double *series, size_t count,
                                              basic_error_t *error) {
    double sum = series[0];
    for (size_t i = 1; i < count; i++) {
        sum = add(series[i], multiply(x, sum, error), error);
    }
    return sum;
}

/* For an x of moderate size, nothing here can overflow or underflow. */
static ALWAYS_INLINE double polynomial(double x, const double *series, size_t count,
                                       basic_error_t *error) {
    if (UNLIKELY((top_half(x) << 1) - (top_half(0x1p-60) << 1) > (top_half(4) - top_half(0x1p-60))
                                                                     << 1)) {
        return careful_polynomial(x, series, count, error);
    }
    double sum = series[0];
    UNROLLED
    for (size_t i = 1; i < count; i++) {
        double product = round_to_24_bits(x * sum);
        bool is_power = bits_of(series[i]) << 12 == 0;
        sum = series[i] + product;
        sum = UNLIKELY(is_just_short_of_tie(sum) || (is_power && is_just_short_of_power(sum)))
                  ? nascom_add_exactly(series[i], product, error)
                  : round_to_24_bits(sum);
    }
    return sum;
}

static ALWAYS_INLINE double odd_polynomial(double x, const double *series, size_t count,
                                           basic_error_t *error) {
    return multiply(x, polynomial(multiply(x, x, error), series, count, error), error);
}

double nascom_log(double x, basic_error_t *error) {
    if (x <= 0) {
        return failure(error, ERROR_FC);
    }
    int power = exponent_of(x) - 128;
    double fraction = double_of(bits_of(x) - ((uint64_t)power << 52));
    double t = subtract(1, divide(ROOT_TWO, add(ROOT_HALF, fraction, error), error), error);
    t = add(-0.5, odd_polynomial(t, log_series, COUNT_OF(log_series), error), error);
    return multiply(LOG_OF_TWO, add(t, power, error), error);
}

double nascom_exp(double x, basic_error_t *error) {
    double binary_log = multiply(BINARY_LOG_OF_E, x, error);
    if (binary_log <= -128) {
        return 0;
    }
    if (binary_log >= 126) {
        return failure(error, ERROR_OV);
    }
    int power = floor_of_small(binary_log) + 1;
    double rest = -subtract(x, multiply(LOG_OF_TWO, power, error), error);
    double scale = double_of(bits_of(1) + ((uint64_t)power << 52));
    return multiply(scale, polynomial(rest, exp_series, COUNT_OF(exp_series), error), error);
}

/* Of a whole number. From 2^24 up the original still looks at the significand's last bit. */
static bool counts_as_odd(double whole) {
    return (exponent_of(whole) <= 152 ? (packed_t)(int32_t)whole : pack(whole)) & 1;
}

double nascom_power(double base, double exponent, basic_error_t *error) {
    if (exponent == 0) {
        return nascom_exp(exponent, error);
    }
    if (base == 0) {
        return exponent < 0 ? failure(error, ERROR_DZ) : 0;
    }
    if (base < 0 && whole_part(exponent) != exponent) {
        return failure(error, ERROR_FC);
    }
    double size =
        nascom_exp(multiply(exponent, nascom_log(base < 0 ? -base : base, error), error), error);
    return base < 0 && counts_as_odd(exponent) ? -size : size;
}

double nascom_sqr(double x, basic_error_t *error) {
    return nascom_power(x, 0.5, error);
}

double nascom_sin(double x, basic_error_t *error) {
    double turns = divide(x, TWO_PI, error);
    double t = subtract(0.25, subtract(turns, whole_part(turns), error), error);
    if (t >= 0) {
        t = add(0.25, -t, error);
    } else {
        t = add(0.5, t, error);
        t = -add(0.25, t < 0 ? t : -t, error);
    }
    return odd_polynomial(t, sin_series, COUNT_OF(sin_series), error);
}

double nascom_cos(double x, basic_error_t *error) {
    return nascom_sin(add(HALF_PI, x, error), error);
}

double nascom_tan(double x, basic_error_t *error) {
    double sine = nascom_sin(x, error);
    return divide(sine, nascom_cos(x, error), error);
}

double nascom_atn(double x, basic_error_t *error) {
    double size = x < 0 ? -x : x;
    double angle = odd_polynomial(size < 1 ? size : divide(1, size, error), atn_series,
                                  COUNT_OF(atn_series), error);
    if (size >= 1) {
        angle = subtract(HALF_PI, angle, error);
    }
    return x < 0 ? -angle : angle;
}

// clang-format off
const uint8_t nascom_cold_random_state[RANDOM_STATE_SIZE] = {
    0, 0, 0,
    0x35, 0x4A, 0xCA, 0x99,  0x39, 0x1C, 0x76, 0x98,  0x22, 0x95, 0xB3, 0x98,
    0x0A, 0xDD, 0x47, 0x98,  0x53, 0xD1, 0x99, 0x99,  0x0A, 0x1A, 0x9F, 0x98,
    0x65, 0xBC, 0xCD, 0x98,  0xD6, 0x77, 0x3E, 0x98,
    0x52, 0xC7, 0x4F, 0x80,
};
// clang-format on

/* Makes a fraction of a number's bytes, taken in another order. */
static double scramble(packed_t seed, uint8_t state[RANDOM_STATE_SIZE], basic_error_t *error) {
    uint8_t high = (uint8_t)seed ^ 0x4F;
    uint8_t middle = (uint8_t)(seed >> 8);
    uint8_t low = (uint8_t)(seed >> 16);
    if (++state[RANDOM_COUNT] == 171) {
        state[RANDOM_COUNT] = 0;
        high++;
        middle--;
        low++;
    }
    uint32_t bits = (uint32_t)high << 24 | middle << 16 | low << 8 | seed >> 24;
    double result = nascom_finish_number(false, 128, bits, error);
    store_packed(state + RANDOM_LAST, pack(result));
    return result;
}

double nascom_rnd(double x, uint8_t state[RANDOM_STATE_SIZE], basic_error_t *error) {
    static const packed_t addends[] = {0x6846B168, 0x6992E999, 0x6875D110};
    double last = unpack(load_packed(state + RANDOM_LAST));
    if (x == 0) {
        return last;
    }
    if (x < 0) {
        memset(state, 0xFF, RANDOM_MULTIPLIERS);
        return scramble(pack(x), state, error);
    }
    unsigned multiplier = (state[RANDOM_MULTIPLIER_INDEX] + 1) % 8;
    state[RANDOM_MULTIPLIER_INDEX] = multiplier;
    packed_t factor = load_packed(state + RANDOM_MULTIPLIERS + PACKED_SIZE * multiplier);
    double product = multiply(unpack(factor), last, error);
    if (*error != NO_ERROR) {
        return 0;
    }
    unsigned addend = (state[RANDOM_ADDEND_INDEX] + 1) % 4;
    addend += addend == 0;
    state[RANDOM_ADDEND_INDEX] = addend;
    return scramble(pack(add(unpack(addends[addend - 1]), product, error)), state, error);
}
