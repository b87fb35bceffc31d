/* spelling.h: guessing which word was meant. */
#ifndef APPS_SPELLING_H
#define APPS_SPELLING_H

#include <stddef.h>

/* Start with `typed` set, and the rest zero. */
typedef struct {
    const char *typed;
    const char *best; /* NULL while no word is near enough */
    size_t slips;     /* that lie between the two */
} guess_t;

/* Takes `word` as the best guess if it is nearer than any so far, and what was typed is its
   beginning or is only a slip or two from it. Case does not count. */
void consider_word(guess_t *guess, const char *word);

#endif
