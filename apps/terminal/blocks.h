/* blocks.h: a colour picture, as nearly as characters can show it. A character has two colours, and
   is cut into blocks of which each has one or the other. */
#ifndef APPS_TERMINAL_BLOCKS_H
#define APPS_TERMINAL_BLOCKS_H

#include "nascom.h"

enum {
    CHANNELS = 3 /* red, green, blue */
};

typedef struct {
    int columns, rows; /* of characters */
    int across, down;  /* blocks in a character: at most 2 and 3 */
    int levels;        /* that the terminal has of each channel: 2 or 6 */
} block_grid_t;

typedef struct {
    uint8_t inked; /* a bit for each block, down the left side and then down the right */
    uint8_t ink[CHANNELS], paper[CHANNELS];
} block_cell_t;

/* `dots` are what nascom_draw_display gives for `display`. */
block_cell_t cell_of_picture(const nascom_display_t *display, const uint8_t *dots,
                             const block_grid_t *grid, int row, int column);

#endif
