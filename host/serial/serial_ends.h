/* serial_ends.h: opens whatever --serial names, as descriptors to read and write. */
#ifndef APPS_SERIAL_ENDS_H
#define APPS_SERIAL_ENDS_H

#include "nascom.h"

#include <sys/types.h>
#include <termios.h>

typedef struct {
    int in, out; /* -1 for a direction that is not connected */

    /* The far end of a pseudo-terminal, or of a named pipe that is read. It is held open, so that
       programs can come and go there. */
    int far_end;

    char pty_path[64]; /* empty if this is not one */
    const char *pty_link;

    pid_t command;

    bool is_port; /* `in` is a terminal device, which has been given new settings */
    struct termios old_settings;
} serial_ends_t;

/* `name` is `pty`, `pty:LINK`, `|COMMAND`, `-`, a device, a named pipe, or `IN,OUT`. */
bool open_serial_ends(serial_ends_t *ends, const char *name, unsigned baud, nascom_error_t *error);

/* False if nothing but this program has a pseudo-terminal open. */
bool has_listener(serial_ends_t *ends);

/* How much of what has been written would be lost if the ends were closed now. */
int count_bytes_on_the_way(const serial_ends_t *ends);

void close_serial_ends(serial_ends_t *ends);

#endif
