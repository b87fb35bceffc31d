/* nascom/basic.h: starting BASIC, and reading, checking and changing its program. */
#ifndef NASCOM_API_BASIC_H
#define NASCOM_API_BASIC_H

#include "base.h"

/* ---- BASIC ---- */

/* Takes a machine that waits at the monitor's prompt to BASIC's first `Ok`, by typing `J` and an
   empty line. Returns false if BASIC did not get there. */
NASCOM_API bool nascom_basic_start(nascom_t *machine);

/* CLOAD never looks at the keyboard, so only Reset ends its wait on the real machine. If it is
   waiting for a byte, this turns the LED off, sends BASIC to `Ok`, and returns true. */
NASCOM_API bool nascom_basic_break_load(nascom_t *machine);

/* Whether the workspace looks as a started BASIC leaves it. */
NASCOM_API bool nascom_basic_is_started(const nascom_t *machine);

/* Sets a started BASIC up as a wide teletype, through its workspace alone: WIDTH 255, five print
   zones, and a generous share of the free memory as string space. Call it after loading. */
NASCOM_API void nascom_basic_widen(nascom_t *machine);

/* Gives only that string space, unless CLEAR has set a size already. RUN or CLEAR must follow. */
NASCOM_API void nascom_basic_add_string_space(nascom_t *machine);

/* Replaces the program and drops the variables of a started BASIC. `lines` is a program as memory
   holds it: for each line a link (any value but zero; they are rebuilt), its number, its tokenised
   text and a zero byte; then a zero link. A program too big for memory changes nothing. */
NASCOM_API bool nascom_basic_load(nascom_t *machine, const uint8_t *lines, size_t size,
                                  nascom_error_t *error);

/* Copies the program in memory to `lines`, in that same form, if it fits in `capacity`. Returns
   its size either way. */
NASCOM_API size_t nascom_basic_program(const nascom_t *machine, uint8_t *lines, size_t capacity);

/* Tokenises a line that has no line number, as BASIC does, and returns the length of `tokens`,
   which is never more than `length`. If `origins` is not NULL, origins[i] is the index in `text`
   at which tokens[i] starts. */
NASCOM_API size_t nascom_basic_tokenise(const uint8_t *text, size_t length, uint8_t *tokens,
                                        size_t *origins);

/* The spelling of a token from 80 to CF; NULL for any other code. */
NASCOM_API const char *nascom_basic_keyword(uint8_t token);

/* What BASIC is about to report, after NASCOM_STOP_BASIC_END. An error or a break is followed by
   a second stop, for its `Ok`. */
typedef enum {
    NASCOM_BASIC_OK,
    NASCOM_BASIC_ERROR,
    NASCOM_BASIC_BREAK, /* STOP, or ESC */
} nascom_basic_outcome_t;

enum {
    NASCOM_BASIC_DIRECT_LINE = 0xFFFF
};

typedef struct {
    nascom_basic_outcome_t outcome;
    uint16_t line;       /* NASCOM_BASIC_DIRECT_LINE outside a program */
    char code[3];        /* of an error: "SN" */
    const char *meaning; /* of an error: "syntax error" */
} nascom_basic_report_t;

NASCOM_API nascom_basic_report_t nascom_basic_report(const nascom_t *machine);

/* ---- Looking inside BASIC ---- */

typedef struct {
    bool is_string;
    double number;  /* exact: every BASIC number is a double */
    char text[256]; /* a string's codes, or the number as STR$ gives it; ends in a zero byte */
    size_t length;
} nascom_basic_value_t;

/* Reads a simple variable ("A", "N$") or an array element ("M(2,3)"). Returns false if there is
   none. */
NASCOM_API bool nascom_basic_get(const nascom_t *machine, const char *name,
                                 nascom_basic_value_t *value);

enum {
    NASCOM_BASIC_MOST_DIMENSIONS = 64
};

typedef struct {
    char name[6];        /* "A", "N1$" or "FNA" */
    unsigned dimensions; /* 0 unless it is an array */
    uint16_t bounds[NASCOM_BASIC_MOST_DIMENSIONS];
    size_t value_count; /* 0 for a function */
} nascom_basic_variable_t;

/* Describes the simple variables and then the arrays, in the order in which they were made. Returns
   false when `index` is past the last. */
NASCOM_API bool nascom_basic_variable(const nascom_t *machine, size_t index,
                                      nascom_basic_variable_t *variable);

/* One of that variable's values. In an array, the first subscript varies fastest. */
NASCOM_API bool nascom_basic_value(const nascom_t *machine, size_t index, size_t element,
                                   nascom_basic_value_t *value);

typedef struct {
    bool is_for;   /* else it is a GOSUB */
    uint16_t line; /* of that statement */
    char name[6];  /* of a FOR's variable */
    nascom_basic_value_t value, limit, step;
} nascom_basic_block_t;

/* Describes the loops and subroutines that are under way, innermost first. Returns false when
   `index` is past the last. */
NASCOM_API bool nascom_basic_block(const nascom_t *machine, size_t index,
                                   nascom_basic_block_t *block);

/* The line that BASIC is running. */
NASCOM_API uint16_t nascom_basic_line(const nascom_t *machine);

/* Has `on_line` called whenever native BASIC starts a statement at the beginning of a line, or
   comes back into a line by RETURN or NEXT (then `resumed` is true). If it returns true, the run
   ends with NASCOM_STOP_BASIC_BREAKPOINT before that statement. NULL turns this off, and BASIC runs
   at full speed again. */
typedef bool nascom_basic_line_hook_t(void *context, uint16_t line, bool resumed);
NASCOM_API void nascom_basic_set_line_hook(nascom_t *machine, nascom_basic_line_hook_t *on_line,
                                           void *context);

/* ---- Checking and renumbering the program in memory ---- */

typedef enum {
    NASCOM_BASIC_WARNING, /* it runs, but may not do what was meant */
    NASCOM_BASIC_RISK,    /* it fails if an IF or ON in its line leads there */
    NASCOM_BASIC_FAILURE, /* it fails whenever its line runs */
} nascom_basic_severity_t;

typedef struct {
    nascom_basic_severity_t severity;
    uint16_t line;
    char message[160];
} nascom_basic_finding_t;

typedef void nascom_basic_found_t(void *context, const nascom_basic_finding_t *finding);

/* Compiles every line without running it, and tells `found`, in the order of the lines, of errors,
   missing lines, keywords hidden in names, names that clash and lines too long to type. It needs
   native BASIC. */
NASCOM_API bool nascom_basic_check(nascom_t *machine, nascom_basic_found_t *found, void *context,
                                   nascom_error_t *error);

/* Numbers the lines from `first`, `step` apart, changes all that refers to them, and drops the
   variables. A reference to a missing line still leads nowhere, and `found` is told of it. On
   failure nothing has changed. */
NASCOM_API bool nascom_basic_renumber(nascom_t *machine, unsigned first, unsigned step,
                                      nascom_basic_found_t *found, void *context,
                                      nascom_error_t *error);

/* The same for the text of a listing, which needs no machine. Appends the text to `out` with only
   its line numbers changed: case, indents, blank lines, `#` lines and the encoding stay. A numbered
   line that is no part of the program, such as one that a later line replaces, gets a `#` in front.
   `file_name` is for messages, and `found` may be NULL. */
NASCOM_API bool nascom_renumber_listing(const char *file_name, const uint8_t *text, size_t size,
                                        unsigned first, unsigned step, nascom_basic_found_t *found,
                                        void *context, nascom_bytes_t *out, nascom_error_t *error);

#endif
