#include "window/view.h"

#include "session/utf8.h"

#include <string.h>

/* The picture is 4:3, so a cell is 4 units by 9. All else is measured in the same units. */
enum {
    CELL_WIDTH = 4,
    CELL_HEIGHT = 9,
    MARGIN = 4,
    TEXT_COLUMNS = 96,
    TEXT_HEIGHT = 4,
    MESSAGE_ROWS = 3,
    WHOLE_WIDTH = NASCOM_SCREEN_COLUMNS * CELL_WIDTH + 2 * MARGIN,
    WHOLE_HEIGHT = NASCOM_SCREEN_ROWS * CELL_HEIGHT + (1 + MESSAGE_ROWS) * TEXT_HEIGHT + 2 * MARGIN,

    USUAL_UNIT = 4, /* pixels: it makes a dot two of them wide, and a dot of text one */
    SMALLEST_UNIT = 2,

    VIDEO_RAM = 0x0800,
    ROW_BYTES = 64,
    LEFT_MARGIN_BYTES = 10,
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

    /* X takes changed cells as they are. Going through OpenGL would send it the whole window. */
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0) {
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    int unit = first_unit();
    view->window = SDL_CreateWindow("Nascom", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                    WHOLE_WIDTH * unit, WHOLE_HEIGHT * unit, SDL_WINDOW_RESIZABLE);
    if (view->window == NULL) {
        return false;
    }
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

static void fill(SDL_Surface *surface, const SDL_Rect *area, uint32_t colour) {
    SDL_FillRect(surface, area, SDL_MapRGB(surface->format, colour >> 16, colour >> 8, colour));
}

static void lay_out(view_t *view, SDL_Surface *surface) {
    static const phosphor_t status_colours = {0x9AA0A6, 0x1B1D20};
    static const phosphor_t message_colours = {0xF1F3F4, 0x1B1D20};
    const look_t *look = &view->look;
    int cell_width = SDL_max(2, SDL_min(look->width * CELL_WIDTH / WHOLE_WIDTH,
                                        look->height * CELL_WIDTH / WHOLE_HEIGHT));
    SDL_Rect cell = {.w = cell_width, .h = cell_width * CELL_HEIGHT / CELL_WIDTH};
    SDL_Rect text = {.w = cell_width / 2, .h = cell_width / 2 * 7 / 4};
    int padding = text.h / 3;
    int bar_top = look->height - (1 + MESSAGE_ROWS) * text.h - 2 * padding;
    cell.x = (look->width - NASCOM_SCREEN_COLUMNS * cell.w) / 2;
    cell.y = (bar_top - NASCOM_SCREEN_ROWS * cell.h) / 2;
    text.x = (look->width - TEXT_COLUMNS * text.w) / 2;
    text.y = bar_top + padding;

    fill(surface, NULL, look->phosphor.paper);
    fill(surface, &(SDL_Rect){0, bar_top, look->width, look->height}, status_colours.paper);
    grid_set(&view->picture, NASCOM_SCREEN_COLUMNS, NASCOM_SCREEN_ROWS, cell, &look->font,
             look->phosphor);
    grid_set(&view->status, TEXT_COLUMNS, 1, text, &view->own_font, status_colours);
    text.y += text.h + padding / 2;
    grid_set(&view->message, TEXT_COLUMNS, MESSAGE_ROWS, text, &view->own_font, message_colours);
}

static void draw_text(grid_t *grid, int row, text_row_t text, SDL_Surface *surface,
                      SDL_Rect *changed) {
    uint8_t codes[SDL_max((int)PLAYER_LINE_SIZE, (int)PLAYER_MESSAGE_SIZE)];
    size_t count = nascom_codes_of_text((const uint8_t *)text.text, text.size, codes);
    memset(codes + count, ' ', sizeof codes - count);
    grid_draw_row(grid, row, codes, surface, changed);
}

/* Straight from video RAM, so that the cursor blinks as the machine makes it. The last row there is
   the top one on the screen. */
static void draw_picture(view_t *view, const nascom_t *machine, SDL_Surface *surface,
                         SDL_Rect *changed) {
    for (int row = 0; row < NASCOM_SCREEN_ROWS; row++) {
        int stored_row = (row + NASCOM_SCREEN_ROWS - 1) % NASCOM_SCREEN_ROWS;
        int address = VIDEO_RAM + stored_row * ROW_BYTES + LEFT_MARGIN_BYTES;
        uint8_t codes[NASCOM_SCREEN_COLUMNS];
        for (int column = 0; column < NASCOM_SCREEN_COLUMNS; column++) {
            codes[column] = nascom_peek(machine, (uint16_t)(address + column));
        }
        grid_draw_row(&view->picture, row, codes, surface, changed);
    }
}

static void draw_help(view_t *view, SDL_Surface *surface, SDL_Rect *changed) {
    for (int row = 0; row < NASCOM_SCREEN_ROWS; row++) {
        char text[NASCOM_SCREEN_COLUMNS + 1];
        player_help_row(PLAYER_IN_WINDOW, row, text);
        draw_text(&view->picture, row, (text_row_t){text, strlen(text)}, surface, changed);
    }
}

static void draw_status(view_t *view, const session_t *session, SDL_Surface *surface,
                        SDL_Rect *changed) {
    char line[PLAYER_LINE_SIZE];
    player_status_line(session->player, TEXT_COLUMNS, line);
    draw_text(&view->status, 0, (text_row_t){line, strlen(line)}, surface, changed);

    char message[PLAYER_MESSAGE_SIZE];
    text_row_t rows[MOST_MESSAGE_ROWS];
    session_message(session, message);
    int count = wrap_text(message, TEXT_COLUMNS, rows);
    for (int row = 0; row < MESSAGE_ROWS; row++) {
        draw_text(&view->message, row, row < count ? rows[row] : (text_row_t){"", 0}, surface,
                  changed);
    }
}

void view_draw(view_t *view, const session_t *session) {
    SDL_Surface *surface = SDL_GetWindowSurface(view->window);
    if (surface == NULL) {
        return;
    }
    bool shows_help = player_status(session->player).help;
    look_t look = {surface->w, surface->h, session_phosphor(session), view->own_font};
    if (!shows_help) {
        read_font(session->machine, &look.font);
    }
    SDL_Rect changed = {0};
    if (view->is_spoilt || memcmp(&look, &view->look, sizeof look) != 0) {
        view->look = look;
        view->is_spoilt = false;
        lay_out(view, surface);
        changed = (SDL_Rect){0, 0, surface->w, surface->h};
    }
    if (shows_help) {
        draw_help(view, surface, &changed);
    } else {
        draw_picture(view, session->machine, surface, &changed);
    }
    draw_status(view, session, surface, &changed);
    if (!SDL_RectEmpty(&changed)) {
        SDL_UpdateWindowSurfaceRects(view->window, &changed, 1);
    }
}
