#include "firmware/basic/numbers/operand_costs.h"

/* The original shifts out the bits after the point, first by bytes and then singly. A number with
   exponent 152 has none. Zero costs nothing, since its exponent as a double is not in this list. */
#define SHIFT(exponent) ((exponent) < 152 ? 152 - (exponent) : 0)
#define COST(exponent)                                                                             \
    (COST_CONVERSION + COST_BYTE_SHIFTED * (SHIFT(exponent) / 8) +                                 \
     COST_BIT_SHIFTED * (SHIFT(exponent) % 8))
#define BOTH_SIGNS(exponent)                                                                       \
    [(exponent) + EXPONENT_OFFSET] = COST(exponent),                                               \
                  [(exponent) + EXPONENT_OFFSET + 2048] = COST(exponent),
const uint16_t nascom_conversion_costs[4096] = {EACH_BYTE(BOTH_SIGNS)};
