/* line_editor.h: reads commands from the terminal, through libedit if it is installed. */
#ifndef APPS_LINE_EDITOR_H
#define APPS_LINE_EDITOR_H

#include "script/script.h"

/* Tab completes from `script`'s commands and symbols. Only one editor can be open at a time. */
void open_line_editor(script_t *script);
void close_line_editor(void);

/* Returns a line with no ending, which the caller frees; NULL after Ctrl-D or a signal. */
char *edit_line(const char *prompt);

#endif
