/* player.h: a machine that a person is sitting at.

   This is all that the terminal, the window and the web page have in common. It reads no clock and
   opens no file: the host passes in the time and the keys, and shows what comes out.

       player_t *player = player_create(machine, &options);
       for (;;) {
           double wait = player_run(player, seconds_now());
           draw the screen and the status, and play the sound;
           sleep for `wait`, or until there is a key for player_key or player_act;
       } */
#ifndef NASCOM_PLAYER_H
#define NASCOM_PLAYER_H

#include "screen_text.h"

typedef struct player player_t;

/* Which case a typed letter has when it arrives. Pasted text always keeps its own. Under CP/M, and
   for a program that has asked the monitor for small letters, all three give what was typed. */
typedef enum {
    PLAYER_LETTERS_CAPITALS, /* whatever Shift says, but as typed inside a string of BASIC's */
    PLAYER_LETTERS_AS_TYPED,
    PLAYER_LETTERS_NASCOM, /* capitals, and small letters with Shift */
    PLAYER_LETTERS_COUNT
} player_letters_t;

/* Zero means the default, in every field. */
typedef struct {
    double hertz;    /* T-states a second; 4 million by default */
    bool full_speed; /* to begin with, as are the next two */
    bool raw_keys;
    player_letters_t letters;
    bool exact;           /* a listing keeps the 50 bytes of string space that BASIC starts with */
    bool serial_attached; /* the UART leads to a line that cannot be hurried, not to the deck */
    unsigned sample_rate; /* of player_read_sound; by default no sound is made */

    /* Given what the UART has sent, once it falls silent. Without `led` it was not meant for the
       tape, or comes from a program that does not light the LED. May be NULL. */
    void (*recorded)(void *context, const uint8_t *bytes, size_t size, bool led);

    /* Told that the disk in a drive has changed, once the drive rests or before the disk is taken
       out. nascom_disk_image gives it. May be NULL. */
    void (*disk_changed)(void *context, unsigned drive);

    /* Told what BASIC is about to report: an error, `Break` or `Ok`. May be NULL. */
    void (*basic_ended)(void *context, const nascom_basic_report_t *report);
    void *context;
} player_options_t;

/* Borrows `machine` and takes over its callbacks. Returns NULL if there is no memory. */
player_t *player_create(nascom_t *machine, const player_options_t *options);

/* Hands over a recording that is still under way, and any changed disks. */
void player_destroy(player_t *player);

/* Runs the machine towards `now`, in seconds from any origin, for a few milliseconds at most.
   Returns how long the host may sleep. If that is 0 there is more to do: call again until it is
   time to draw a frame. */
double player_run(player_t *player, double now);

/* Sets the pace in T-states a second. */
void player_set_hertz(player_t *player, double hertz);

/* The breakpoint or watch that has paused the machine since the last call; or NASCOM_STOP_TIME. */
nascom_stop_t player_take_breakpoint(player_t *player);

/* ---- Files ---- */

/* nascom_start_file, with what it did on the status line. `name` is what to call the file there.
   On failure the machine is as it was, and runs on. */
bool player_start_file(player_t *player, const nascom_file_t *file, const char *name,
                       const nascom_load_options_t *options, nascom_error_t *error);

/* The same for nascom_start_with_disks. */
bool player_start_with_disks(player_t *player, const nascom_file_t *file, const char *name,
                             const nascom_file_t *const *disks, size_t count,
                             const nascom_load_options_t *options, nascom_error_t *error);

/* nascom_restore_snapshot, for a snapshot that was saved earlier. */
bool player_restore_snapshot(player_t *player, const uint8_t *data, size_t size,
                             nascom_error_t *error);

/* Call this after changing the machine directly, as by a debugger's doing. It lets
   go of all keys, ends a pause or a fault, and keeps time afresh. */
void player_machine_changed(player_t *player);

/* Says what to call the tape that the host has put in the deck, or has saved a recording as. */
void player_name_tape(player_t *player, const char *name);

/* ---- Disks ---- */

/* nascom_insert_disk and nascom_eject_disk, which first hand over the disk that is there. */
bool player_insert_disk(player_t *player, unsigned drive, const char *name, const uint8_t *image,
                        size_t size, nascom_error_t *error);
void player_eject_disk(player_t *player, unsigned drive);

/* Hands over the changed disks now, without waiting for the drives to rest. */
void player_save_disks(player_t *player);

/* Whether a drive's lamp is lit. */
bool player_drive_is_active(const player_t *player, unsigned drive);

/* ---- Keys ---- */

/* The keys that type no printing character. Those that type a control code have that value. */
enum {
    PLAYER_KEY_SHIFT = 0x01,
    PLAYER_KEY_CONTROL = 0x02,
    PLAYER_KEY_ALT = 0x03,
    PLAYER_KEY_END = 0x04, /* this and the next two only move through lists */
    PLAYER_KEY_PAGE_UP = 0x05,
    PLAYER_KEY_PAGE_DOWN = 0x06,
    PLAYER_KEY_BACKSPACE = 0x08,
    PLAYER_KEY_TAB = 0x09,
    PLAYER_KEY_ENTER = 0x0D,
    PLAYER_KEY_LEFT = 0x11,
    PLAYER_KEY_RIGHT = 0x12,
    PLAYER_KEY_UP = 0x13,
    PLAYER_KEY_DOWN = 0x14,
    PLAYER_KEY_DELETE = 0x15,
    PLAYER_KEY_INSERT = 0x16,
    PLAYER_KEY_HOME = 0x17,
    PLAYER_KEY_ESCAPE = 0x1B,
};

typedef enum {
    PLAYER_TAP, /* no release will follow */
    PLAYER_PRESS,
    PLAYER_REPEAT,
    PLAYER_RELEASE,
} player_motion_t;

typedef struct {
    player_motion_t motion;
    uint32_t character; /* in Unicode, as the user's layout gives it, or a PLAYER_KEY; or 0 */
    uint8_t position;   /* what that key gives alone on a US keyboard ('a', ';'), or a PLAYER_KEY;
                           0 if it is not known */
    bool shift;         /* matters with a PLAYER_KEY, and to tell Shift from Caps Lock */
    bool control;
    bool graph; /* a drawn GRAPH key is down, which flips bit 7 of the code */
} player_key_t;

/* Takes a key of the host's keyboard. Ctrl-C is PLAYER_BREAK, and so is Escape except under CP/M.
 */
void player_key(player_t *player, const player_key_t *key);

void player_set_letters(player_t *player, player_letters_t letters);

/* Works a key of the Nascom's own keyboard, as nascom_find_key numbers them, for a host that draws
   one. However short the press, it lasts long enough to be seen. */
void player_matrix_key(player_t *player, int key, bool down);

/* For when the host loses the keyboard's focus, and so will hear of no releases. */
void player_release_keys(player_t *player);

/* Types text of any length as it stands, at full speed. A BASIC line too long for the screen
   editor is stored whole. */
void player_paste(player_t *player, const char *text, size_t size);

/* How many typed or pasted characters the machine has yet to take. */
size_t player_keys_pending(const player_t *player);

/* ---- Actions ---- */

typedef enum {
    PLAYER_NO_ACTION,
    /* The player does these. */
    PLAYER_HELP,
    PLAYER_BREAK,
    PLAYER_FULL_SPEED,
    PLAYER_SWITCH_CLOCK,
    PLAYER_PLAY_TAPE,
    PLAYER_REWIND_TAPE,
    PLAYER_EJECT_TAPE,
    PLAYER_STEP_BACK,
    PLAYER_PAUSE,
    PLAYER_RESET,
    PLAYER_NMI,
    PLAYER_RAW_KEYS,
    PLAYER_NEXT_LETTERS,
    PLAYER_SWAP_MONITORS,
    /* These are the host's. */
    PLAYER_DEBUGGER,
    PLAYER_SAVE_SNAPSHOT,
    PLAYER_RESTORE_SNAPSHOT,
    PLAYER_OPEN_FILE,
    PLAYER_INSERT_TAPE,
    PLAYER_QUIT,
    PLAYER_FULL_SCREEN,
    PLAYER_NEXT_COLOUR,
    PLAYER_SCREENSHOT,
    PLAYER_COPY,
    PLAYER_PASTE,
    PLAYER_CHANGE_DISK,
    PLAYER_ACTION_COUNT
} player_action_t;

typedef enum {
    PLAYER_IN_TERMINAL = 1 << 0,
    PLAYER_IN_WINDOW = 1 << 1,
    PLAYER_IN_BROWSER = 1 << 2,
} player_host_t;

typedef struct {
    const char *name; /* "full-speed" */
    const char *summary;
    int function_key; /* from 1; 0 if it has none */
    bool shift;
    unsigned hosts; /* those that offer it */
} player_action_info_t;

/* Key bindings and the help page both read this table, so they cannot disagree. */
extern const player_action_info_t player_actions[PLAYER_ACTION_COUNT];

player_action_t player_find_action(player_host_t host, int function_key, bool shift);

/* Does an action, or returns false if it is one of the host's. */
bool player_act(player_t *player, player_action_t action);

/* ---- What to show and play ---- */

enum {
    PLAYER_MESSAGE_SIZE = 400,
    PLAYER_LINE_SIZE = 400,
    PLAYER_HELP_COLUMNS = 48,
    PLAYER_HELP_ROWS = 16,
};

typedef struct {
    char speed[32]; /* "4 MHz", "full speed 310x", "paused", "4 MHz HALT" */
    char tape[128]; /* "no tape", "game.cas 40%" */
    bool led, playing, full_speed, paused, raw_keys;
    player_letters_t letters;
    bool wants_tape;     /* the LED is on, and there is no tape left to read */
    bool help;           /* the help page is up, and the machine waits, until the next key */
    const char *message; /* UTF-8; empty for none. File names in it are as the user gave them. */
    double message_age;  /* in seconds */
    const char *program; /* the name of the file that was last started; empty for none */
    unsigned bells;      /* that have rung so far, for a host that plays no samples */
} player_status_t;

player_status_t player_status(const player_t *player);

/* What to draw. While the colour card has the display, the Nascom's own screen is on a second,
   smaller monitor, or else BASIC's prompt and what one types would be out of sight. */
typedef struct {
    nascom_display_kind_t first, second;
    bool has_second;
} player_monitors_t;

player_monitors_t player_monitors(const player_t *player);

/* The status but for its message, as UTF-8 that fills `columns`, of which 100 at most are used. */
void player_status_line(const player_t *player, int columns, char line[PLAYER_LINE_SIZE]);

/* A row of the help page, which is ASCII. */
void player_help_row(player_host_t host, int row, char text[PLAYER_HELP_COLUMNS + 1]);

/* Shows a message for some seconds. */
void player_say(player_t *player, const char *format, ...)
#ifdef __GNUC__
    __attribute__((format(printf, 2, 3)))
#endif
    ;
void player_report(player_t *player, const nascom_error_t *error);

/* Writes the screen as UTF-8 lines, without trailing blanks, and returns the length. */
enum {
    PLAYER_SCREEN_TEXT_SIZE = SCREEN_TEXT_SIZE
};
size_t player_screen_text(const player_t *player, char text[PLAYER_SCREEN_TEXT_SIZE]);

/* Takes up to `capacity` mono samples of the loudspeaker, and returns their count. There
   are none while it is silent, or the machine is not at its set pace. */
size_t player_read_sound(player_t *player, int16_t *samples, size_t capacity);

#endif
