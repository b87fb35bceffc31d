/* renumber.c: new numbers for the lines, and for all that refers to them.

   References are found by their keywords, and not by compiling, so that those in text which never
   runs, or which follows an error, are changed too. */
#include "firmware/basic/memory/text.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const nascom_t *machine;
    nascom_basic_found_t *found;
    void *context;
    uint16_t line;                /* its old number */
    uint32_t new_number[0x10000]; /* by the old one, plus 1; 0 if there is no such line */
    bool is_taken[0x10000];       /* by the new one */
    size_t size;
    uint8_t program[0x10000];
} renumbering_t;

/* A program that outgrows the buffer is too big to load, and is refused then. */
static void put(renumbering_t *job, uint8_t byte) {
    job->program[job->size] = byte;
    job->size += job->size + 1 < sizeof job->program;
}

static unsigned number_for_missing(renumbering_t *job, uint16_t old) {
    unsigned number = old;
    for (unsigned tries = 0; job->is_taken[number] && tries <= HIGHEST_LINE; tries++) {
        number = (number + 1) % (HIGHEST_LINE + 1);
    }
    nascom_basic_finding_t finding = {.severity = NASCOM_BASIC_RISK, .line = job->line};
    snprintf(finding.message, sizeof finding.message,
             "there is no line %u; it now refers to %u, which is missing too", old, number);
    job->found(job->context, &finding);
    return number;
}

/* Where LIST starts need not be a line. */
static unsigned number_at_or_after(const renumbering_t *job, uint16_t old) {
    while (old < HIGHEST_LINE && job->new_number[old] == 0) {
        old++;
    }
    return job->new_number[old] != 0 ? job->new_number[old] - 1 : HIGHEST_LINE;
}

/* Copies the line number at `at` in its new form, and returns the address after it. */
static uint16_t put_reference(renumbering_t *job, uint8_t token, uint16_t at) {
    const nascom_t *machine = job->machine;
    for (; read_byte(machine, at) == ' '; at++) {
        put(job, ' ');
    }
    scanned_t old = nascom_read_line_number(machine, at);
    uint8_t code = read_byte(machine, at);
    bool means_line_0 =
        (token == TOKEN_GOTO || token == TOKEN_GOSUB) && (ends_statement(code) || code == ',');
    if (!old.is_valid || !(is_digit(code) || (means_line_0 && job->new_number[0] != 0))) {
        return at;
    }
    char digits[12];
    snprintf(digits, sizeof digits, "%u",
             token == TOKEN_LIST               ? number_at_or_after(job, old.value)
             : job->new_number[old.value] != 0 ? job->new_number[old.value] - 1
                                               : number_for_missing(job, old.value));
    for (const char *digit = digits; *digit != '\0'; digit++) {
        put(job, *digit);
    }
    while (old.end > at && read_byte(machine, old.end - 1) == ' ') {
        old.end--;
    }
    return old.end;
}

static uint16_t put_text(renumbering_t *job, uint16_t at, uint16_t end) {
    for (; at != end; at++) {
        put(job, read_byte(job->machine, at));
    }
    return end;
}

/* Returns the address of the next line. */
static uint16_t put_line(renumbering_t *job, uint16_t at, unsigned number) {
    const nascom_t *machine = job->machine;
    const uint8_t header[LINE_HEADER_SIZE] = {1, 1, number & 0xFF, number >> 8};
    for (size_t i = 0; i < sizeof header; i++) {
        put(job, header[i]);
    }
    job->line = number_of_line(machine, at);
    at += LINE_HEADER_SIZE;
    for (uint8_t code = 1; code != 0;) {
        code = read_byte(machine, at++);
        put(job, code);
        if (code == '"') {
            uint16_t end = skip_to(machine, at, '"');
            at = put_text(job, at, end + (read_byte(machine, end) == '"'));
        } else if (code == TOKEN_REM || code == TOKEN_DATA) {
            at = put_text(job, at,
                          (code == TOKEN_REM ? end_of_line : end_of_statement)(machine, at));
        } else if (code == TOKEN_THEN || code == TOKEN_RESTORE || code == TOKEN_RUN ||
                   code == TOKEN_LIST) {
            at = put_reference(job, code, at);
        } else if (code == TOKEN_GOTO || code == TOKEN_GOSUB) {
            at = put_reference(job, code, at);
            while (read_byte(machine, skip_spaces(machine, at)) == ',') {
                at = put_reference(job, code, put_text(job, at, skip_spaces(machine, at) + 1));
            }
        }
    }
    return at;
}

static bool renumber(nascom_t *machine, renumbering_t *job, unsigned first, unsigned step,
                     nascom_error_t *error) {
    uint16_t start = read_word(machine, PROGRAM_START);
    uint16_t end = start + nascom_basic_program(machine, NULL, 0) - 2;
    uint64_t number = first;
    for (uint16_t line = start; line < end;
         line = end_of_line(machine, line + LINE_HEADER_SIZE) + 1, number += step) {
        if (number > HIGHEST_LINE) {
            return nascom_fail(error, NULL, 0, "from %u in steps of %u, the numbers would pass %d",
                               first, step, HIGHEST_LINE);
        }
        uint32_t *new_number = &job->new_number[number_of_line(machine, line)];
        *new_number = *new_number == 0 ? number + 1 : *new_number;
        job->is_taken[number] = true;
    }
    number = first;
    for (uint16_t line = start; line < end; number += step) {
        line = put_line(job, line, number);
    }
    if (job->size + 2 >= sizeof job->program) {
        return nascom_fail(error, NULL, 0, "the program would be too big for memory");
    }
    return nascom_basic_load(machine, job->program, job->size + 2, error);
}

bool nascom_basic_renumber(nascom_t *machine, unsigned first, unsigned step,
                           nascom_basic_found_t *found, void *context, nascom_error_t *error) {
    if (step == 0) {
        return nascom_fail(error, NULL, 0, "the step must be at least 1");
    }
    renumbering_t *job = calloc(1, sizeof *job);
    if (job == NULL) {
        return nascom_fail(error, NULL, 0, "out of memory");
    }
    job->machine = machine;
    job->found = found;
    job->context = context;
    bool is_done = renumber(machine, job, first, step, error);
    free(job);
    return is_done;
}
