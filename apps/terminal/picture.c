#include "terminal/picture.h"

#include "terminal/blocks.h"

#include <curses.h>
#include <string.h>
#include <wchar.h>

enum {
    CHARACTER_SHAPE = 2, /* its height over its width */

    FIRST_MOSAIC = 0xC0, /* the Nascom's own characters of six blocks */
    ALL_SIX = 0x3F,
    UPPER_HALF = 0x2580,
    LOWER_HALF = 0x2584,

    CUBE_LEVELS = 6, /* of the 256 colours, all but the first 16 and the greys */
    FIRST_IN_CUBE = 16,
    ENOUGH_PAIRS = 32767,
};

bool picture_update(picture_t *picture, const nascom_t *machine) {
    static uint8_t dots[NASCOM_MOST_DOTS];
    nascom_display_t display = nascom_describe_display(machine, NASCOM_DISPLAY_COLOUR);
    size_t count = (size_t)display.width * display.height;
    nascom_draw_display(machine, NASCOM_DISPLAY_COLOUR, dots);
    if (display.width == picture->display.width && memcmp(dots, picture->dots, count) == 0) {
        return false;
    }
    picture->display = display;
    memcpy(picture->dots, dots, count);
    return true;
}

area_t picture_fit(const picture_t *picture, area_t room) {
    double columns_a_row = picture->display.aspect * CHARACTER_SHAPE;
    int columns = (int)(room.rows * columns_a_row + 0.5);
    int rows = columns <= room.columns ? room.rows : (int)(room.columns / columns_a_row + 0.5);
    columns = columns <= room.columns ? columns : room.columns;
    return (area_t){room.top + (room.rows - rows) / 2, room.left + (room.columns - columns) / 2,
                    rows, columns};
}

/* Six blocks to a character if the font has them, or if only shapes can be shown; else two, or one.
 */
static block_grid_t choose_grid(area_t area, character_set_t set) {
    bool has_six = !has_colors() || (set == CHARACTERS_UNICODE &&
                                     wcwidth((wchar_t)character_for(FIRST_MOSAIC + 1, set)) == 1);
    bool has_cube = has_colors() && COLORS == 256 && COLOR_PAIRS >= ENOUGH_PAIRS;
    return (block_grid_t){.columns = area.columns,
                          .rows = area.rows,
                          .across = has_six ? 2 : 1,
                          .down = has_six                   ? 3
                                  : set != CHARACTERS_ASCII ? 2
                                                            : 1,
                          .levels = has_cube ? CUBE_LEVELS : 2};
}

static int colour_number(const uint8_t colour[CHANNELS], int levels) {
    if (levels == CUBE_LEVELS) {
        return FIRST_IN_CUBE + (colour[0] * CUBE_LEVELS + colour[1]) * CUBE_LEVELS + colour[2];
    }
    return colour[0] * COLOR_RED + colour[1] * COLOR_GREEN + colour[2] * COLOR_BLUE;
}

static uint32_t character_of(block_cell_t cell, const block_grid_t *grid, character_set_t set) {
    if (!has_colors()) {
        uint8_t lit = (colour_number(cell.ink, grid->levels) != COLOR_BLACK ? cell.inked : 0) |
                      (colour_number(cell.paper, grid->levels) != COLOR_BLACK ? ~cell.inked : 0);
        return character_for(FIRST_MOSAIC | (lit & ALL_SIX), set);
    }
    if (grid->across == 2) {
        return character_for(FIRST_MOSAIC | cell.inked, set);
    }
    return cell.inked == 0 ? ' ' : cell.inked == 1 ? UPPER_HALF : LOWER_HALF;
}

void picture_draw(const picture_t *picture, area_t area, character_set_t set) {
    block_grid_t grid = choose_grid(area, set);
    for (int row = 0; row < area.rows; row++) {
        for (int column = 0; column < area.columns; column++) {
            block_cell_t cell =
                cell_of_picture(&picture->display, picture->dots, &grid, row, column);
            int pair = has_colors() ? alloc_pair(colour_number(cell.ink, grid.levels),
                                                 colour_number(cell.paper, grid.levels))
                                    : 0;
            pair = pair < 0 ? 0 : pair;
            attr_set(A_NORMAL, 0, &pair);
            mvaddnwstr(area.top + row, area.left + column,
                       &(wchar_t){(wchar_t)character_of(cell, &grid, set)}, 1);
        }
    }
}
