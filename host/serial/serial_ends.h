/* serial_ends.h: opens whatever --serial names, as descriptors to read and write. */
#ifndef APPS_SERIAL_ENDS_H
#define APPS_SERIAL_ENDS_H

#include "nascom.h"

#include <sys/types.h>
#include <termios.h>

typedef struct {
    int in, out; /* -1 for a direction that is not connected */

    /* A pseudo-terminal. Its other side is held open, so that programs can come and go there. */
    char pty_path[64];
    int pty_side;
    const char *pty_link;

    pid_t command;

    bool has_old_settings; /* of `in`, if it is a terminal device */
    struct termios old_settings;
} serial_ends_t;

/* `name` is `pty`, `pty:LINK`, `|COMMAND`, `-`, a device, a named pipe, or `IN,OUT`. */
bool open_serial_ends(serial_ends_t *ends, const char *name, unsigned baud, nascom_error_t *error);
void close_serial_ends(serial_ends_t *ends);

#endif
