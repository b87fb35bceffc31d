#include "buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void nascom_free_bytes(nascom_bytes_t *bytes) {
    free(bytes->data);
    *bytes = (nascom_bytes_t){0};
}

void *nascom_extend(buffer_t *buffer, size_t size) {
    nascom_bytes_t *bytes = &buffer->bytes;
    if (buffer->failed) {
        return NULL;
    }
    if (bytes->data == NULL || size > bytes->capacity - bytes->size) {
        size_t capacity = 2 * bytes->size + size + 64;
        uint8_t *data = realloc(bytes->data, capacity);
        if (data == NULL) {
            buffer->failed = true;
            return NULL;
        }
        bytes->data = data;
        bytes->capacity = capacity;
    }
    bytes->size += size;
    return memset(bytes->data + bytes->size - size, 0, size);
}

void nascom_append(buffer_t *buffer, const void *data, size_t size) {
    void *room = nascom_extend(buffer, size);
    if (room != NULL && size > 0) {
        memcpy(room, data, size);
    }
}

void nascom_append_format(buffer_t *buffer, const char *format, ...) {
    char text[80];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    nascom_append(buffer, text, strlen(text));
}

bool nascom_hand_over(buffer_t *buffer, bool complete, nascom_bytes_t *out, nascom_error_t *error) {
    if (!complete || buffer->failed) {
        buffer->bytes.size = out->size;
    }
    *out = buffer->bytes;
    return buffer->failed ? nascom_fail(error, NULL, 0, "out of memory") : complete;
}
