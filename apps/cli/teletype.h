/* teletype.h: standard input and output as the machine's keyboard and display, for `run`. */
#ifndef APPS_TELETYPE_H
#define APPS_TELETYPE_H

#include "nascom.h"

enum {
    TELETYPE_BUFFER_SIZE = 32768,
    TELETYPE_LINE_LIMIT = 65536,
};

/* Start with all fields zero. */
typedef struct {
    bool on_terminal;  /* standard output is one */
    bool shows_typing; /* and so is standard input, which echoes by itself */
    bool reads_keys;   /* that terminal has been set to give single keys, and not to echo */
    bool is_silent;
    bool line_is_open;   /* something has been printed since the last newline */
    bool input_too_long; /* why teletype_feed has failed, if input has not simply ended */
    int write_failure;   /* an errno value */

    /* Codes that need no showing if they come next: the echo of what a terminal has shown. */
    const uint8_t *shown;
    size_t shown_count;

    uint64_t printed; /* how many codes have been */

    size_t input_size, input_taken, line_size, line_queued, text_size;
    uint8_t input[TELETYPE_BUFFER_SIZE]; /* stdio would hide from poll what it has read ahead */
    uint8_t line[TELETYPE_LINE_LIMIT + 1];
    char text[TELETYPE_BUFFER_SIZE];
} teletype_t;

/* With `single_keys`, a terminal's keys arrive as they are pressed rather than line by line.
   With `is_silent`, what the machine prints is counted but not shown. */
void teletype_open(teletype_t *teletype, bool single_keys, bool is_silent);
void teletype_close(teletype_t *teletype);

/* Drops the next code printed if it is a newline: the echo of the command that starts a program. */
void teletype_skip_newline(teletype_t *teletype);
void teletype_print(teletype_t *teletype, uint8_t code);

/* Prints what is to the left of the machine's cursor: the prompt of a system that has booted. */
void teletype_print_prompt(teletype_t *teletype, const nascom_t *machine);

/* Writes text of the host's own at once. */
void teletype_write(teletype_t *teletype, const char *text, size_t size);

/* Writes out what can no longer change: on a terminal all, and otherwise the finished lines. */
void teletype_flush(teletype_t *teletype);

/* Writes out the unfinished line too, since the program wants an answer to it. */
void teletype_show_question(teletype_t *teletype);

/* Gives keys to a machine that waits for them. False if input has ended or a signal has come. */
bool teletype_feed(teletype_t *teletype, nascom_t *machine);

/* Whether there is input, or its end, for teletype_feed to take without waiting. */
bool teletype_has_input(const teletype_t *teletype);

/* Takes the keys that the machine has left in its queue, to be given again. */
void teletype_take_back(teletype_t *teletype, nascom_t *machine);

/* Waits for the next code, for a machine that will not take it from the queue. Returns -1 where
   teletype_feed would fail. */
int teletype_take_code(teletype_t *teletype);

#endif
