/* characters.h: what stands for each of the Nascom's characters, in fonts of three sizes. */
#ifndef APPS_CHARACTERS_H
#define APPS_CHARACTERS_H

#include <stdint.h>

/* In the order of --characters' words. */
typedef enum {
    CHARACTERS_UNICODE = 1, /* the nearest that there are */
    CHARACTERS_PLAIN,       /* only what fonts have had for decades */
    CHARACTERS_ASCII,
} character_set_t;

/* Never a control character. */
uint32_t character_for(uint8_t code, character_set_t set);

#endif
