#include "serial/serial_line.h"

#include "options/machine_setup.h"
#include "serial/serial_ends.h"
#include "system/clock.h"
#include "system/messages.h"
#include "system/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    DEFAULT_BAUD = 1200,
    MOST_BAUD = 4000000,
    BITS_A_BYTE = 10, /* with one stop bit */
    KEY_PATIENCE_T_STATES = 4000000,
    WRITE_SIZE = 512, /* fits in any pipe that has room at all, so a write cannot block */
    PIPE_PAGE = 4096, /* a full pipe takes nothing more until this much has been read */
    RETRY_MS = 10,
};

static const double PATIENCE_SECONDS = 2; /* with a reader that has stopped taking bytes */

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
    return line->ends.pty_path[0] != '\0';
}

/* A port has been set to send two stop bits, and the machine must not outrun it. */
static double seconds_a_byte(const serial_line_t *line) {
    return (double)(BITS_A_BYTE + line->ends.is_port) / line->baud;
}

static bool is_ready(int descriptor, short event, int milliseconds) {
    return poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, milliseconds) > 0;
}

/* ---- Sending ---- */

/* A port's driver says that it is ready only when it has nearly run dry, though it has room long
   before. So it is asked only if a write could block. */
static bool may_write(const serial_line_t *line) {
    return fcntl(line->ends.out, F_GETFL) & O_NONBLOCK || is_ready(line->ends.out, POLLOUT, 0);
}

/* Sends what the other end will take at once. Returns whether it took anything. */
static bool send_some(serial_line_t *line) {
    size_t start = line->unsent_start;
    if (start == line->unsent_end) {
        return false;
    }
    struct sigaction old_action;
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, &old_action);
    while (line->unsent_start < line->unsent_end && may_write(line)) {
        size_t size = line->unsent_end - line->unsent_start;
        ssize_t written = write(line->ends.out, line->unsent + line->unsent_start,
                                size < WRITE_SIZE ? size : WRITE_SIZE);
        if (written < 0 && (errno == EAGAIN || errno == EINTR)) {
            break;
        }
        /* With no reader the bytes fall off the wire, and a later reader gets the later ones. */
        line->output_failure = written < 0 && errno != EPIPE ? errno : 0;
        line->unsent_start = written < 0 ? line->unsent_end : line->unsent_start + written;
    }
    sigaction(SIGPIPE, &old_action, NULL);
    bool has_moved = line->unsent_start != start;
    if (line->unsent_start == line->unsent_end) {
        line->unsent_start = line->unsent_end = 0;
    }
    return has_moved;
}

/* Whether to go on waiting for a reader that last moved at `since`, and that is seen to move only
   when it has taken `bytes`, perhaps at the line's own pace. */
static bool is_worth_waiting(const serial_line_t *line, double since, int bytes) {
    return ending_signal() == 0 &&
           seconds_now() - since < PATIENCE_SECONDS + bytes * seconds_a_byte(line);
}

/* Drops what the other end will not take. */
static void send_all(serial_line_t *line) {
    double moved_at = seconds_now();
    while (line->unsent_end != 0) {
        if (send_some(line)) {
            moved_at = seconds_now();
        } else if (is_worth_waiting(line, moved_at, PIPE_PAGE)) {
            is_ready(line->ends.out, POLLOUT, RETRY_MS);
        } else {
            line->output_failure = ETIMEDOUT;
            line->unsent_start = line->unsent_end = 0;
        }
    }
}

/* Waits for the other end to read what the system has taken for it. */
static void drain(const serial_line_t *line) {
    double moved_at = seconds_now();
    /* The system may take a moment to count the last bytes. */
    for (int count = -1; count != 0 && is_worth_waiting(line, moved_at, WRITE_SIZE);) {
        poll(NULL, 0, RETRY_MS);
        int new_count = count_bytes_on_the_way(&line->ends);
        moved_at = new_count != count ? seconds_now() : moved_at;
        count = new_count;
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
    double t_states = clock_rate(line->machine, line->options) * seconds_a_byte(line) * 624 / 625;
    nascom_set_serial_pace(line->machine, (uint32_t)(t_states + 0.5));
    send_some(line);
    receive(line);
}

bool pace_serial_line(serial_line_t *line) {
    const double most_late = 0.25,
                 most_early = 10; /* any more is a pause, or a snapshot restored */
    poll_serial_line(line);
    if (!line->input_open) {
        send_all(line); /* at full speed the machine outruns any reader */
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

bool close_serial_line(serial_line_t *line, nascom_error_t *error) {
    nascom_attach_serial(line->machine, NULL, NULL);
    if (has_listener(&line->ends)) {
        send_all(line);
        drain(line);
    }
    int failure = is_pty(line) || ending_signal() != 0 ? 0 : line->output_failure;
    if (failure != 0) {
        set_error(error, line->options->serial, 0, "cannot send: %s",
                  failure == ETIMEDOUT ? "the other end has stopped reading" : strerror(failure));
    }
    close_serial_ends(&line->ends);
    free(line);
    return failure == 0;
}
