#include "cli/key_mode.h"

#include "system/signals.h"

#include <errno.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

/* There is one terminal, and signal handlers must reach it. */
static struct termios shell_mode;
static volatile sig_atomic_t is_taken;

static bool is_in_foreground(void) {
    return tcgetpgrp(STDIN_FILENO) == getpgrp();
}

/* After SIGSTOP the terminal still counts as taken, although the shell has set its own mode. */
static void take_terminal(void) {
    if (!is_in_foreground() || (!is_taken && tcgetattr(STDIN_FILENO, &shell_mode) != 0)) {
        return;
    }
    struct termios mode = shell_mode;
    mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    is_taken = true;
    tcsetattr(STDIN_FILENO, TCSANOW, &mode);
}

static void give_terminal_back(void) {
    if (is_taken && is_in_foreground()) {
        tcsetattr(STDIN_FILENO, TCSANOW, &shell_mode);
    }
    is_taken = false;
}

static void on_continue(int number) {
    (void)number;
    int saved_errno = errno;
    take_terminal();
    errno = saved_errno;
}

/* The signal is sent again and let through, so the program stops in the middle of this. */
static void on_stop(int number) {
    int saved_errno = errno;
    give_terminal_back();
    sigset_t stop;
    sigemptyset(&stop);
    sigaddset(&stop, number);
    signal(number, SIG_DFL);
    raise(number);
    sigprocmask(SIG_UNBLOCK, &stop, NULL);
    catch_signal(number, on_stop);
    take_terminal();
    errno = saved_errno;
}

void enter_key_mode(void) {
    if (!is_taken) {
        catch_signal(SIGTSTP, on_stop);
        catch_signal(SIGCONT, on_continue);
        take_terminal();
    }
}

void leave_key_mode(void) {
    catch_signal(SIGTSTP, SIG_DFL);
    catch_signal(SIGCONT, SIG_DFL);
    give_terminal_back();
}

bool is_end_of_input_key(unsigned char byte) {
    return byte == shell_mode.c_cc[VEOF];
}
