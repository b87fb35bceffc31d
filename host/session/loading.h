/* loading.h: files that are named on the command line or while the machine runs. */
#ifndef APPS_LOADING_H
#define APPS_LOADING_H

#include "session/session.h"

/* Brings a new machine to where the options ask: a resumed session, their files, or a prompt. */
bool load_from_options(session_t *session, nascom_error_t *error);

/* These tell the status line how it went. On failure the machine runs on as it was. */
void open_and_start(session_t *session, const char *path);
void insert_tape(session_t *session, const char *path);

#endif
