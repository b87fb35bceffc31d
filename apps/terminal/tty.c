#include "terminal/tty.h"

#include "system/messages.h"
#include "system/signals.h"

#include <curses.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <term.h> /* last: it makes macros of such words as `lines` */

/* Bracketed paste, reports of the focus, and the question whether kitty's protocol is known. */
static const char MODES_ON[] = "\x1B[?2004h\x1B[?1004h\x1B[?u";
static const char MODES_OFF[] = "\x1B[?2004l\x1B[?1004l";
static const char RELEASES_ON[] = "\x1B[>31u";
static const char RELEASES_OFF[] = "\x1B[<u";

/* There is one terminal, and signal handlers must reach it. */
static SCREEN *screen;
static struct termios found_modes;
static char leaving_sequence[256]; /* what endwin would send, for when it cannot be called */
static volatile sig_atomic_t is_taken, has_releases;
static volatile sig_atomic_t was_resized, was_told_to_stop, was_continued;

static void send(const char *text) {
    if (write(STDOUT_FILENO, text, strlen(text)) < 0) {
        return; /* the terminal is gone, and reading will say so */
    }
}

static void turn_modes_off(void) {
    send(has_releases ? RELEASES_OFF : "");
    send(MODES_OFF);
    has_releases = false;
}

static void note_signal(int number) {
    was_resized |= number == SIGWINCH;
    was_told_to_stop |= number == SIGTSTP;
    was_continued |= number == SIGCONT;
}

static void leave_and_die(int number) {
    if (is_taken) {
        turn_modes_off();
        send(leaving_sequence);
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &found_modes);
    }
    signal(number, SIG_DFL);
    raise(number);
}

/* Every signal that would end the program, and that the session does not see to. */
static void catch_fatal_signals(void) {
    for (int number = 1; number < NSIG; number++) {
        bool is_harmless =
            number == SIGCHLD || number == SIGURG || number == SIGTTIN || number == SIGTTOU;
        struct sigaction old;
        if (!is_harmless && sigaction(number, NULL, &old) == 0 && old.sa_handler == SIG_DFL) {
            catch_signal(number, leave_and_die);
        }
    }
}

static const char *capability(const char *text) {
    return text != NULL ? text : "";
}

bool tty_check(nascom_error_t *error) {
    if (!isatty(STDOUT_FILENO) || tcgetattr(STDIN_FILENO, &found_modes) != 0) {
        return set_error(error, NULL, 0,
                         "there is no terminal or display to show the machine on; "
                         "`nascom run FILE` needs neither");
    }
    int failure;
    bool will_do = setupterm(NULL, STDOUT_FILENO, &failure) == OK;
    if (will_do) {
        will_do = cursor_address != NULL;
        snprintf(leaving_sequence, sizeof leaving_sequence, "%s%s%s",
                 capability(exit_attribute_mode), capability(cursor_normal),
                 capability(exit_ca_mode));
        del_curterm(cur_term);
    }
    return will_do ||
           set_error(error, NULL, 0, "cannot draw on a terminal of type \"%s\": set TERM",
                     capability(getenv("TERM")));
}

static void follow_size(void) {
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0) {
        resize_term(size.ws_row, size.ws_col);
    }
    clearok(curscr, TRUE);
}

static void start_curses(void) {
    /* Curses leaves alone the signals that already have handlers. */
    catch_signal(SIGWINCH, note_signal);
    catch_signal(SIGTSTP, note_signal);
    catch_signal(SIGCONT, note_signal);
    catch_fatal_signals();
    screen = newterm(NULL, stdout, stdin);
    if (screen == NULL) {
        report(NULL, 0, "cannot set the terminal up");
        exit(STATUS_BAD_INPUT);
    }
    raw();
    noecho();
    nonl();
    typeahead(-1);
    if (has_colors()) {
        start_color();
        use_default_colors();
    }
}

void tty_take(void) {
    is_taken = true;
    if (screen == NULL) {
        start_curses();
    }
    follow_size();
    refresh();
    send(MODES_ON);
}

void tty_give_back(void) {
    turn_modes_off();
    endwin();
    /* Reports of keys coming up, unread, would land on the shell's command line. */
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &found_modes);
    is_taken = false;
}

void tty_close(void) {
    tty_give_back();
    delscreen(screen);
}

void tty_ask_for_releases(void) {
    if (!has_releases) {
        has_releases = true;
        send(RELEASES_ON);
    }
}

bool tty_has_releases(void) {
    return has_releases;
}

static void stop(pid_t who) {
    tty_give_back();
    signal(SIGTSTP, SIG_DFL);
    kill(who, SIGTSTP);
    catch_signal(SIGTSTP, note_signal);
    tty_take();
    was_resized = true;
    was_continued = false;
}

void tty_suspend(void) {
    stop(0); /* the whole job, with any `make` that started it */
}

bool tty_follow_signals(void) {
    if (was_told_to_stop) {
        was_told_to_stop = false;
        stop(getpid());
    } else if (was_continued) { /* after SIGSTOP, when the shell has set its own modes */
        was_continued = false;
        tty_give_back();
        tty_take();
        return true;
    }
    if (!was_resized) {
        return false;
    }
    was_resized = false;
    follow_size();
    return true;
}
