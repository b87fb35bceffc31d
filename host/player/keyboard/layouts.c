#include "layouts.h"

#include <string.h>

/* Unicode has Greek, Cyrillic, Hebrew, Arabic, Thai and the rest between these. */
enum {
    FIRST_OTHER_LETTER = 0x0370,
    LAST_OTHER_LETTER = 0x1CFF,
};

static const char US_ALONE[] = "abcdefghijklmnopqrstuvwxyz1234567890-=[]\\;',./`";
static const char US_SHIFTED[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()_+{}|:\"<>?~";

static uint8_t translate(uint8_t character, const char *from, const char *to) {
    const char *found = strchr(from, character);
    return found != NULL ? (uint8_t)to[found - from] : character;
}

uint32_t latin_character(const player_key_t *key) {
    uint32_t character = key->character;
    bool is_other_letter = character >= FIRST_OTHER_LETTER && character <= LAST_OTHER_LETTER;
    if (key->position == 0 || !(is_other_letter || (key->control && character > 0x7F))) {
        return character;
    }
    return key->shift ? translate(key->position, US_ALONE, US_SHIFTED) : key->position;
}

uint32_t character_under_circumflex(uint32_t character) {
    static const uint_least32_t composed[] = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾·ÂĈÊĜĤÎĴÔŜÛŴŶẐâĉêĝĥîĵôŝûŵŷẑ";
    static const char plain[] = "0123456789+-=().ACEGHIJOSUWYZaceghijosuwyz";
    for (size_t i = 0; plain[i] != '\0'; i++) {
        if (composed[i] == character) {
            return (uint8_t)plain[i];
        }
    }
    return 0;
}

uint8_t position_of_character(uint32_t character) {
    return character < 0x7F ? translate((uint8_t)character, US_SHIFTED, US_ALONE) : 0;
}
