/* zip.c: ZIP files, from their directory to a chosen member's bytes. */
#include "files/zip_file.h"
#include "fuzz.h"

#include <stdlib.h>

static size_t limit_of(const uint8_t *head, size_t size) {
    (void)head, (void)size;
    return NASCOM_MAX_FILE_SIZE;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const names[] = {NULL, "game", "2", "d/GAME.BAS:A", "::"};
    archive_t archive;
    nascom_error_t error;
    if (!is_zip(data, size) || !open_zip(NULL, data, size, &archive, &error)) {
        return 0;
    }
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        member_request_t request = {"game.zip", (member_kind_t)(size % MEMBER_NOTES), names[i],
                                    false};
        error.message[0] = '\0';
        const member_t *member = choose_member(&archive, &request, &error);
        require(member != NULL || error.message[0] != '\0', "a refusal has a cause");
        free(member != NULL ? unpack_member(&archive, member, limit_of, &error) : NULL);
        const member_t *companions[MOST_COMPANIONS];
        size_t count = member != NULL ? find_companions(&archive, member, companions) : 0;
        while (count > 0) {
            require(companions[--count] != member, "a program is not its own companion");
        }
    }
    byte_log_t list = {0};
    describe_archive(&archive, NULL, size % 2 == 0, &list);
    for (size_t i = 0; i < list.size; i++) {
        require(list.bytes[i] >= ' ' || list.bytes[i] == '\n', "a name cannot drive a terminal");
    }
    clear_log(&list);
    close_zip(&archive);
    return 0;
}
