#include "serial/connections.h"

#include "serial/printer.h"
#include "serial/serial_line.h"
#include "system/messages.h"

bool open_connections(connections_t *connections, nascom_t *machine, const options_t *options,
                      nascom_error_t *error) {
    *connections = (connections_t){0};
    if (options->serial != NULL) {
        connections->serial = open_serial_line(machine, options, error);
        if (connections->serial == NULL) {
            return false;
        }
    }
    if (options->printer != NULL) {
        connections->printer = open_printer(machine, options->printer, error);
        if (connections->printer == NULL) {
            close_connections(connections, error);
            return false;
        }
    }
    return true;
}

const char *connected_pty(const connections_t *connections) {
    return connections->serial != NULL ? serial_line_pty(connections->serial) : NULL;
}

void announce_connections(const connections_t *connections) {
    if (connected_pty(connections) != NULL) {
        report(NULL, 0, "the serial line is %s", connected_pty(connections));
    }
}

void poll_connections(connections_t *connections) {
    if (connections->serial != NULL) {
        poll_serial_line(connections->serial);
    }
}

bool pace_connections(connections_t *connections) {
    return connections->serial != NULL && pace_serial_line(connections->serial);
}

bool close_connections(connections_t *connections, nascom_error_t *error) {
    bool sent = connections->serial == NULL || close_serial_line(connections->serial, error);
    bool printed = connections->printer == NULL || close_printer(connections->printer, error);
    *connections = (connections_t){0};
    return sent && printed;
}
