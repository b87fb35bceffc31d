/* ---- BASIC ---- */

/* Takes a machine that waits at the monitor's prompt to BASIC's first `Ok`, by typing `J` and an
   empty line. Returns false if BASIC did not get there. */
NASCOM_API bool nascom_basic_start(nascom_t *machine);

/* Whether the workspace looks as a started BASIC leaves it. */
NASCOM_API bool nascom_basic_is_started(const nascom_t *machine);

/* Sets a started BASIC up as a wide teletype, through its workspace alone: WIDTH 255, five print
   zones, and a generous share of the free memory as string space. Call it after loading. */
NASCOM_API void nascom_basic_widen(nascom_t *machine);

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

/* The line that BASIC is running. */
NASCOM_API uint16_t nascom_basic_line(const nascom_t *machine);

/* Has `on_line` called whenever native BASIC starts a statement at the beginning of a line, or
   comes back into a line by RETURN or NEXT (then `resumed` is true). If it returns true, the run
   ends with NASCOM_STOP_BASIC_BREAKPOINT before that statement. NULL turns this off, and BASIC runs
   at full speed again. */
typedef bool nascom_basic_line_hook_t(void *context, uint16_t line, bool resumed);
NASCOM_API void nascom_basic_set_line_hook(nascom_t *machine, nascom_basic_line_hook_t *on_line,
                                           void *context);
