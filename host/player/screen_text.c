#include "screen_text.h"

size_t screen_text(const nascom_t *machine, char text[SCREEN_TEXT_SIZE]) {
    nascom_text_t screen;
    nascom_read_text(machine, &screen);
    size_t length = 0;
    size_t kept = 0; /* up to the end of the last row that has anything in it */
    for (int row = 0; row < screen.rows; row++) {
        int width = screen.columns;
        for (int column = 0; screen.has_inverse && column < width; column++) {
            screen.codes[row][column] &= 0x7F;
        }
        while (width > 0 && screen.codes[row][width - 1] == ' ') {
            width--;
        }
        for (int column = 0; column < width; column++) {
            length += nascom_text_of_code(screen.codes[row][column], text + length);
        }
        text[length++] = '\n';
        kept = width > 0 ? length : kept;
    }
    text[kept] = '\0';
    return kept;
}
