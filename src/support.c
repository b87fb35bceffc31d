#include "support.h"

#include <stdarg.h>
#include <stdio.h>

const char *nascom_version(void) {
    return NASCOM_VERSION_TEXT;
}

bool nascom_fail(nascom_error_t *error, const char *file_name, unsigned line, const char *format,
                 ...) {
    if (error != NULL) {
        error->file_name = file_name;
        error->line = line;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return false;
}
