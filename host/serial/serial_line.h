/* serial_line.h: carries bytes between the UART and the host. connections.h describes the calls. */
#ifndef APPS_SERIAL_LINE_H
#define APPS_SERIAL_LINE_H

#include "nascom.h"

typedef struct serial_line serial_line_t;

/* `name` is as open_serial_ends takes it, and a `baud` of 0 is 1200. NULL on failure. */
serial_line_t *open_serial_line(nascom_t *machine, const char *name, unsigned baud,
                                nascom_error_t *error);
const char *serial_line_pty(const serial_line_t *line);
void poll_serial_line(serial_line_t *line);
bool pace_serial_line(serial_line_t *line);
bool close_serial_line(serial_line_t *line, nascom_error_t *error);

#endif
