/* letters.h: whether a letter that is typed arrives as a capital or as a small letter.

   Nearly all Nascom software understands only capitals, and the Nascom's keyboard gives them unless
   Shift is down. People today expect the opposite of Shift. player_letters_t has the choices. */
#ifndef NASCOM_PLAYER_LETTERS_H
#define NASCOM_PLAYER_LETTERS_H

#include "player/player.h"

/* What a letter's key says, as the choice of letters understands it; 0 if the key is no letter. */
char letter_of_key(player_letters_t letters, const player_key_t *key);

/* The code for that letter. Ask when the machine is about to take it, since what was typed before
   it may open a string, or start a program that asks for small letters. */
uint8_t code_of_letter(const nascom_t *machine, player_letters_t letters, char letter,
                       bool is_in_string);

/* Whether a line of BASIC that has been typed this far ends inside a string of text. The name that
   follows CLOAD or CSAVE does not count, since programs on tape are named with capitals. */
bool ends_in_string(const uint8_t *line, size_t length);

#endif
