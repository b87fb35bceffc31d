/* keymap.h: which keys of the Nascom's matrix stand for a key of the host. */
#ifndef NASCOM_PLAYER_KEYMAP_H
#define NASCOM_PLAYER_KEYMAP_H

#include "nascom.h"

/* A key is 8 * row + bit. */
enum {
    KEY_COUNT = 64,
    NO_KEY = -1,
    KEY_CONTROL = 3,
    KEY_SHIFT = 4,
    KEY_GRAPH = 46,
};

static inline uint64_t key_bit(int key) {
    return (uint64_t)1 << key;
}

/* The key that lies where a US keyboard has `position`, or NO_KEY. */
int keymap_key_at(uint8_t position);

#endif
