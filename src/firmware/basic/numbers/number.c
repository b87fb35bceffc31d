/* number.c: the four operations on integers, with the original's roundings and its faults. */
#include "firmware/basic/numbers/number.h"

/* An exponent of 0 means zero, whatever the other bytes hold. */
#define UNIT(exponent, sign)                                                                       \
    ((exponent) == 0 ? 0 : (uint64_t)((sign) << 11 | ((exponent) + EXPONENT_OFFSET - 23)) << 52)
#define UNITS(exponent) UNIT(exponent, 0), UNIT(exponent, 1),
const uint64_t nascom_significand_units[512] = {EACH_BYTE(UNITS)};

#define HEADS(exponent)                                                                            \
    [(exponent) + EXPONENT_OFFSET] = (packed_t)(exponent) << 24,                                   \
                  [(exponent) + EXPONENT_OFFSET + 2048] =                                          \
                      (packed_t)(exponent) << 24 | PACKED_SIGN,
const packed_t nascom_packed_heads[4096] = {EACH_BYTE(HEADS)};

typedef struct {
    bool negative;
    int exponent;
    uint64_t significand;
} parts_t;

static parts_t parts_of(double value) {
    packed_t packed = pack(value);
    return (parts_t){value < 0, (int)(packed >> 24), (packed & PACKED_FRACTION) | HIDDEN_BIT};
}

static double number_of(bool negative, int exponent, uint64_t significand) {
    return unpack((packed_t)exponent << 24 | (negative ? PACKED_SIGN : 0) |
                  ((packed_t)significand & PACKED_FRACTION));
}

double nascom_finish_number(bool negative, int exponent, uint32_t bits, basic_error_t *error) {
    if (bits == 0) {
        return 0;
    }
    exponent -= leading_zeros(bits);
    bits <<= leading_zeros(bits);
    if (exponent <= 0) { /* underflow is judged before rounding */
        return 0;
    }
    uint64_t significand = ((uint64_t)bits + 0x80) >> 8;
    exponent += (int)(significand >> 24);
    return exponent > 255 ? failure(error, ERROR_OV) : number_of(negative, exponent, significand);
}

double nascom_add_exactly(double left, double right, basic_error_t *error) {
    if (left == 0 || right == 0 || left == -right) {
        return left + right;
    }
    bool left_is_big = exponent_of(left) > exponent_of(right);
    parts_t big = parts_of(left_is_big ? left : right);
    parts_t small = parts_of(left_is_big ? right : left);
    int distance = big.exponent - small.exponent;
    if (distance > 24) {
        return left_is_big ? left : right;
    }
    int64_t aligned = (int64_t)(small.significand << 8 >> distance);
    int64_t sum =
        (int64_t)(big.significand << 8) + (big.negative == small.negative ? aligned : -aligned);
    if (sum < 0) {
        return nascom_finish_number(!big.negative, big.exponent, (uint32_t)-sum, error);
    }
    int carry = (int)(sum >> 32);
    return nascom_finish_number(big.negative, big.exponent + carry, (uint32_t)(sum >> carry),
                                error);
}

double nascom_multiply_exactly(double left, double right, basic_error_t *error) {
    if (left == 0 || right == 0) {
        return 0;
    }
    parts_t a = parts_of(left);
    parts_t b = parts_of(right);
    int exponent = a.exponent + b.exponent - 128;
    if (exponent > 255) { /* even where the product would have fitted */
        return failure(error, ERROR_OV);
    }
    uint32_t bits = (uint32_t)(a.significand * b.significand >> 16);
    return nascom_finish_number(a.negative != b.negative, exponent, bits, error);
}

double nascom_divide_exactly(double left, double right, basic_error_t *error) {
    if (right == 0) {
        return failure(error, ERROR_DZ);
    }
    parts_t a = parts_of(left);
    parts_t b = parts_of(right);
    int distance = a.exponent - b.exponent;
    bool below_one = a.significand < b.significand;
    if (left == 0 || distance <= -127) {
        return 0;
    }
    if (distance > 128 || (distance == 128 && below_one)) {
        return failure(error, ERROR_OV);
    }
    uint64_t quotient = (a.significand << (below_one ? 25 : 24)) / b.significand;
    /* The exponent wraps where ?OV was due: the original's fault, which programs can see. */
    int exponent = (distance + (below_one ? 128 : 129)) % 256;
    return number_of(a.negative != b.negative, exponent, (quotient + 1) >> 1);
}
