/* keyboard.h: SDL's key events as the player's. SDL tells which key went down, and then in a second
   event which character the user's layout makes of it. The player wants both at once. */
#ifndef APPS_WINDOW_KEYBOARD_H
#define APPS_WINDOW_KEYBOARD_H

#include "session/session.h"

#include <SDL.h>

/* Start with all fields zero. */
typedef struct {
    player_key_t pending; /* the last key to go down, which its text may yet follow */
    bool ignores_text;    /* that key has been dealt with */
    uint32_t pressed_at;  /* when any key last went down, in SDL's milliseconds */
} keyboard_t;

/* Passes a key on to the session. Returns the action that the window must do, if there is one. */
player_action_t keyboard_key(keyboard_t *keyboard, session_t *session,
                             const SDL_KeyboardEvent *event);
void keyboard_text(keyboard_t *keyboard, session_t *session, const char *text);

#endif
