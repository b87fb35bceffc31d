/* crtc.h: the 6845 that scans the AVC and the VFC. It is all bytes, and any bytes are a safe state.
   Each card decides which of the registers matter to its picture. */
#ifndef NASCOM_CRTC_H
#define NASCOM_CRTC_H

#include "machine/codec.h"

enum {
    CRTC_COLUMNS = 1,
    CRTC_CURSOR_START = 10, /* the first scan line, and how it blinks */
    CRTC_CURSOR_END = 11,
    CRTC_CURSOR_HIGH = 14,
    CRTC_CURSOR_LOW = 15,
    CRTC_REGISTERS = 16,

    CRTC_SELECT_BITS = 0x1F,
    CRTC_CURSOR_HIGH_BITS = 0x3F,
};

typedef struct {
    uint8_t selected;
    uint8_t registers[CRTC_REGISTERS];
} nascom_crtc_t;

static inline void crtc_select(nascom_crtc_t *crtc, uint8_t number) {
    crtc->selected = number & CRTC_SELECT_BITS;
}

static inline void crtc_write(nascom_crtc_t *crtc, uint8_t value) {
    if (crtc->selected < CRTC_REGISTERS) {
        crtc->registers[crtc->selected] = value;
    }
}

static inline unsigned crtc_cursor_address(const nascom_crtc_t *crtc) {
    return (crtc->registers[CRTC_CURSOR_HIGH] & CRTC_CURSOR_HIGH_BITS) << 8 |
           crtc->registers[CRTC_CURSOR_LOW];
}

/* Only the cursor's address can be read back. */
static inline uint8_t crtc_read(const nascom_crtc_t *crtc) {
    unsigned address = crtc_cursor_address(crtc);
    return crtc->selected == CRTC_CURSOR_HIGH  ? address >> 8
           : crtc->selected == CRTC_CURSOR_LOW ? address & 0xFF
                                               : 0;
}

static inline void crtc_code_state(nascom_codec_t *codec, nascom_crtc_t *crtc) {
    CODE(codec, crtc->selected);
    nascom_code_packed(codec, crtc->registers, CRTC_REGISTERS);
}

#endif
