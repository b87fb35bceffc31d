/* display.c: answers the host's questions about the picture, from whichever part makes it. */
#include "hardware/font.h"
#include "machine/machine.h"

#include <string.h>

void nascom_glyph(const nascom_t *machine, uint8_t code, uint8_t scan_lines[16]) {
    const nascom_rom_image_t *font = &machine->images[NASCOM_ROM_FONT];
    if (machine->options.model == NASCOM_MODEL_1) {
        code %= FIRST_GRAPHIC; /* bit 7 does not reach its one character ROM */
    }
    if (code < font->size / GLYPH_HEIGHT) {
        memcpy(scan_lines, &font->bytes[code * GLYPH_HEIGHT], GLYPH_HEIGHT);
    } else {
        nascom_own_glyph(code, scan_lines);
    }
}

static bool is_of_kind(const nascom_display_t *display, nascom_display_kind_t kind) {
    return kind == NASCOM_DISPLAY_TEXT     ? display->columns > 0
           : kind == NASCOM_DISPLAY_COLOUR ? display->has_colour
                                           : display->is_shown;
}

/* The last part with such a display, which it describes; or NULL. */
static const nascom_fitted_t *find_display(const nascom_t *machine, nascom_display_kind_t kind,
                                           nascom_display_t *display) {
    bool is_covered = false;
    for (size_t i = machine->part_count; i-- > 0;) {
        const nascom_fitted_t *fitted = &machine->parts[i];
        if (fitted->part->video != NULL) {
            *display = fitted->part->video->describe(machine, fitted->state);
            display->is_shown &= !is_covered;
            is_covered |= display->is_shown;
            if (is_of_kind(display, kind)) {
                return fitted;
            }
        }
    }
    *display = (nascom_display_t){0};
    return NULL;
}

/* The same, for a caller that is about to look at the part's memory. */
static const nascom_fitted_t *open_display(const nascom_t *machine, nascom_display_kind_t kind,
                                           nascom_display_t *display) {
    const nascom_fitted_t *fitted = find_display(machine, kind, display);
    if (fitted != NULL && fitted->part->page != NULL) {
        nascom_write_back(machine);
    }
    return fitted;
}

nascom_display_t nascom_describe_display(const nascom_t *machine, nascom_display_kind_t kind) {
    nascom_display_t display;
    find_display(machine, kind, &display);
    return display;
}

void nascom_draw_display(const nascom_t *machine, nascom_display_kind_t kind, uint8_t *dots) {
    nascom_display_t display;
    const nascom_fitted_t *fitted = open_display(machine, kind, &display);
    if (fitted != NULL) {
        fitted->part->video->draw(machine, fitted->state, dots);
    }
}

void nascom_read_text(const nascom_t *machine, nascom_text_t *text) {
    nascom_display_t display;
    const nascom_fitted_t *fitted = open_display(machine, NASCOM_DISPLAY_TEXT, &display);
    memset(text, 0, sizeof *text);
    text->columns = display.columns;
    text->rows = display.rows;
    text->cursor_row = text->cursor_column = -1;
    if (fitted != NULL) {
        fitted->part->video->read_text(machine, fitted->state, text);
    }
}

void nascom_read_screen(const nascom_t *machine, nascom_screen_t *screen) {
    nascom_text_t text;
    nascom_read_text(machine, &text);
    for (int row = 0; row < NASCOM_SCREEN_ROWS; row++) {
        memcpy(screen->codes[row], text.codes[row], NASCOM_SCREEN_COLUMNS);
    }
    bool is_inside =
        text.cursor_row < NASCOM_SCREEN_ROWS && text.cursor_column < NASCOM_SCREEN_COLUMNS;
    screen->cursor_row = is_inside ? text.cursor_row : -1;
    screen->cursor_column = is_inside ? text.cursor_column : -1;
    screen->cursor_lit = is_inside && text.cursor_lit;
}
