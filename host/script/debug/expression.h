/* expression.h: arithmetic on registers, symbols and memory, for conditions, `print` and `set`.
   An expression is read once, and can then be worked out quickly at every breakpoint. */
#ifndef APPS_SCRIPT_EXPRESSION_H
#define APPS_SCRIPT_EXPRESSION_H

#include "script/script.h"

enum {
    MOST_TERMS = 64
};

typedef enum {
    TERM_NUMBER,
    TERM_REGISTER, /* its value is an index for register_value */
    TERM_BYTE_AT,
    TERM_WORD_AT,
    TERM_NEGATE,
    TERM_NOT,
    TERM_INVERT,
    TERM_BINARY, /* its value says which operation */
} term_kind_t;

/* The terms are in postfix order. */
typedef struct {
    struct {
        uint8_t kind;
        uint16_t value;
    } terms[MOST_TERMS];
    size_t count;
} expression_t;

/* Reads all of `text`, or fails and says what is wrong. */
bool script_read_expression(script_t *script, const char *text, expression_t *expression);

/* Returns false if it divides by zero. */
bool evaluate_expression(const expression_t *expression, const nascom_t *machine, uint16_t *value);

#endif
