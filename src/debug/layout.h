/* layout.h: tells a program's code from its data, and cuts it into lines. */
#ifndef NASCOM_DEBUG_LAYOUT_H
#define NASCOM_DEBUG_LAYOUT_H

#include "debug/lines.h"
#include "nascom/debug.h"

enum {
    ADDRESS_COUNT = 0x10000,
    LINE_FILL = LINE_BYTES + 1 /* one byte, many times over */
};

typedef struct {
    bool is_present; /* in the program */
    bool is_taken;   /* by a line */
    bool is_entered; /* by a jump or a call */
    bool is_mentioned;
    uint8_t kind;  /* of the line that starts here, */
    uint16_t size; /* which is 0 if none does */
} cell_t;

typedef struct {
    const nascom_part_t *monitor; /* that the program seems to be for */
    uint8_t memory[ADDRESS_COUNT];
    cell_t cells[ADDRESS_COUNT];
    uint16_t to_follow[ADDRESS_COUNT];
    size_t to_follow_count;
} layout_t;

/* `layout` must be all zeros. Every byte of the item ends up in exactly one line. */
void nascom_lay_out(layout_t *layout, const nascom_item_t *item, const nascom_symbols_t *symbols);

#endif
