#include "session/utf8.h"

size_t utf8_decode(const char *text, size_t size, uint32_t *character) {
    if (size == 0) {
        return 0;
    }
    uint8_t first = (uint8_t)text[0];
    *character = first < 0x80 ? first : UTF8_INVALID;
    if (first < 0xC2 || first > 0xF4) {
        return 1;
    }
    size_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    uint32_t value = first & 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if (i == size) {
            return 0;
        }
        if (!utf8_is_continuation(text[i])) {
            return 1;
        }
        value = value << 6 | (text[i] & 0x3F);
    }
    *character = value;
    return length;
}

size_t utf8_encode(uint32_t character, char text[UTF8_LONGEST]) {
    static const uint8_t first_bytes[] = {0, 0x00, 0xC0, 0xE0, 0xF0};
    size_t length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--) {
        text[i] = (char)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    text[0] = (char)(first_bytes[length] | character);
    return length;
}

int wrap_text(const char *text, int width, text_row_t rows[MOST_MESSAGE_ROWS]) {
    int count = 0;
    while (*text != '\0' && count < MOST_MESSAGE_ROWS) {
        const char *end = text;
        const char *last_space = NULL;
        for (int characters = 0; *end != '\0' && characters < width; characters++) {
            while (utf8_is_continuation(*++end)) {
            }
            last_space = *end == ' ' ? end : last_space;
        }
        end = *end != '\0' && last_space != NULL ? last_space : end;
        rows[count++] = (text_row_t){text, (size_t)(end - text)};
        text = *end == ' ' ? end + 1 : end;
    }
    return count;
}
