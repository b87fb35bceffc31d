#include "session/footer.h"

#include "unicode.h"

#include <stdio.h>
#include <string.h>

static const double TURN_SECONDS = 2.5;

/* Copies a row's worth of text, up to a space if it can, and returns the rest. */
static const char *take_row(const char *text, int columns, char row[PLAYER_LINE_SIZE]) {
    const char *end = utf8_skip(text, columns > 0 ? columns : 1);
    const char *space = end;
    while (*end != '\0' && space > text && *space != ' ') {
        space--;
    }
    end = space > text ? space : end;
    snprintf(row, PLAYER_LINE_SIZE, "%.*s", (int)(end - text), text);
    return *end == ' ' ? end + 1 : end;
}

static int count_rows(const char *text, int columns) {
    char row[PLAYER_LINE_SIZE];
    int count = 0;
    for (; *text != '\0'; count++) {
        text = take_row(text, columns, row);
    }
    return count;
}

static void add_status(footer_t *footer, const char *status) {
    footer->status_row = footer->count++;
    snprintf(footer->rows[footer->status_row], PLAYER_LINE_SIZE, "%s", status);
}

void lay_out_footer(const char *status, const char *message, double age, int columns, int rows,
                    footer_t *footer) {
    memset(footer, 0, sizeof *footer);
    footer->status_row = -1;
    rows = rows < 1 ? 1 : rows > MOST_FOOTER_ROWS ? MOST_FOOTER_ROWS : rows;
    int needed = count_rows(message, columns);
    if (needed < rows) {
        add_status(footer, status);
    }
    int turn = (int)(age / TURN_SECONDS) % (needed / rows + 1);
    for (int i = 0; i < turn * rows; i++) {
        message = take_row(message, columns, footer->rows[0]);
    }
    while (*message != '\0' && footer->count < rows) {
        message = take_row(message, columns, footer->rows[footer->count++]);
    }
    if (footer->status_row < 0 && footer->count < rows) {
        add_status(footer, status);
    }
}
