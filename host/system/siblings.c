#include "system/siblings.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_in_folder(const char *folder, size_t folder_length, const char *name, char *path,
                         size_t capacity) {
    int length = snprintf(path, capacity, "%.*s/%s", (int)folder_length, folder, name);
    return length > 0 && (size_t)length < capacity && access(path, X_OK) == 0;
}

bool find_sibling(const char *name, char *path, size_t capacity) {
    char self[PATH_MAX];
    if (realpath("/proc/self/exe", self) != NULL) {
        return is_in_folder(self, (size_t)(strrchr(self, '/') - self), name, path, capacity);
    }
    /* Without /proc, an installed program was found on PATH, and so are its siblings. */
    for (const char *folder = getenv("PATH"); folder != NULL && *folder != '\0';) {
        size_t length = strcspn(folder, ":");
        if (is_in_folder(folder, length, name, path, capacity)) {
            return true;
        }
        folder += length + (folder[length] == ':');
    }
    return false;
}
