/* messages.h: exit statuses, and what the programs say on standard error. */
#ifndef APPS_MESSAGES_H
#define APPS_MESSAGES_H

#include "nascom.h"

#ifdef __GNUC__
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define PRINTF_LIKE(format_index)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,    /* the program failed, or a check did */
    STATUS_BAD_INPUT = 2, /* bad usage or a bad file */
    STATUS_NO_INPUT = 3,  /* input ended while the program was waiting for it */
    STATUS_TIMED_OUT = 124,
};

enum {
    MESSAGE_CAPACITY = 4608 /* the longest path, and what is said about it */
};

/* Fills `error` and returns false, so that a check can end with it. */
bool set_error(nascom_error_t *error, const char *file_name, unsigned line, const char *format, ...)
    PRINTF_LIKE(4);

/* Replaces control characters and bytes that are not UTF-8 with `?`, so that a name or a line from
   a file cannot drive the terminal that shows it. */
void make_harmless(char *text);

/* From now on, every message ends with what `adviser` says about it. */
void set_adviser(const char *(*adviser)(const char *message));

/* Writes "file:line: what", "file: what" or "what", made harmless and cut to fit. */
void describe_error(const nascom_error_t *error, char *text, size_t capacity);

/* Prints one line in that form on standard error. With no file it starts with "nascom: ". */
void report(const char *file_name, unsigned line, const char *format, ...) PRINTF_LIKE(3);

/* The same for an error. Returns STATUS_BAD_INPUT, so that a subcommand can end with it. */
int report_error(const nascom_error_t *error);

/* Flushes standard output and returns `status`, or reports why it could not be written. */
int finish_output(int status);

#endif
