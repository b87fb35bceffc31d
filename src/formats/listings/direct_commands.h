/* direct_commands.h: the unnumbered lines of a listing that set the machine up, as CLEAR 500 does.
   Magazines print them beside a program, for its owner to type before RUN. */
#ifndef NASCOM_DIRECT_COMMANDS_H
#define NASCOM_DIRECT_COMMANDS_H

#include "formats/file.h"

/* If the line is nothing but such commands, appends each to `commands` as a direct_command_t.
   Otherwise it appends nothing and returns false. */
bool nascom_take_direct_commands(text_t line, buffer_t *commands);

#endif
