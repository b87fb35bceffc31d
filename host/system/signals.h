/* signals.h: a signal that would end the program lets it save its files and tidy up first. */
#ifndef APPS_SIGNALS_H
#define APPS_SIGNALS_H

/* Has `handler` called for a signal, which also cuts short a sleep, a read or a write. One that was
   ignored when the program started, as under nohup, stays so. */
void catch_signal(int number, void (*handler)(int));

/* From now on the signals that ask a program to end, and SIGPIPE, are only noted. */
void catch_ending_signals(void);

/* Undoes that, in a child process. */
void stop_catching_ending_signals(void);

/* The first that has come, or 0. */
int ending_signal(void);

/* Ends the program by that signal, if there was one, so that a shell's loop stops too. */
void obey_ending_signal(void);

#endif
