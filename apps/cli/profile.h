/* profile.h: `nascom run --profile`: where the original would have spent its time. */
#ifndef APPS_PROFILE_H
#define APPS_PROFILE_H

#include "nascom.h"

typedef struct profile profile_t;

/* A BASIC program is timed by its lines, and machine code by its routines. `symbols_path` may be
   NULL; with it, a BASIC program's machine code is timed too. Returns NULL on failure. */
profile_t *start_profile(nascom_t *machine, bool is_basic, const char *symbols_path,
                         nascom_error_t *error);

/* Prints the tables on standard error, and frees the profile, which may be NULL. */
void finish_profile(profile_t *profile, double t_states_a_second);

#endif
