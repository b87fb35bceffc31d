/* random.h: RND. Its state is in the workspace, where programs read and change it. */
#ifndef NASCOM_RANDOM_H
#define NASCOM_RANDOM_H

#include "firmware/basic/numbers/number.h"

/* Where each part of the state lies. */
enum {
    RANDOM_COUNT = 0,
    RANDOM_ADDEND_INDEX = 1,
    RANDOM_MULTIPLIER_INDEX = 2,
    RANDOM_MULTIPLIERS = 3,
    RANDOM_LAST = RANDOM_MULTIPLIERS + 8 * PACKED_SIZE,
    RANDOM_STATE_SIZE = RANDOM_LAST + PACKED_SIZE,
};

extern const uint8_t nascom_cold_random_state[RANDOM_STATE_SIZE];

/* It changes all of the state but the multipliers. Errors are reported as in number.h. */
double nascom_rnd(double x, uint8_t state[RANDOM_STATE_SIZE], basic_error_t *error);

#endif
