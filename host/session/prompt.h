/* prompt.h: asking for a file's name on the status line. */
#ifndef APPS_PROMPT_H
#define APPS_PROMPT_H

#include "player/player.h"

#include <limits.h>

typedef struct {
    player_action_t action; /* that the name is for; PLAYER_NO_ACTION while nothing is asked */
    char text[PATH_MAX];
} prompt_t;

/* Edits the text: Tab completes it, and Esc gives up. Returns true on Enter. */
bool prompt_key(prompt_t *prompt, const player_key_t *key);

/* The text, without the drive's number that may start it when a disk is asked for. */
const char *prompt_file(const prompt_t *prompt);

/* Adds the first line of `text`. */
void prompt_add(prompt_t *prompt, const char *text, size_t size);

/* The path that a person means by `text`. A terminal gives a file that is dragged onto it in the
   shell's quotes or as a file: URL, and people start with ~/. Returns false if it is too long. */
bool path_of_text(const char *text, size_t size, char path[PATH_MAX]);

#endif
