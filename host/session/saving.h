/* saving.h: the files that a session writes. None takes the place of a file of the user's. */
#ifndef APPS_SAVING_H
#define APPS_SAVING_H

#include "files/new_files.h"
#include "session/session.h"

/* Each writes a new file, such as nascom-3.png, and names it on the status line. */
void save_snapshot(session_t *session);
void save_screenshot(session_t *session);

/* The player's `recorded`, with a session as its context. */
void save_recording(void *context, const uint8_t *bytes, size_t size, bool led);

/* The last session is kept in the user's state folder, with a link to its last snapshot. */
bool keep_session(const session_t *session, nascom_error_t *error);
bool resume_session(session_t *session, nascom_error_t *error);

bool restore_snapshot(session_t *session, const char *path, nascom_error_t *error);

#endif
