/* machine_setup.h: the machine that the options describe. */
#ifndef APPS_MACHINE_SETUP_H
#define APPS_MACHINE_SETUP_H

#include "options/options.h"

/* A machine just switched on, with the model, RAM, wait state and ROM images of `options`. Returns
   NULL on failure. */
nascom_t *make_machine(const options_t *options, nascom_error_t *error);

#endif
