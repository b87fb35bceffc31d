/* layouts.h: what the keys of other countries' keyboards type on a Nascom, which has only ASCII. */
#ifndef NASCOM_PLAYER_LAYOUTS_H
#define NASCOM_PLAYER_LAYOUTS_H

#include "player/player.h"

/* The key's character, unless it is a letter of another alphabet, or is not ASCII and goes with
   Ctrl. Then it is what a US keyboard has in that place, which such keyboards also show. */
uint32_t latin_character(const player_key_t *key);

/* Where ^ is a dead key, the host makes one character of it and the next: ^3 arrives as a
   superscript, and ^a with an accent. Returns that next character, or 0 if this is not one. */
uint32_t character_under_circumflex(uint32_t character);

/* Where a US keyboard has a character, shifted or not. */
uint8_t position_of_character(uint32_t character);

#endif
