/* endings.h: the ways in which `nascom run` ends, with the message and exit status of each. */
#ifndef APPS_ENDINGS_H
#define APPS_ENDINGS_H

#include "nascom.h"

typedef enum {
    ENDING_NONE,
    ENDING_RETURN, /* to the monitor, or a HALT */
    ENDING_BASIC,  /* `Ok`, `Break` or an error */
    ENDING_FAULT,
    ENDING_TRAP,
    ENDING_TIME,
    ENDING_NO_INPUT,
    ENDING_POLLS_IN_VAIN,
    ENDING_NO_TAPE,
    ENDING_INTERRUPTED,
} ending_t;

typedef struct {
    const char *name;
    const nascom_file_t *file;
    const nascom_t *machine;
    bool is_basic;
    bool has_tape; /* --tape was given */
} program_t;

/* Says on standard error what needs saying, and returns the exit status. */
int report_ending(const program_t *program, ending_t ending);

#endif
