#include "sound/plot.h"

#include "files/pictures.h"
#include "system/messages.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    WIDTH = 1400,
    HEIGHT = 560,
    LEFT = 80,
    RIGHT = WIDTH - 32,
    PANEL_HEIGHT = 150,
    LEVEL_TOP = 64,
    SPEED_TOP = LEVEL_TOP + PANEL_HEIGHT + 44,
    BLOCKS_TOP = SPEED_TOP + PANEL_HEIGHT + 44,
    BLOCKS_BOTTOM = BLOCKS_TOP + 66,
    LETTER_WIDTH = 8,
    LETTER_HEIGHT = 9,
};

enum {
    PAPER = 0xFFFFFF,
    PANEL = 0xF5F5F2,
    GRID = 0xDCDCD8,
    TEXT = 0x303030,
    TRACE = 0x2B5F9E,
};

/* Health shows in a bar's height too, for eyes that do not tell these colours apart. */
static const struct {
    const char *name;
    uint32_t colour;
    int height;
} healths[] = {
    [NASCOM_BLOCK_GOOD] = {"good", 0x3C9A6E, 26},
    [NASCOM_BLOCK_REPAIRED] = {"repaired", 0xE6A117, 38},
    [NASCOM_BLOCK_BAD] = {"bad", 0xCC3311, 50},
    [NASCOM_BLOCK_MISSING] = {"missing", 0x55505A, 62},
};

typedef struct {
    const nascom_recording_t *recording;
    nascom_t *machine; /* for its font */
    uint32_t pixels[HEIGHT][WIDTH];
} chart_t;

/* ---- Drawing ---- */

static void fill(chart_t *chart, int left, int top, int right, int bottom, uint32_t colour) {
    for (int y = top > 0 ? top : 0; y < bottom && y < HEIGHT; y++) {
        for (int x = left > 0 ? left : 0; x < right && x < WIDTH; x++) {
            chart->pixels[y][x] = colour;
        }
    }
}

typedef enum {
    ALIGN_LEFT,
    ALIGN_CENTRE,
    ALIGN_RIGHT
} alignment_t;

/* Returns where the text ends. */
PRINTF_LIKE(5)
static int label(chart_t *chart, int x, int y, alignment_t alignment, const char *format, ...) {
    char text[160];
    va_list arguments;
    va_start(arguments, format);
    x -= vsnprintf(text, sizeof text, format, arguments) * LETTER_WIDTH * (int)alignment / 2;
    va_end(arguments);
    for (const char *letter = text; *letter != '\0'; letter++, x += LETTER_WIDTH) {
        uint8_t lines[16];
        nascom_glyph(chart->machine, *letter, lines);
        for (int dot = 0; dot < 16 * LETTER_WIDTH; dot++) {
            int row = dot / LETTER_WIDTH;
            int column = dot % LETTER_WIDTH;
            if (lines[row] << column & 0x80) {
                fill(chart, x + column, y + row, x + column + 1, y + row + 1, TEXT);
            }
        }
    }
    return x;
}

static int x_of(const chart_t *chart, double seconds) {
    return LEFT + (int)((RIGHT - LEFT) * seconds / chart->recording->seconds);
}

/* ---- The chart ---- */

static void draw_frame(chart_t *chart, int top, int bottom, const char *title) {
    static const int steps[] = {1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 36000};
    double seconds = chart->recording->seconds;
    size_t step = 0;
    while (step + 1 < COUNT_OF(steps) && seconds / steps[step] > 16) {
        step++;
    }
    label(chart, LEFT, top - 16, ALIGN_LEFT, "%s", title);
    fill(chart, LEFT, top, RIGHT, bottom, PANEL);
    for (int time = 0; time <= seconds; time += steps[step]) {
        int x = x_of(chart, time);
        fill(chart, x, top, x + 1, bottom, GRID);
        if (bottom == BLOCKS_BOTTOM) {
            label(chart, x, bottom + 10, ALIGN_CENTRE, "%d:%02d", time / 60, time % 60);
        }
    }
}

typedef struct {
    const char *title, *unit;
    int top;
    double least, most;
    double (*value)(const nascom_moment_t *moment); /* NAN where there is none */
} panel_t;

static double level_in_decibels(const nascom_moment_t *moment) {
    return 20 * log10(fmax(moment->level, 1e-6));
}

static double speed_error_in_percent(const nascom_moment_t *moment) {
    return moment->speed > 0 ? 100 * (moment->speed - 1.0) : NAN;
}

static int y_of(const panel_t *panel, double value) {
    double part = (panel->most - value) / (panel->most - panel->least);
    return panel->top + (int)(PANEL_HEIGHT * fmin(fmax(part, 0), 1));
}

/* A column shows the whole range of its moments, so that a short dropout shows on a long tape. */
static void draw_panel(chart_t *chart, const panel_t *panel) {
    const int divisions = 4;
    draw_frame(chart, panel->top, panel->top + PANEL_HEIGHT, panel->title);
    for (int i = 0; i <= divisions; i++) {
        double value = panel->least + (panel->most - panel->least) * i / divisions;
        int y = y_of(panel, value);
        fill(chart, LEFT, y, RIGHT, y + 1, GRID);
        label(chart, LEFT - 8, y - LETTER_HEIGHT / 2, ALIGN_RIGHT, value > 0 ? "+%g%s" : "%g%s",
              value, panel->unit);
    }
    double before = NAN;
    for (size_t i = 0; i < chart->recording->moment_count; i++) {
        double value = panel->value(&chart->recording->moments[i]);
        if (!isnan(value)) {
            int x = x_of(chart, (double)i / NASCOM_MOMENTS_PER_SECOND);
            int end = x_of(chart, fmin((double)(i + 1) / NASCOM_MOMENTS_PER_SECOND,
                                       chart->recording->seconds));
            int y = y_of(panel, value);
            fill(chart, x, y - 1, end, y + 1, TRACE);
            fill(chart, x, y_of(panel, fmax(value, before)) - 1, x + 1,
                 y_of(panel, fmin(value, before)) + 1, TRACE);
        }
        before = value;
    }
}

static double speed_range(const nascom_recording_t *recording) {
    double range = 2;
    for (size_t i = 0; i < recording->moment_count; i++) {
        while (range < 32 && fabs(speed_error_in_percent(&recording->moments[i])) > range) {
            range *= 2;
        }
    }
    return range;
}

static void draw_bar(chart_t *chart, double start, double end, nascom_block_health_t health) {
    int left = x_of(chart, start);
    int right = x_of(chart, end);
    int least = left + (health == NASCOM_BLOCK_GOOD ? 1 : 2);
    fill(chart, left, BLOCKS_BOTTOM - healths[health].height, right > least ? right : least,
         BLOCKS_BOTTOM, healths[health].colour);
}

/* How many blocks the numbers say are lost between this one and the next. */
static int missing_after(const nascom_recording_t *recording, size_t index) {
    const nascom_heard_block_t *block = &recording->blocks[index];
    bool continued = index + 1 < recording->block_count && block[1].number < block->number;
    return continued ? block->number - block[1].number - 1 : block->number;
}

/* The worst are drawn last, so that none is hidden. Returns how many there are. */
static int draw_blocks(chart_t *chart, nascom_block_health_t health) {
    const nascom_recording_t *recording = chart->recording;
    int count = 0;
    for (size_t i = 0; i < recording->block_count; i++) {
        const nascom_heard_block_t *block = &recording->blocks[i];
        int missing = missing_after(recording, i);
        if (block->health == health) {
            count++;
            draw_bar(chart, block->start, block->end, health);
        } else if (health == NASCOM_BLOCK_MISSING && missing > 0) {
            double next = i + 1 < recording->block_count ? block[1].start : recording->seconds;
            count += missing;
            draw_bar(chart, block->end,
                     fmin(next, block->end + missing * 1.04 * (block->end - block->start)), health);
        }
    }
    return count;
}

static void draw_addresses(chart_t *chart) {
    for (size_t i = 0; i < chart->recording->block_count; i++) {
        const nascom_heard_block_t *block = &chart->recording->blocks[i];
        int left = x_of(chart, block->start);
        int right = x_of(chart, block->end);
        if (right - left > 5 * LETTER_WIDTH) {
            label(chart, (left + right) / 2, BLOCKS_BOTTOM - healths[block->health].height - 12,
                  ALIGN_CENTRE, "%04X", block->address);
        }
    }
}

static void draw_chart(chart_t *chart) {
    const nascom_recording_t *recording = chart->recording;
    double range = speed_range(recording);
    fill(chart, 0, 0, WIDTH, HEIGHT, PAPER);
    draw_panel(chart, &(panel_t){"Level", " dB", LEVEL_TOP, -60, 0, level_in_decibels});
    draw_panel(chart, &(panel_t){"Speed", "%", SPEED_TOP, -range, range, speed_error_in_percent});
    draw_frame(chart, BLOCKS_TOP, BLOCKS_BOTTOM, "Blocks");
    int x = LEFT + 10 * LETTER_WIDTH;
    for (size_t health = 0; health < COUNT_OF(healths); health++) {
        int y = BLOCKS_TOP - 16;
        fill(chart, x, y, x + LETTER_HEIGHT, y + LETTER_HEIGHT, healths[health].colour);
        x = label(chart, x + 16, y, ALIGN_LEFT, "%d %s   ", draw_blocks(chart, health),
                  healths[health].name);
    }
    draw_addresses(chart);
    label(chart, LEFT, 16, ALIGN_LEFT, "%zu bytes in %.1f seconds; signal %s, channel %u",
          recording->size, recording->seconds, nascom_signal_name(recording->signal),
          recording->channel + 1);
}

bool write_plot(const char *path, const nascom_recording_t *recording, nascom_error_t *error) {
    chart_t *chart = malloc(sizeof *chart);
    nascom_t *machine = nascom_create(NULL);
    bool written = false;
    if (chart == NULL || machine == NULL) {
        set_error(error, path, 0, "out of memory");
    } else {
        chart->recording = recording;
        chart->machine = machine;
        draw_chart(chart);
        written = write_png(path, (const uint32_t *)chart->pixels, WIDTH, HEIGHT, error);
    }
    nascom_destroy(machine);
    free(chart);
    return written;
}
