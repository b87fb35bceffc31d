#include "firmware/basic/numbers/random.h"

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
static ALWAYS_INLINE double scramble(packed_t seed, uint8_t state[RANDOM_STATE_SIZE]) {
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
    /* The next call waits for the packed form, so that is made straight from the bits. */
    packed_t result = 0;
    if (LIKELY(bits != 0)) {
        int shift = leading_zeros(bits);
        uint32_t significand = (((uint64_t)bits << shift) + 0x80) >> 8;
        result =
            (packed_t)(128 - shift + (significand >> 24)) << 24 | (significand & PACKED_FRACTION);
    }
    store_packed(state + RANDOM_LAST, result);
    return round_to_24_bits(bits * 0x1p-32);
}

double nascom_rnd(double x, uint8_t state[RANDOM_STATE_SIZE], basic_error_t *error) {
    static const packed_t addends[] = {0x6846B168, 0x6992E999, 0x6875D110};
    double last = unpack(load_packed(state + RANDOM_LAST));
    if (UNLIKELY(is_zero(x))) {
        return last;
    }
    if (UNLIKELY(x < 0)) {
        memset(state, 0xFF, RANDOM_MULTIPLIERS);
        return scramble(pack(x), state);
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
    return scramble(pack(add(unpack(addends[addend - 1]), product, error)), state);
}
