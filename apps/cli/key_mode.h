/* key_mode.h: has the terminal on standard input give each key as it is pressed, without echo. The
   shell gets the terminal as it left it, at Ctrl-Z as at the end. */
#ifndef APPS_KEY_MODE_H
#define APPS_KEY_MODE_H

#include <stdbool.h>

/* A job in the background leaves the terminal alone. No signal need tell it of `fg`, so call this
   again before each read. */
void enter_key_mode(void);
void leave_key_mode(void);

/* Whether a byte is the terminal's sign for the end of input, usually Ctrl-D. */
bool is_end_of_input_key(unsigned char byte);

#endif
