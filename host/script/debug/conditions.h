/* conditions.h: the `if` of a breakpoint or a watch. */
#ifndef APPS_SCRIPT_CONDITIONS_H
#define APPS_SCRIPT_CONDITIONS_H

#include "script/debug/expression.h"

enum {
    POINT_COUNT = 0x10000, /* of addresses, or of BASIC's lines */
    MOST_CONDITIONS = 255,
    LONGEST_CONDITION = 200,
};

/* The conditions of one kind of point. Start with all fields zero. */
typedef struct {
    uint8_t number_at[POINT_COUNT]; /* 1 + an index in `list`; 0 if the point has no condition */
    struct {
        char text[LONGEST_CONDITION + 1];
        expression_t expression; /* no terms if the text is BASIC */
    } list[MOST_CONDITIONS];
} conditions_t;

/* What a command was given, cut in two at the word `if`. */
typedef struct {
    char place[NASCOM_LONGEST_SYMBOL + 64];
    const char *condition; /* NULL if there is none */
} point_text_t;

bool script_split_condition(script_t *script, const char *text, point_text_t *parts);

/* Checks a condition and keeps it. `number` is then what to store in `number_at`; for no condition
   it is 0. */
bool script_add_condition(script_t *script, conditions_t *conditions, const char *text,
                          bool is_basic, uint8_t *number);

/* A condition that cannot be worked out says why, and counts as met. */
bool script_condition_is_met(script_t *script, const conditions_t *conditions, uint16_t point);

/* "" if the point has none. */
const char *condition_text(const conditions_t *conditions, uint16_t point);

#endif
