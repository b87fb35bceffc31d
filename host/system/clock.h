/* clock.h: the host's time. */
#ifndef APPS_CLOCK_H
#define APPS_CLOCK_H

#include <time.h>

/* From some fixed moment. Setting the date does not change it. */
static inline double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
