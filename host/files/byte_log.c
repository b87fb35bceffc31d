#include "files/byte_log.h"

#include <stdlib.h>

void log_byte(byte_log_t *log, uint8_t byte) {
    if (log->size == log->capacity) {
        size_t capacity = log->capacity == 0 ? 1024 : 2 * log->capacity;
        bool may_grow = capacity <= BYTE_LOG_LIMIT && !log->overflowed;
        uint8_t *grown = may_grow ? realloc(log->bytes, capacity) : NULL;
        if (grown == NULL) {
            log->overflowed = true;
            return;
        }
        log->bytes = grown;
        log->capacity = capacity;
    }
    log->bytes[log->size++] = byte;
}

void clear_log(byte_log_t *log) {
    free(log->bytes);
    *log = (byte_log_t){0};
}
