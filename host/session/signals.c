#include "session/signals.h"

#include "system/messages.h"

#include <signal.h>

static volatile sig_atomic_t ending_signal;

void catch_signal(int number, void (*handler)(int)) {
    struct sigaction old;
    if (sigaction(number, NULL, &old) == 0 && old.sa_handler != SIG_IGN) {
        sigaction(number, &(struct sigaction){.sa_handler = handler}, NULL);
    }
}

static void note_signal(int number) {
    ending_signal = number;
}

void catch_ending_signals(void) {
    static const int signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,  SIGALRM,
                                  SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        catch_signal(signals[i], note_signal);
    }
    signal(SIGPIPE, SIG_IGN); /* a closed pipe is an error to report */
}

bool has_ending_signal(void) {
    return ending_signal != 0;
}

void obey_ending_signal(void) {
    if (ending_signal != 0) {
        signal(ending_signal, SIG_DFL);
        raise(ending_signal);
    }
}
