#include "picker/catalogue.h"

#include "files/open_file.h"
#include "system/messages.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

bool add_entry(catalogue_t *catalogue, const char *name, const char *path, const char *kind) {
    size_t count = catalogue->count;
    if ((count & (count - 1)) == 0) { /* the array doubles at each power of two */
        entry_t *grown = realloc(catalogue->entries, (count > 0 ? 2 * count : 1) * sizeof *grown);
        if (grown == NULL) {
            return false;
        }
        catalogue->entries = grown;
    }
    entry_t entry = {.name = strdup(name), .path = strdup(path), .kind = kind};
    if (entry.name == NULL || entry.path == NULL) {
        free(entry.name);
        free(entry.path);
        return false;
    }
    make_harmless(entry.name);
    catalogue->entries[catalogue->count++] = entry;
    return true;
}

void free_catalogue(catalogue_t *catalogue) {
    for (size_t i = 0; i < catalogue->count; i++) {
        free(catalogue->entries[i].name);
        free(catalogue->entries[i].path);
    }
    free(catalogue->entries);
    *catalogue = (catalogue_t){0};
}

/* `key` is what the path calls it, after the catalogue's own. */
static bool add_part(catalogue_t *catalogue, const char *name, const char *key, const char *kind,
                     nascom_error_t *error) {
    const char *separator = catalogue->kind != CATALOGUE_FOLDER ? ":"
                            : strcmp(catalogue->path, "/") != 0 ? "/"
                                                                : "";
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s%s%s", catalogue->path, separator, key) >= PATH_MAX) {
        return set_error(error, NULL, 0, "the path of a file in it is too long");
    }
    return add_entry(catalogue, name, path, kind) || set_error(error, NULL, 0, "out of memory");
}

/* ---- Folders ---- */

static int compare_entries(const void *first, const void *second) {
    const entry_t *one = first, *other = second;
    int order = one->is_folder != other->is_folder ? other->is_folder - one->is_folder
                                                   : strcasecmp(one->name, other->name);
    return order != 0 ? order : strcmp(one->name, other->name);
}

/* Pipes and devices are left out, since to look into one might never end. */
static bool add_from_folder(catalogue_t *catalogue, DIR *folder, const char *name,
                            nascom_error_t *error) {
    struct stat status;
    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0 ||
        fstatat(dirfd(folder), name, &status, 0) != 0 ||
        !(S_ISDIR(status.st_mode) || S_ISREG(status.st_mode))) {
        return true;
    }
    if (catalogue->count == MOST_ENTRIES) {
        return set_error(error, NULL, 0, "it holds more than %d files, which is the limit",
                         MOST_ENTRIES);
    }
    if (!add_part(catalogue, name, name, S_ISDIR(status.st_mode) ? "folder" : NULL, error)) {
        return false;
    }
    catalogue->entries[catalogue->count - 1].is_folder = S_ISDIR(status.st_mode);
    return true;
}

static bool list_folder(const char *path, catalogue_t *catalogue, nascom_error_t *error) {
    DIR *folder = realpath(path, catalogue->path) != NULL ? opendir(path) : NULL;
    if (folder == NULL) {
        return set_error(error, NULL, 0, "cannot open: %s", strerror(errno));
    }
    bool listed = true;
    for (const struct dirent *found; listed && (found = readdir(folder)) != NULL;) {
        listed = add_from_folder(catalogue, folder, found->d_name, error);
    }
    closedir(folder);
    if (catalogue->count > 0) {
        qsort(catalogue->entries, catalogue->count, sizeof(entry_t), compare_entries);
    }
    catalogue->choices = catalogue->count;
    catalogue->needs_choice = true;
    return listed;
}

static bool read_start_of_file(void *path, const member_t *member, uint8_t *bytes, size_t size,
                               nascom_error_t *error) {
    (void)member;
    (void)error;
    return peek_file(path, bytes, size) == size;
}

/* A file is told in the same way as a member of a ZIP file. */
void learn_kind(entry_t *entry) {
    if (entry->kind != NULL) {
        return;
    }
    struct stat status = {0};
    stat(entry->path, &status);
    member_t member = {.name = entry->name, .size = (uint64_t)status.st_size};
    archive_t archive = {read_start_of_file, entry->path, &member, 1, false};
    bool is_known =
        survey_archive(&archive, &(nascom_error_t){0}) && member.kind != MEMBER_UNREADABLE;
    entry->kind = is_known ? member.description : "unknown";
}

/* ---- ZIP files ---- */

static bool can_start_member(const member_t *member) {
    return member->kind < MEMBER_DATA;
}

/* What can be started comes first. */
static bool list_zip(archive_t *archive, catalogue_t *catalogue, nascom_error_t *error) {
    member_request_t request = {.archive_name = catalogue->path};
    choose_member(archive, &request, &(nascom_error_t){0});
    catalogue->kind = CATALOGUE_ZIP;
    catalogue->needs_choice = request.is_ambiguous;
    for (int starts = true; starts >= false; starts--) {
        for (size_t i = 0; i < archive->member_count; i++) {
            const member_t *member = &archive->members[i];
            if (can_start_member(member) == starts &&
                !add_part(catalogue, member->name, member->name, member->description, error)) {
                return false;
            }
        }
        catalogue->choices = starts ? catalogue->count : catalogue->choices;
    }
    return true;
}

/* ---- Disks and tapes ---- */

static bool is_program(const nascom_item_t *item) {
    return item->kind == NASCOM_ITEM_BASIC || item->start != NASCOM_START_NONE;
}

static const char *kind_of_item(const nascom_item_t *item) {
    if (item->kind == NASCOM_ITEM_BASIC) {
        return item->damaged ? "damaged BASIC" : "BASIC program";
    }
    if (is_program(item)) {
        return item->damaged ? "damaged code" : "machine code";
    }
    return item->kind == NASCOM_ITEM_ARRAY    ? "BASIC array"
           : item->kind == NASCOM_ITEM_PASCAL ? "Pascal source"
                                              : "text or data";
}

/* People saved a program twice running, in case one copy would not load. */
static bool is_second_copy(const nascom_item_t *item, const nascom_item_t *before) {
    return strcmp(item->name, before->name) == 0 && item->range_count == 1 &&
           before->range_count == 1 && item->ranges[0].size == before->ranges[0].size &&
           memcmp(item->ranges[0].bytes, before->ranges[0].bytes, item->ranges[0].size) == 0;
}

size_t count_programs(const nascom_file_t *file) {
    size_t count = 0;
    for (size_t i = 0; i < file->item_count; i++) {
        const nascom_item_t *item = file->items[i];
        count += is_program(item) && !(i > 0 && is_second_copy(item, file->items[i - 1]));
    }
    return count;
}

static size_t find_item(const nascom_file_t *file, const char *name) {
    size_t index = 0;
    while (index < file->item_count && strcmp(file->items[index]->name, name) != 0) {
        index++;
    }
    return index;
}

/* An item that its name does not lead to goes by its number. A tape's names are often digits, and
   a zero in front keeps the number apart from those. */
static bool add_item(catalogue_t *catalogue, const nascom_file_t *file, size_t index,
                     nascom_error_t *error) {
    const nascom_item_t *item = file->items[index];
    char padded[24];
    snprintf(padded, sizeof padded, "0%zu", index + 1);
    const char *number = padded + 1;
    const char *key = item->name;
    if (key[0] == '\0' || find_item(file, key) != index) {
        key = find_item(file, number) < file->item_count ? padded : number;
    }
    char name[64];
    if (catalogue->kind == CATALOGUE_DISK && key == item->name) {
        snprintf(name, sizeof name, "%s", item->name);
    } else if (item->name[0] == '\0' && item->kind == NASCOM_ITEM_MEMORY && item->range_count > 0) {
        snprintf(name, sizeof name, "%s: at %04X", number, item->ranges[0].address);
    } else {
        snprintf(name, sizeof name, "%s: %s", number, item->name[0] ? item->name : "no name");
    }
    return add_part(catalogue, name, key, kind_of_item(item), error);
}

static bool list_items(const nascom_file_t *file, catalogue_t *catalogue, nascom_error_t *error) {
    catalogue->kind = file->is_whole_disk ? CATALOGUE_DISK : CATALOGUE_TAPE;
    catalogue->choices = file->is_whole_disk ? file->item_count : count_programs(file);
    /* PolyDos and NAS-DOS programs mostly run with no system disk, but CP/M's cannot. */
    catalogue->needs_choice =
        file->is_whole_disk && file->format != NASCOM_FORMAT_CPM && count_programs(file) > 1;
    if (file->is_whole_disk &&
        !add_entry(catalogue, "(the whole disk)", catalogue->path, "boots")) {
        return set_error(error, NULL, 0, "out of memory");
    }
    for (size_t i = 0; i < file->item_count; i++) {
        if (!add_item(catalogue, file, i, error)) {
            return false;
        }
    }
    return true;
}

/* ---- Any of them ---- */

static bool list_source(const source_t *source, catalogue_t *catalogue, nascom_error_t *error) {
    nascom_file_t *file = parse_source(source, (nascom_read_options_t){0}, error);
    if (file == NULL) {
        return false;
    }
    bool is_tape = file->format == NASCOM_FORMAT_TAPE || file->format == NASCOM_FORMAT_RECORDING;
    bool listed = file->is_whole_disk || (is_tape && source->item_name == NULL)
                      ? list_items(file, catalogue, error)
                      : set_error(error, NULL, 0, "it holds no other files");
    nascom_free_file(file);
    return listed;
}

/* What is wrong with a file is told when it is started, and not here. */
static bool list_file(const char *path, catalogue_t *catalogue, nascom_error_t *error) {
    archive_t archive = {0};
    source_t source;
    snprintf(catalogue->path, sizeof catalogue->path, "%s", path);
    if (!open_source(path, &(source_options_t){.warn = ignore_warning, .archive = &archive},
                     &source, error)) {
        return false;
    }
    bool listed = archive.is_surveyed ? list_zip(&archive, catalogue, error)
                                      : list_source(&source, catalogue, error);
    clear_archive(&archive);
    close_source(&source);
    return listed;
}

bool read_catalogue(const char *path, catalogue_t *catalogue, nascom_error_t *error) {
    struct stat status;
    *catalogue = (catalogue_t){0};
    bool listed = !find_host_file(path, &status) ? set_error(error, NULL, 0, "%s", strerror(errno))
                  : S_ISDIR(status.st_mode)      ? list_folder(path, catalogue, error)
                  : S_ISREG(status.st_mode)      ? list_file(path, catalogue, error)
                                                 : set_error(error, NULL, 0, "it is not a file");
    if (!listed) {
        error->file_name = path;
        free_catalogue(catalogue);
    }
    return listed;
}

void cut_last_part(char path[PATH_MAX]) {
    struct stat status;
    bool is_inside_file = stat(path, &status) != 0 && find_host_file(path, &status);
    char *cut = strrchr(path, is_inside_file ? ':' : '/');
    if (cut != NULL) {
        cut[cut == path] = '\0';
    }
}
