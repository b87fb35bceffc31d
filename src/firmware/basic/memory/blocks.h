/* blocks.h: the FOR and GOSUB blocks on the Z80's stack. Between statements SP is at the newest. */
#ifndef NASCOM_BLOCKS_H
#define NASCOM_BLOCKS_H

#include "firmware/basic/costs.h"
#include "firmware/basic/memory/tokens.h"
#include "firmware/basic/memory/workspace.h"

/* Each starts with its statement's token. */
enum {
    FOR_VARIABLE = 1,
    FOR_SIGN = 3,
    FOR_STEP = 4,
    FOR_LIMIT = 8,
    FOR_LINE = 12,
    FOR_TEXT = 14,
    FOR_BLOCK_SIZE = 16,
    GOSUB_LINE = 1,
    GOSUB_TEXT = 3,
    GOSUB_BLOCK_SIZE = 5,
};

enum {
    ANY_VARIABLE = 0,
    NO_VARIABLE = 0xFFFF,
    /* With this much free, no check of the room can fail in an expression of ordinary depth. */
    ORDINARY_DEPTH = 256,
    AMPLE_ROOM = ORDINARY_DEPTH + ROOM_FOR_OPERAND,
};

typedef struct {
    bool found;
    uint16_t block; /* the variable's, or else the first thing that is not a FOR block */
    uint32_t cost;
} block_search_t;

static inline block_search_t find_for_block(const nascom_t *machine, uint16_t newest,
                                            uint16_t variable) {
    block_search_t search = {.block = newest};
    for (unsigned left = 0x10000 / FOR_BLOCK_SIZE; left > 0; left--) {
        if (read_byte(machine, search.block) != TOKEN_FOR) {
            break;
        }
        search.cost += COST_BLOCK_EXAMINED;
        if (variable == ANY_VARIABLE ||
            read_word(machine, search.block + FOR_VARIABLE) == variable) {
            search.found = true;
            break;
        }
        search.block += FOR_BLOCK_SIZE;
    }
    return search;
}

#endif
