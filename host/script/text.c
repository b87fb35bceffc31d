/* text.c: the arguments that commands take, and the form in which they print the machine's text. */
#include "script/runner.h"

#include <inttypes.h>
#include <string.h>

#define SPACES " \t"

/* A value above any base if it is no digit. */
static unsigned digit_value(char digit) {
    if (digit >= '0' && digit <= '9') {
        return (unsigned)(digit - '0');
    }
    char lower = (char)(digit | 0x20);
    return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a' + 10) : 99;
}

static bool parse_number(const char *word, size_t length, unsigned base, uint64_t most,
                         uint64_t *value) {
    *value = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned digit = digit_value(word[i]);
        if (digit >= base || digit > most || *value > (most - digit) / base) {
            return false;
        }
        *value = *value * base + digit;
    }
    return true;
}

static bool take_number(script_t *script, const char **text, const char *what, unsigned base,
                        uint64_t most, uint64_t *value) {
    const char *word = *text + strspn(*text, SPACES);
    size_t length = strcspn(word, SPACES);
    int shown = length < 40 ? (int)length : 40;
    if (!parse_number(word, length, base, most, value)) {
        return script_fail(script,
                           base == 16 ? "`%.*s` is not %s: give 0 to %" PRIX64 ", in hexadecimal"
                                      : "`%.*s` is not %s: give 0 to %" PRIu64 ", in decimal",
                           shown, word, what, most);
    }
    *text = word + length + strspn(word + length, SPACES);
    return length > 0 || script_fail(script, "%s is missing", what);
}

bool script_take_hex(script_t *script, const char **text, const char *what, uint32_t most,
                     uint32_t *value) {
    uint64_t wide;
    bool taken = take_number(script, text, what, 16, most, &wide);
    *value = (uint32_t)wide;
    return taken;
}

bool script_take_decimal(script_t *script, const char **text, const char *what, uint64_t most,
                         uint64_t *value) {
    return take_number(script, text, what, 10, most, value);
}

bool script_take_count(script_t *script, const char *text, uint64_t *count) {
    *count = 1;
    return script_is_blank(text) ||
           (script_take_decimal(script, &text, "a count", UINT32_MAX, count) &&
            script_take_end(script, text));
}

bool script_take_end(script_t *script, const char *text) {
    text += strspn(text, SPACES);
    return *text == '\0' || script_fail(script, "`%.40s` is more than the command takes", text);
}

bool script_unescape(script_t *script, const char *text, byte_log_t *codes) {
    size_t old_size = codes->size;
    while (*text != '\0') {
        if (text[0] != '\\' || text[1] == '\\') {
            log_byte(codes, (uint8_t)text[0]);
            text += text[0] == '\\' ? 2 : 1;
        } else if (text[1] == 'x' && digit_value(text[2]) < 16 && digit_value(text[3]) < 16) {
            log_byte(codes, (uint8_t)(digit_value(text[2]) << 4 | digit_value(text[3])));
            text += 4;
        } else {
            codes->size = old_size;
            return script_fail(script, "`%.4s` is no escape: write \\xHH, or \\\\ for a backslash",
                               text);
        }
    }
    return !codes->overflowed || script_fail(script, "too many keys are waiting to be typed");
}

void script_print_code(script_t *script, uint8_t code) {
    if (code == '\\') {
        fputs("\\\\", script->out);
    } else if (code >= ' ' && code <= '~') {
        putc(code, script->out);
    } else {
        fprintf(script->out, "\\x%02X", code);
    }
}

static size_t row_length(const uint8_t *row, size_t length) {
    while (length > 0 && row[length - 1] == ' ') {
        length--;
    }
    return length;
}

void script_print_screen(script_t *script) {
    nascom_text_t screen;
    nascom_read_text(script->machine, &screen);
    size_t rows = screen.rows;
    while (rows > 0 && row_length(screen.codes[rows - 1], screen.columns) == 0) {
        rows--;
    }
    for (size_t row = 0; row < rows; row++) {
        size_t length = row_length(screen.codes[row], screen.columns);
        for (size_t column = 0; column < length; column++) {
            script_print_code(script, screen.codes[row][column]);
        }
        putc('\n', script->out);
    }
}

bool script_is_blank(const char *text) {
    return text[strspn(text, SPACES)] == '\0';
}

static bool is_word(const char *text, const char *word) {
    text += strspn(text, SPACES);
    return strncmp(text, word, strlen(word)) == 0 && script_is_blank(text + strlen(word));
}

bool script_take_switch(script_t *script, const char *command, const char *text, bool *is_on) {
    *is_on = script_is_blank(text) || is_word(text, "on");
    return *is_on || is_word(text, "off") ||
           script_fail(script, "`%s` takes `on` or `off`, not `%.40s`", command, text);
}
