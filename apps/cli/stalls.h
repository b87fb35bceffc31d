/* stalls.h: notices a program that is waiting in a loop of its own, of which the machine cannot
   tell as it does of a wait in the monitor. */
#ifndef APPS_STALLS_H
#define APPS_STALLS_H

#include "nascom.h"

typedef enum {
    STALL_NONE,
    STALL_FOR_KEY,  /* it does little but scan the keyboard */
    STALL_FOR_TAPE, /* the deck is on with nothing to play, and memory has stopped changing */
} stall_t;

/* What the machine had done at the last look. Start with all fields zero. */
typedef struct {
    uint64_t clock;
    uint32_t keyboard_reads;
    uint64_t memory_hash, unchanged_since;
} activity_t;

/* Judges by what the machine has done since the last call. */
stall_t find_stall(activity_t *activity, const nascom_t *machine);

#endif
