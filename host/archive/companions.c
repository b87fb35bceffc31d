/* companions.c: the notes and ROM images that are packed to go with a program. */
#include "archive/archive.h"
#include "archive/member_names.h"

enum {
    LARGEST_COMPANION = 1 << 18
};

static bool is_namesake(const member_t *one, const member_t *other) {
    return is_same_name(stem_of(one->name), stem_of(other->name));
}

/* Whether `member` is in the program's folder, or in one below it. */
static bool is_beside(const member_t *program, const member_t *member) {
    name_part_t folder = folder_of(program->name);
    return folder_of(member->name).length >= folder.length &&
           is_same_name(folder, (name_part_t){member->name, folder.length});
}

static bool is_only_program(const archive_t *archive, const member_t *program) {
    for (size_t i = 0; i < archive->member_count; i++) {
        const member_t *other = &archive->members[i];
        if (other->kind <= MEMBER_ARCHIVE && is_beside(program, other) &&
            !is_namesake(program, other)) {
            return false;
        }
    }
    return true;
}

static bool could_accompany(const member_t *program, const member_t *member) {
    return member != program && (member->kind == MEMBER_NOTES || member->kind == MEMBER_ROM) &&
           member->size <= LARGEST_COMPANION && is_beside(program, member);
}

size_t find_companions(archive_t *archive, const member_t *program,
                       const member_t *found[MOST_COMPANIONS]) {
    nascom_error_t too_big;
    if (archive->member_count < 2 || !survey_archive(archive, &too_big) ||
        program->kind == MEMBER_ROM || program->kind == MEMBER_ARCHIVE) {
        return 0;
    }
    size_t count = 0;
    int passes = is_only_program(archive, program) ? 2 : 1;
    for (int pass = 0; pass < passes; pass++) {
        for (size_t i = 0; i < archive->member_count && count < MOST_COMPANIONS; i++) {
            const member_t *member = &archive->members[i];
            if (could_accompany(program, member) && is_namesake(program, member) == (pass == 0)) {
                found[count++] = member;
            }
        }
    }
    return count;
}
