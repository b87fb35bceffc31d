#include "terminal/view.h"

#include "unicode.h"

#include <curses.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum {
    BLINK_T_STATES = 1600000,
    SCREEN_PAIR = 1,
    INVERSE_BIT = 0x80,
    ROWS_ROUND_PICKER = 5, /* its frame, the status line, and two for a message */
    LEAST_PICKER_ROWS = 3,

    /* While the colour card has the display. */
    LEAST_PICTURE_COLUMNS = 60, /* that are worth keeping beside the whole screen */
    STRIP_ROWS = 2,             /* of the screen, that go under the picture otherwise */

    /* The Nascom's own characters draw the frame, in whichever set is in use. */
    CODE_TOP_LEFT = 0x90,
    CODE_TOP_RIGHT = 0x91,
    CODE_BOTTOM_LEFT = 0x92,
    CODE_BOTTOM_RIGHT = 0x93,
    CODE_UPRIGHT = 0x94,
    CODE_LEVEL = 0x98,
    CODE_RING = 0xB8,
    CODE_DISC = 0xB9,
};

/* Where the screen's first character goes, which in a small terminal is outside it. */
typedef struct {
    int top, left, rows, columns;
    int first_row; /* those above it are not shown */
    bool has_border;
    area_t picture;
    int status_row, text_left, text_width;
} layout_t;

void view_init(view_t *view, unsigned choice) {
    const char *type = getenv("TERM");
    bool is_console = type != NULL && (strcmp(type, "linux") == 0 || strncmp(type, "vt", 2) == 0);
    bool has_unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    memset(view, 0, sizeof *view);
    view->characters = CHARACTERS_ASCII;
    if (has_unicode && (choice != 0 || !is_console)) {
        view->characters = choice != 0 ? (character_set_t)choice : CHARACTERS_UNICODE;
    }
}

/* ---- What to show ---- */

static void compose(view_t *view, const session_t *session, contents_t *contents) {
    nascom_text_t *screen = &contents->screen;
    memset(contents, 0, sizeof *contents);
    nascom_read_text(session->machine, screen);
    contents->colour = (int)session->colour;
    contents->has_picture = player_monitors(session->player).first == NASCOM_DISPLAY_COLOUR;

    /* The terminal's own cursor stands for the blinking one, and blinks as its user likes. */
    uint64_t clock = nascom_clock(session->machine);
    view->cursor_lit_at = screen->cursor_lit ? clock : view->cursor_lit_at;
    contents->has_cursor = view->cursor_lit_at != 0 &&
                           clock - view->cursor_lit_at < BLINK_T_STATES && screen->cursor_row >= 0;
    screen->cursor_lit = false;

    int rows = LINES - ROWS_ROUND_PICKER;
    session_panel(session, PLAYER_IN_TERMINAL, COLS - 2,
                  rows > LEAST_PICKER_ROWS ? rows : LEAST_PICKER_ROWS, &contents->panel);
    if (contents->panel.rows > 0) {
        *screen = (nascom_text_t){.columns = contents->panel.columns, .rows = contents->panel.rows};
        memset(screen->codes, ' ', sizeof screen->codes);
        contents->has_cursor = contents->has_picture = false;
    }
}

/* ---- Where ---- */

static int first_shown(int size, int room, int cursor) {
    return room >= size ? (room - size) / 2 : cursor >= room ? room - 1 - cursor : 0;
}

/* The status line is the last thing to go. If the screen does not fit, it follows the cursor. */
static layout_t lay_out(const nascom_text_t *screen) {
    layout_t layout = {.rows = screen->rows, .columns = screen->columns};
    layout.has_border = COLS >= layout.columns + 2 && LINES >= layout.rows + 4;
    int rows_below = LINES >= layout.rows + 2 ? 2 + layout.has_border : 1;
    int room = LINES - rows_below - layout.has_border;
    layout.top = layout.has_border + first_shown(layout.rows, room, screen->cursor_row);
    layout.left = first_shown(layout.columns, COLS, screen->cursor_column);
    layout.status_row =
        room >= layout.rows ? layout.top + layout.rows + layout.has_border : LINES - 1;
    layout.text_left = layout.left > 0 ? layout.left : 0;
    layout.text_width = COLS - layout.text_left;
    return layout;
}

/* The screen goes beside the picture if there is room. If not, the cursor's row goes under it. */
static layout_t lay_out_with_picture(const nascom_text_t *screen, const picture_t *picture) {
    layout_t layout = {.rows = screen->rows, .columns = screen->columns};
    area_t room = {.rows = LINES - 2, .columns = COLS - (screen->columns + 3)};
    layout.has_border = room.columns >= LEAST_PICTURE_COLUMNS && room.rows >= screen->rows + 2;
    if (!layout.has_border) {
        room = (area_t){.rows = LINES - 1 - STRIP_ROWS, .columns = COLS};
    }
    layout.picture = room.rows > 0 ? picture_fit(picture, room) : (area_t){0};
    int below = layout.picture.top + layout.picture.rows;
    if (layout.has_border) {
        layout.top = layout.picture.top + 1;
        layout.left = layout.picture.left + layout.picture.columns + 2;
        layout.status_row = below > layout.top + layout.rows ? below : layout.top + layout.rows + 1;
    } else {
        layout.first_row =
            screen->cursor_row >= STRIP_ROWS ? screen->cursor_row + 1 - STRIP_ROWS : 0;
        layout.top = below - layout.first_row;
        layout.left = first_shown(layout.columns, COLS, screen->cursor_column);
        layout.status_row = below + STRIP_ROWS < LINES ? below + STRIP_ROWS : LINES - 1;
    }
    layout.text_left = layout.has_border ? layout.picture.left : layout.left > 0 ? layout.left : 0;
    layout.text_width = COLS - layout.text_left;
    return layout;
}

/* ---- Drawing ---- */

static void put_character(int row, int column, uint32_t character) {
    if (row >= 0 && row < LINES && column >= 0 && column < COLS) {
        mvaddnwstr(row, column, &(wchar_t){(wchar_t)character}, 1);
    }
}

/* A character that the C library takes to be of another width would put the row out of step. */
static void put_code(const view_t *view, int row, int column, uint8_t code) {
    character_set_t set = view->characters;
    while (set != CHARACTERS_ASCII && wcwidth((wchar_t)character_for(code, set)) != 1) {
        set++;
    }
    put_character(row, column, character_for(code, set));
}

static void put_text(const view_t *view, int row, int column, int end, const char *text) {
    uint32_t character;
    size_t size = strlen(text);
    for (size_t length; (length = utf8_decode(text, size, &character)) > 0; size -= length) {
        text += length;
        if (character == nascom_unicode_of(CODE_RING)) {
            put_code(view, row, column++, CODE_RING);
        } else if (character == nascom_unicode_of(CODE_DISC)) {
            put_code(view, row, column++, CODE_DISC);
        } else {
            int width = wcwidth((wchar_t)character);
            if (column + abs(width) <= end) {
                put_character(row, column, width >= 0 ? character : '?');
            }
            column += abs(width);
        }
    }
}

static void draw_border(const view_t *view, const layout_t *layout) {
    int top = layout->top - 1;
    int left = layout->left - 1;
    int bottom = layout->top + layout->rows;
    int right = layout->left + layout->columns;
    for (int column = left + 1; column < right; column++) {
        put_code(view, top, column, CODE_LEVEL);
        put_code(view, bottom, column, CODE_LEVEL);
    }
    for (int row = top + 1; row < bottom; row++) {
        put_code(view, row, left, CODE_UPRIGHT);
        put_code(view, row, right, CODE_UPRIGHT);
    }
    put_code(view, top, left, CODE_TOP_LEFT);
    put_code(view, top, right, CODE_TOP_RIGHT);
    put_code(view, bottom, left, CODE_BOTTOM_LEFT);
    put_code(view, bottom, right, CODE_BOTTOM_RIGHT);
}

static void choose_colour(colour_t colour) {
    static const short of_8[] = {-1, COLOR_GREEN, COLOR_YELLOW, COLOR_WHITE};
    static const short of_256[] = {-1, 83, 214, 255};
    bool is_tinted = colour != COLOUR_DEFAULT && has_colors();
    if (is_tinted) {
        init_pair(SCREEN_PAIR, (COLORS >= 256 ? of_256 : of_8)[colour], COLORS >= 256 ? 16 : 0);
    }
    attr_set(A_NORMAL, is_tinted ? SCREEN_PAIR : 0, NULL);
}

static void draw_footer(const view_t *view, const layout_t *layout) {
    const footer_t *footer = &view->contents.footer;
    for (int i = 0; i < footer->count; i++) {
        attr_set(i == footer->status_row ? A_DIM : A_NORMAL, 0, NULL);
        put_text(view, layout->status_row + i, layout->text_left, COLS, footer->rows[i]);
    }
}

static void draw_panel(const view_t *view, const layout_t *layout) {
    const panel_t *panel = &view->contents.panel;
    for (int row = 0; row < panel->rows && layout->top + row < layout->status_row; row++) {
        (row == panel->highlighted ? attr_on : attr_off)(A_REVERSE, NULL);
        put_text(view, layout->top + row, layout->left, layout->left + panel->columns,
                 panel->text[row]);
    }
}

static void draw_screen(const view_t *view, const layout_t *layout) {
    const nascom_text_t *screen = &view->contents.screen;
    choose_colour((colour_t)view->contents.colour);
    for (int row = layout->first_row; row < layout->rows && layout->top + row < layout->status_row;
         row++) {
        for (int column = 0; column < layout->columns; column++) {
            uint8_t inverse = screen->has_inverse ? screen->codes[row][column] & INVERSE_BIT : 0;
            (inverse ? attr_on : attr_off)(A_REVERSE, NULL);
            put_code(view, layout->top + row, layout->left + column,
                     screen->codes[row][column] - inverse);
        }
    }
}

static void draw(const view_t *view, const layout_t *layout) {
    const contents_t *contents = &view->contents;
    const nascom_text_t *screen = &contents->screen;
    erase();
    draw_screen(view, layout);
    draw_panel(view, layout);
    picture_draw(&view->picture, layout->picture, view->characters);
    attr_set(A_DIM, 0, NULL);
    if (layout->has_border) {
        draw_border(view, layout);
    }
    draw_footer(view, layout);
    attr_set(A_NORMAL, 0, NULL);

    curs_set(contents->has_cursor &&
             move(layout->top + screen->cursor_row, layout->left + screen->cursor_column) == OK);
    refresh();
}

void view_draw(view_t *view, const session_t *session, bool afresh) {
    contents_t contents;
    compose(view, session, &contents);
    afresh |= contents.has_picture && picture_update(&view->picture, session->machine);
    const nascom_text_t *screen = &contents.screen;
    layout_t layout =
        contents.has_picture ? lay_out_with_picture(screen, &view->picture) : lay_out(screen);
    session_footer(session, COLS < screen->columns ? COLS : screen->columns, layout.text_width,
                   LINES - layout.status_row, &contents.footer);
    if (view->bells != player_status(session->player).bells) {
        view->bells = player_status(session->player).bells;
        beep();
    }
    if (afresh || memcmp(&contents, &view->contents, sizeof contents) != 0) {
        view->contents = contents;
        draw(view, &layout);
    }
}
