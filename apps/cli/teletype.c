#include "cli/teletype.h"

#include "cli/key_mode.h"
#include "system/descriptors.h"
#include "unicode.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The codes that the monitor's CRT routine obeys rather than shows. */
enum {
    NUL = 0x00,
    BACKSPACE = 0x08,
    LINE_FEED = 0x0A,
    CLEAR_SCREEN = 0x0C,
    ENTER = 0x0D,
    CURSOR_LEFT = 0x11,
    CURSOR_RIGHT = 0x12,
    FRESH_LINE = 0x18, /* the last of the cursor codes */
    ESCAPE = 0x1B,
};

enum {
    LONGEST_CHARACTER = 5, /* in UTF-8, with a closing zero */
    DELETE_KEY = 0x7F,
};

/* ---- Output ---- */

void teletype_write(teletype_t *teletype, const char *text, size_t size) {
    if (teletype->write_failure == 0 && !write_all(STDOUT_FILENO, text, size)) {
        teletype->write_failure = errno;
    }
}

static void write_text(teletype_t *teletype, size_t size) {
    teletype_write(teletype, teletype->text, size);
    teletype->text_size -= size;
    memmove(teletype->text, teletype->text + size, teletype->text_size);
}

void teletype_flush(teletype_t *teletype) {
    size_t size = teletype->text_size;
    while (!teletype->on_terminal && size > 0 && teletype->text[size - 1] != '\n') {
        size--;
    }
    bool line_fills_buffer = teletype->text_size - size > TELETYPE_BUFFER_SIZE / 2;
    write_text(teletype, line_fills_buffer ? teletype->text_size : size);
}

static void put_byte(teletype_t *teletype, char byte) {
    teletype->text[teletype->text_size++] = byte;
    teletype->line_is_open = byte != '\n';
}

/* A file has no cursor to move, so there the last character is taken back out of the buffer. */
static void rub_out(teletype_t *teletype) {
    if (teletype->on_terminal && teletype->line_is_open) {
        put_byte(teletype, '\b');
        put_byte(teletype, ' ');
        put_byte(teletype, '\b');
        return;
    }
    while (teletype->text_size > 0 && teletype->text[teletype->text_size - 1] != '\n') {
        if (!utf8_is_continuation(teletype->text[--teletype->text_size])) {
            break;
        }
    }
}

static void end_line(teletype_t *teletype) {
    if (teletype->line_is_open) {
        put_byte(teletype, '\n');
    }
}

static bool was_shown(teletype_t *teletype, uint8_t code) {
    if (teletype->shown_count == 0) {
        return false;
    }
    bool is_echo = *teletype->shown++ == code;
    teletype->shown_count = is_echo ? teletype->shown_count - 1 : 0;
    return is_echo;
}

void teletype_skip_newline(teletype_t *teletype) {
    static const uint8_t enter = ENTER;
    teletype->shown = &enter;
    teletype->shown_count = 1;
}

void teletype_print(teletype_t *teletype, uint8_t code) {
    if (code == NUL || code == LINE_FEED || was_shown(teletype, code)) {
        return;
    }
    teletype->printed++;
    if (teletype->is_silent) {
        return;
    }
    if (teletype->text_size + LONGEST_CHARACTER > TELETYPE_BUFFER_SIZE) {
        teletype_flush(teletype);
    }
    if (code >= ' ' && code <= '~') {
        put_byte(teletype, (char)code);
    } else if (code == ENTER) {
        put_byte(teletype, '\n');
    } else if (code == CLEAR_SCREEN || code == FRESH_LINE) {
        end_line(teletype);
    } else if (code == BACKSPACE) {
        rub_out(teletype);
    } else if (code == CURSOR_RIGHT) {
        put_byte(teletype, ' ');
    } else if (code != ESCAPE && (code < CURSOR_LEFT || code > FRESH_LINE)) {
        teletype->text_size += nascom_text_of_code(code, teletype->text + teletype->text_size);
        teletype->line_is_open = true;
    }
}

void teletype_print_prompt(teletype_t *teletype, const nascom_t *machine) {
    nascom_text_t text;
    nascom_read_text(machine, &text);
    for (int column = 0; column < text.cursor_column; column++) {
        teletype_print(teletype, text.codes[text.cursor_row][column]);
    }
}

/* ---- Input ---- */

static bool read_key(teletype_t *teletype) {
    enter_key_mode();
    ssize_t count = read_some(STDIN_FILENO, teletype->line, TELETYPE_LINE_LIMIT);
    if (count <= 0 || is_end_of_input_key(teletype->line[0])) {
        return false;
    }
    if (teletype->line[0] == DELETE_KEY || teletype->line[0] == BACKSPACE) {
        teletype->line[0] = BACKSPACE;
        teletype->line_size = 1;
    } else if (teletype->line[0] == ESCAPE) {
        teletype->line_size = count == 1; /* more than that is an arrow or a function key */
    } else {
        teletype->line_size = nascom_codes_of_text(teletype->line, (size_t)count, teletype->line);
    }
    return true;
}

static int read_byte(teletype_t *teletype) {
    if (teletype->input_taken == teletype->input_size) {
        ssize_t count = read_some(STDIN_FILENO, teletype->input, sizeof teletype->input);
        if (count <= 0) {
            return EOF;
        }
        teletype->input_taken = 0;
        teletype->input_size = (size_t)count;
    }
    return teletype->input[teletype->input_taken++];
}

static bool read_line(teletype_t *teletype) {
    size_t size = 0;
    int byte;
    while ((byte = read_byte(teletype)) != EOF && byte != '\n') {
        if (size == TELETYPE_LINE_LIMIT) {
            teletype->input_too_long = true;
            return false;
        }
        teletype->line[size++] = (uint8_t)byte;
    }
    if (byte == EOF && size == 0) {
        return false;
    }
    teletype->line[size++] = '\n';
    teletype->line_size = nascom_codes_of_text(teletype->line, size, teletype->line);
    if (teletype->shows_typing) {
        teletype->shown = teletype->line;
        teletype->shown_count = teletype->line_size;
        teletype->line_is_open = false;
    }
    return true;
}

bool teletype_has_input(const teletype_t *teletype) {
    return teletype->line_queued < teletype->line_size ||
           teletype->input_taken < teletype->input_size ||
           poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) > 0;
}

void teletype_show_question(teletype_t *teletype) {
    write_text(teletype, teletype->text_size);
}

static bool refill(teletype_t *teletype) {
    if (teletype->line_queued < teletype->line_size) {
        return true;
    }
    teletype_show_question(teletype);
    teletype->line_queued = teletype->line_size = 0;
    return !teletype->input_too_long &&
           (teletype->reads_keys ? read_key(teletype) : read_line(teletype));
}

void teletype_take_back(teletype_t *teletype, nascom_t *machine) {
    size_t count = nascom_queued_keys(machine);
    if (count <= teletype->line_queued) { /* any more are a snapshot's */
        teletype->line_queued -= count;
        nascom_drop_queued_keys(machine);
    }
}

int teletype_take_code(teletype_t *teletype) {
    while (refill(teletype)) { /* a function key gives no code */
        if (teletype->line_size > 0) {
            return teletype->line[teletype->line_queued++];
        }
    }
    return -1;
}

bool teletype_feed(teletype_t *teletype, nascom_t *machine) {
    if (!refill(teletype)) {
        return false;
    }
    teletype->line_queued += nascom_queue_keys(machine, teletype->line + teletype->line_queued,
                                               teletype->line_size - teletype->line_queued);
    return true;
}

/* ---- The terminal ---- */

void teletype_open(teletype_t *teletype, bool single_keys, bool is_silent) {
    teletype->is_silent = is_silent;
    teletype->on_terminal = isatty(STDOUT_FILENO);
    teletype->shows_typing = teletype->on_terminal && isatty(STDIN_FILENO);
    teletype->reads_keys = single_keys && teletype->shows_typing && tcgetpgrp(STDIN_FILENO) > 0;
    if (teletype->reads_keys) {
        enter_key_mode();
    }
}

void teletype_close(teletype_t *teletype) {
    write_text(teletype, teletype->text_size);
    if (teletype->on_terminal) {
        end_line(teletype); /* keeps the shell's prompt at the margin */
        write_text(teletype, teletype->text_size);
    }
    if (teletype->reads_keys) {
        leave_key_mode();
    }
}
