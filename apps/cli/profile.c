#include "cli/profile.h"

#include "system/messages.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

struct profile {
    nascom_t *machine;
    uint16_t line;  /* the one that is running, */
    uint64_t since; /* and the clock when it began to */
    struct {
        uint64_t count, t_states;
    } lines[NASCOM_BASIC_DIRECT_LINE + 1];
};

static void move_to(profile_t *profile, uint16_t line) {
    uint64_t clock = nascom_clock(profile->machine);
    profile->lines[profile->line].t_states += clock - profile->since;
    profile->line = line;
    profile->since = clock;
}

static bool on_line(void *context, uint16_t line, bool resumed) {
    profile_t *profile = context;
    move_to(profile, line);
    profile->lines[line].count += !resumed;
    return false;
}

profile_t *start_profile(nascom_t *machine, nascom_error_t *error) {
    if (nascom_has_rom(machine, NASCOM_ROM_BASIC)) {
        set_error(error, NULL, 0, "--profile needs the built-in BASIC");
        return NULL;
    }
    profile_t *profile = calloc(1, sizeof *profile);
    if (profile == NULL) {
        set_error(error, NULL, 0, "out of memory");
        return NULL;
    }
    profile->machine = machine;
    profile->line = NASCOM_BASIC_DIRECT_LINE;
    nascom_basic_set_line_hook(machine, on_line, profile);
    return profile;
}

void finish_profile(profile_t *profile, double t_states_a_second) {
    if (profile == NULL) {
        return;
    }
    move_to(profile, NASCOM_BASIC_DIRECT_LINE);
    nascom_basic_set_line_hook(profile->machine, NULL, NULL);
    uint64_t total = 0;
    for (unsigned line = 0; line < NASCOM_BASIC_DIRECT_LINE; line++) {
        total += profile->lines[line].t_states;
    }
    fprintf(stderr, "%5s %11s %15s %11s %6s\n", "line", "count", "T-states", "seconds", "share");
    for (unsigned line = 0; line < NASCOM_BASIC_DIRECT_LINE; line++) {
        uint64_t t_states = profile->lines[line].t_states;
        if (t_states > 0) {
            fprintf(stderr, "%5u %11" PRIu64 " %15" PRIu64 " %11.3f %5.1f%%\n", line,
                    profile->lines[line].count, t_states, (double)t_states / t_states_a_second,
                    100.0 * (double)t_states / (double)total);
        }
    }
    fprintf(stderr, "%5s %27" PRIu64 " %11.3f\n", "total", total,
            (double)total / t_states_a_second);
    free(profile);
}
