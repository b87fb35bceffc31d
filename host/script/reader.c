/* reader.c: a script, a line at a time, since another program may be writing it as it runs. */
#include "script/runner.h"

#include "unicode.h"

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
} script_source_t;

/* No command starts with either byte of UTF-16's byte-order mark. */
static script_source_t open_source(FILE *in) {
    int first = getc(in);
    if (first != 0xFF && first != 0xFE) {
        ungetc(first, in);
        return (script_source_t){in, BYTES, false};
    }
    getc(in);
    return (script_source_t){in, first == 0xFF ? UTF16_LOW_FIRST : UTF16_HIGH_FIRST, false};
}

static long read_unit(const script_source_t *source) {
    int first = getc(source->in);
    if (source->encoding == BYTES || first == EOF) {
        return first;
    }
    int second = getc(source->in);
    return second == EOF                         ? EOF
           : source->encoding == UTF16_LOW_FIRST ? second << 8 | first
                                                 : first << 8 | second;
}

/* As UTF-8, which is how the host names its files. */
static void log_unit(const script_source_t *source, byte_log_t *line, long unit) {
    if (source->encoding == BYTES) {
        log_byte(line, (uint8_t)unit);
        return;
    }
    uint32_t character = (uint32_t)unit;
    if (is_high_surrogate(character)) {
        character = join_surrogates(character, (uint32_t)read_unit(source));
    }
    char text[UTF8_LONGEST];
    for (size_t i = 0, length = utf8_encode(character, text); i < length; i++) {
        log_byte(line, (uint8_t)text[i]);
    }
}

/* Reads one line, and puts a zero byte in place of its LF, CR LF or CR. Returns NULL, or what is
   wrong. */
static const char *read_line(script_source_t *source, byte_log_t *line) {
    line->size = 0;
    long unit = read_unit(source);
    if (unit == '\n' && source->after_cr) {
        unit = read_unit(source);
    }
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = read_unit(source)) {
        if (unit == '\0') {
            return "it holds a zero byte, so it is no script";
        }
        if (line->size >= SCRIPT_LINE_LIMIT) {
            return "the line is longer than the limit of 1 MiB";
        }
        log_unit(source, line, unit);
    }
    source->after_cr = unit == '\r';
    log_byte(line, '\0');
    if (ferror(source->in)) {
        return strerror(errno);
    }
    return line->overflowed ? "out of memory" : NULL;
}

int script_obey_file(script_t *script, FILE *in, const char *name, nascom_error_t *error) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    byte_log_t line = {0};
    script_source_t source = open_source(in);
    int status = STATUS_DONE;
    unsigned number = 0;
    while (status == STATUS_DONE && !script->has_quit && !feof(in) && !ferror(script->out)) {
        number++;
        const char *problem = read_line(&source, &line);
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
