#include "pace.h"

/* A host that was stopped for longer does not make up for it: the game would be lost unseen. */
static const double MOST_SECONDS_BEHIND = 0.5;
static const double MEASURING_SECONDS = 0.5;

uint64_t pace_due(pace_t *pace, double now, uint64_t clock) {
    if (pace->anchored) {
        double owed = (now - pace->anchor.time) * pace->hertz;
        double behind = owed - (double)(clock - pace->anchor.clock);
        if (behind <= MOST_SECONDS_BEHIND * pace->hertz) {
            return behind > 0 ? (uint64_t)behind : 0;
        }
    }
    pace->anchor = (moment_t){now, clock};
    pace->anchored = true;
    return 0;
}

void pace_let_go(pace_t *pace) {
    pace->anchored = false;
}

void pace_measure(pace_t *pace, double now, uint64_t clock) {
    double seconds = now - pace->measured_from.time;
    if (seconds < MEASURING_SECONDS) {
        return;
    }
    bool unbroken = seconds < 4 * MEASURING_SECONDS && clock >= pace->measured_from.clock;
    pace->measured_hertz = unbroken ? (double)(clock - pace->measured_from.clock) / seconds : 0;
    pace->measured_from = (moment_t){now, clock};
}
