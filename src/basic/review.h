/* review.h: what the compiler tells `nascom check`, which compiles a program without running it. */
#ifndef NASCOM_REVIEW_H
#define NASCOM_REVIEW_H

#include "basic/compiler.h"

void nascom_review_error(compiler_t *compiler, basic_error_t error);

/* Control may reach the statement after `text`. */
void nascom_review_edge(compiler_t *compiler, uint16_t text);

/* A GOTO or GOSUB has read its line number. */
void nascom_review_jump(compiler_t *compiler, uint8_t token, uint16_t number);

#endif
