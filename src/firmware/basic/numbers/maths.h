/* maths.h: BASIC's functions of a number. Each takes the original's steps in the original's order,
   since every step rounds. Errors are reported as in number.h. */
#ifndef NASCOM_MATHS_H
#define NASCOM_MATHS_H

#include "firmware/basic/numbers/number.h"

double nascom_log(double x, basic_error_t *error);
double nascom_exp(double x, basic_error_t *error);
double nascom_sqr(double x, basic_error_t *error);
double nascom_sin(double x, basic_error_t *error);
double nascom_cos(double x, basic_error_t *error);
double nascom_tan(double x, basic_error_t *error);
double nascom_atn(double x, basic_error_t *error);
double nascom_power(double base, double exponent, basic_error_t *error);

/* RND's state, as it lies in the workspace. */
enum {
    RANDOM_COUNT = 0,
    RANDOM_ADDEND_INDEX = 1,
    RANDOM_MULTIPLIER_INDEX = 2,
    RANDOM_MULTIPLIERS = 3,
    RANDOM_LAST = RANDOM_MULTIPLIERS + 8 * PACKED_SIZE,
    RANDOM_STATE_SIZE = RANDOM_LAST + PACKED_SIZE,
};

extern const uint8_t nascom_cold_random_state[RANDOM_STATE_SIZE];

double nascom_rnd(double x, uint8_t state[RANDOM_STATE_SIZE], basic_error_t *error);

#endif
