/* reader.c: a script, a line at a time, since another program may be writing it as it runs. */
#include "script/runner.h"

#include <errno.h>
#include <string.h>

typedef struct {
    FILE *in;
    enum {
        BYTES,
        UTF16_LOW_FIRST,
        UTF16_HIGH_FIRST
    } encoding;
    bool after_cr;
} reader_t;

/* No command starts with either byte of UTF-16's byte-order mark. */
static reader_t open_reader(FILE *in) {
    int first = getc(in);
    if (first != 0xFF && first != 0xFE) {
        ungetc(first, in);
        return (reader_t){in, BYTES, false};
    }
    getc(in);
    return (reader_t){in, first == 0xFF ? UTF16_LOW_FIRST : UTF16_HIGH_FIRST, false};
}

static long read_unit(const reader_t *reader) {
    int first = getc(reader->in);
    if (reader->encoding == BYTES || first == EOF) {
        return first;
    }
    int second = getc(reader->in);
    return second == EOF                         ? EOF
           : reader->encoding == UTF16_LOW_FIRST ? second << 8 | first
                                                 : first << 8 | second;
}

/* As UTF-8, which is how the host names its files. */
static void log_unit(const reader_t *reader, byte_log_t *line, long unit) {
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    if (unit >= 0xD800 && unit < 0xDC00) {
        unit = 0x10000 + ((unit & 0x3FF) << 10 | (read_unit(reader) & 0x3FF));
    }
    int tail = reader->encoding == BYTES ? 0 : (unit >= 0x80) + (unit >= 0x800) + (unit >= 0x10000);
    log_byte(line, leads[tail] | (uint8_t)(unit >> 6 * tail));
    while (tail-- > 0) {
        log_byte(line, 0x80 | (unit >> 6 * tail & 0x3F));
    }
}

/* Reads one line, and puts a zero byte in place of its LF, CR LF or CR. Returns NULL, or what is
   wrong. */
static const char *read_line(reader_t *reader, byte_log_t *line) {
    line->size = 0;
    long unit = read_unit(reader);
    if (unit == '\n' && reader->after_cr) {
        unit = read_unit(reader);
    }
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = read_unit(reader)) {
        if (unit == '\0') {
            return "it holds a zero byte, so it is no script";
        }
        if (line->size >= SCRIPT_LINE_LIMIT) {
            return "the line is longer than the limit of 1 MiB";
        }
        log_unit(reader, line, unit);
    }
    reader->after_cr = unit == '\r';
    log_byte(line, '\0');
    if (ferror(reader->in)) {
        return strerror(errno);
    }
    return line->overflowed ? "out of memory" : NULL;
}

int script_obey_file(script_t *script, FILE *in, const char *name, nascom_error_t *error) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    byte_log_t line = {0};
    reader_t reader = open_reader(in);
    int status = STATUS_DONE;
    unsigned number = 0;
    while (status == STATUS_DONE && !script->has_quit && !feof(in) && !ferror(script->out)) {
        number++;
        const char *problem = read_line(&reader, &line);
        if (problem != NULL) {
            set_error(error, NULL, 0, "cannot read: %s", problem);
            status = STATUS_BAD_INPUT;
            break;
        }
        const char *text = (const char *)line.bytes;
        if (number == 1 && strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0) {
            text += strlen(byte_order_mark);
        }
        status = script_obey(script, text, error);
        fflush(script->out); /* another program may be waiting for this, to write the next line */
    }
    clear_log(&line);
    error->file_name = name;
    error->line = number;
    return status;
}
