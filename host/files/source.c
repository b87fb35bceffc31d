#include "files/source.h"

#include "files/zip_file.h"
#include "sound/audio.h"
#include "sound_formats.h"
#include "system/messages.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* ---- Names ---- */

static bool exists(const char *path) {
    struct stat status;
    return strcmp(path, "-") == 0 || stat(path, &status) == 0;
}

/* Either part may have colons of its own, so the longest file name that exists wins. Returns the
   rest, or NULL if all of `path` is the file's. */
static const char *split_path(const char *path, char file[PATH_MAX]) {
    size_t length = strlen(path);
    if (length >= PATH_MAX || exists(path)) {
        return NULL;
    }
    memcpy(file, path, length + 1);
    for (char *colon; (colon = strrchr(file, ':')) != NULL;) {
        *colon = '\0';
        if (exists(file)) {
            return path + (colon - file) + 1;
        }
    }
    return NULL;
}

bool find_host_file(const char *path, struct stat *status) {
    char file[PATH_MAX];
    return stat(split_path(path, file) != NULL ? file : path, status) == 0;
}

/* Returns "NAME:MEMBER". Files and errors borrow their names, and nothing tells when the last has
   gone, so each such name is made once and kept. */
static const char *name_with_member(const char *name, const char *member) {
    typedef struct kept {
        struct kept *next;
        char text[];
    } kept_t;
    static kept_t *all;
    size_t size = strlen(name) + strlen(member) + 2;
    kept_t *made = malloc(sizeof *made + size);
    if (made == NULL) {
        return name;
    }
    snprintf(made->text, size, "%s:%s", name, member);
    for (const kept_t *kept = all; kept != NULL; kept = kept->next) {
        if (strcmp(kept->text, made->text) == 0) {
            free(made);
            return kept->text;
        }
    }
    made->next = all;
    all = made;
    return made->text;
}

/* ---- ZIP files ---- */

static size_t limit_of_member(const uint8_t *data, size_t size) {
    return nascom_sound_format(data, size) != NULL ? HELD_AUDIO_LIMIT : usual_limit_of(data, size);
}

/* The program can do without them, so one that cannot be unpacked is passed over. */
static void take_companions(archive_t *archive, const member_t *program, source_t *source) {
    const member_t *members[MOST_COMPANIONS];
    size_t count = find_companions(archive, program, members);
    for (size_t i = 0; i < count && source->companion_count < MOST_COMPANIONS; i++) {
        nascom_error_t ignored;
        file_bytes_t bytes = {unpack_member(archive, members[i], usual_limit_of, &ignored),
                              (size_t)members[i]->size};
        if (bytes.data != NULL) {
            source->companions[source->companion_count++] = bytes;
        }
    }
}

static bool hand_over_members(archive_t *archive, archive_t *taker, nascom_error_t *error) {
    if (!survey_archive(archive, error)) {
        return false;
    }
    *taker = (archive_t){
        .members = archive->members, .member_count = archive->member_count, .is_surveyed = true};
    archive->members = NULL;
    archive->member_count = 0;
    return true;
}

/* Replaces the source's bytes with those of a member. */
static bool take_member(archive_t *archive, const source_options_t *options, source_t *source,
                        file_bytes_t *bytes, nascom_error_t *error) {
    bool is_unnamed = source->item_name == NULL;
    if (is_unnamed && options->archive != NULL) {
        return hand_over_members(archive, options->archive, error);
    }
    bool lists = is_unnamed && options->members != NULL && options->members->size == 0;
    if (lists && !survey_archive(archive, error)) {
        return false;
    }
    member_request_t request = {source->name, options->kind, source->item_name, false};
    const member_t *member = choose_member(archive, &request, error);
    if (lists) {
        describe_archive(archive, member, options->as_json, options->members);
    }
    if (member == NULL) {
        return lists || (request.is_ambiguous &&
                         set_error(error, NULL, 0, "%s: FILE.zip:NAME picks one", error->message));
    }
    source->name = is_unnamed ? name_with_member(source->name, member->name) : source->name;
    source->item_name = request.name;
    *bytes = (file_bytes_t){unpack_member(archive, member, limit_of_member, error),
                            (size_t)member->size};
    if (bytes->data != NULL && !options->is_raw) {
        take_companions(archive, member, source);
    }
    return bytes->data != NULL;
}

/* The ZIP file is at `path`, or if that is NULL it is the source's bytes. A member's bytes take
   their place. */
static bool enter_zip(const char *path, const source_options_t *options, source_t *source,
                      nascom_error_t *error) {
    archive_t archive;
    if (!open_zip(path, source->bytes.data, source->bytes.size, &archive, error)) {
        return false;
    }
    file_bytes_t member = {0};
    bool taken = take_member(&archive, options, source, &member, error);
    close_zip(&archive);
    free(source->bytes.data);
    source->bytes = member;
    return taken;
}

/* ---- Sources ---- */

static size_t limit_of_pipe(const uint8_t *data, size_t size) {
    return is_zip(data, size) ? HELD_AUDIO_LIMIT : limit_of_member(data, size);
}

/* The sound is at `path`, or if that is NULL it is the source's bytes. */
static bool listen(const char *path, const source_options_t *options, source_t *source,
                   nascom_error_t *error) {
    audio_t audio = {source->name,       path,          source->bytes.data,
                     source->bytes.size, options->warn, options->context,
                     options->takes,     false};
    source->is_recording = decode_audio(&audio, &source->recording, error);
    source->is_damaged = audio.is_damaged;
    free(source->bytes.data);
    source->bytes = (file_bytes_t){0};
    return source->is_recording;
}

/* A recording or a ZIP file may be huge, so it is held whole only if it comes from a pipe. */
static bool read_source(const char *path, const source_options_t *options, source_t *source,
                        nascom_error_t *error) {
    uint8_t head[SOUND_HEAD_SIZE];
    size_t head_size = peek_file(path, head, sizeof head);
    if (!options->is_raw && nascom_sound_format(head, head_size) != NULL) {
        return listen(path, options, source, error);
    }
    int depth = is_zip(head, head_size);
    if (depth > 0 ? !enter_zip(path, options, source, error)
                  : !read_file_or_more(path, NASCOM_MAX_FILE_SIZE,
                                       options->is_raw ? usual_limit_of : limit_of_pipe,
                                       &source->bytes, error)) {
        return false;
    }
    for (; is_zip(source->bytes.data, source->bytes.size); depth++) {
        if (depth == DEEPEST_ARCHIVE) {
            return set_error(error, NULL, 0, "ZIP files may be %d deep, one inside another",
                             DEEPEST_ARCHIVE);
        }
        if (!enter_zip(NULL, options, source, error)) {
            return false;
        }
    }
    return options->is_raw || nascom_sound_format(source->bytes.data, source->bytes.size) == NULL ||
           listen(NULL, options, source, error);
}

bool open_source(const char *path, const source_options_t *options, source_t *source,
                 nascom_error_t *error) {
    char file[PATH_MAX];
    *source = (source_t){.name = input_name(path), .item_name = split_path(path, file)};
    if (!read_source(source->item_name != NULL ? file : path, options, source, error)) {
        error->file_name = source->name;
        close_source(source);
        return false;
    }
    return true;
}

void close_source(source_t *source) {
    while (source->companion_count > 0) {
        free(source->companions[--source->companion_count].data);
    }
    nascom_free_recording(&source->recording);
    free(source->bytes.data);
    source->bytes = (file_bytes_t){0};
}
