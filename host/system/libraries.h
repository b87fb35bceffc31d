/* libraries.h: shared libraries that are opened only when needed, so that `nascom run` does not
   pay for them. Include the library's own header, and list what is used:

       static struct {
           LIBRARY_FUNCTION(sf_open);
           LIBRARY_FUNCTION(sf_close);
       } sndfile;
       const library_symbol_t symbols[] = {LIBRARY_SYMBOL(sndfile, sf_open), ...};
*/
#ifndef APPS_LIBRARIES_H
#define APPS_LIBRARIES_H

#include "nascom.h"

/* Each has a row in libraries.c. */
typedef enum {
    LIBRARY_EDIT,
    LIBRARY_PNG,
    LIBRARY_SNDFILE,
    LIBRARY_ZIP,
} library_t;

typedef struct {
    const char *name;
    void *pointer; /* to the pointer that receives the symbol's address */
} library_symbol_t;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declaration */
#define LIBRARY_FUNCTION(name) __typeof__(name) *name
#define LIBRARY_SYMBOL(table, name)                                                                \
    { #name, &(table).name }

/* Fills in `symbols`. A failure gives the loader's reason and the package to install. The library
   stays open, and opening it again is cheap. */
bool open_library(library_t library, const library_symbol_t *symbols, size_t count,
                  nascom_error_t *error);

#endif
