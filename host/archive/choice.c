/* choice.c: which member of an archive is meant. */
#include "archive/archive.h"
#include "archive/member_names.h"
#include "system/messages.h"

#include <stdio.h>
#include <string.h>

/* The ways to read a name, from the strictest to the loosest. */
typedef enum {
    EXACTLY,
    IN_ANY_CASE,
    WITHOUT_FOLDERS,
    AS_NUMBER,
    WITHOUT_EXTENSION,
    AS_ANY_MEMBER,
} looseness_t;

/* The members that a name fits. */
typedef struct {
    const archive_t *archive;
    name_part_t name;
    looseness_t looseness;
} candidates_t;

static bool is_candidate(const candidates_t *candidates, size_t place) {
    name_part_t wanted = candidates->name;
    name_part_t name = whole_name(candidates->archive->members[place].name);
    char number[24];
    switch (candidates->looseness) {
    case EXACTLY:
        return name.length == wanted.length && memcmp(name.text, wanted.text, name.length) == 0;
    case IN_ANY_CASE:
        return is_same_name(name, wanted);
    case WITHOUT_FOLDERS:
        return is_same_name(without_folders(name), wanted);
    case AS_NUMBER:
        snprintf(number, sizeof number, "%zu", place + 1);
        return is_same_name(whole_name(number), wanted);
    case WITHOUT_EXTENSION:
        return is_same_name(without_extension(name), wanted) ||
               is_same_name(stem_of(name.text), wanted);
    default:
        return true;
    }
}

/* Returns how many there are, and sets `last` to one of them. */
static size_t count_candidates(const candidates_t *candidates, const member_t **last) {
    size_t count = 0;
    for (size_t i = 0; i < candidates->archive->member_count; i++) {
        if (is_candidate(candidates, i)) {
            *last = &candidates->archive->members[i];
            count++;
        }
    }
    return count;
}

/* A member's name may have colons of its own, so the longest start of the request's name that fits
   any member wins. If none does, all of it may name a file on the archive's one disk or tape. */
static candidates_t find_candidates(const archive_t *archive, member_request_t *request) {
    const char *name = request->name != NULL ? request->name : "";
    for (size_t length = strlen(name); length > 0; length--) {
        bool is_whole = name[length] == '\0';
        for (looseness_t looseness = EXACTLY;
             looseness < AS_ANY_MEMBER && (is_whole || name[length] == ':'); looseness++) {
            const candidates_t candidates = {archive, {name, length}, looseness};
            const member_t *last;
            if (count_candidates(&candidates, &last) > 0) {
                request->name = is_whole ? NULL : name + length + 1;
                return candidates;
            }
        }
    }
    return (candidates_t){archive, whole_name(""), AS_ANY_MEMBER};
}

/* Lower is better. */
static int rank_of(const member_t *member, const member_request_t *request) {
    bool is_namesake = is_same_name(stem_of(member->name), stem_of(request->archive_name));
    return 2 * (member->kind == request->kind ? 0 : 1 + (int)member->kind) + !is_namesake;
}

/* Archives often give one program in several forms. Those that come first say more: a tape or a
   HEX file may record where the program starts. */
static size_t rank_of_format(nascom_format_t format) {
    static const nascom_format_t order[] = {NASCOM_FORMAT_TAPE, NASCOM_FORMAT_HEX,
                                            NASCOM_FORMAT_DUMP, NASCOM_FORMAT_LISTING};
    size_t rank = 0;
    while (rank < COUNT_OF(order) && order[rank] != format) {
        rank++;
    }
    return rank;
}

static bool is_same_program(const member_t *one, const member_t *other) {
    if (one->format == other->format) { /* GAME.WAV and GAME.MP3, but not V1/GAME and V2/GAME */
        return one->kind == MEMBER_RECORDING &&
               is_same_name(without_extension(whole_name(one->name)),
                            without_extension(whole_name(other->name)));
    }
    return is_same_name(stem_of(one->name), stem_of(other->name));
}

/* Names as many of the rivals as a message has room for. */
static void refuse_rivals(const candidates_t *candidates, member_request_t *request, int rank,
                          nascom_error_t *error) {
    enum {
        MOST_NAMED = 3
    };
    char names[MOST_NAMED * 36] = "";
    size_t count = 0;
    for (size_t i = 0; i < candidates->archive->member_count; i++) {
        const member_t *member = &candidates->archive->members[i];
        if (is_candidate(candidates, i) && rank_of(member, request) == rank &&
            count++ < MOST_NAMED) {
            size_t length = strlen(member->name);
            snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
                     count > 1 ? ", " : "", member->name + (length > 32 ? length - 32 : 0));
        }
    }
    request->is_ambiguous = true;
    set_error(error, NULL, 0, "%zu of its files could be meant (%s%s)", count, names,
              count > MOST_NAMED ? ", ..." : "");
}

static const member_t *choose_best(const candidates_t *candidates, member_request_t *request,
                                   nascom_error_t *error) {
    const member_t *best = NULL;
    bool has_rival = false;
    for (size_t i = 0; i < candidates->archive->member_count; i++) {
        const member_t *member = &candidates->archive->members[i];
        if (!is_candidate(candidates, i)) {
            continue;
        }
        if (best == NULL || rank_of(member, request) < rank_of(best, request)) {
            best = member;
            has_rival = false;
        } else if (rank_of(member, request) == rank_of(best, request)) {
            has_rival |= !is_same_program(best, member);
            best = rank_of_format(member->format) < rank_of_format(best->format) ? member : best;
        }
    }
    bool is_of_no_use = best == NULL || (best->kind >= MEMBER_OTHER && best->kind != request->kind);
    if (is_of_no_use && (best == NULL || has_rival || best->kind != MEMBER_OTHER)) {
        set_error(error, NULL, 0, "none of its %zu files is a Nascom program",
                  candidates->archive->member_count);
        return NULL;
    }
    if (has_rival && best->kind != MEMBER_UNREADABLE) { /* any of those gives the cause */
        refuse_rivals(candidates, request, rank_of(best, request), error);
        return NULL;
    }
    return best;
}

static bool can_hold_files(const member_t *member) {
    return member->kind == MEMBER_DISK || member->kind == MEMBER_ARCHIVE ||
           member->format == NASCOM_FORMAT_TAPE || member->format == NASCOM_FORMAT_RECORDING;
}

const member_t *choose_member(archive_t *archive, member_request_t *request,
                              nascom_error_t *error) {
    if (archive->member_count == 0) {
        set_error(error, NULL, 0, "the ZIP file is empty");
        return NULL;
    }
    const candidates_t candidates = find_candidates(archive, request);
    bool is_unknown_name = candidates.looseness == AS_ANY_MEMBER && request->name != NULL;
    const member_t *member = NULL;
    if (count_candidates(&candidates, &member) > 1 || is_unknown_name) {
        member = survey_archive(archive, error) ? choose_best(&candidates, request, error) : NULL;
    }
    if (is_unknown_name && (member == NULL || !can_hold_files(member))) {
        request->is_ambiguous = false;
        set_error(error, NULL, 0, "it holds nothing called %.40s", request->name);
        return NULL;
    }
    return member;
}
