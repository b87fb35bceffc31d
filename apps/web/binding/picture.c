/* picture.c: what the monitors show, and which part of it is new. */
#include "binding.h"

#include "player/palette.h"

#include <string.h>

enum {
    MOST_DOTS_IN_CURSOR = 8 * 16
};

/* What the page has been given for one monitor. */
typedef struct {
    int width, height;
    uint32_t colours[DOT_VALUES];
    uint8_t dots[NASCOM_MOST_DOTS];
    uint8_t dots_before[NASCOM_MOST_DOTS]; /* the picture before that one */
} shown_t;

static bool is_same_row(const shown_t *shown, const uint8_t *dots, int row) {
    size_t start = (size_t)row * shown->width;
    return memcmp(shown->dots + start, dots + start, shown->width) == 0;
}

static size_t count_changes(const shown_t *shown, const uint8_t *dots, int top, int bottom) {
    size_t count = 0;
    for (size_t i = (size_t)top * shown->width; i < (size_t)bottom * shown->width; i++) {
        count += dots[i] != shown->dots[i];
    }
    return count;
}

/* The result is four bytes for each dot of these rows, as a canvas takes them. */
static void pass_on_rows(const shown_t *shown, int top, int bottom) {
    static uint8_t pixels[NASCOM_MOST_DOTS][4];
    const uint8_t *dots = shown->dots + (size_t)top * shown->width;
    size_t count = (size_t)(bottom - top) * shown->width;
    for (size_t i = 0; i < count; i++) {
        uint32_t colour = shown->colours[dots[i]];
        memcpy(pixels[i], (uint8_t[]){colour >> 16, colour >> 8, colour, UINT8_MAX}, 4);
    }
    page_result(pixels, count * sizeof *pixels);
}

EXPORT(bool, has_second_monitor, (void)) {
    return player_monitors(player).has_second;
}

/* Gives the rows that have changed since the last call, and an object that says where they go; or
   nothing. Colours are 0xRRGGBB. If it `holds_cursor`, a blink of the cursor is no change. */
EXPORT(void, draw, (bool is_second, uint32_t ink, uint32_t paper, bool holds_cursor)) {
    static uint8_t dots[NASCOM_MOST_DOTS];
    static shown_t all_shown[2];
    shown_t *shown = &all_shown[is_second];
    player_monitors_t monitors = player_monitors(player);
    nascom_display_kind_t kind = is_second ? monitors.second : monitors.first;
    nascom_display_t display = nascom_describe_display(machine, kind);
    nascom_draw_display(machine, kind, dots);

    bool is_all_new = display.width != shown->width || display.height != shown->height;
    shown->width = display.width;
    shown->height = display.height;
    for (int dot = 0; dot < DOT_VALUES; dot++) {
        uint32_t colour = colour_of_dot(&display, (uint8_t)dot, ink, paper);
        is_all_new |= colour != shown->colours[dot];
        shown->colours[dot] = colour;
    }
    int top = 0, bottom = display.height;
    while (!is_all_new && top < bottom && is_same_row(shown, dots, top)) {
        top++;
    }
    while (!is_all_new && top < bottom && is_same_row(shown, dots, bottom - 1)) {
        bottom--;
    }
    if (top == bottom) {
        return;
    }
    size_t count = (size_t)display.width * display.height;
    bool is_blink = !is_all_new && memcmp(dots, shown->dots_before, count) == 0;
    if (is_blink && holds_cursor &&
        count_changes(shown, dots, top, bottom) <= MOST_DOTS_IN_CURSOR) {
        return;
    }
    page_object();
    page_number("width", display.width);
    page_number("height", display.height);
    page_number("top", top);
    page_flag("isBlink", is_blink);
    memcpy(shown->dots_before, shown->dots, count);
    memcpy(shown->dots, dots, count);
    pass_on_rows(shown, top, bottom);
}

EXPORT(void, screen_text, (void)) {
    char text[PLAYER_SCREEN_TEXT_SIZE];
    page_result(text, player_screen_text(player, text));
}
