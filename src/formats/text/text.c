#include "nascom/text.h"
#include "formats/text/text.h"
#include "nascom/display.h"
#include "unicode.h"

enum {
    ESCAPE = 0x1B,
    NASBUG_NEW_LINE = 0x1F,
};

/* ---- Encodings ---- */

static uint32_t unit_at(const text_t *text, const uint8_t *at) {
    uint32_t unit = 0;
    for (int i = 0; i < text->unit_size; i++) {
        unit = unit << 8 | at[text->big_endian ? i : text->unit_size - 1 - i];
    }
    return unit;
}

/* Wide text shows itself by its mark, or else by starting with ASCII. */
static bool is_in_encoding(const text_t *text) {
    size_t units = (size_t)(text->end - text->at) / text->unit_size;
    if (units > 0 && unit_at(text, text->at) == BYTE_ORDER_MARK) {
        return true;
    }
    size_t ascii = 0;
    size_t tried = 0;
    for (; tried < units && tried < 32; tried++) {
        uint32_t unit = unit_at(text, text->at + tried * text->unit_size);
        ascii += unit > 0 && unit < 0x80;
    }
    return tried >= 3 && ascii > tried * 2 / 3;
}

static text_t find_encoding(const uint8_t *data, size_t size) {
    for (uint8_t unit_size = 4; unit_size > 1; unit_size /= 2) {
        for (int big_endian = 0; big_endian <= 1; big_endian++) {
            text_t wide = {.at = data,
                           .end = data + size - size % unit_size,
                           .unit_size = unit_size,
                           .big_endian = big_endian};
            if (is_in_encoding(&wide)) {
                return wide;
            }
        }
    }
    return (text_t){.at = data, .end = data + size, .unit_size = 1};
}

text_t nascom_open_text(const uint8_t *data, size_t size) {
    text_t text = find_encoding(data, size);
    for (const uint8_t *at = text.end; at > text.at;) {
        at -= text.unit_size;
        uint32_t unit = unit_at(&text, at);
        if (unit == CONTROL_Z || unit == (CONTROL_Z << 8 | CONTROL_Z)) {
            text.end = at;
        } else if (unit != 0 && unit != '\r' && unit != '\n' && unit != ' ') {
            break;
        }
    }
    return text;
}

static uint32_t from_windows_1252(uint8_t byte) {
    static const uint16_t from_80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, /* 80 */
        0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F, /* 88 */
        0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, /* 90 */
        0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178, /* 98 */
    };
    return byte >= 0x80 && byte < 0xA0 ? from_80[byte - 0x80] : byte;
}

/* Text in a code page is next to never valid UTF-8, so each character can speak for itself. */
static uint32_t decode_narrow(text_t *text) {
    uint32_t character;
    size_t length = utf8_decode((const char *)text->at, (size_t)(text->end - text->at), &character);
    if (length <= 1) {
        return from_windows_1252(*text->at++);
    }
    text->at += length;
    return character;
}

static uint32_t decode_wide(text_t *text) {
    uint32_t unit = unit_at(text, text->at);
    text->at += text->unit_size;
    if (is_high_surrogate(unit) && text->at < text->end) {
        uint32_t low = unit_at(text, text->at);
        if (is_low_surrogate(low)) {
            text->at += text->unit_size;
            return join_surrogates(unit, low);
        }
    }
    return is_character(unit) ? unit : REPLACEMENT_CHARACTER;
}

/* ---- Characters and lines ---- */

static bool is_invisible(uint32_t character) {
    return character == 0 || character == 0xAD || (character >= 0x300 && character <= 0x36F) ||
           (character >= 0x200B && character <= 0x200F) || character == 0x2060 ||
           character == 0xFE0E || character == 0xFE0F || character == BYTE_ORDER_MARK;
}

static bool is_blank(uint32_t character) {
    return character == ' ' || character == '\t' || character == '\f' || character == 0xA0 ||
           (character >= 0x2000 && character <= 0x200A) || character == 0x202F ||
           character == 0x3000;
}

static uint32_t decode(text_t *text) {
    if (text->at == text->end) {
        return END_OF_TEXT;
    }
    return text->unit_size == 1 ? decode_narrow(text) : decode_wide(text);
}

/* Takes what follows ESC, if it sets a terminal's colour or clears the rest of its line. */
static bool take_colour_code(text_t *text) {
    text_t ahead = *text;
    if (decode(&ahead) != '[') {
        return false;
    }
    uint32_t character;
    do {
        character = decode(&ahead);
    } while (is_decimal(character) || character == ';');
    if (character != 'm' && character != 'K') {
        return false;
    }
    *text = ahead;
    return true;
}

uint32_t nascom_take_character(text_t *text) {
    while (text->at < text->end) {
        uint32_t character = decode(text);
        if (!is_invisible(character) && !(character == ESCAPE && take_colour_code(text))) {
            return character;
        }
    }
    return END_OF_TEXT;
}

/* Whether the character just taken ends a line. If so, takes the rest of the line end. */
static bool finish_line_end(text_t *text, uint32_t character) {
    if (character == '\r') {
        text_t ahead = *text;
        uint32_t next = nascom_take_character(&ahead);
        if (next == '\r') { /* CR LF that has been through a second conversion */
            next = nascom_take_character(&ahead);
        }
        if (next == '\n') {
            *text = ahead;
        }
        return true;
    }
    return character == '\n' || character == NASBUG_NEW_LINE || character == 0x85 ||
           character == 0x2028 || character == 0x2029;
}

bool nascom_take_line(text_t *text, text_t *line) {
    while (text->at < text->end) {
        text->line_number++;
        nascom_skip_blanks(text);
        *line = *text;
        do {
            line->end = text->at;
            line->ends_line = finish_line_end(text, nascom_take_character(text));
        } while (!line->ends_line && line->end < text->end);
        if (peek_character(*line) != END_OF_TEXT) {
            return true;
        }
    }
    return false;
}

size_t nascom_skip_blanks(text_t *text) {
    size_t count = 0;
    for (text_t ahead = *text; is_blank(nascom_take_character(&ahead)); *text = ahead) {
        count++;
    }
    return count;
}

bool nascom_take_hex(text_t *text, int digits, unsigned *value) {
    text_t ahead = *text;
    unsigned number = 0;
    for (int i = 0; i < digits; i++) {
        uint32_t digit = upper_case(nascom_take_character(&ahead));
        if (!is_decimal(digit) && (digit < 'A' || digit > 'F')) {
            return false;
        }
        number = number << 4 | (is_decimal(digit) ? digit - '0' : digit - 'A' + 10);
    }
    *text = ahead;
    *value = number;
    return true;
}

bool nascom_take_word(text_t *text, const char *word) {
    text_t ahead = *text;
    for (; *word != '\0'; word++) {
        if (upper_case(nascom_take_character(&ahead)) != (uint8_t)*word) {
            return false;
        }
    }
    *text = ahead;
    return true;
}

/* ---- The Nascom's codes ---- */

int nascom_code_of(uint32_t character) {
    if (is_printable(character)) {
        return (int)character;
    }
    static const uint16_t twins[][2] = {{0x00B5, 0x03BC}, {0x2206, 0x0394}, {0x2211, 0x03A3}};
    for (size_t i = 0; i < COUNT_OF(twins); i++) { /* signs that are Greek letters to the eye */
        character = character == twins[i][0] ? twins[i][1] : character;
    }
    for (int code = 0xFF; code >= 0; code--) {
        if (nascom_unicode_of((uint8_t)code) == character) {
            return code;
        }
    }
    return -1;
}

const char *nascom_plain_form(uint32_t character) {
    static const struct {
        uint16_t first, last;
        char form[4];
    } forms[] = {
        {0x00B4, 0x00B4, "'"},   {0x00D7, 0x00D7, "*"},  {0x02C6, 0x02C6, "^"},
        {0x2010, 0x2015, "-"},   {0x2018, 0x201B, "'"},  {0x201C, 0x201F, "\""},
        {0x2026, 0x2026, "..."}, {0x2032, 0x2032, "'"},  {0x2033, 0x2033, "\""},
        {0x2212, 0x2212, "-"},   {0x2264, 0x2264, "<="}, {0x2265, 0x2265, ">="},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (character >= forms[i].first && character <= forms[i].last) {
            return forms[i].form;
        }
    }
    return is_blank(character) ? " " : NULL;
}

char nascom_bare_letter(uint32_t character) {
    static const char from_c0[] =
        "AAAAAA-CEEEEIIII-NOOOOO-OUUUUY--aaaaaa-ceeeeiiii-nooooo-ouuuuy-y";
    bool has_one = character >= 0xC0 && character <= 0xFF && from_c0[character - 0xC0] != '-';
    return has_one ? from_c0[character - 0xC0] : '\0';
}

size_t nascom_text_of_code(uint8_t code, char text[5]) {
    size_t length = utf8_encode(is_printable(code) ? code : nascom_unicode_of(code), text);
    text[length] = '\0';
    return length;
}

/* The code that types a character with no plain form; -1 if it is to be dropped. */
static int typed_code(uint32_t character) {
    if (character < ' ' || character == 0x7F || character == END_OF_TEXT) {
        return -1;
    }
    int code = nascom_code_of(character);
    if (code >= ' ') { /* the picture of a control code must not act as one */
        return code;
    }
    char letter = nascom_bare_letter(character);
    return letter != '\0' ? letter : '?';
}

size_t nascom_codes_of_text(const uint8_t *text, size_t size, uint8_t *codes) {
    if (size == 0) {
        return 0;
    }
    text_t rest = {.at = text, .end = text + size, .unit_size = 1};
    size_t count = 0;
    while (rest.at < rest.end) {
        uint32_t character = nascom_take_character(&rest);
        const char *form = finish_line_end(&rest, character) ? "\r" : nascom_plain_form(character);
        if (form != NULL) {
            for (; *form != '\0' && text + count < rest.at; form++) {
                codes[count++] = (uint8_t)*form;
            }
        } else if (typed_code(character) >= 0) {
            codes[count++] = (uint8_t)typed_code(character);
        }
    }
    return count;
}
