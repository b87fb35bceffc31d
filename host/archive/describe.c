/* describe.c: the list of an archive's members, for people and as JSON. */
#include "archive/archive.h"
#include "system/messages.h"

#include <stdarg.h>
#include <stdio.h>

static const char *const kind_keys[] = {
    [MEMBER_PROGRAM] = "program", [MEMBER_SNAPSHOT] = "snapshot",
    [MEMBER_DISK] = "disk",       [MEMBER_RECORDING] = "recording",
    [MEMBER_ARCHIVE] = "zip",     [MEMBER_UNREADABLE] = "unreadable",
    [MEMBER_DATA] = "data",       [MEMBER_TEXT_PROGRAM] = "program",
    [MEMBER_ROM] = "rom",         [MEMBER_OTHER] = "other",
    [MEMBER_SYMBOLS] = "symbols", [MEMBER_NOTES] = "notes",
};

static PRINTF_LIKE(2) void say(byte_log_t *out, const char *format, ...) {
    char text[1200]; /* room for the longest name */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *at = text; *at != '\0'; at++) {
        log_byte(out, (uint8_t)*at);
    }
}

/* Names have no control characters, so only two characters need care. */
static void say_as_json(const member_t *member, bool is_chosen, byte_log_t *out) {
    say(out, "\n  {\"name\": \"");
    for (const char *at = member->name; *at != '\0'; at++) {
        say(out, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
    }
    say(out, "\", \"kind\": \"%s\", \"description\": \"%s\", \"size\": %llu, \"chosen\": %s}",
        kind_keys[member->kind], member->description, (unsigned long long)member->size,
        is_chosen ? "true" : "false");
}

void describe_archive(const archive_t *archive, const member_t *chosen, bool as_json,
                      byte_log_t *out) {
    size_t count = archive->member_count;
    if (as_json) {
        say(out, "[");
        for (size_t i = 0; i < count; i++) {
            say(out, "%s", i > 0 ? "," : "");
            say_as_json(&archive->members[i], &archive->members[i] == chosen, out);
        }
        say(out, "]");
        return;
    }
    say(out, "ZIP file, %zu file%s\n", count, count == 1 ? "" : "s");
    for (size_t i = 0; i < count; i++) {
        const member_t *member = &archive->members[i];
        say(out, "%3zu  %s: %s, %llu byte%s\n", i + 1, member->name, member->description,
            (unsigned long long)member->size, member->size == 1 ? "" : "s");
    }
    if (chosen != NULL) {
        say(out, "\nThe one that is opened is %s:\n", chosen->name);
    }
}
