/* subcommands.h: each of these is a row in main.c, and returns the exit status. */
#ifndef APPS_SUBCOMMANDS_H
#define APPS_SUBCOMMANDS_H

#include "options/options.h"

int check_main(const options_t *options);
int convert_main(const options_t *options);
int disassemble_main(const options_t *options);
int info_main(const options_t *options);
int list_main(const options_t *options);
int renumber_main(const options_t *options);
int run_main(const options_t *options);
int script_main(const options_t *options);

#endif
