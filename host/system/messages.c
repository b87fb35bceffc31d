#include "system/messages.h"

#include "unicode.h"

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

void make_harmless(char *text) {
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t character;
        size_t length = utf8_decode(text, (size_t)(end - text), &character);
        bool is_malformed = length == 0 || length != utf8_length(character);
        if (is_malformed || character < ' ' || (character >= 0x7F && character < 0xA0)) {
            *text++ = '?';
        } else {
            text += length;
        }
    }
}

static const char *(*advise)(const char *message);

void set_adviser(const char *(*adviser)(const char *message)) {
    advise = adviser;
}

static void describe(const char *file_name, unsigned line, const char *what, char *text,
                     size_t capacity) {
    const char *advice = advise != NULL ? advise(what) : "";
    if (file_name == NULL) {
        snprintf(text, capacity, "%s%s", what, advice);
    } else if (line == 0) {
        snprintf(text, capacity, "%s: %s%s", file_name, what, advice);
    } else {
        snprintf(text, capacity, "%s:%u: %s%s", file_name, line, what, advice);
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
