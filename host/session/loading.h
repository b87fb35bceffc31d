/* loading.h: files that are named on the command line or while the machine runs. */
#ifndef APPS_LOADING_H
#define APPS_LOADING_H

#include "session/session.h"

/* Brings a new machine to where the options ask: a resumed session, their files, or a prompt. */
bool load_from_options(session_t *session, nascom_error_t *error);

/* Opens the picker where the last file came from. `purpose` is the action that asks for it. */
void open_picker(session_t *session, player_action_t purpose);

/* Starts a file, or makes it the tape or a disk, and says how that went. On failure the machine
   runs on as it was. A folder, or a ZIP file of several programs, is shown in the picker. */
void use_file(session_t *session, player_action_t purpose, const char *path);

/* For --watch: starts the last files again, if one has been saved. */
void follow_saves(session_t *session, double now);

#endif
