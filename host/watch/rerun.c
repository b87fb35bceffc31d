/* rerun.c: --watch for a subcommand. Each run is a process of its own, so that it starts clean and
   can be ended at any point, as Ctrl-C would end it. */
#include "system/clock.h"
#include "system/messages.h"
#include "system/signals.h"
#include "watch/watch.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    NO_RUN = 0
};

static pid_t begin_run(const subcommand_t *subcommand, const options_t *options) {
    pid_t run = fork();
    if (run == 0) {
        stop_catching_ending_signals();
        obey_ending_signal();
        exit(finish_output(subcommand->main(options)));
    }
    if (run < 0) {
        report(NULL, 0, "cannot start: %s", strerror(errno));
    }
    return run > 0 ? run : NO_RUN;
}

static void end_run(pid_t run) {
    if (run != NO_RUN) {
        kill(run, SIGTERM);
        while (waitpid(run, NULL, 0) < 0 && errno == EINTR) {
        }
    }
}

/* Returns the run if it is still going. With nobody left to read its output, watching ends too. */
static pid_t follow_run(pid_t run) {
    int status;
    if (run == NO_RUN || waitpid(run, &status, WNOHANG) != run) {
        return run;
    }
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPIPE) {
        raise(SIGPIPE);
    } else if (ending_signal() == 0) {
        report(NULL, 0, "waiting for the next save; Ctrl-C ends this");
    }
    return NO_RUN;
}

int rerun_on_saves(const subcommand_t *subcommand, const options_t *options) {
    nascom_error_t error;
    if (!can_watch(options, &error)) {
        return report_error(&error);
    }
    off_t start_of_input = lseek(STDIN_FILENO, 0, SEEK_CUR);
    watch_t watch = start_watch(operands_of(options));
    catch_ending_signals();
    pid_t run = begin_run(subcommand, options);
    while (ending_signal() == 0) {
        poll(NULL, 0, WATCH_MILLISECONDS);
        run = follow_run(run);
        if (was_saved(&watch, operands_of(options), seconds_now())) {
            end_run(run);
            lseek(STDIN_FILENO, start_of_input, SEEK_SET); /* each run reads the same answers */
            report(NULL, 0, "starting again");
            run = begin_run(subcommand, options);
        }
    }
    end_run(run);
    obey_ending_signal();
    return STATUS_FAILED;
}
