/* random.h: random numbers that are the same everywhere. */
#ifndef NASCOM_TEST_RANDOM_H
#define NASCOM_TEST_RANDOM_H

#include <stdint.h>

/* SplitMix64. Any seed will do. */
static inline uint32_t next_random(uint64_t *seed) {
    uint64_t mixed = *seed += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return (uint32_t)((mixed ^ mixed >> 31) >> 32);
}

#endif
