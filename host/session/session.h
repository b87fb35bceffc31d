/* session.h: a player on this computer, with its files, clock and signals. The terminal and the
   window add only a screen and a keyboard. */
#ifndef APPS_SESSION_H
#define APPS_SESSION_H

#include "debugger/debugger.h"
#include "files/disk_out.h"
#include "files/tape_out.h"
#include "options/options.h"
#include "picker/picker.h"
#include "player/player.h"
#include "watch/watch.h"

#include <limits.h>

/* In the order of --colour's words. */
typedef enum {
    COLOUR_DEFAULT, /* green, but a terminal keeps its own */
    COLOUR_GREEN,
    COLOUR_AMBER,
    COLOUR_WHITE,
} colour_t;

typedef struct {
    uint32_t ink, paper; /* 0xRRGGBB */
} phosphor_t;

typedef struct {
    const options_t *options;
    nascom_t *machine;
    player_t *player;

    colour_t colour;
    picker_t picker;

    char opened[PATH_MAX]; /* the last file to be picked or dropped; empty if there has been none */
    bool opens_with_options;  /* the command line named only where to pick from, and how to load */
    nascom_error_t unstarted; /* why the command line's files did not start, if they did not */
    watch_t watch;            /* of `opened`, or else of the command line's */
    char failed_save[PLAYER_MESSAGE_SIZE]; /* why the last save that was noticed did not load */

    tape_out_t tape_out;
    disk_out_t disk_out;
    nascom_error_t disk_reports[NASCOM_DRIVES]; /* of the last time that each was saved */
    bool has_unsaved_disk[NASCOM_DRIVES];
    char snapshot_path[PATH_MAX]; /* of the last one saved */
    connections_t connections;
    script_t *debugger;       /* NULL until it is first opened */
    nascom_stop_t breakpoint; /* that it is wanted for, if any */
    bool wants_debugger;
    bool has_quit;
} session_t;

/* Makes the machine and loads what `options` name. Reports any failure on standard error. */
bool session_open(session_t *session, const options_t *options, unsigned sample_rate);

/* Keeps the machine for --resume and frees it. Call it once the terminal is back as it was. Returns
   the exit status, unless a signal ended the session: then that now takes its course. */
int session_close(session_t *session);

/* Frees a session that never began, and leaves the last one as it was kept. */
void session_abandon(session_t *session);

/* Runs the machine for a frame at most. Returns how many milliseconds the host may then sleep. */
int session_run(session_t *session);

bool session_is_over(const session_t *session);

/* These go to the picker while it is up, and otherwise to the player. */
void session_key(session_t *session, const player_key_t *key);
void session_paste(session_t *session, const char *text, size_t size);

/* Does what a function key stands for. Returns the action if it is one that only a window has, and
   otherwise PLAYER_NO_ACTION. */
player_action_t session_function_key(session_t *session, player_host_t host, int number,
                                     const player_key_t *key);

/* Starts a dropped file; or makes it the tape, if the machine is asking for one; or gives it to
   the picker as its choice. */
void session_drop_file(session_t *session, const char *path);

/* Runs the debugger on standard input and output until the user leaves it. The front end calls this
   when `wants_debugger` is set, having handed the terminal back. debugger.h explains `lend`. */
void session_debug(session_t *session, void (*lend)(void *context, bool is_lent), void *context);

phosphor_t session_phosphor(const session_t *session);

#endif
