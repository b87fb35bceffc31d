/* palette.h: the colour in which a host shows a dot of a display. */
#ifndef NASCOM_PLAYER_PALETTE_H
#define NASCOM_PLAYER_PALETTE_H

#include "nascom.h"

enum {
    DOT_VALUES = 8
};

/* Colours are 0xRRGGBB. A display with no colour of its own has the monitor's `ink` and `paper`. */
static inline uint32_t colour_of_dot(const nascom_display_t *display, uint8_t dot, uint32_t ink,
                                     uint32_t paper) {
    if (!display->has_colour) {
        return dot != 0 ? ink : paper;
    }
    return (dot & 1 ? 0xFF0000 : 0) | (dot & 2 ? 0x00FF00 : 0) | (dot & 4 ? 0x0000FF : 0);
}

#endif
