/* escapes.h: what the bytes from a terminal mean. Curses cannot tell of pastes or of keys coming
   up, so it is used only to draw. This reads the sequences of xterm and its kin, rxvt and the Linux
   console, and those of kitty's keyboard protocol. */
#ifndef APPS_ESCAPES_H
#define APPS_ESCAPES_H

#include "player/player.h"

typedef struct {
    enum {
        EVENT_NONE, /* a sequence that means nothing to us */
        EVENT_KEY,
        EVENT_FUNCTION_KEY,
        EVENT_PASTE_BEGINS,
        EVENT_FOCUS_LOST,
        EVENT_RELEASES_OFFERED, /* the terminal has answered that it knows kitty's protocol */
    } kind;
    player_key_t key; /* of a function key, only the motion and the modifiers */
    int function_key;
} terminal_event_t;

/* Reads the event that `bytes` start with, and returns its length; or 0 if they may be only the
   beginning of one. `no_more` says that nothing has followed them, so that an ESC is the key.
   `has_releases` says that kitty's protocol is on. */
size_t read_event(const char *bytes, size_t size, bool no_more, bool has_releases,
                  terminal_event_t *event);

#endif
