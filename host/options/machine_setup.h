/* machine_setup.h: the machine that the options describe. */
#ifndef APPS_MACHINE_SETUP_H
#define APPS_MACHINE_SETUP_H

#include "options/options.h"

/* A machine just switched on, with the model, RAM, wait state and ROM images of `options`. Returns
   NULL on failure. */
nascom_t *make_machine(const options_t *options, nascom_error_t *error);

/* Has the CP/M machine's clock chip tell the real time. Scripts go without, to be repeatable. */
void give_host_time(nascom_t *machine);

/* The Z80's T-states a second: what --clock says, and otherwise the rate of the machine's model. */
double clock_rate(const nascom_t *machine, const options_t *options);

#endif
