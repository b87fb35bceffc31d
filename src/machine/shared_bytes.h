/* shared_bytes.h: bytes that a machine shares with its checkpoints, so that taking one does not
   copy them. They must not be changed while they have more than one owner. */
#ifndef NASCOM_SHARED_BYTES_H
#define NASCOM_SHARED_BYTES_H

#include "nascom/base.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t owners, size;
    uint8_t bytes[];
} shared_bytes_t;

/* A copy with one owner, or NULL if there is no memory for it. With no `bytes`, it is zeros. */
static inline shared_bytes_t *new_shared_bytes(const uint8_t *bytes, size_t size) {
    shared_bytes_t *shared = calloc(1, sizeof *shared + size);
    if (shared != NULL) {
        shared->owners = 1;
        shared->size = size;
        if (bytes != NULL) {
            memcpy(shared->bytes, bytes, size);
        }
    }
    return shared;
}

/* Gives up one owner's share of `*shared`, and puts `other` there. Either may be NULL. */
static inline void replace_shared_bytes(shared_bytes_t **shared, shared_bytes_t *other) {
    if (*shared != NULL && --(*shared)->owners == 0) {
        free(*shared);
    }
    *shared = other;
}

#endif
