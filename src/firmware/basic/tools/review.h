/* review.h: what the compiler tells `nascom check`, which compiles a program without running it. */
#ifndef NASCOM_REVIEW_H
#define NASCOM_REVIEW_H

#include "firmware/basic/compiler/compiler.h"

void nascom_review_error(compiler_t *compiler, basic_error_t error);

/* Control may reach the statement after `text`. */
void nascom_review_edge(compiler_t *compiler, uint16_t text);

/* The rest of the line runs only on some condition. */
void nascom_review_branch(compiler_t *compiler);

/* Whether what follows SET or RESET looks meant for a changed vector. */
bool nascom_review_is_extension(compiler_t *compiler);

/* The statement with this token has just read a line number. */
void nascom_review_jump(compiler_t *compiler, uint8_t token, uint16_t number);

typedef enum {
    NAME_IS_READ,
    NAME_IS_SET,
    NAME_IS_FUNCTION,
} name_use_t;

/* The compiler is about to take this name. */
void nascom_review_name(compiler_t *compiler, scanned_t name, name_use_t use);

/* No code is kept, so a few cells can serve again and again. */
cell_t *nascom_review_cell(compiler_t *compiler);

#endif
