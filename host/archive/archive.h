/* archive.h: the members of a ZIP file: what each is, and which one is meant.

   This is standard C and unpacks nothing itself. The command fills an archive from libzip, and the
   page from fflate, so both choose the same member. */
#ifndef APPS_ARCHIVE_H
#define APPS_ARCHIVE_H

#include "files/byte_log.h"
#include "nascom.h"

enum {
    MOST_MEMBERS = 65535,
    MOST_COMPANIONS = 8,
    DEEPEST_ARCHIVE = 3, /* of ZIP files within ZIP files, with the outermost */
};

/* When no member is named, the kind that comes first here is taken. */
typedef enum {
    MEMBER_PROGRAM, /* a dump, tape, Intel HEX file or listing */
    MEMBER_SNAPSHOT,
    MEMBER_DISK,
    MEMBER_RECORDING,
    MEMBER_ARCHIVE,
    MEMBER_UNREADABLE,   /* it may be the program, so its fault is worth reporting */
    MEMBER_TEXT_PROGRAM, /* it reads as a program, but is named as notes are: GAME.TXT */
    MEMBER_DATA,         /* a Nascom file that cannot be started, such as a tape of source text */
    MEMBER_ROM,
    MEMBER_OTHER,
    MEMBER_SYMBOLS,
    MEMBER_NOTES,
} member_kind_t;

typedef struct {
    char *name;    /* with its folders; UTF-8 that is safe to show */
    size_t index;  /* in the ZIP file, where folders and clutter count too */
    uint64_t size; /* that it claims to expand to */

    /* These are known after survey_archive. */
    member_kind_t kind;
    nascom_format_t format;
    const char *description; /* "BASIC program" */
} member_t;

/* Start with `unpack` and `context` set, and the rest zero. */
typedef struct {
    /* Expands the first `size` bytes of a member, and no more. If that is all of it, fails unless
       it ends there and its checksum is right. */
    bool (*unpack)(void *context, const member_t *member, uint8_t *bytes, size_t size,
                   nascom_error_t *error);
    void *context;

    member_t *members; /* in the file's order, less folders and what operating systems leave */
    size_t member_count;
    bool is_surveyed;
} archive_t;

/* Why a member cannot be unpacked. The page has these numbers too. */
typedef enum {
    ZIP_FAULT_NONE,
    ZIP_FAULT_DAMAGED,
    ZIP_FAULT_LOCKED,
    ZIP_FAULT_METHOD,
} zip_fault_t;

/* Returns true if there is no fault, and otherwise puts it into words. */
bool check_zip_fault(zip_fault_t fault, nascom_error_t *error);

bool is_zip(const uint8_t *head, size_t size);

bool add_member(archive_t *archive, size_t index, const char *name, uint64_t size,
                nascom_error_t *error);
void clear_archive(archive_t *archive);

/* Looks into every member, to learn its kind. */
bool survey_archive(archive_t *archive, nascom_error_t *error);

typedef struct {
    const char *archive_name; /* of several programs, one that is named after it is taken */
    member_kind_t kind;       /* to take before any other */

    /* NULL, or a member's name or number, perhaps with `:` and more after it. Afterwards it is NULL
       or that rest, which names something inside the member. */
    const char *name;

    bool is_ambiguous; /* set if the choice failed only because several members would do */
} member_request_t;

const member_t *choose_member(archive_t *archive, member_request_t *request, nascom_error_t *error);

/* Finds the members for nascom_add_companion: the notes and ROM images that are named like the
   program, and then, if it is the only one in its folder, the others there. Returns their number.
 */
size_t find_companions(archive_t *archive, const member_t *program,
                       const member_t *found[MOST_COMPANIONS]);

/* Returns the whole member with a zero byte after it, for the caller to free. `limit_of` gives the
   most bytes that a file with such a start may have; a bigger one is refused, not expanded. */
uint8_t *unpack_member(const archive_t *archive, const member_t *member,
                       size_t (*limit_of)(const uint8_t *head, size_t size), nascom_error_t *error);

/* Lists the members of a surveyed archive, as lines or as a JSON array. `chosen` may be NULL. */
void describe_archive(const archive_t *archive, const member_t *chosen, bool as_json,
                      byte_log_t *out);

#endif
