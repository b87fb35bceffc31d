/* picker.h: choosing a file from a list, with the keyboard.

   The list is of a folder, a ZIP file, a disk or a tape. What is typed narrows it. It may also be a
   path: the folder that it names is listed, and what follows the last slash narrows that. */
#ifndef APPS_PICKER_H
#define APPS_PICKER_H

#include "picker/catalogue.h"
#include "picker/panel.h"
#include "player/player.h"

/* What can be chosen for a drive, besides a file. */
#define PICKED_BLANK_DISK "blank"
#define PICKED_NO_DISK "eject"

/* Start with all fields zero. */
typedef struct {
    /* PLAYER_OPEN_FILE, _INSERT_TAPE or _CHANGE_DISK; PLAYER_NO_ACTION while it is closed. */
    player_action_t purpose;
    unsigned drive; /* that a disk is for */

    char base[PATH_MAX]; /* what is listed while the text names no folder */
    bool base_is_zip;
    char text[PATH_MAX];
    catalogue_t catalogue;
    size_t *matches; /* the entries that the text leaves, best first */
    size_t match_count;
    size_t selected; /* among the matches */

    char choice[PATH_MAX];
    char complaint[PLAYER_MESSAGE_SIZE]; /* lasts until the next key */
} picker_t;

/* Lists `path` if it offers a choice, and otherwise what holds it, with it selected. */
void picker_open(picker_t *picker, player_action_t purpose, const char *path);
void picker_close(picker_t *picker);

static inline bool picker_is_open(const picker_t *picker) {
    return picker->purpose != PLAYER_NO_ACTION;
}

/* Returns true if the key has made a `choice`. The picker stays open, in case that will not do. */
bool picker_key(picker_t *picker, const player_key_t *key);

/* Types the first line of `text`. */
void picker_type(picker_t *picker, const char *text, size_t size);

void picker_complain(picker_t *picker, const nascom_error_t *error);

/* NULL past the last. */
entry_t *picker_match(const picker_t *picker, size_t place);

/* Fills a panel whose size is set. */
void picker_draw(const picker_t *picker, panel_t *panel);

/* The complaint, or else which keys do what. */
const char *picker_message(const picker_t *picker);

#endif
