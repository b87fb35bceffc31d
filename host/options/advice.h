/* advice.h: what to do next, in the command line's terms. The library's messages name no option,
   because the web page has none. */
#ifndef NASCOM_ADVICE_H
#define NASCOM_ADVICE_H

/* The words to add to the end of a message; empty if there are none. */
const char *command_line_advice(const char *message);

#endif
