#include "session/prompt.h"

#include "unicode.h"

#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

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

void prompt_add(prompt_t *prompt, const char *text, size_t size) {
    size_t length = strlen(prompt->text);
    for (size_t i = 0; i < size && (uint8_t)text[i] >= ' ' && length + 1 < PATH_MAX; i++) {
        prompt->text[length++] = text[i];
    }
    prompt->text[length] = '\0';
}

/* Adds what all the names that start with the last part of the text have in common. */
const char *prompt_file(const prompt_t *prompt) {
    const char *text = prompt->text;
    bool has_drive = prompt->action == PLAYER_CHANGE_DISK && text[0] >= '0' &&
                     text[0] < '0' + NASCOM_DRIVES && (text[1] == ' ' || text[1] == '\0');
    return has_drive ? text + 1 + strspn(text + 1, " ") : text;
}

static void complete(prompt_t *prompt) {
    const char *text = prompt_file(prompt), *slash = strrchr(text, '/');
    const char *start = slash != NULL ? slash + 1 : text;
    char path[PATH_MAX];
    if (!path_of_text(text, (size_t)(start - text), path)) {
        return;
    }
    DIR *folder = opendir(slash != NULL ? path : ".");
    if (folder == NULL) {
        return;
    }
    char common[NAME_MAX + 1] = "";
    size_t matches = 0;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        if (!starts_with(entry->d_name, start) || (entry->d_name[0] == '.' && start[0] != '.')) {
            continue;
        }
        const char *rest = entry->d_name + strlen(start);
        if (matches++ == 0) {
            snprintf(common, sizeof common, "%s", rest);
        }
        size_t same = 0;
        while (common[same] != '\0' && common[same] == rest[same]) {
            same++;
        }
        common[same] = '\0';
    }
    closedir(folder);
    prompt_add(prompt, common, strlen(common));

    struct stat status;
    if (matches == 1 && path_of_text(text, strlen(text), path) && stat(path, &status) == 0 &&
        S_ISDIR(status.st_mode)) {
        prompt_add(prompt, "/", 1);
    }
}

static void erase_last(char *text) {
    size_t length = strlen(text);
    while (length > 0 && utf8_is_continuation(text[--length])) {
    }
    text[length] = '\0';
}

bool prompt_key(prompt_t *prompt, const player_key_t *key) {
    uint32_t character = key->character;
    if (character == PLAYER_KEY_ESCAPE || (key->control && character == 'c')) {
        prompt->action = PLAYER_NO_ACTION;
    } else if (character == PLAYER_KEY_BACKSPACE || (key->control && character == 'h')) {
        erase_last(prompt->text);
    } else if (key->control && character == 'u') {
        prompt->text[0] = '\0';
    } else if (character == PLAYER_KEY_TAB) {
        complete(prompt);
    } else if (character >= ' ' && !key->control) {
        char bytes[UTF8_LONGEST];
        prompt_add(prompt, bytes, utf8_encode(character, bytes));
    }
    return character == PLAYER_KEY_ENTER;
}
