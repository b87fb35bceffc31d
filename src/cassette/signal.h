/* signal.h: the ways in which a Nascom turns bits into sound, and the arithmetic of tones. */
#ifndef NASCOM_CASSETTE_SIGNAL_H
#define NASCOM_CASSETTE_SIGNAL_H

#include "nascom/cassette.h"
#include "support.h"

#include <math.h>

#define TAU 6.283185307179586

enum {
    SIGNAL_COUNT = NASCOM_SIGNAL_NASCOM_1_DOUBLE + 1,
    FRAME_BITS = 10 /* start, eight of data, stop */
};

/* A 1 is called a mark and a 0 a space. */
typedef struct {
    const char *name;
    double baud;
    int mark_cycles; /* in one bit; a space has half as many... */
    bool keyed;      /* ...or is silent */
    int stop_bits;   /* that we write */
} signal_t;

const signal_t *nascom_signal(nascom_signal_t signal);

/* A complex number. C's own are optional, and slow where they mind infinities. */
typedef struct {
    float re, im;
} phasor_t;

static inline phasor_t phasor_at(double turns) {
    return (phasor_t){(float)cos(TAU * turns), (float)sin(TAU * turns)};
}

static inline phasor_t plus(phasor_t a, phasor_t b) {
    return (phasor_t){a.re + b.re, a.im + b.im};
}

static inline phasor_t minus(phasor_t a, phasor_t b) {
    return (phasor_t){a.re - b.re, a.im - b.im};
}

static inline phasor_t scaled(phasor_t a, float factor) {
    return (phasor_t){a.re * factor, a.im * factor};
}

static inline phasor_t times(phasor_t a, phasor_t b) {
    return (phasor_t){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* `a` times the conjugate of `b`: how much of `b` there is in `a`, and at what angle. */
static inline phasor_t against(phasor_t a, phasor_t b) {
    return (phasor_t){a.re * b.re + a.im * b.im, a.im * b.re - a.re * b.im};
}

static inline float power_of(phasor_t a) {
    return a.re * a.re + a.im * a.im;
}

/* At 2400 baud, half a cycle of one tone and a whole one of the other are too alike to tell apart.
   With the phase doubled they are the one and two cycles of 1200 baud. */
static inline phasor_t as_two_tones(const signal_t *signal, phasor_t sample) {
    return signal->mark_cycles > 1
               ? sample
               : scaled(times(sample, sample), 1 / sqrtf(power_of(sample) + 1e-14F));
}

/* Unlike fmaxf and fminf, these are one instruction each. */
static inline float larger(float a, float b) {
    return a > b ? a : b;
}

static inline float smaller(float a, float b) {
    return a < b ? a : b;
}

static inline float clamped(float value, float least, float most) {
    return smaller(larger(value, least), most);
}

/* The indexes from `first` up to `end` that lie within some reach of a given one. */
typedef struct {
    size_t first, end;
} range_t;

static inline range_t range_around(size_t index, size_t reach, size_t count) {
    return (range_t){index > reach ? index - reach : 0,
                     index + reach < count ? index + reach + 1 : count};
}

#endif
