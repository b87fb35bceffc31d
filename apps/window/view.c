#include "window/view.h"

#include <stdio.h>
#include <string.h>

/* Sizes are in units, of which the picture is 192 by 144. */
enum {
    PICTURE_WIDTH = 192,
    PICTURE_HEIGHT = 144,
    WIDTH_STEP = 48, /* pixels: at their multiples, all cells of the usual display look alike */
    HEIGHT_STEP = 16,
    MARGIN = 4,
    TEXT_COLUMNS = 96,
    TEXT_HEIGHT = 4,
    MESSAGE_ROWS = 3,
    PICKER_COLUMNS = 64,
    PICKER_ROWS = 20,
    WHOLE_WIDTH = PICTURE_WIDTH + 2 * MARGIN,
    SECOND_WIDTH = PICTURE_WIDTH / 2 + MARGIN, /* what the second monitor adds */
    WHOLE_HEIGHT = PICTURE_HEIGHT + (1 + MESSAGE_ROWS) * TEXT_HEIGHT + 2 * MARGIN,

    USUAL_UNIT = 4, /* pixels: it makes a dot two of them wide, and a dot of text one */
    SMALLEST_UNIT = 2,

    FRAME_COLOUR = 0x3C4043,
};

/* The biggest whole multiple of the usual size that takes no more than most of the display. */
static int first_unit(void) {
    SDL_Rect display;
    if (SDL_GetDisplayUsableBounds(0, &display) != 0) {
        return USUAL_UNIT;
    }
    int most = SDL_min(display.w / WHOLE_WIDTH, display.h * 9 / 10 / WHOLE_HEIGHT);
    return most >= USUAL_UNIT ? most - most % USUAL_UNIT : SDL_max(most, SMALLEST_UNIT);
}

bool view_open(view_t *view, bool full_screen) {
    nascom_t *plain = nascom_create(NULL);
    if (plain == NULL) {
        SDL_OutOfMemory();
        return false;
    }
    read_font(plain, &view->own_font);
    nascom_destroy(plain);

    int unit = first_unit();
    view->window = SDL_CreateWindow("Nascom", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                    WHOLE_WIDTH * unit, WHOLE_HEIGHT * unit,
                                    SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (view->window == NULL) {
        return false;
    }
    canvas_open(&view->canvas, view->window);
    SDL_SetWindowMinimumSize(view->window, WHOLE_WIDTH * SMALLEST_UNIT,
                             WHOLE_HEIGHT * SMALLEST_UNIT);
    if (full_screen) {
        view_toggle_full_screen(view);
    }
    return true;
}

static void place(SDL_Window *window, const SDL_Rect *where) {
    SDL_SetWindowPosition(window, where->x, where->y);
    SDL_SetWindowSize(window, where->w, where->h);
}

/* With no window manager there is no title bar, and nobody to grant the full screen. */
static void fill_display_unaided(view_t *view) {
    SDL_Window *window = view->window;
    SDL_Rect display;
    int title_height = 0;
    SDL_GetWindowBordersSize(window, &title_height, NULL, NULL, NULL);
    if (title_height == 0 &&
        SDL_GetDisplayBounds(SDL_GetWindowDisplayIndex(window), &display) == 0) {
        SDL_GetWindowPosition(window, &view->usual_place.x, &view->usual_place.y);
        SDL_GetWindowSize(window, &view->usual_place.w, &view->usual_place.h);
        place(window, &display);
    }
}

void view_toggle_full_screen(view_t *view) {
    bool was_full = SDL_GetWindowFlags(view->window) & SDL_WINDOW_FULLSCREEN;
    if (!was_full) {
        fill_display_unaided(view);
    }
    SDL_SetWindowFullscreen(view->window, was_full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
    SDL_ShowCursor(was_full ? SDL_ENABLE : SDL_DISABLE);
    if (was_full && !SDL_RectEmpty(&view->usual_place)) {
        place(view->window, &view->usual_place);
        view->usual_place = (SDL_Rect){0};
    }
}

/* Once only, so that the user has the last word on the window's size. */
static void widen_for_second_monitor(view_t *view) {
    SDL_Window *window = view->window;
    SDL_Rect display, where;
    view->was_widened = true;
    if (SDL_GetWindowFlags(window) & (SDL_WINDOW_FULLSCREEN | SDL_WINDOW_MAXIMIZED) ||
        SDL_GetDisplayUsableBounds(SDL_GetWindowDisplayIndex(window), &display) != 0) {
        return;
    }
    SDL_GetWindowPosition(window, &where.x, &where.y);
    SDL_GetWindowSize(window, &where.w, &where.h);
    int width = SDL_min(where.h * (WHOLE_WIDTH + SECOND_WIDTH) / WHOLE_HEIGHT, display.w);
    if (width > where.w) {
        where.x = SDL_max(display.x, SDL_min(where.x, display.x + display.w - width));
        where.w = width;
        place(window, &where);
    }
}

static int height_of_picture(int width, double aspect) {
    int height = SDL_min((int)(width / aspect + 0.5), width * PICTURE_HEIGHT / PICTURE_WIDTH);
    return height - height % HEIGHT_STEP;
}

static void fill(SDL_Surface *surface, const SDL_Rect *area, uint32_t colour) {
    SDL_FillRect(surface, area, SDL_MapRGB(surface->format, colour >> 16, colour >> 8, colour));
}

static void lay_out(view_t *view, SDL_Surface *surface) {
    static const phosphor_t status_colours = {0x9AA0A6, 0x1B1D20};
    static const phosphor_t message_colours = {0xF1F3F4, 0x1B1D20};
    const look_t *look = &view->look;
    int added = look->second_aspect > 0 ? SECOND_WIDTH : 0;
    int steps = SDL_max(2, SDL_min(look->width * PICTURE_WIDTH / (WHOLE_WIDTH + added),
                                   look->height * PICTURE_WIDTH / WHOLE_HEIGHT) /
                               WIDTH_STEP);
    int width = steps * WIDTH_STEP;
    SDL_Rect text = {.w = width / TEXT_COLUMNS, .h = width / TEXT_COLUMNS * 7 / 4};
    int padding = text.h / 3;
    int bar_top = look->height - (1 + MESSAGE_ROWS) * text.h - 2 * padding;
    int height = height_of_picture(width, look->aspect);
    int both_widths = width * (PICTURE_WIDTH + added) / PICTURE_WIDTH;
    SDL_Rect place = {(look->width - both_widths) / 2, (bar_top - height) / 2, width, height};
    text.x = (look->width - TEXT_COLUMNS * text.w) / 2;
    text.y = bar_top + padding;

    fill(surface, NULL, look->phosphor.paper);
    fill(surface, &(SDL_Rect){0, bar_top, look->width, look->height}, status_colours.paper);
    picture_set(&view->picture, place, look->phosphor);
    if (look->second_aspect > 0) {
        SDL_Rect second = {place.x + both_widths - width / 2, place.y, width / 2,
                           height_of_picture(width / 2, look->second_aspect)};
        fill(surface, &(SDL_Rect){second.x - 2, second.y - 2, second.w + 4, second.h + 4},
             FRAME_COLOUR);
        picture_set(&view->second_picture, second, look->phosphor);
    }
    if (look->panel_rows > 0) {
        SDL_Rect cell = {0, place.y, width / look->panel_columns, height / look->panel_rows};
        cell.x = place.x + (width - cell.w * look->panel_columns) / 2;
        grid_set(&view->panel, look->panel_columns, look->panel_rows, cell, &view->own_font,
                 look->phosphor);
    }
    grid_set(&view->status, TEXT_COLUMNS, 1, text, &view->own_font, status_colours);
    text.y += text.h + padding / 2;
    grid_set(&view->message, TEXT_COLUMNS, MESSAGE_ROWS, text, &view->own_font, message_colours);
}

static void draw_text(grid_t *grid, int row, const char *text, bool is_inverse,
                      SDL_Surface *surface, SDL_Rect *changed) {
    uint8_t codes[SDL_max((int)PLAYER_LINE_SIZE, (int)PANEL_ROW_SIZE)];
    size_t count = nascom_codes_of_text((const uint8_t *)text, strlen(text), codes);
    memset(codes + count, ' ', sizeof codes - count);
    grid_draw_row(grid, row, codes, is_inverse, surface, changed);
}

static void draw_panel(view_t *view, const panel_t *panel, SDL_Surface *surface,
                       SDL_Rect *changed) {
    for (int row = 0; row < panel->rows; row++) {
        draw_text(&view->panel, row, panel->text[row], row == panel->highlighted, surface, changed);
    }
}

static void draw_footer(view_t *view, const session_t *session, SDL_Surface *surface,
                        SDL_Rect *changed) {
    footer_t footer;
    session_footer(session, TEXT_COLUMNS, TEXT_COLUMNS, 1 + MESSAGE_ROWS, &footer);
    draw_text(&view->status, 0, footer.rows[0], false, surface, changed);
    for (int row = 0; row < MESSAGE_ROWS; row++) {
        draw_text(&view->message, row, footer.rows[1 + row], false, surface, changed);
    }
}

static void name_window(SDL_Window *window, const session_t *session) {
    char title[PLAYER_LINE_SIZE];
    session_title(session, title);
    if (strcmp(title, SDL_GetWindowTitle(window)) != 0) {
        SDL_SetWindowTitle(window, title);
    }
}

static bool is_same_look(const look_t *a, const look_t *b) {
    return a->width == b->width && a->height == b->height && a->aspect == b->aspect &&
           a->second_aspect == b->second_aspect && a->phosphor.ink == b->phosphor.ink &&
           a->phosphor.paper == b->phosphor.paper && a->panel_columns == b->panel_columns &&
           a->panel_rows == b->panel_rows;
}

void view_draw(view_t *view, const session_t *session) {
    const nascom_t *machine = session->machine;
    player_monitors_t monitors = player_monitors(session->player);
    if (monitors.has_second && !view->was_widened) {
        widen_for_second_monitor(view);
    }
    SDL_Surface *surface = canvas_surface(&view->canvas);
    if (surface == NULL) {
        return;
    }
    panel_t panel;
    session_panel(session, PLAYER_IN_WINDOW, PICKER_COLUMNS, PICKER_ROWS, &panel);
    look_t look = {surface->w,
                   surface->h,
                   session_phosphor(session),
                   nascom_describe_display(machine, monitors.first).aspect,
                   monitors.has_second ? nascom_describe_display(machine, monitors.second).aspect
                                       : 0,
                   panel.columns,
                   panel.rows};
    SDL_Rect changed = {0};
    if (view->is_spoilt || !is_same_look(&look, &view->look)) {
        view->look = look;
        view->is_spoilt = false;
        lay_out(view, surface);
        changed = (SDL_Rect){0, 0, surface->w, surface->h};
    }
    if (panel.rows > 0) {
        draw_panel(view, &panel, surface, &changed);
    } else {
        picture_draw(&view->picture, machine, monitors.first, surface, &changed);
    }
    if (monitors.has_second) {
        picture_draw(&view->second_picture, machine, monitors.second, surface, &changed);
    }
    draw_footer(view, session, surface, &changed);
    name_window(view->window, session);
    if (!SDL_RectEmpty(&changed)) {
        canvas_show(&view->canvas, &changed);
    }
}

void view_text(const session_t *session, char text[PLAYER_SCREEN_TEXT_SIZE]) {
    _Static_assert(sizeof((panel_t *)0)->text < PLAYER_SCREEN_TEXT_SIZE, "any panel fits");
    panel_t panel;
    session_panel(session, PLAYER_IN_WINDOW, PICKER_COLUMNS, PICKER_ROWS, &panel);
    player_screen_text(session->player, text);
    for (int row = 0; row < panel.rows; row++) {
        text += snprintf(text, PANEL_ROW_SIZE + 1, "%s\n", panel.text[row]);
    }
}
