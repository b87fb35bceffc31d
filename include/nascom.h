/* nascom.h: a Nascom 2 with NAS-SYS 3 and ROM BASIC 4.7, as a library.

   The library has no global state, opens no files and reads no clock. Any number of machines can
   run at once, each used by one thread at a time. Time is counted in Z80 T-states. */
#ifndef NASCOM_H
#define NASCOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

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

#include "nascom/machine.h"

#include "nascom/basic.h"

#include "nascom/cassette.h"

#include "nascom/files.h"

#include "nascom/debug.h"

#include "nascom/display.h"

#ifdef __cplusplus
}
#endif

#endif
