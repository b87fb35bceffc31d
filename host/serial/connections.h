/* connections.h: what --serial and --printer plug into a machine. */
#ifndef APPS_CONNECTIONS_H
#define APPS_CONNECTIONS_H

#include "options/options.h"

typedef struct {
    struct serial_line *serial; /* NULL without --serial */
    struct printer *printer;    /* NULL without --printer */
} connections_t;

/* Opens what the options name, if anything. The machine's callbacks are left alone. */
bool open_connections(connections_t *connections, nascom_t *machine, const options_t *options,
                      nascom_error_t *error);

/* The path of the pseudo-terminal that `--serial pty` made, to show to the user; otherwise NULL. */
const char *connected_pty(const connections_t *connections);

/* Shows it on standard error. */
void announce_connections(const connections_t *connections);

/* Moves serial bytes in and out, and never blocks. Call it at least once a frame. */
void poll_connections(connections_t *connections);

/* The same, for a host that does not pace the machine itself. While the other end of a serial line
   can still send, this sleeps as needed to hold the machine to real time, and returns true: a wait
   for a key is then no reason to give up. Call it at least every SERIAL_POLL_T_STATES. */
bool pace_connections(connections_t *connections);

enum {
    SERIAL_POLL_T_STATES = 40000
};

/* Sends what is left, and puts the printer's file in place. Call it before nascom_destroy. */
bool close_connections(connections_t *connections, nascom_error_t *error);

#endif
