/* archive.c: ZIP files. src/core/zip.ts lists and unpacks the members, and host/archive chooses
 * one. */
#include "archive/archive.h"
#include "binding.h"
#include "sound/audio.h"
#include "sound_formats.h"

#include <stdlib.h>

/* Does what an archive's `unpack` must, and returns a zip_fault_t. */
IMPORT(unpack) zip_fault_t page_unpack(size_t index, uint8_t *bytes, size_t size);

static bool unpack(void *context, const member_t *member, uint8_t *bytes, size_t size,
                   nascom_error_t *error) {
    (void)context;
    return check_zip_fault(page_unpack(member->index, bytes, size), error);
}

static size_t limit_of(const uint8_t *head, size_t size) {
    return nascom_sound_format(head, size) != NULL ? HELD_AUDIO_LIMIT : NASCOM_MAX_FILE_SIZE;
}

EXPORT(bool, is_zip, (const uint8_t *head, size_t size)) {
    return is_zip(head, size);
}

EXPORT(archive_t *, create_archive, (void)) {
    archive_t *archive = malloc(sizeof *archive);
    if (archive == NULL) {
        page_error(0, "out of memory");
    } else {
        *archive = (archive_t){.unpack = unpack};
    }
    return archive;
}

EXPORT(void, free_archive, (archive_t * archive)) {
    clear_archive(archive);
    free(archive);
}

EXPORT(void, add_member, (archive_t * archive, size_t index, const char *name, double size)) {
    nascom_error_t error;
    pass_on_failure(add_member(archive, index, name, (uint64_t)size, &error), &error);
}

/* The result is the members as JSON. If several could be meant, none of them is marked chosen. */
EXPORT(void, list_members, (archive_t * archive, const char *archive_name)) {
    nascom_error_t error;
    member_request_t request = {.archive_name = archive_name};
    const member_t *chosen =
        survey_archive(archive, &error) ? choose_member(archive, &request, &error) : NULL;
    byte_log_t json = {0};
    describe_archive(archive, chosen, true, &json);
    page_result(json.bytes, json.size);
    clear_log(&json);
    pass_on_failure(chosen != NULL || request.is_ambiguous, &error);
}

/* `place` counts in that list, from 0. */
EXPORT(void, unpack_member, (const archive_t *archive, size_t place)) {
    const member_t *member = &archive->members[place];
    nascom_error_t error;
    nascom_bytes_t bytes = {unpack_member(archive, member, limit_of, &error), member->size, 0};
    pass_on_bytes(bytes.data != NULL, &bytes, &error);
}

EXPORT(void, list_companions, (archive_t * archive, size_t place)) {
    const member_t *found[MOST_COMPANIONS];
    size_t count = find_companions(archive, &archive->members[place], found);
    for (size_t i = 0; i < count; i++) {
        page_object();
        page_number("place", (double)(found[i] - archive->members));
    }
}
