#include "system/messages.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool set_error(nascom_error_t *error, const char *file_name, unsigned line, const char *format,
               ...) {
    /* The arguments may include the old message, so it is replaced last. */
    nascom_error_t filled = {.file_name = file_name, .line = line};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(filled.message, sizeof filled.message, format, arguments);
    va_end(arguments);
    *error = filled;
    return false;
}

/* The length of the printable UTF-8 character at `text`, or 0 if there is none. */
static size_t printable_length(const unsigned char *text) {
    if (text[0] < 0x80) {
        return text[0] >= ' ' && text[0] != 0x7F;
    }
    bool is_c1_control = text[0] == 0xC2 && text[1] < 0xA0;
    bool is_overlong = (text[0] == 0xE0 && text[1] < 0xA0) || (text[0] == 0xF0 && text[1] < 0x90);
    if (text[0] < 0xC2 || text[0] > 0xF4 || is_c1_control || is_overlong) {
        return 0;
    }
    size_t length = 2 + (text[0] >= 0xE0) + (text[0] >= 0xF0);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

void make_harmless(char *text) {
    while (*text != '\0') {
        size_t length = printable_length((const unsigned char *)text);
        if (length == 0) {
            *text++ = '?';
        }
        text += length;
    }
}

static void describe(const char *file_name, unsigned line, const char *what, char *text,
                     size_t capacity) {
    if (file_name == NULL) {
        snprintf(text, capacity, "%s", what);
    } else if (line == 0) {
        snprintf(text, capacity, "%s: %s", file_name, what);
    } else {
        snprintf(text, capacity, "%s:%u: %s", file_name, line, what);
    }
    make_harmless(text);
}

void describe_error(const nascom_error_t *error, char *text, size_t capacity) {
    describe(error->file_name, error->line, error->message, text, capacity);
}

void report(const char *file_name, unsigned line, const char *format, ...) {
    char what[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);

    char text[MESSAGE_CAPACITY];
    describe(file_name != NULL ? file_name : "nascom", line, what, text, sizeof text);
    fflush(stdout); /* keeps the two streams in order where they share a file */
    fprintf(stderr, "%s\n", text);
}

int report_error(const nascom_error_t *error) {
    report(error->file_name, error->file_name != NULL ? error->line : 0, "%s", error->message);
    return STATUS_BAD_INPUT;
}

int finish_output(int status) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        report("standard output", 0, "cannot write: %s", strerror(errno));
        return STATUS_BAD_INPUT;
    }
    return status;
}
