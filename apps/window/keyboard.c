#include "window/keyboard.h"

#include "unicode.h"

#include <string.h>

/* By what the layout calls them, since people move these about. */
static uint8_t special_key(SDL_Keycode key) {
    static const struct {
        SDL_Keycode key;
        uint8_t special;
    } keys[] = {
        {SDLK_RETURN, PLAYER_KEY_ENTER},   {SDLK_KP_ENTER, PLAYER_KEY_ENTER},
        {SDLK_ESCAPE, PLAYER_KEY_ESCAPE},  {SDLK_BACKSPACE, PLAYER_KEY_BACKSPACE},
        {SDLK_TAB, PLAYER_KEY_TAB},        {SDLK_HOME, PLAYER_KEY_HOME},
        {SDLK_INSERT, PLAYER_KEY_INSERT},  {SDLK_DELETE, PLAYER_KEY_DELETE},
        {SDLK_LEFT, PLAYER_KEY_LEFT},      {SDLK_RIGHT, PLAYER_KEY_RIGHT},
        {SDLK_UP, PLAYER_KEY_UP},          {SDLK_DOWN, PLAYER_KEY_DOWN},
        {SDLK_LSHIFT, PLAYER_KEY_SHIFT},   {SDLK_RSHIFT, PLAYER_KEY_SHIFT},
        {SDLK_LCTRL, PLAYER_KEY_CONTROL},  {SDLK_RCTRL, PLAYER_KEY_CONTROL},
        {SDLK_LALT, PLAYER_KEY_ALT},       {SDLK_END, PLAYER_KEY_END},
        {SDLK_PAGEUP, PLAYER_KEY_PAGE_UP}, {SDLK_PAGEDOWN, PLAYER_KEY_PAGE_DOWN},
    };
    for (size_t i = 0; i < SDL_arraysize(keys); i++) {
        if (keys[i].key == key) {
            return keys[i].special;
        }
    }
    return 0;
}

static uint8_t position_of(SDL_Scancode scancode) {
    /* From SDL_SCANCODE_A to SDL_SCANCODE_SLASH, and from SDL_SCANCODE_KP_1 to KP_PERIOD. */
    static const char main_block[] = "abcdefghijklmnopqrstuvwxyz1234567890\0\0\0\0 -=[]\\\\;'`,./";
    static const char keypad[] = "1234567890.";
    if (scancode >= SDL_SCANCODE_A && scancode <= SDL_SCANCODE_SLASH) {
        return (uint8_t)main_block[scancode - SDL_SCANCODE_A];
    }
    if (scancode >= SDL_SCANCODE_KP_1 && scancode <= SDL_SCANCODE_KP_PERIOD) {
        return (uint8_t)keypad[scancode - SDL_SCANCODE_KP_1];
    }
    return 0;
}

/* What a key gives alone. A layout with no Latin letters has Ctrl-C where the US one has. */
static uint32_t ascii_of(const SDL_Keysym *key) {
    return key->sym >= ' ' && key->sym < 0x7F ? (uint32_t)key->sym : position_of(key->scancode);
}

static player_action_t shortcut(const SDL_Keysym *key) {
    bool shift = key->mod & KMOD_SHIFT;
    bool is_command = key->mod & KMOD_GUI || (key->mod & KMOD_CTRL && shift);
    if (ascii_of(key) == 'c' && is_command) {
        return PLAYER_COPY;
    }
    if ((ascii_of(key) == 'v' && key->mod & (KMOD_CTRL | KMOD_GUI)) ||
        (key->sym == SDLK_INSERT && shift)) {
        return PLAYER_PASTE;
    }
    return key->sym == SDLK_RETURN && key->mod & KMOD_LALT ? PLAYER_FULL_SCREEN : PLAYER_NO_ACTION;
}

/* Under X, SDL takes a key that comes up and goes down again at once for a repeat. Over a network
   or on a busy server, a double letter can arrive like that. A real repeat never begins so soon. */
static player_motion_t motion_of(keyboard_t *keyboard, const SDL_KeyboardEvent *event) {
    enum {
        SHORTEST_REPEAT_DELAY = 100
    };
    if (event->type == SDL_KEYUP) {
        return PLAYER_RELEASE;
    }
    keyboard->pressed_at = event->repeat ? keyboard->pressed_at : event->timestamp;
    return event->timestamp - keyboard->pressed_at < SHORTEST_REPEAT_DELAY ? PLAYER_PRESS
                                                                           : PLAYER_REPEAT;
}

static void forget_pending_key(keyboard_t *keyboard) {
    keyboard->pending = (player_key_t){0};
    keyboard->ignores_text = false;
}

player_action_t keyboard_key(keyboard_t *keyboard, session_t *session,
                             const SDL_KeyboardEvent *event) {
    const SDL_Keysym *keysym = &event->keysym;
    uint8_t special = special_key(keysym->sym);
    player_key_t key = {
        .motion = motion_of(keyboard, event),
        .character = special,
        .position = special != 0 ? special : position_of(keysym->scancode),
        .shift = keysym->mod & KMOD_SHIFT,
        /* Some systems report AltGr as Ctrl with the right Alt. */
        .control = keysym->mod & KMOD_CTRL && !(keysym->mod & KMOD_RALT),
    };
    if (keysym->sym >= SDLK_F1 && keysym->sym <= SDLK_F12) {
        return session_function_key(session, PLAYER_IN_WINDOW, keysym->sym - SDLK_F1 + 1, &key);
    }
    if (key.motion == PLAYER_RELEASE) {
        if (key.position == keyboard->pending.position) {
            forget_pending_key(keyboard);
        }
        session_key(session, &key);
        return PLAYER_NO_ACTION;
    }

    bool is_raw = player_status(session->player).raw_keys && !picker_is_open(&session->picker);
    player_action_t action = shortcut(keysym);
    keyboard->pending = key;
    keyboard->ignores_text = action != PLAYER_NO_ACTION || special != 0 || key.control || is_raw;
    if (action != PLAYER_NO_ACTION) {
        return key.motion == PLAYER_PRESS ? action : PLAYER_NO_ACTION;
    }
    if (keyboard->ignores_text) {
        key.character = special != 0 ? special : ascii_of(keysym);
        session_key(session, &key);
    }
    return PLAYER_NO_ACTION;
}

void keyboard_text(keyboard_t *keyboard, session_t *session, const char *text) {
    player_key_t key = keyboard->pending;
    size_t size = keyboard->ignores_text ? 0 : strlen(text);
    for (size_t length; (length = utf8_decode(text, size, &key.character)) > 0; size -= length) {
        text += length;
        session_key(session, &key);
        key = (player_key_t){.motion = PLAYER_TAP};
    }
    forget_pending_key(keyboard);
}
