/* colour_commands.c: looking at the colour card's picture. */
#include "player/palette.h"
#include "script/script.h"

#include <stdlib.h>

/* The caller frees the dots. NULL on failure. */
static uint8_t *draw(script_t *script, nascom_display_t *display) {
    const nascom_t *machine = script_machine(script);
    *display = nascom_describe_display(machine, NASCOM_DISPLAY_COLOUR);
    if (!display->has_colour) {
        script_fail(script, "the machine has no colour card: `fit avc` gives it one");
        return NULL;
    }
    uint8_t *dots = malloc((size_t)display->width * display->height);
    if (dots == NULL) {
        script_fail(script, "out of memory");
        return NULL;
    }
    nascom_draw_display(machine, NASCOM_DISPLAY_COLOUR, dots);
    return dots;
}

static bool run_pixel(script_t *script, const char *text) {
    nascom_display_t display;
    uint8_t *dots = draw(script, &display);
    uint64_t x, y;
    bool done = dots != NULL && script_take_decimal(script, &text, "X", display.width - 1, &x) &&
                script_take_decimal(script, &text, "Y", display.height - 1, &y) &&
                script_take_end(script, text);
    if (done) {
        fprintf(script_out(script), "%d\n", dots[y * display.width + x]);
    }
    free(dots);
    return done;
}

static bool run_colours(script_t *script, const char *text) {
    (void)text;
    nascom_display_t display;
    uint8_t *dots = draw(script, &display);
    if (dots == NULL) {
        return false;
    }
    unsigned long counts[DOT_VALUES] = {0};
    for (int i = 0; i < display.width * display.height; i++) {
        counts[dots[i]]++;
    }
    for (int colour = 0; colour < DOT_VALUES; colour++) {
        fprintf(script_out(script), "%lu%c", counts[colour], colour < DOT_VALUES - 1 ? ' ' : '\n');
    }
    free(dots);
    return true;
}

static const script_command_t commands[] = {
    {"pixel", "X Y", "Print a dot's colour: red + 2 * green + 4 * blue", run_pixel},
    {"colours", "", "Print how many dots have each colour", run_colours},
};

const script_family_t script_colour_family = {
    .title = "The colour card", .commands = commands, .count = COUNT_OF(commands)};
