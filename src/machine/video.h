/* video.h: how a part that makes a picture describes it. */
#ifndef NASCOM_VIDEO_H
#define NASCOM_VIDEO_H

#include "nascom/display.h"
#include "support.h"

/* Each function is given the part's state, in which paged memory is up to date. */
typedef struct {
    /* Leaves `is_shown` clear while the part passes another's picture through. */
    nascom_display_t (*describe)(const nascom_t *machine, const void *state);

    /* Sets a byte for each dot, as nascom_draw_display does. */
    void (*draw)(const nascom_t *machine, const void *state, uint8_t *dots);

    /* For a display with cells. `text` comes with its size set, and with no cursor. */
    void (*read_text)(const nascom_t *machine, const void *state, nascom_text_t *text);
} nascom_video_t;

/* Turns a byte of video memory into eight dots of 0 or 1, with bit 7 first. The product has a copy
   of the byte in each of its own, placed so that the dot's bit is the top one. */
static inline void spread_dots(uint8_t bits, uint8_t dots[8]) {
    uint64_t spread = (bits * UINT64_C(0x8040201008040201) >> 7) & UINT64_C(0x0101010101010101);
    UNROLLED
    for (int i = 0; i < 8; i++) {
        dots[i] = (uint8_t)(spread >> 8 * i);
    }
}

#endif
