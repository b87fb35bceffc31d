#include "system/libraries.h"

#include "system/messages.h"

#include <dlfcn.h>
#include <string.h>

enum {
    MOST_SONAMES = 3
};

typedef struct {
    const char *package;               /* Debian's */
    const char *sonames[MOST_SONAMES]; /* that systems give to the one interface, Debian's first */
} library_names_t;

/* packaging/debian.cmake reads each `.package` here, and makes the Debian package depend on it. */
static const library_names_t libraries[] = {
    [LIBRARY_EDIT] = {.package = "libedit2", .sonames = {"libedit.so.2", "libedit.so.0"}},
    [LIBRARY_PNG] = {.package = "libpng16-16", .sonames = {"libpng16.so.16"}},
    [LIBRARY_SNDFILE] = {.package = "libsndfile1", .sonames = {"libsndfile.so.1"}},
    [LIBRARY_ZIP] = {.package = "libzip4", .sonames = {"libzip.so.4", "libzip.so.5"}},
};

/* Opens the first soname that will load, or returns NULL. */
static void *load(const library_names_t *names, nascom_error_t *error) {
    for (size_t i = 0; i < MOST_SONAMES && names->sonames[i] != NULL; i++) {
        const char *soname = names->sonames[i];
        void *handle = dlopen(soname, RTLD_LAZY | RTLD_LOCAL);
        if (handle != NULL) {
            return handle;
        }
        /* The reason starts with the bare soname if there is no such file. Why a file that is
           there did not load says more than that another is absent. */
        const char *reason = dlerror();
        if (i == 0 || strncmp(reason, soname, strlen(soname)) != 0) {
            set_error(error, NULL, 0, "this needs %s; install the package %s (%s)", soname,
                      names->package, reason);
        }
    }
    return NULL;
}

bool open_library(library_t library, const library_symbol_t *symbols, size_t count,
                  nascom_error_t *error) {
    const library_names_t *names = &libraries[library];
    void *handle = load(names, error);
    if (handle == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        void *address = dlsym(handle, symbols[i].name);
        if (address == NULL) {
            return set_error(error, NULL, 0, "this needs a newer %s (%s)", names->package,
                             dlerror());
        }
        memcpy(symbols[i].pointer, &address, sizeof address);
    }
    return true;
}
