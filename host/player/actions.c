/* actions.c: the function keys, what they do, and the help page that lists them. */
#include <stdio.h>

#include "state.h"

enum {
    NATIVE = PLAYER_IN_TERMINAL | PLAYER_IN_WINDOW,
    GRAPHIC = PLAYER_IN_WINDOW | PLAYER_IN_BROWSER,
    EVERYWHERE = NATIVE | GRAPHIC,
    FUNCTION_KEYS = 12,
};

const player_action_info_t player_actions[PLAYER_ACTION_COUNT] = {
    [PLAYER_NO_ACTION] = {"", "", 0, false, 0},
    [PLAYER_HELP] = {"help", "this help", 1, false, EVERYWHERE},
    [PLAYER_DEBUGGER] = {"debugger", "open the debugger", 1, true, NATIVE},
    [PLAYER_SAVE_SNAPSHOT] = {"save-snapshot", "save a snapshot", 2, false, EVERYWHERE},
    [PLAYER_RESTORE_SNAPSHOT] = {"restore-snapshot", "restore it", 2, true, EVERYWHERE},
    [PLAYER_OPEN_FILE] = {"open", "open and start a file", 3, false, EVERYWHERE},
    [PLAYER_INSERT_TAPE] = {"insert-tape", "insert a tape", 3, true, EVERYWHERE},
    [PLAYER_QUIT] = {"quit", "quit", 4, false, NATIVE},
    [PLAYER_FULL_SPEED] = {"full-speed", "full speed", 5, false, EVERYWHERE},
    [PLAYER_SWITCH_CLOCK] = {"switch-clock", "4 MHz or 2 MHz", 5, true, EVERYWHERE},
    [PLAYER_PLAY_TAPE] = {"play-tape", "play or stop the tape", 6, false, EVERYWHERE},
    [PLAYER_REWIND_TAPE] = {"rewind-tape", "rewind the tape", 6, true, EVERYWHERE},
    [PLAYER_STEP_BACK] = {"step-back", "rewind time a second", 7, false, EVERYWHERE},
    [PLAYER_EJECT_TAPE] = {"eject-tape", "eject the tape", 7, true, EVERYWHERE},
    [PLAYER_PAUSE] = {"pause", "pause", 8, false, EVERYWHERE},
    [PLAYER_CHANGE_DISK] = {"change-disk", "change a disk", 8, true, EVERYWHERE},
    [PLAYER_RESET] = {"reset", "reset", 9, false, EVERYWHERE},
    [PLAYER_NMI] = {"nmi", "NMI", 9, true, EVERYWHERE},
    [PLAYER_RAW_KEYS] = {"raw-keys", "raw keys, for games", 10, false, EVERYWHERE},
    [PLAYER_NEXT_LETTERS] = {"letters", "case of letters", 10, true, EVERYWHERE},
    [PLAYER_FULL_SCREEN] = {"full-screen", "full screen", 11, false, GRAPHIC},
    [PLAYER_NEXT_COLOUR] = {"colour", "green, amber, white", 11, true, EVERYWHERE},
    [PLAYER_SCREENSHOT] = {"screenshot", "screenshot", 12, false, EVERYWHERE},
    [PLAYER_SWAP_MONITORS] = {"swap-monitors", "swap two monitors", 12, true, EVERYWHERE},
    [PLAYER_BREAK] = {"break", "break", 0, false, EVERYWHERE},
    [PLAYER_COPY] = {"copy", "copy the screen", 0, false, GRAPHIC},
    [PLAYER_PASTE] = {"paste", "paste", 0, false, GRAPHIC},
};

player_action_t player_find_action(player_host_t host, int function_key, bool shift) {
    for (int action = 0; action < PLAYER_ACTION_COUNT && function_key != 0; action++) {
        const player_action_info_t *info = &player_actions[action];
        if (info->hosts & host && info->function_key == function_key && info->shift == shift) {
            return (player_action_t)action;
        }
    }
    return PLAYER_NO_ACTION;
}

static const char *help_note(player_host_t host, int note) {
    static const char *const notes[] = {
        "Esc or Ctrl-C breaks. Ctrl-L clears the screen.",
        "Letters are capitals, but as typed in strings.",
        "Ctrl-Shift-C copies, and Ctrl-Shift-V pastes.",
    };
    return note == 2 && host == PLAYER_IN_TERMINAL ? "Ctrl-Z suspends." : notes[note];
}

void player_help_row(player_host_t host, int row, char text[PLAYER_HELP_COLUMNS + 1]) {
    const size_t size = PLAYER_HELP_COLUMNS + 1;
    if (row == 0) {
        snprintf(text, size, "%-28s%s", "KEY  ALONE", "WITH SHIFT");
    } else if (row <= FUNCTION_KEYS) {
        snprintf(text, size, "F%-3d %-23s%s", row,
                 player_actions[player_find_action(host, row, false)].summary,
                 player_actions[player_find_action(host, row, true)].summary);
    } else {
        snprintf(text, size, "%s", help_note(host, row - FUNCTION_KEYS - 1));
    }
}

static void work_deck(player_t *player, player_action_t action) {
    nascom_t *machine = player->machine;
    nascom_deck_status_t deck = nascom_deck_status(machine);
    if (deck.size == 0) {
        player_say(player, "there is no tape in the deck; Shift-F3 inserts one");
    } else if (action == PLAYER_REWIND_TAPE) {
        nascom_rewind_tape(machine);
    } else if (action == PLAYER_EJECT_TAPE) {
        nascom_insert_tape(machine, NULL, 0, NULL);
        player_name_tape(player, "");
    } else if (deck.position == deck.size) {
        player_say(player, "the tape is at its end; Shift-F6 rewinds it");
    } else {
        nascom_play_tape(machine, !deck.playing);
    }
    deck_restart(&player->deck, machine);
}

/* A pause outlasts it, so that the moment can be picked at leisure. */
static void step_back(player_t *player) {
    bool paused = player->paused;
    bool moved = history_step_back(&player->history, player->machine);
    player_machine_changed(player);
    player->paused = paused;
    if (moved) {
        player_say(player, "rewound; %zu s more to go back through", player->history.count - 1);
    } else {
        player_say(player, "rewound as far as it goes");
    }
}

static void reset(player_t *player) {
    nascom_reset(player->machine);
    player_machine_changed(player);
    const char *command = nascom_basic_command(player->machine);
    if (command == NULL) {
        player_say(player, "reset");
    } else {
        player_say(player, "reset: %s starts BASIC%s", command,
                   nascom_basic_is_started(player->machine) ? " afresh, Z keeps its program" : "");
    }
}

static void swap_monitors(player_t *player) {
    if (player_monitors(player).has_second) {
        player->has_swapped_monitors = !player->has_swapped_monitors;
    } else {
        player_say(player, "there is a second monitor only while the colour card has the display");
    }
}

static void next_letters(player_t *player) {
    static const char *const meanings[PLAYER_LETTERS_COUNT] = {
        [PLAYER_LETTERS_CAPITALS] = "letters are capitals, but as typed in strings",
        [PLAYER_LETTERS_AS_TYPED] = "letters arrive as typed",
        [PLAYER_LETTERS_NASCOM] = "Shift gives small letters, as on a Nascom",
    };
    player_set_letters(player, (player->typist.letters + 1) % PLAYER_LETTERS_COUNT);
    player_say(player, "%s", meanings[player->typist.letters]);
}

/* Under CP/M a break is a character like any other, which programs look for. */
static void interrupt_program(player_t *player) {
    if (is_console(player->machine)) {
        typist_cancel_paste(&player->typist);
        typist_add(&player->typist, (stroke_t){.code = CODE_CONTROL_C});
    } else {
        typist_break(&player->typist);
    }
}

bool player_act(player_t *player, player_action_t action) {
    player->help = action == PLAYER_HELP && !player->help;
    switch (action) {
    case PLAYER_NO_ACTION:
    case PLAYER_HELP:
        break;
    case PLAYER_BREAK:
        interrupt_program(player);
        break;
    case PLAYER_SWAP_MONITORS:
        swap_monitors(player);
        break;
    case PLAYER_FULL_SPEED:
        player->full_speed = !player->full_speed;
        player_release_keys(player);
        break;
    case PLAYER_SWITCH_CLOCK:
        player_set_hertz(player, player->pace.hertz == 4e6 ? 2e6 : 4e6);
        player->full_speed = false;
        break;
    case PLAYER_PLAY_TAPE:
    case PLAYER_REWIND_TAPE:
    case PLAYER_EJECT_TAPE:
        work_deck(player, action);
        break;
    case PLAYER_STEP_BACK:
        step_back(player);
        break;
    case PLAYER_PAUSE:
        player->paused = !player->paused;
        break;
    case PLAYER_RESET:
        reset(player);
        break;
    case PLAYER_NMI:
        nascom_nmi(player->machine);
        break;
    case PLAYER_RAW_KEYS:
        player->raw_keys = !player->raw_keys;
        player_release_keys(player);
        break;
    case PLAYER_NEXT_LETTERS:
        next_letters(player);
        break;
    default:
        return false;
    }
    return true;
}
