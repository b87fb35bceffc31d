#include "picker/typed_paths.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static void decode_url(char *path) {
    const char *from = strchr(path + strlen("file://"), '/');
    for (; from != NULL && *from != '\0'; from++) {
        if (from[0] == '%' && isxdigit((uint8_t)from[1]) && isxdigit((uint8_t)from[2])) {
            *path++ = (char)strtol((char[]){from[1], from[2], '\0'}, NULL, 16);
            from += 2;
        } else {
            *path++ = *from;
        }
    }
    *path = '\0';
}

static void remove_quotes(char *path) {
    char quote = '\0';
    for (const char *from = path; *from != '\0'; from++) {
        if (*from == '\\' && quote != '\'' && from[1] != '\0') {
            *path++ = *++from;
        } else if (*from == quote) {
            quote = '\0';
        } else if (quote == '\0' && (*from == '\'' || *from == '"')) {
            quote = *from;
        } else {
            *path++ = *from;
        }
    }
    *path = '\0';
}

bool path_of_text(const char *text, size_t size, char path[PATH_MAX]) {
    while (size > 0 && isspace((uint8_t)text[size - 1])) {
        size--;
    }
    const char *home = getenv("HOME");
    bool is_at_home = home != NULL && size >= 2 && memcmp(text, "~/", 2) == 0;
    if (size >= PATH_MAX || snprintf(path, PATH_MAX, "%s%.*s", is_at_home ? home : "",
                                     (int)size - is_at_home, text + is_at_home) >= PATH_MAX) {
        return false;
    }
    struct stat status;
    if (starts_with(path, "file://")) {
        decode_url(path);
    } else if (stat(path, &status) != 0 && (strchr("'\"", path[0]) || strchr(path, '\\'))) {
        remove_quotes(path);
    }
    return true;
}

bool absolute_path(const char *path, char whole[PATH_MAX]) {
    char folder[PATH_MAX] = "";
    if (path[0] != '/' && getcwd(folder, sizeof folder) == NULL) {
        return false;
    }
    return snprintf(whole, PATH_MAX, "%s%s%s", folder, path[0] != '/' ? "/" : "", path) < PATH_MAX;
}
