#include "session/wrap.h"

#include "unicode.h"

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
