#include "terminal/escapes.h"

#include "system/messages.h"
#include "unicode.h"

#include <string.h>

enum {
    ESC = 0x1B,
    DEL = 0x7F,
    LONGEST_SEQUENCE = 64,
    FIELDS = 3,
    PASTE_BEGINS = 200,

    MODIFIER_SHIFT = 1,
    MODIFIER_CONTROL = 4,

    /* Kitty numbers the keys that have no character within Unicode's private area. */
    PRIVATE_FIRST = 0xE000,
    PRIVATE_LAST = 0xF8FF,
};

/* ESC [ prefix a:b:c ; d:e ; f final. A number that is left out is 0. */
typedef struct {
    char prefix, final;
    uint32_t numbers[FIELDS][FIELDS];
} sequence_t;

typedef struct {
    uint32_t from;
    uint8_t to;
} pair_t;

static uint8_t look_up(const pair_t *pairs, size_t count, uint32_t from) {
    for (size_t i = 0; i < count; i++) {
        if (pairs[i].from == from) {
            return pairs[i].to;
        }
    }
    return 0;
}

#define LOOK_UP(pairs, from) look_up(pairs, COUNT_OF(pairs), from)

static const pair_t keys_by_letter[] = {
    {'A', PLAYER_KEY_UP},   {'B', PLAYER_KEY_DOWN}, {'C', PLAYER_KEY_RIGHT},
    {'D', PLAYER_KEY_LEFT}, {'H', PLAYER_KEY_HOME}, {'F', PLAYER_KEY_END},
};

static const pair_t keys_by_number[] = {
    {1, PLAYER_KEY_HOME},    {2, PLAYER_KEY_INSERT},    {3, PLAYER_KEY_DELETE}, {4, PLAYER_KEY_END},
    {5, PLAYER_KEY_PAGE_UP}, {6, PLAYER_KEY_PAGE_DOWN}, {7, PLAYER_KEY_HOME},   {8, PLAYER_KEY_END},
};

/* Where Shift-F1 and so on are sent as F13 and up, those follow F12. */
static const pair_t function_keys_by_number[] = {
    {11, 1},  {12, 2},  {13, 3},  {14, 4},  {15, 5},  {17, 6},  {18, 7},
    {19, 8},  {20, 9},  {21, 10}, {23, 11}, {24, 12}, {25, 13}, {26, 14},
    {28, 15}, {29, 16}, {31, 17}, {32, 18}, {33, 19}, {34, 20},
};

static const pair_t kitty_keys[] = {
    {'\t', PLAYER_KEY_TAB},      {'\r', PLAYER_KEY_ENTER},    {ESC, PLAYER_KEY_ESCAPE},
    {DEL, PLAYER_KEY_BACKSPACE}, {57414, PLAYER_KEY_ENTER},   {57417, PLAYER_KEY_LEFT},
    {57418, PLAYER_KEY_RIGHT},   {57419, PLAYER_KEY_UP},      {57420, PLAYER_KEY_DOWN},
    {57441, PLAYER_KEY_SHIFT},   {57442, PLAYER_KEY_CONTROL}, {57443, PLAYER_KEY_ALT},
    {57447, PLAYER_KEY_SHIFT},   {57448, PLAYER_KEY_CONTROL},
};

static void set_special_key(terminal_event_t *event, uint8_t key) {
    event->kind = key != 0 ? EVENT_KEY : EVENT_NONE;
    event->key.character = event->key.position = key;
}

static void set_function_key(terminal_event_t *event, int number) {
    event->kind = EVENT_FUNCTION_KEY;
    event->function_key = number > 12 ? number - 12 : number;
    event->key.shift |= number > 12;
}

static bool is_letter(uint32_t character) {
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

/* ESC [ key:shifted:base ; modifiers:motion ; text u */
static void read_kitty_key(const sequence_t *sequence, terminal_event_t *event) {
    uint32_t code = sequence->numbers[0][0];
    uint32_t shifted = sequence->numbers[0][1];
    uint32_t base = sequence->numbers[0][2] != 0 ? sequence->numbers[0][2] : code;
    uint32_t text = sequence->numbers[2][0];
    set_special_key(event, LOOK_UP(kitty_keys, code));
    if (event->kind == EVENT_KEY) {
        return;
    }
    player_key_t *key = &event->key;
    key->character = text != 0 ? text : key->shift && shifted != 0 ? shifted : code;
    key->position = base >= ' ' && base < DEL ? (uint8_t)base : 0;
    bool is_private = key->character >= PRIVATE_FIRST && key->character <= PRIVATE_LAST;
    event->kind = key->character >= ' ' && !is_private ? EVENT_KEY : EVENT_NONE;
}

static void interpret(const sequence_t *sequence, bool has_releases, terminal_event_t *event) {
    static const player_motion_t motions[] = {PLAYER_PRESS, PLAYER_PRESS, PLAYER_REPEAT,
                                              PLAYER_RELEASE};
    char final = sequence->final;
    uint32_t number = sequence->numbers[0][0];
    uint32_t modifiers = sequence->numbers[1][0] > 0 ? sequence->numbers[1][0] - 1 : 0;
    event->key.shift = modifiers & MODIFIER_SHIFT || final == '$';
    event->key.control = modifiers & MODIFIER_CONTROL;
    event->key.motion = has_releases ? motions[sequence->numbers[1][1] % 4] : PLAYER_TAP;

    if (sequence->prefix != '\0') {
        event->kind = sequence->prefix == '?' && final == 'u' ? EVENT_RELEASES_OFFERED : EVENT_NONE;
    } else if (final == 'u') {
        read_kitty_key(sequence, event);
    } else if (final == 'O') {
        event->kind = EVENT_FOCUS_LOST;
    } else if (final >= 'P' && final <= 'S') {
        set_function_key(event, final - 'P' + 1);
    } else if (final != '~' && final != '$') {
        set_special_key(event, LOOK_UP(keys_by_letter, (uint8_t) final));
    } else if (number == PASTE_BEGINS) {
        event->kind = EVENT_PASTE_BEGINS;
    } else if (LOOK_UP(function_keys_by_number, number) != 0) {
        set_function_key(event, LOOK_UP(function_keys_by_number, number));
    } else {
        set_special_key(event, LOOK_UP(keys_by_number, number));
    }
}

/* `bytes` start with ESC [ or ESC O. Returns the sequence's length, or 0 if it has no end yet. */
static size_t read_sequence(const char *bytes, size_t size, sequence_t *sequence) {
    size_t field = 0;
    size_t part = 0;
    for (size_t at = 2; at < size; at++) {
        char byte = bytes[at];
        if (byte < ' ' || byte >= DEL || at == LONGEST_SEQUENCE) {
            return at; /* broken off: what follows is something else */
        }
        if (byte >= '@' || byte == '$') {
            sequence->final = byte;
            return at + 1;
        }
        if (byte == ';') {
            field++;
            part = 0;
        } else if (byte == ':') {
            part++;
        } else if (byte < '0' || byte > '9') {
            sequence->prefix = byte;
        } else if (field < FIELDS && part < FIELDS) {
            uint32_t *number = &sequence->numbers[field][part];
            *number = *number < 0x20000 ? *number * 10 + (uint32_t)(byte - '0') : *number;
        }
    }
    return 0;
}

static size_t read_escape(const char *bytes, size_t size, bool has_releases,
                          terminal_event_t *event) {
    /* The Linux console's F1 to F5. */
    if (size >= 3 && memcmp(bytes, "\x1B[[", 3) == 0) {
        if (size > 3 && bytes[3] >= 'A' && bytes[3] <= 'E') {
            set_function_key(event, bytes[3] - 'A' + 1);
        }
        return size > 3 ? 4 : 0;
    }
    sequence_t sequence = {0};
    size_t length = read_sequence(bytes, size, &sequence);
    if (bytes[1] == 'O') { /* its only number is the modifiers */
        sequence.numbers[1][0] |= sequence.numbers[1][0] == 0 ? sequence.numbers[0][0] : 0;
    }
    if (sequence.final != '\0') {
        interpret(&sequence, has_releases, event);
    }
    return length;
}

static size_t read_character(const char *bytes, size_t size, bool no_more,
                             terminal_event_t *event) {
    uint32_t character;
    size_t length = utf8_decode(bytes, size, &character);
    if (length == 0) {
        return no_more ? size : 0;
    }
    event->kind = EVENT_KEY;
    if (character == '\r' || character == '\n') {
        set_special_key(event, PLAYER_KEY_ENTER);
    } else if (character == DEL || character == '\b') {
        set_special_key(event, PLAYER_KEY_BACKSPACE);
    } else if (character == '\t' || character == ESC) {
        set_special_key(event, (uint8_t)character);
    } else if (character < ' ') {
        event->key.control = true;
        event->key.character = is_letter(character | 0x40) ? character | 0x60 : character | 0x40;
    } else {
        event->key.character = character;
    }
    return length;
}

size_t read_event(const char *bytes, size_t size, bool no_more, bool has_releases,
                  terminal_event_t *event) {
    *event = (terminal_event_t){0};
    if (size == 0 || (size == 1 && bytes[0] == ESC && !no_more)) {
        return 0;
    }
    if (size > 1 && bytes[0] == ESC && (bytes[1] == '[' || bytes[1] == 'O')) {
        size_t length = read_escape(bytes, size, has_releases, event);
        if (length > 0 || !no_more) {
            return length;
        }
    }
    return read_character(bytes, size, no_more, event);
}
