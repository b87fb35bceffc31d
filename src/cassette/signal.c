#include "cassette/signal.h"

/* Real 1200 baud tapes have one stop bit. The Kansas City standard, at 300 baud, asks for two. */
static const signal_t signals[SIGNAL_COUNT] = {
    [NASCOM_SIGNAL_1200_BAUD] = {"1200", 1200, 2, false, 1},
    [NASCOM_SIGNAL_300_BAUD] = {"300", 300, 8, false, 2},
    [NASCOM_SIGNAL_2400_BAUD] = {"2400", 2400, 1, false, 1},
    [NASCOM_SIGNAL_NASCOM_1] = {"nascom1", 1953.125 / 8, 8, true, 2},
    [NASCOM_SIGNAL_NASCOM_1_DOUBLE] = {"nascom1-double", 1953.125 / 4, 4, true, 2},
};

const signal_t *nascom_signal(nascom_signal_t signal) {
    return (unsigned)signal < SIGNAL_COUNT ? &signals[signal] : NULL;
}

const char *nascom_signal_name(nascom_signal_t signal) {
    return nascom_signal(signal) != NULL ? signals[signal].name : NULL;
}
