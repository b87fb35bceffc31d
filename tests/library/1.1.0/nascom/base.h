/* nascom/base.h: what all the other headers use. */
#ifndef NASCOM_API_BASE_H
#define NASCOM_API_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define NASCOM_API __attribute__((visibility("default")))
#else
#define NASCOM_API
#endif

typedef struct nascom nascom_t;

/* Why a call failed. Front ends print it as "game.nas:12: what is wrong". */
typedef struct {
    const char *file_name; /* borrowed from the caller; NULL if no file is concerned */
    unsigned line;         /* counted from 1; 0 if the format has no lines */
    char message[200];
} nascom_error_t;

/* The library's version, such as "1.0.0". */
NASCOM_API const char *nascom_version(void);

/* Bytes that the library has allocated. Start with all fields zero. */
typedef struct {
    uint8_t *data;
    size_t size, capacity;
} nascom_bytes_t;

NASCOM_API void nascom_free_bytes(nascom_bytes_t *bytes);

#endif
