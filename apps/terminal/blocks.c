#include "terminal/blocks.h"

#include <math.h>

enum {
    MOST_BLOCKS = 6
};

/* How much of an area has each channel lit, from 0 to 1. */
typedef struct {
    float of[CHANNELS];
} light_t;

/* The first dot of one of `count` equal parts of `size` dots. */
static int edge(int part, int count, int size) {
    return part * size / count;
}

static light_t light_of_block(const nascom_display_t *display, const uint8_t *dots,
                              const block_grid_t *grid, int y, int x) {
    int left = edge(x, grid->columns * grid->across, display->width);
    int right = edge(x + 1, grid->columns * grid->across, display->width);
    int top = edge(y, grid->rows * grid->down, display->height);
    int bottom = edge(y + 1, grid->rows * grid->down, display->height);
    right += right == left; /* in a huge terminal, a block is smaller than a dot */
    bottom += bottom == top;
    int lit[CHANNELS] = {0};
    for (int line = top; line < bottom; line++) {
        for (int at = line * display->width + left; at < line * display->width + right; at++) {
            for (int channel = 0; channel < CHANNELS; channel++) {
                lit[channel] += dots[at] >> channel & 1;
            }
        }
    }
    light_t light;
    for (int channel = 0; channel < CHANNELS; channel++) {
        light.of[channel] = (float)lit[channel] / (float)((right - left) * (bottom - top));
    }
    return light;
}

static float distance(light_t a, light_t b) {
    float sum = 0;
    for (int channel = 0; channel < CHANNELS; channel++) {
        sum += (a.of[channel] - b.of[channel]) * (a.of[channel] - b.of[channel]);
    }
    return sum;
}

/* The two blocks that differ most set the two sides, and the brighter is the ink's. */
static uint8_t choose_inked(const light_t *blocks, int count) {
    light_t ink = blocks[0];
    light_t paper = blocks[0];
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            bool is_brighter =
                distance(blocks[i], (light_t){0}) >= distance(blocks[j], (light_t){0});
            if (is_brighter && distance(blocks[i], blocks[j]) > distance(ink, paper)) {
                ink = blocks[i];
                paper = blocks[j];
            }
        }
    }
    uint8_t inked = 0;
    for (int i = 0; i < count; i++) {
        inked |= (distance(blocks[i], ink) < distance(blocks[i], paper)) << i;
    }
    return inked;
}

/* The mean of the blocks in `chosen`. A level goes roughly as the square root of its light, which
   also keeps a thin line from fading out. */
static void mix(const light_t *blocks, int count, unsigned chosen, int levels,
                uint8_t colour[CHANNELS]) {
    for (int channel = 0; channel < CHANNELS; channel++) {
        float sum = 0;
        int members = 0;
        for (int i = 0; i < count; i++) {
            sum += chosen >> i & 1 ? blocks[i].of[channel] : 0;
            members += chosen >> i & 1;
        }
        float level = members > 0 ? sqrtf(sum / (float)members) : 0;
        colour[channel] = (uint8_t)(level * (float)(levels - 1) + 0.55F);
    }
}

block_cell_t cell_of_picture(const nascom_display_t *display, const uint8_t *dots,
                             const block_grid_t *grid, int row, int column) {
    light_t blocks[MOST_BLOCKS] = {0};
    int count = grid->across * grid->down;
    for (int i = 0; i < count; i++) {
        blocks[i] = light_of_block(display, dots, grid, row * grid->down + i % grid->down,
                                   column * grid->across + i / grid->down);
    }
    block_cell_t cell = {.inked = choose_inked(blocks, count)};
    mix(blocks, count, cell.inked, grid->levels, cell.ink);
    mix(blocks, count, ~(unsigned)cell.inked, grid->levels, cell.paper);
    return cell;
}
