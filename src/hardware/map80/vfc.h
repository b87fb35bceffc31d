/* vfc.h: the video half of MAP80's Video and Floppy Controller, as its firmware sees it. */
#ifndef NASCOM_VFC_H
#define NASCOM_VFC_H

#include "hardware/crtc.h"
#include "machine/video.h"

enum {
    PORT_VFC_BELL = 0xE8,
    PORT_VFC_SELECT = 0xEA, /* this and the next are its 6845 */
    PORT_VFC_REGISTER = 0xEB,
    PORT_VFC_CONTROL = 0xEC,
};

/* The control byte. */
enum {
    VFC_RAM_IN = 0x01,
    VFC_ROM_OUT = 0x02,
    VFC_INVERSE = 0x04, /* codes from 80 up show those below in inverse, and not graphics */
    VFC_SECOND_FONT = 0x08,
    VFC_BASE = 0xF0, /* the top digit of the ROM's address. The video RAM follows the ROM. */
};

enum {
    VFC_ROM_SIZE = 0x800,
    VFC_RAM_SIZE = 0x800,
    VFC_COLUMNS = 80,
    VFC_ROWS = 25,
    VFC_CELLS = VFC_COLUMNS * VFC_ROWS,
    VFC_FIRST_CELL = VFC_ROM_SIZE, /* counted from the base, as the 6845's cursor is */
};

typedef struct {
    uint8_t control;
    nascom_crtc_t crtc;
    uint8_t ram[VFC_RAM_SIZE];
} nascom_vfc_t;

extern const nascom_video_t nascom_vfc_video;

#endif
