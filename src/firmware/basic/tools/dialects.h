/* dialects.h: the words of other BASICs, which turn up in listings that were written for other
   machines. This BASIC reads them as names, so they fail oddly or not at all. */
#ifndef NASCOM_DIALECTS_H
#define NASCOM_DIALECTS_H

#include "nascom/base.h"

typedef enum {
    FOREIGN_STATEMENT, /* it counts only where a statement starts */
    FOREIGN_FUNCTION,  /* a program may have a variable of its own by this name */
    FOREIGN_OTHER,
} foreign_use_t;

typedef struct {
    const char *word; /* NULL if there is none */
    foreign_use_t use;
    const char *advice;
    bool stands_alone; /* no letter touches it */
} foreign_word_t;

/* The foreign word that the program's text has at `at`, which is outside strings and remarks. */
foreign_word_t nascom_foreign_word_at(const nascom_t *machine, uint16_t at, bool starts_statement);

#endif
