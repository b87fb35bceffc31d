/* tty.h: taking the terminal over, and leaving it as it was found, whatever happens. */
#ifndef APPS_TTY_H
#define APPS_TTY_H

#include "nascom.h"

/* Finds out whether there is a terminal that will do, and changes nothing yet. */
bool tty_check(nascom_error_t *error);

/* The two may alternate any number of times. */
void tty_take(void);
void tty_give_back(void);

/* Gives it back for good. */
void tty_close(void);

/* Turns on kitty's keyboard protocol, until the terminal is given back. */
void tty_ask_for_releases(void);
bool tty_has_releases(void);

/* Stops the program, as Ctrl-Z does, until the shell lets it go on. */
void tty_suspend(void);

/* Sees to what signals have told of: a new size, a stop, going on after one. Returns true if the
   whole screen must be drawn again. */
bool tty_follow_signals(void);

#endif
