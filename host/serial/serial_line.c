#include "serial/serial_line.h"

#include "options/machine_setup.h"
#include "serial/serial_ends.h"
#include "system/messages.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum {
    DEFAULT_BAUD = 1200,
    MOST_BAUD = 4000000,
    BITS_A_BYTE = 10,
    KEY_PATIENCE_T_STATES = 4000000,
    WRITE_SIZE = 512,      /* fits in any pipe that has room at all, so a write cannot block */
    PATIENCE_MS = 5000,    /* with a reader that has stopped taking bytes */
    PTY_PATIENCE_MS = 200, /* where there may be no reader at all */
};

struct serial_line {
    nascom_t *machine;
    const options_t *options;
    serial_ends_t ends;
    unsigned baud;
    bool input_open;
    int output_failure; /* an errno */

    double paced_time; /* a moment at which the machine was on time, and its clock then */
    uint64_t paced_clock;

    size_t keys_queued; /* when last seen, and since when */
    uint64_t keys_queued_at;

    size_t received_count, unsent_start, unsent_end;
    uint8_t received[1024];
    uint8_t unsent[1 << 20];
};

static bool is_pty(const serial_line_t *line) {
    return line->ends.pty_side >= 0;
}

static bool is_ready(int descriptor, short event, int milliseconds) {
    return poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, milliseconds) > 0;
}

/* ---- Sending ---- */

/* Gives up when the other end has taken nothing for `patience` milliseconds. */
static void flush(serial_line_t *line, int patience) {
    if (line->unsent_start == line->unsent_end) {
        return;
    }
    struct sigaction old_action;
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, &old_action);
    while (line->unsent_start < line->unsent_end && is_ready(line->ends.out, POLLOUT, patience)) {
        size_t size = line->unsent_end - line->unsent_start;
        ssize_t written = write(line->ends.out, line->unsent + line->unsent_start,
                                size < WRITE_SIZE ? size : WRITE_SIZE);
        if (written < 0) {
            line->output_failure = errno == EAGAIN || errno == EINTR ? 0 : errno;
            break;
        }
        line->unsent_start += written;
    }
    sigaction(SIGPIPE, &old_action, NULL);
    if (line->unsent_start == line->unsent_end || line->output_failure != 0) {
        line->unsent_start = line->unsent_end = 0;
    }
}

/* X puts a parity bit in each character, for a terminal set to seven bits to take off again. A
   pseudo-terminal cannot be set so. */
static bool needs_parity_removed(const serial_line_t *line) {
    const nascom_t *machine = line->machine;
    return is_pty(line) && nascom_monitor_input(machine) == NASCOM_INPUT_TERMINAL &&
           !nascom_deck_status(machine).led;
}

static void take_byte(void *context, uint8_t byte) {
    serial_line_t *line = context;
    if (line->ends.out < 0 || line->output_failure != 0) {
        return;
    }
    if (line->unsent_end == sizeof line->unsent) {
        /* So far behind, nobody is listening, and the oldest half falls off the wire. */
        size_t start =
            line->unsent_start > line->unsent_end / 2 ? line->unsent_start : line->unsent_end / 2;
        line->unsent_end -= start;
        line->unsent_start = 0;
        memmove(line->unsent, line->unsent + start, line->unsent_end);
    }
    line->unsent[line->unsent_end++] = needs_parity_removed(line) ? byte & 0x7F : byte;
}

/* ---- Receiving ---- */

/* The monitor takes a serial byte in preference to a key, which would garble a command that is
   being typed for the user. So the line waits for those keys, unless nothing is taking them. */
static bool gives_way_to_keys(serial_line_t *line) {
    size_t keys = nascom_queued_keys(line->machine);
    uint64_t clock = nascom_clock(line->machine);
    if (keys != line->keys_queued) {
        line->keys_queued = keys;
        line->keys_queued_at = clock;
    }
    return keys > 0 && clock - line->keys_queued_at < KEY_PATIENCE_T_STATES;
}

static void receive(serial_line_t *line) {
    if (gives_way_to_keys(line)) {
        return;
    }
    if (line->received_count == 0 && line->input_open && is_ready(line->ends.in, POLLIN, 0)) {
        ssize_t count = read(line->ends.in, line->received, sizeof line->received);
        line->received_count = count > 0 ? count : 0;
        line->input_open = count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR));
    }
    size_t taken = nascom_queue_serial(line->machine, line->received, line->received_count);
    line->received_count -= taken;
    memmove(line->received, line->received + taken, line->received_count);
}

void poll_serial_line(serial_line_t *line) {
    /* The board's dividers make each rate 625/624 of its name. A snapshot may have changed it. */
    nascom_set_serial_pace(line->machine, clock_rate(line->machine, line->options) * BITS_A_BYTE *
                                              624 / 625 / line->baud);
    flush(line, 0);
    receive(line);
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

bool pace_serial_line(serial_line_t *line) {
    const double most_late = 0.25,
                 most_early = 10; /* any more is a pause, or a snapshot restored */
    poll_serial_line(line);
    if (!line->input_open) {
        /* At full speed the machine outruns any reader, and must wait for it. */
        flush(line, PATIENCE_MS);
        if (line->unsent_end != 0) {
            line->output_failure = ETIMEDOUT;
            line->unsent_start = line->unsent_end = 0;
        }
        return false;
    }
    uint64_t clock = nascom_clock(line->machine);
    double now = seconds_now();
    double early = line->paced_time +
                   (double)(clock - line->paced_clock) / clock_rate(line->machine, line->options) -
                   now;
    if (early < -most_late || early > most_early) {
        line->paced_time = now;
        line->paced_clock = clock;
    } else if (early > 0) {
        poll(NULL, 0, (int)(early * 1000));
    }
    return true;
}

/* ---- Opening and closing ---- */

serial_line_t *open_serial_line(nascom_t *machine, const options_t *options,
                                nascom_error_t *error) {
    if (options->baud > MOST_BAUD) {
        set_error(error, NULL, 0, "--baud is at most %d", MOST_BAUD);
        return NULL;
    }
    serial_line_t *line = calloc(1, sizeof *line);
    if (line == NULL) {
        set_error(error, NULL, 0, "out of memory");
        return NULL;
    }
    line->baud = options->baud != 0 ? options->baud : DEFAULT_BAUD;
    if (!open_serial_ends(&line->ends, options->serial, line->baud, error)) {
        free(line);
        return NULL;
    }
    line->machine = machine;
    line->options = options;
    line->input_open = line->ends.in >= 0;
    nascom_attach_serial(machine, take_byte, line);
    return line;
}

const char *serial_line_pty(const serial_line_t *line) {
    return is_pty(line) ? line->ends.pty_path : NULL;
}

/* Closing a pseudo-terminal throws away what has not been read from it. */
static void let_pty_drain(const serial_line_t *line) {
    int unread = 1;
    for (int waited = 0; unread > 0 && waited < PTY_PATIENCE_MS; waited += 10) {
        poll(NULL, 0, 10);
        ioctl(line->ends.pty_side, FIONREAD, &unread);
    }
}

bool close_serial_line(serial_line_t *line, nascom_error_t *error) {
    nascom_attach_serial(line->machine, NULL, NULL);
    flush(line, is_pty(line) ? PTY_PATIENCE_MS : PATIENCE_MS);
    bool sent = true;
    if (is_pty(line)) {
        let_pty_drain(line);
    } else if (line->output_failure != 0 && line->output_failure != EPIPE) {
        sent = set_error(error, line->options->serial, 0, "cannot send: %s",
                         strerror(line->output_failure));
    } else if (line->unsent_end != 0) {
        sent = set_error(error, line->options->serial, 0,
                         "the other end did not take all that was sent");
    }
    close_serial_ends(&line->ends);
    free(line);
    return sent;
}
