/* bits.h: what both demodulators make of a stretch of sound: bits, and from them bytes in which
   each bit has its odds of being right. Nothing here knows of blocks or checksums. */
#ifndef NASCOM_CASSETTE_BITS_H
#define NASCOM_CASSETTE_BITS_H

#include "cassette/signal.h"

enum {
    MAX_BITS = 13000, /* in one stretch */
    MAX_BYTES = MAX_BITS / (FRAME_BITS - 2),
};

/* In seconds. If `anchor` is not 0, a frame is known to start there. */
typedef struct {
    double start, end, anchor;
} time_span_t;

/* A bit's place in its UART frame. The data bits are 1 to 8. */
enum {
    ROLE_START = 0,
    ROLE_STOP = FRAME_BITS - 1,
    ROLE_SECOND_STOP,
    ROLE_IDLE,
    ROLE_COUNT
};

/* "Odds" are always natural logarithms: odds of 7 mean about a thousand to one, and odds of 0 a
   guess. So the odds from two separate hearings of a bit simply add. */
#define CLEAR_ODDS 8.0F

/* A demodulator measures each bit as a *margin*: by how much the sound is more like a 1 than a 0.
   Without noise, every margin would be the level of the signal or its negative. */
typedef struct {
    double time;       /* of its start, in seconds */
    float margin;      /* about +level for a 1, and -level for a 0 */
    float level;       /* of the signal here */
    float unexplained; /* the power of the rest of the sound here, on any fixed scale */
    float odds;        /* that it is a 1 */
    float role_odds;   /* that `role` is right */
    uint8_t role;
} bit_t;

typedef struct {
    size_t count;
    bit_t at[MAX_BITS];
    union { /* room for odds.c and uart.c to work in */
        float scratch[6][MAX_BITS];
        float role_scores[MAX_BITS][ROLE_COUNT];
    };
} bits_t;

enum {
    ODDS_SCALE = 4 /* what odds are multiplied by, to keep them in a byte */
};

/* For each bit from the lowest, the scaled odds that it is a 1. All zeros is a byte not heard. */
typedef struct {
    int8_t odds[8];
} soft_byte_t;

/* The *eye* says how well some bits fall into two groups: it is the mean size of their margins,
   over the spread of those sizes. A clean signal has 10 or more, and noise about 1.5. */
#define EYE_OF_NOISE 2.0F /* at its luckiest */
#define EYE_OF_SIGNAL 2.7F
#define EYE_BEYOND_DOUBT 5.5F

typedef struct {
    double time;
    soft_byte_t soft;
    float seconds; /* that its ten bits take, as measured here */
    float eye;
    uint8_t value;
    bool real;       /* it was recorded, rather than made out of noise */
    bool after_tone; /* the bits before it are clearly a stop bit and any pause */
    bool borrowed;   /* from another channel */
} heard_byte_t;

typedef struct {
    size_t count;
    heard_byte_t at[MAX_BYTES];
} heard_bytes_t;

/* odds.c: sets each bit's odds from its margin, level and unexplained power. */
void nascom_weigh_bits(bits_t *bits);

/* uart.c: sets each bit's role and role_odds from the odds; or only role_odds, for the roles that
   the bits have already. `anchor` is as in time_span_t. */
void nascom_assign_roles(bits_t *bits, double anchor);
void nascom_check_roles(bits_t *bits, double anchor);

/* grading.c: makes a byte of each whole frame. */
void nascom_grade_bytes(const bits_t *bits, heard_bytes_t *bytes);

/* Framing fixes all but the data bits. */
static inline bool is_one(const bit_t *bit) {
    return bit->role != ROLE_START && (bit->role >= ROLE_STOP || bit->margin > 0);
}

/* The odds of the byte's least certain bit. */
static inline float weakest_odds(const soft_byte_t *byte) {
    float weakest = INT8_MAX;
    for (int bit = 0; bit < 8; bit++) {
        weakest = smaller(weakest, fabsf((float)byte->odds[bit]));
    }
    return weakest / ODDS_SCALE;
}

/* 1 is the right speed. */
static inline float speed_of(const heard_byte_t *byte, const signal_t *signal) {
    return FRAME_BITS / (byte->seconds * (float)signal->baud);
}

/* How much a byte tells, for comparing two hearings of one sound. It grows slowly with the odds, so
   that hearing more bytes counts for more than being surer of a few. */
static inline float clarity_of(const heard_byte_t *byte) {
    return byte->real ? byte->seconds * logf(1 + smaller(weakest_odds(&byte->soft), 12)) : 0;
}

#endif
