/* queue.h: a bounded queue of bytes, as plain data. */
#ifndef NASCOM_QUEUE_H
#define NASCOM_QUEUE_H

#include <stddef.h>
#include <stdint.h>

enum {
    QUEUE_CAPACITY = 4096
};

typedef struct {
    uint16_t first, count;
    uint8_t bytes[QUEUE_CAPACITY];
} nascom_queue_t;

/* Returns how many of the bytes there was room for. */
static inline size_t queue_add(nascom_queue_t *queue, const uint8_t *bytes, size_t count) {
    size_t added = 0;
    while (added < count && queue->count < QUEUE_CAPACITY) {
        queue->bytes[(queue->first + queue->count++) % QUEUE_CAPACITY] = bytes[added++];
    }
    return added;
}

static inline uint8_t queue_peek(const nascom_queue_t *queue, size_t index) {
    return queue->bytes[(queue->first + index) % QUEUE_CAPACITY];
}

/* The queue must not be empty. */
static inline uint8_t queue_take(nascom_queue_t *queue) {
    uint8_t byte = queue_peek(queue, 0);
    queue->first = (queue->first + 1) % QUEUE_CAPACITY;
    queue->count--;
    return byte;
}

#endif
