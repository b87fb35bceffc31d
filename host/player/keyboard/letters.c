#include "letters.h"

#include "keymap.h"

#include <string.h>

enum {
    CASE_BIT = 0x20, /* set in a small letter */
    WORD_LENGTH = 4, /* of LOAD and SAVE */
};

char letter_of_key(player_letters_t letters, const player_key_t *key) {
    uint32_t capital = key->character & ~(uint32_t)CASE_BIT;
    if (capital < 'A' || capital > 'Z' || key->control) {
        return 0;
    }
    /* The Nascom has no Caps Lock. Only a host that gives a key's position tells it from Shift. */
    if (letters == PLAYER_LETTERS_NASCOM && key->position != 0) {
        return (char)(key->shift ? capital : capital | CASE_BIT);
    }
    return (char)key->character;
}

/* CP/M has the keyboard so, and NAS-SYS does after K1 or a program's poke to the same effect. */
static bool shift_gives_capitals(const nascom_t *machine) {
    return nascom_chord_for(machine, 'A').modifiers & key_bit(KEY_SHIFT);
}

uint8_t code_of_letter(const nascom_t *machine, player_letters_t letters, char letter,
                       bool is_in_string) {
    if (letters == PLAYER_LETTERS_AS_TYPED || shift_gives_capitals(machine)) {
        return (uint8_t)letter;
    }
    if (letters == PLAYER_LETTERS_NASCOM) {
        return (uint8_t)(letter ^ CASE_BIT);
    }
    return (uint8_t)(is_in_string ? letter : letter & ~CASE_BIT);
}

/* The disk systems' words for the same thing end alike. */
static bool ends_with_load_or_save(const uint8_t *line, size_t length) {
    while (length > 0 && (line[length - 1] == ' ' || line[length - 1] == '?')) {
        length--;
    }
    return length >= WORD_LENGTH &&
           (memcmp(line + length - WORD_LENGTH, "LOAD", WORD_LENGTH) == 0 ||
            memcmp(line + length - WORD_LENGTH, "SAVE", WORD_LENGTH) == 0);
}

bool ends_in_string(const uint8_t *line, size_t length) {
    bool is_open = false;
    size_t last_quote = 0;
    for (size_t at = 0; at < length; at++) {
        if (line[at] == '"') {
            is_open = !is_open;
            last_quote = at;
        }
    }
    return is_open && !ends_with_load_or_save(line, last_quote);
}
