/* stalls.h: notices a program that is waiting in a loop of its own, of which the machine cannot
   tell as it does of a wait in the monitor. */
#ifndef APPS_STALLS_H
#define APPS_STALLS_H

#include "nascom.h"

typedef enum {
    STALL_NONE,
    STALL_SCANNING, /* just now it does little but scan the keyboard */
    STALL_FOR_KEY,  /* it has long done nothing but read the keyboard */
    STALL_FOR_TAPE, /* it has long done nothing, and the deck is on with nothing to play */
} stall_t;

/* What the machine had done at the last look. Start with all fields zero. */
typedef struct {
    uint64_t clock;
    uint32_t keyboard_reads;

    bool may_be_idle;
    uint64_t idle_since;
    uint8_t memory[0x10000]; /* as it was then */
    bool is_counting;        /* a few bytes of it have been seen to change */
} activity_t;

/* Judges by what the machine has done since the last call. `was_heard` says that it has printed
   something, or been given a key. */
stall_t find_stall(activity_t *activity, const nascom_t *machine, bool was_heard);

#endif
