/* state.h: the inside of a player, for the files that make it up. */
#ifndef NASCOM_PLAYER_STATE_H
#define NASCOM_PLAYER_STATE_H

#include "deck.h"
#include "drives.h"
#include "history.h"
#include "keyboard/long_line.h"
#include "keyboard/typist.h"
#include "pace.h"
#include "player.h"
#include "sound.h"

/* A terminal sends a held key over and over, which only its rhythm tells from typing. */
typedef struct {
    uint32_t character;
    double time;
    bool after_delay; /* it has come again after a pause, such as precedes a repeat */
    unsigned repeats; /* and then this many times quickly */
} last_tap_t;

struct player {
    nascom_t *machine;
    player_options_t options;
    double now; /* as of the last player_run */

    pace_t pace;
    typist_t typist;
    deck_t deck;
    drive_watch_t drives[NASCOM_DRIVES];
    history_t history;
    sound_t sound;
    last_tap_t last_tap;
    typed_line_t typed_line;

    bool full_speed, raw_keys, paused, help;
    bool faulted, has_swapped_monitors;
    unsigned bells;
    nascom_stop_t breakpoint;

    char program[100]; /* the name of the file that was last started */
    char message[PLAYER_MESSAGE_SIZE];
    double message_age; /* in seconds */
};

#endif
