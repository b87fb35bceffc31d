/* profile.h: `nascom run --profile`: how often each BASIC line ran, and what it took on the
 * original. */
#ifndef APPS_PROFILE_H
#define APPS_PROFILE_H

#include "nascom.h"

typedef struct profile profile_t;

/* Follows the machine from now on. NULL on failure. */
profile_t *start_profile(nascom_t *machine, nascom_error_t *error);

/* Prints the table on standard error, and frees the profile, which may be NULL. */
void finish_profile(profile_t *profile, double t_states_a_second);

#endif
