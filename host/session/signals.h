/* signals.h: a signal that would end the program ends the session first, in good order. */
#ifndef APPS_SIGNALS_H
#define APPS_SIGNALS_H

#include <stdbool.h>

/* Has `handler` called for a signal, which also cuts short a sleep. One that was ignored when the
   program started stays so. */
void catch_signal(int number, void (*handler)(int));

void catch_ending_signals(void);
bool has_ending_signal(void);

/* Ends the program by that signal, if there was one, so that its parent can tell. */
void obey_ending_signal(void);

#endif
