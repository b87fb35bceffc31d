/* byte_log.h: bytes that a guest sends, kept up to a limit so that it cannot fill the host. */
#ifndef APPS_BYTE_LOG_H
#define APPS_BYTE_LOG_H

#include "nascom.h"

enum {
    BYTE_LOG_LIMIT = 64 << 20
};

/* Start with all fields zero. */
typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
    bool overflowed; /* bytes have been lost, to the limit or for want of memory */
} byte_log_t;

void log_byte(byte_log_t *log, uint8_t byte);

/* Frees the bytes, and leaves the log ready for use. */
void clear_log(byte_log_t *log);

#endif
