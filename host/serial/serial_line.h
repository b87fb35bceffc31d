/* serial_line.h: carries bytes between the UART and the host. connections.h describes the calls. */
#ifndef APPS_SERIAL_LINE_H
#define APPS_SERIAL_LINE_H

#include "options/options.h"

typedef struct serial_line serial_line_t;

/* Opens what --serial names, at --baud or else 1200. It borrows `options`. NULL on failure. */
serial_line_t *open_serial_line(nascom_t *machine, const options_t *options, nascom_error_t *error);
const char *serial_line_pty(const serial_line_t *line);
void poll_serial_line(serial_line_t *line);
bool pace_serial_line(serial_line_t *line);
bool close_serial_line(serial_line_t *line, nascom_error_t *error);

#endif
