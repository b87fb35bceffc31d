/* printer.h: a parallel printer whose paper is a text file. */
#ifndef APPS_PRINTER_H
#define APPS_PRINTER_H

#include "nascom.h"

typedef struct printer printer_t;

/* NULL on failure. A file appears, whole, when the printer is closed; if nothing was printed, it is
   left as it was. */
printer_t *open_printer(nascom_t *machine, const char *path, nascom_error_t *error);
bool close_printer(printer_t *printer, nascom_error_t *error);

#endif
