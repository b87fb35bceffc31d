#include "system/libraries.h"

#include "system/messages.h"

#include <dlfcn.h>
#include <string.h>

bool open_library(const char *file_name, const char *package, const library_symbol_t *symbols,
                  size_t count, nascom_error_t *error) {
    void *library = dlopen(file_name, RTLD_LAZY | RTLD_LOCAL);
    if (library == NULL) {
        return set_error(error, NULL, 0, "this needs %s; install the package %s", file_name,
                         package);
    }
    for (size_t i = 0; i < count; i++) {
        void *address = dlsym(library, symbols[i].name);
        if (address == NULL) {
            return set_error(error, NULL, 0, "%s has no %s; install a newer %s", file_name,
                             symbols[i].name, package);
        }
        memcpy(symbols[i].pointer, &address, sizeof address);
    }
    return true;
}
