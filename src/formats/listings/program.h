/* program.h: a BASIC program as files hold it: a copy of memory, from 10D6 or from lower down. */
#ifndef NASCOM_PROGRAM_FILE_H
#define NASCOM_PROGRAM_FILE_H

#include "buffer.h"
#include "formats/image.h"

enum {
    WORKSPACE_ADDRESS = 0x1000,
    SAVED_FROM = 0x10D6, /* holds the address just past the program */
    WORKSPACE_SIZE = SAVED_FROM - WORKSPACE_ADDRESS,
    FIRST_LINE_ADDRESS = 0x10FA,
    MAX_PROGRAM_SIZE = 0xFFFF - FIRST_LINE_ADDRESS,
    LINE_HEADER_SIZE = 4, /* the link and the number */
    HIGHEST_LINE_NUMBER = 65529,
};

typedef struct {
    uint16_t number;
    const uint8_t *tokens;
    size_t length;
} program_line_t;

/* Takes the line at `*offset` of a program in the form that nascom_basic_load takes. */
bool nascom_next_program_line(const uint8_t *program, size_t size, size_t *offset,
                              program_line_t *line);

/* Adds a line, linked as it would be in memory. A zero word must follow the last. */
void nascom_append_program_line(buffer_t *program, const program_line_t *line);

/* Puts a program into an image as CSAVE would find it in memory. */
void nascom_image_put_program(image_t *image, const uint8_t *program, size_t size);

/* Whether what was saved from WORKSPACE_ADDRESS would do for a warm start. */
bool nascom_is_workspace(const uint8_t bytes[WORKSPACE_SIZE]);

/* Appends the lines that the image has whole, and returns whether it does hold a program. Unless
   the file has `declared` that it does, most links must be right. */
bool nascom_find_program(const image_t *image, bool declared, buffer_t *program);

/* Where a byte of a line is, which decides whether the tokeniser would have touched it. */
typedef enum {
    IN_STATEMENT,
    IN_STRING,
    IN_DATA,
    IN_REMARK
} line_context_t;

typedef struct {
    bool in_quotes, in_data, in_remark;
} line_scan_t;

/* The context of the line's next byte. `scan` starts as all zeros. */
line_context_t nascom_scan_token(line_scan_t *scan, uint8_t token);

#endif
