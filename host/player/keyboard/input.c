/* input.c: what the host's keys and clipboard mean to the machine. */
#include <stdlib.h>
#include <string.h>

#include "layouts.h"
#include "player/state.h"

enum {
    CODE_CLEAR_SCREEN = 0x0C,
    CONSOLE_LEFT = 0x1C, /* and then right, up and down */
    CONSOLE_DELETE = 0x7F,
    MOST_QUICK_TAPS = 2, /* that a finger makes at the rate of a key's repeat */
    /* Keys that a host draws hold the matrix under names that no real key has. */
    FIRST_DRAWN_POSITION = 0x80,
};

static const double SHORTEST_REPEAT_DELAY = 0.15, LONGEST_REPEAT_DELAY = 1.0;
static const double LONGEST_REPEAT_GAP = 0.11;

/* Above this, NAS-SYS would repeat a key that a finger has barely touched. */
static const double FASTEST_HOLDING_HERTZ = 8e6;

static int code_of_special_key(const player_key_t *key) {
    switch (key->character) {
    case 0:
    case PLAYER_KEY_SHIFT:
    case PLAYER_KEY_CONTROL:
    case PLAYER_KEY_ALT:
    case PLAYER_KEY_END:
    case PLAYER_KEY_PAGE_UP:
    case PLAYER_KEY_PAGE_DOWN:
        return -1;
    case PLAYER_KEY_TAB:
        return ' ';
    case PLAYER_KEY_BACKSPACE:
        return key->shift ? CODE_CLEAR_SCREEN : PLAYER_KEY_BACKSPACE;
    case PLAYER_KEY_LEFT:
        return key->shift ? PLAYER_KEY_DELETE : PLAYER_KEY_LEFT;
    case PLAYER_KEY_RIGHT:
        return key->shift ? PLAYER_KEY_INSERT : PLAYER_KEY_RIGHT;
    default:
        return (int)key->character;
    }
}

/* A console has no use for the codes of NAS-SYS's screen editor. These are the MAP80 keyboard's. */
static int console_code_of_special_key(const player_key_t *key) {
    switch (key->character) {
    case PLAYER_KEY_BACKSPACE:
    case PLAYER_KEY_TAB:
    case PLAYER_KEY_ENTER:
    case PLAYER_KEY_ESCAPE:
        return (int)key->character;
    case PLAYER_KEY_LEFT:
    case PLAYER_KEY_RIGHT:
    case PLAYER_KEY_UP:
    case PLAYER_KEY_DOWN:
        return CONSOLE_LEFT + (int)key->character - PLAYER_KEY_LEFT;
    case PLAYER_KEY_DELETE:
        return CONSOLE_DELETE;
    default:
        return -1;
    }
}

/* Returns -1 for a key that types nothing that the Nascom has. */
static int code_of(const nascom_t *machine, const player_key_t *key) {
    uint32_t character = key->character;
    if (character < ' ') {
        return is_console(machine) ? console_code_of_special_key(key) : code_of_special_key(key);
    }
    if (character < 0x7F) {
        return (int)(key->control && character >= '@' ? character & 0x1F : character);
    }
    for (int code = 0; code <= UINT8_MAX; code++) {
        if (nascom_unicode_of((uint8_t)code) == character) {
            return code;
        }
    }
    return -1;
}

static bool is_repeat(last_tap_t *last, uint32_t character, double now) {
    double gap = now - last->time;
    if (character != last->character || gap > LONGEST_REPEAT_DELAY) {
        *last = (last_tap_t){.character = character};
    } else if (gap >= SHORTEST_REPEAT_DELAY) {
        last->after_delay = true;
        last->repeats = 0;
    } else if (last->after_delay && gap <= LONGEST_REPEAT_GAP) {
        last->repeats++;
    }
    last->time = now;
    return last->repeats > MOST_QUICK_TAPS;
}

static void type_key(player_t *player, const player_key_t *key) {
    typist_t *typist = &player->typist;
    int code = code_of(player->machine, key);
    if (code < 0) {
        if (key->character > 0x7F) {
            player_say(player, "the Nascom has no such character");
        }
        return;
    }
    /* With GRAPH, Shift picks another picture, so there the key is the Nascom's own. */
    player_letters_t letters = key->graph ? PLAYER_LETTERS_NASCOM : typist->letters;
    char letter = letter_of_key(letters, key);
    code = letter != 0 ? code_of_letter(player->machine, letters, letter, false) : code;
    code ^= key->graph ? 0x80 : 0;
    bool can_hold = key->motion != PLAYER_TAP && key->position != 0 && !player->full_speed &&
                    player->pace.hertz <= FASTEST_HOLDING_HERTZ;
    if (key->motion == PLAYER_REPEAT) {
        /* Repeats never pile up, and NAS-SYS makes its own of a key that is down. */
        if (typist_pending(typist) > 0 || (can_hold && typist_is_held_by(typist, key->position))) {
            return;
        }
    } else if (key->motion == PLAYER_TAP &&
               is_repeat(&player->last_tap, key->character, player->now) &&
               !nascom_waits_for_key(player->machine) && typist_prolong(typist, (uint8_t)code)) {
        return;
    }
    typist_add(typist, (stroke_t){.code = (uint8_t)code,
                                  .kind = can_hold ? STROKE_PRESSED : STROKE_TAPPED,
                                  .position = key->position,
                                  .letter = (char)(key->graph ? 0 : letter)});
}

static void type_composed_key(player_t *player, player_key_t key) {
    uint32_t plain = character_under_circumflex(key.character);
    if (plain != 0 && key.motion != PLAYER_REPEAT) {
        type_key(player, &(player_key_t){.motion = PLAYER_TAP, .character = '^'});
    }
    key.character = plain != 0 ? plain : key.character;
    type_key(player, &key);
}

static void press_raw_key(player_t *player, const player_key_t *key) {
    uint8_t position = key->position ? key->position : position_of_character(key->character);
    int matrix_key = keymap_key_at(position);
    if (matrix_key == NO_KEY) {
        return;
    }
    bool is_tap = key->motion == PLAYER_TAP || key->position == 0;
    /* A host that reports no releases does not report the modifiers as keys either. */
    if (is_tap && (key->shift || position != key->character)) {
        typist_hold(&player->typist, KEY_SHIFT, 0);
    }
    if (is_tap && key->control) {
        typist_hold(&player->typist, KEY_CONTROL, 0);
    }
    typist_hold(&player->typist, matrix_key, is_tap ? 0 : position);
}

static bool is_break(const nascom_t *machine, const player_key_t *key) {
    return (key->character == PLAYER_KEY_ESCAPE && !is_console(machine)) ||
           (key->control && (key->character == 'c' || key->character == 'C'));
}

static void take_key(player_t *player, const player_key_t *key) {
    if (key->motion != PLAYER_TAP && key->position != 0) {
        typist_set_host_key(&player->typist, key->position, key->motion != PLAYER_RELEASE);
    }
    if (key->motion == PLAYER_RELEASE) {
        return;
    }
    if (player->help) {
        player->help = code_of(player->machine, key) < 0;
    } else if (is_break(player->machine, key)) {
        if (key->motion != PLAYER_REPEAT) {
            player_act(player, PLAYER_BREAK);
        }
    } else if (player->raw_keys) {
        press_raw_key(player, key);
    } else {
        type_composed_key(player, *key);
    }
}

void player_key(player_t *player, const player_key_t *key) {
    player_key_t latin = *key;
    latin.character = latin_character(key);
    take_key(player, &latin);
}

void player_set_letters(player_t *player, player_letters_t letters) {
    player->typist.letters = letters < PLAYER_LETTERS_COUNT ? letters : PLAYER_LETTERS_CAPITALS;
}

void player_matrix_key(player_t *player, int key, bool down) {
    if (key < 0 || key >= KEY_COUNT) {
        return;
    }
    uint8_t position = (uint8_t)(FIRST_DRAWN_POSITION + key);
    typist_set_host_key(&player->typist, position, down);
    if (down) {
        typist_hold(&player->typist, key, position);
    }
}

void player_release_keys(player_t *player) {
    for (int position = 1; position < POSITION_COUNT; position++) {
        typist_set_host_key(&player->typist, (uint8_t)position, false);
    }
}

/* The Nascom's own software has no tabs, and gets a space for one. */
static size_t codes_of_paste(const nascom_t *machine, const uint8_t *text, size_t size,
                             uint8_t *codes) {
    size_t count = 0;
    for (const uint8_t *tab; is_console(machine) && (tab = memchr(text, '\t', size)) != NULL;) {
        count += nascom_codes_of_text(text, (size_t)(tab - text), codes + count);
        codes[count++] = '\t';
        size -= (size_t)(tab + 1 - text);
        text = tab + 1;
    }
    return count + nascom_codes_of_text(text, size, codes + count);
}

void player_paste(player_t *player, const char *text, size_t size) {
    uint8_t *codes = malloc(size + 1);
    if (codes && typist_reserve(&player->typist, size)) {
        size_t count = codes_of_paste(player->machine, (const uint8_t *)text, size, codes);
        for (size_t i = 0; i < count; i++) {
            typist_add(&player->typist, (stroke_t){.code = codes[i], .kind = STROKE_PASTED});
        }
        player->help = false;
    } else {
        player_say(player, "there is not enough memory to paste %zu bytes", size);
    }
    free(codes);
}

size_t player_keys_pending(const player_t *player) {
    return typist_pending(&player->typist);
}
