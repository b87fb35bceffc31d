/* pace.h: emulated time held against the host's clock. What is due is always worked out from one
   fixed moment, so late frames and overshot runs never add up to a drift. */
#ifndef NASCOM_PLAYER_PACE_H
#define NASCOM_PLAYER_PACE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double time;
    uint64_t clock;
} moment_t;

typedef struct {
    double hertz;
    bool anchored;
    moment_t anchor;

    moment_t measured_from;
    double measured_hertz; /* what the machine has really done lately; 0 if that is not known */
} pace_t;

/* The T-states that the machine, whose clock reads `clock`, is behind at `now`. */
uint64_t pace_due(pace_t *pace, double now, uint64_t clock);

/* Forgets the anchor, after time that was not meant to keep pace. */
void pace_let_go(pace_t *pace);

void pace_measure(pace_t *pace, double now, uint64_t clock);

#endif
