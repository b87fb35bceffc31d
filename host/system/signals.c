#include "system/signals.h"

#include "system/messages.h"

#include <signal.h>
#include <unistd.h>

static volatile sig_atomic_t first_signal;

void catch_signal(int number, void (*handler)(int)) {
    struct sigaction old;
    if (sigaction(number, NULL, &old) == 0 && old.sa_handler != SIG_IGN) {
        sigaction(number, &(struct sigaction){.sa_handler = handler}, NULL);
    }
}

/* A signal that comes just before a read or write blocks is too early to end it. The alarm will. */
static void note_signal(int number) {
    first_signal = first_signal != 0 ? first_signal : number;
    alarm(1);
}

static void handle_ending_signals(void (*handler)(int)) {
    static const int signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGPIPE,
                                  SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        catch_signal(signals[i], handler);
    }
}

void catch_ending_signals(void) {
    handle_ending_signals(note_signal);
}

void stop_catching_ending_signals(void) {
    handle_ending_signals(SIG_DFL);
}

int ending_signal(void) {
    return first_signal;
}

void obey_ending_signal(void) {
    if (first_signal != 0) {
        signal(first_signal, SIG_DFL);
        raise(first_signal);
    }
}
