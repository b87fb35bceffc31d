/* drawing.c: the picker as rows of text. */
#include "picker/picker.h"
#include "system/messages.h"

#include <stdio.h>
#include <string.h>

enum {
    HEADING_ROWS = 2,
    KIND_COLUMNS = 16,
    LEAST_NAME_COLUMNS = 12, /* in a panel with less room, the kinds give way */
};

/* Adds `text` to a row, cut or padded to fill `columns`. */
static void add_cell(char row[PANEL_ROW_SIZE], const char *text, int columns) {
    size_t length = strlen(row);
    int size = (int)(utf8_skip(text, columns) - text);
    int padding = columns - utf8_count(text);
    snprintf(row + length, PANEL_ROW_SIZE - length, "%.*s%*s", size, text,
             padding > 0 ? padding : 0, "");
}

/* Too long a path or name loses its beginning: those that belong together differ at the end. */
static void add_path(char row[PANEL_ROW_SIZE], const char *path, int columns) {
    char text[PATH_MAX + 1];
    snprintf(text, sizeof text, "%s", path);
    make_harmless(text);
    int dots = utf8_count(text) > columns && columns > 2 ? 2 : 0;
    add_cell(row, "..", dots);
    add_cell(row, utf8_tail(text, columns - dots), columns - dots);
}

static void draw_heading(const picker_t *picker, panel_t *panel) {
    char label[24], count[48], typed[PATH_MAX + 1];
    if (picker->purpose == PLAYER_CHANGE_DISK) {
        snprintf(label, sizeof label, "Drive %u: ", picker->drive);
    } else {
        snprintf(label, sizeof label, picker->purpose == PLAYER_OPEN_FILE ? "Open: " : "Tape: ");
    }
    snprintf(count, sizeof count, "  %zu of %zu", picker->selected + (picker->match_count > 0),
             picker->match_count);
    snprintf(typed, sizeof typed, "%s_", picker->text);
    add_path(panel->text[0], picker->catalogue.path, panel->columns - utf8_count(count));
    add_cell(panel->text[0], count, utf8_count(count));
    add_cell(panel->text[1], label, utf8_count(label));
    add_path(panel->text[1], typed, panel->columns - utf8_count(label));
}

static void draw_entry(const entry_t *entry, int columns, char row[PANEL_ROW_SIZE]) {
    int kind_columns = columns >= LEAST_NAME_COLUMNS + KIND_COLUMNS + 3 ? KIND_COLUMNS + 1 : 0;
    add_cell(row, "", 1);
    add_path(row, entry->name, columns - kind_columns - 2);
    add_cell(row, "", 1);
    add_cell(row, entry->kind, kind_columns);
}

/* The selection stays in the middle while there is more to scroll to. */
void picker_draw(const picker_t *picker, panel_t *panel) {
    size_t room = panel->rows > HEADING_ROWS ? (size_t)(panel->rows - HEADING_ROWS) : 0;
    size_t first = picker->selected > room / 2 ? picker->selected - room / 2 : 0;
    if (first + room > picker->match_count) {
        first = picker->match_count > room ? picker->match_count - room : 0;
    }
    draw_heading(picker, panel);
    for (size_t i = 0; i < room && first + i < picker->match_count; i++) {
        draw_entry(picker_match(picker, first + i), panel->columns, panel->text[HEADING_ROWS + i]);
    }
    panel->highlighted =
        picker->match_count > 0 ? HEADING_ROWS + (int)(picker->selected - first) : NO_ROW;
}

const char *picker_message(const picker_t *picker) {
    if (picker->complaint[0] != '\0') {
        return picker->complaint;
    }
    return picker->purpose == PLAYER_CHANGE_DISK
               ? "A digit and a space choose the drive. Enter inserts, Left goes up, Esc closes."
               : "Type to narrow. Enter chooses, Right looks inside, Left goes up, Esc closes.";
}
