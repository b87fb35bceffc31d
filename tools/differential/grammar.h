/* grammar.h: random text from a table of rules.

   A rule's alternatives are separated by `|`. The first must lead to plain text in the end, as it
   is taken when the text has grown deep. An alternative may start with `5~`, to be five times as
   likely, and then with `!` if it is likely to end a program with an error. Within one, `<name>` is
   another rule, `<3-9>` a decimal number and `<x0C-FF>` a hexadecimal one as wide as its bounds;
   any other `<` is itself. */
#ifndef DIFFERENTIAL_GRAMMAR_H
#define DIFFERENTIAL_GRAMMAR_H

#include "files/byte_log.h"

typedef struct {
    const char *name;
    const char *alternatives;
} rule_t;

/* Each ends with a rule that has no name. */
extern const rule_t basic_rules[], monitor_rules[];

/* What is different under the older monitors. */
extern const rule_t nasbug_rules[], basic_under_nasbug_rules[];
extern const rule_t nas_sys_1_rules[], basic_under_nas_sys_1_rules[];

/* And under the disk systems. */
extern const rule_t nasdos_rules[], basic_under_nasdos_rules[];
extern const rule_t polydos_rules[], polydos_command_rules[], basic_under_polydos_rules[];

typedef struct {
    const rule_t *rules;
    const rule_t *amendments; /* take the place of the rules with their names; may be NULL */
    uint64_t seed;
    /* Decides which alternatives are left out. Leaving some out makes the rest meet more often. */
    uint64_t taste;
    unsigned risk; /* in how many choices of 100 the `!` alternatives take part */
} writer_t;

/* From 0 to count - 1. */
unsigned pick(writer_t *writer, unsigned count);

/* Returns the text for `pattern`, newly allocated. */
char *write_text(writer_t *writer, const char *pattern);

#endif
