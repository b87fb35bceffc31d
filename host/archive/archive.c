/* archive.c: an archive's members, and what each of them is. */
#include "archive/archive.h"

#include "archive/member_names.h"
#include "sound_formats.h"
#include "system/messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SURVEYED_WHOLE = 1 << 20, /* no disk image is bigger; of other files, the start is enough */
    SURVEYED_START = 1 << 16,
    SURVEY_LIMIT = 256 << 20, /* of all members together, since they may share their bytes */
    LONGEST_NAME = 1024,
};

bool check_zip_fault(zip_fault_t fault, nascom_error_t *error) {
    static const char *const causes[] = {
        [ZIP_FAULT_DAMAGED] = "the ZIP file is cut short or damaged",
        [ZIP_FAULT_LOCKED] = "it is locked with a password: unpack it first",
        [ZIP_FAULT_METHOD] = "it is compressed by a method that is not read here: unpack it first",
    };
    return fault == ZIP_FAULT_NONE || set_error(error, NULL, 0, "%s", causes[fault]);
}

bool is_zip(const uint8_t *head, size_t size) {
    /* A member's header; the end of an empty archive; the mark of one that might have been split.
     */
    return size >= 4 && (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "PK\5\6", 4) == 0 ||
                         memcmp(head, "PK\7\10", 4) == 0);
}

bool add_member(archive_t *archive, size_t index, const char *name, uint64_t size,
                nascom_error_t *error) {
    if (index >= MOST_MEMBERS) {
        return set_error(error, NULL, 0, "it holds more than %d files, which is the limit",
                         MOST_MEMBERS);
    }
    if (is_office_name(name)) {
        return set_error(error, NULL, 0,
                         "this is an office document: save the listing as plain text");
    }
    if (is_clutter_name(name)) {
        return true;
    }
    size_t count = archive->member_count;
    if ((count & (count - 1)) == 0) { /* the array doubles at each power of two */
        member_t *grown = realloc(archive->members, (count > 0 ? 2 * count : 1) * sizeof *grown);
        if (grown == NULL) {
            return set_error(error, NULL, 0, "out of memory");
        }
        archive->members = grown;
    }
    size_t name_size = strlen(name) < LONGEST_NAME ? strlen(name) + 1 : LONGEST_NAME;
    char *copy = malloc(name_size);
    if (copy == NULL) {
        return set_error(error, NULL, 0, "out of memory");
    }
    snprintf(copy, name_size, "%s", name);
    make_harmless(copy);
    archive->members[archive->member_count++] = (member_t){copy, index, size, .description = ""};
    return true;
}

void clear_archive(archive_t *archive) {
    for (size_t i = 0; i < archive->member_count; i++) {
        free(archive->members[i].name);
    }
    free(archive->members);
    *archive = (archive_t){0};
}

uint8_t *unpack_member(const archive_t *archive, const member_t *member,
                       size_t (*limit_of)(const uint8_t *head, size_t size),
                       nascom_error_t *error) {
    if (member->size > NASCOM_MAX_FILE_SIZE) {
        uint8_t head[SOUND_HEAD_SIZE];
        if (!archive->unpack(archive->context, member, head, sizeof head, error)) {
            return NULL;
        }
        size_t limit = limit_of(head, sizeof head);
        if (member->size > limit) {
            set_error(error, NULL, 0, "too big once unpacked: the limit is %zu MiB", limit >> 20);
            return NULL;
        }
    }
    uint8_t *bytes = malloc((size_t)member->size + 1);
    if (bytes == NULL) {
        set_error(error, NULL, 0, "out of memory");
        return NULL;
    }
    if (!archive->unpack(archive->context, member, bytes, (size_t)member->size, error)) {
        free(bytes);
        return NULL;
    }
    bytes[member->size] = 0;
    return bytes;
}

/* ---- Kinds ---- */

static void set_kind(member_t *member, member_kind_t kind, const char *description) {
    member->kind = kind;
    member->description = description;
}

/* Nothing can be started in the monitor's place, whether or not it is a ROM that we know. */
static bool is_rom(const nascom_item_t *item) {
    return item->is_rom || (item->range_count == 1 && item->ranges[0].address == 0);
}

/* A file that will not read still counts as a program, so that its fault is reported. */
static void classify_nascom_file(member_t *member, const uint8_t *bytes, size_t size) {
    nascom_file_t *file = nascom_read_file(member->name, bytes, size, NULL, NULL);
    if (file == NULL) {
        set_kind(member, has_text_extension(member->name) ? MEMBER_NOTES : MEMBER_PROGRAM,
                 has_text_extension(member->name) ? "notes" : "faulty program");
        return;
    }
    member_kind_t program = has_text_extension(member->name) && file->format != NASCOM_FORMAT_TAPE
                                ? MEMBER_TEXT_PROGRAM
                                : MEMBER_PROGRAM;
    set_kind(member, MEMBER_DATA, "text or data");
    for (size_t i = 0; i < file->item_count && member->kind != program; i++) {
        const nascom_item_t *item = file->items[i];
        if (item->kind == NASCOM_ITEM_BASIC) {
            set_kind(member, program, "BASIC program");
        } else if (item->kind == NASCOM_ITEM_MEMORY && is_rom(item)) {
            set_kind(member, MEMBER_ROM, "ROM image");
        } else if (item->start != NASCOM_START_NONE) {
            set_kind(member, program, "machine code");
        }
    }
    nascom_free_file(file);
}

static void classify_unknown(member_t *member, const uint8_t *bytes, size_t size) {
    bool is_text = size > 0 && memchr(bytes, 0, size) == NULL &&
                   memchr(bytes, 0xFF, size) == NULL &&
                   (memchr(bytes, '\n', size) != NULL || memchr(bytes, '\r', size) != NULL);
    bool is_chip_size = size >= 0x400 && size <= 0x2000 && (size & (size - 1)) == 0;
    if (is_text || has_text_extension(member->name)) {
        set_kind(member, MEMBER_NOTES, "notes");
    } else if (member->size > NASCOM_MAX_FILE_SIZE) {
        set_kind(member, MEMBER_UNREADABLE, "too big to read");
    } else if (is_chip_size) {
        set_kind(member, MEMBER_ROM, "perhaps a ROM");
    } else {
        set_kind(member, MEMBER_OTHER, "unknown");
    }
}

static void classify(member_t *member, const uint8_t *bytes, size_t size) {
    if (nascom_sound_format(bytes, size) != NULL) {
        member->format = NASCOM_FORMAT_RECORDING;
        set_kind(member, MEMBER_RECORDING, "recording");
        return;
    }
    if (is_zip(bytes, size) && !has_text_extension(member->name)) {
        set_kind(member, MEMBER_ARCHIVE, "ZIP file");
        return;
    }
    member->format = nascom_detect_format(bytes, size);
    switch (member->format) {
    case NASCOM_FORMAT_UNKNOWN:
        classify_unknown(member, bytes, size);
        break;
    case NASCOM_FORMAT_RAW:
    case NASCOM_FORMAT_DUMP:
    case NASCOM_FORMAT_TAPE:
    case NASCOM_FORMAT_HEX:
    case NASCOM_FORMAT_LISTING:
        classify_nascom_file(member, bytes, size);
        break;
    case NASCOM_FORMAT_SNAPSHOT:
        set_kind(member, MEMBER_SNAPSHOT, "snapshot");
        break;
    default:
        set_kind(member, MEMBER_DISK, "disk image");
    }
}

static size_t surveyed_size(const member_t *member) {
    return member->size <= SURVEYED_WHOLE ? (size_t)member->size : SURVEYED_START;
}

static void survey_member(const archive_t *archive, member_t *member, uint8_t *bytes) {
    nascom_error_t error;
    if (is_notes_name(member->name)) {
        set_kind(member, MEMBER_NOTES, "notes");
    } else if (has_symbols_extension(member->name)) {
        set_kind(member, MEMBER_SYMBOLS, "symbols");
    } else if (archive->unpack(archive->context, member, bytes, surveyed_size(member), &error)) {
        classify(member, bytes, surveyed_size(member));
    } else {
        set_kind(member, has_text_extension(member->name) ? MEMBER_NOTES : MEMBER_UNREADABLE,
                 "cannot be unpacked");
    }
}

bool survey_archive(archive_t *archive, nascom_error_t *error) {
    if (archive->is_surveyed) {
        return true;
    }
    uint64_t total = 0;
    for (size_t i = 0; i < archive->member_count; i++) {
        total += surveyed_size(&archive->members[i]);
    }
    if (total > SURVEY_LIMIT) {
        return set_error(error, NULL, 0,
                         "too big to search for a program: the limit is %d MiB once unpacked",
                         SURVEY_LIMIT >> 20);
    }
    uint8_t *bytes = malloc(SURVEYED_WHOLE);
    if (bytes == NULL) {
        return set_error(error, NULL, 0, "out of memory");
    }
    for (size_t i = 0; i < archive->member_count; i++) {
        survey_member(archive, &archive->members[i], bytes);
    }
    free(bytes);
    archive->is_surveyed = true;
    return true;
}
