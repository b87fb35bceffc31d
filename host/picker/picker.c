#include "picker/picker.h"

#include "files/new_files.h"
#include "files/source.h"
#include "picker/typed_paths.h"
#include "system/messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum {
    PAGE_ROWS = 16 /* the window and a terminal of 24 lines both show more than this */
};

/* How well a name fits what was typed, best first. */
typedef enum {
    FITS_EXACTLY,
    FITS_BUT_FOR_CASE,
    FITS_AT_START,
    FITS_INSIDE,
    FITS_NOT,
} fit_t;

entry_t *picker_match(const picker_t *picker, size_t place) {
    return place < picker->match_count ? &picker->catalogue.entries[picker->matches[place]] : NULL;
}

void picker_complain(picker_t *picker, const nascom_error_t *error) {
    describe_briefly(error, picker->complaint, sizeof picker->complaint);
}

/* ---- Narrowing ---- */

static fit_t fit_of(const char *name, const char *wanted) {
    size_t length = strlen(wanted);
    if (strncasecmp(name, wanted, length) == 0 && (name[0] != '.' || wanted[0] == '.')) {
        return name[length] != '\0'        ? FITS_AT_START
               : strcmp(name, wanted) == 0 ? FITS_EXACTLY
                                           : FITS_BUT_FOR_CASE;
    }
    for (const char *at = name; *at != '\0' && name[0] != '.'; at++) {
        if (strncasecmp(at, wanted, length) == 0) {
            return FITS_INSIDE;
        }
    }
    return FITS_NOT;
}

static void narrow(picker_t *picker, const char *wanted) {
    const catalogue_t *catalogue = &picker->catalogue;
    free(picker->matches);
    picker->matches = malloc((catalogue->count + 1) * sizeof *picker->matches);
    picker->match_count = picker->selected = 0;
    for (fit_t fit = FITS_EXACTLY; fit < FITS_NOT && picker->matches != NULL; fit++) {
        for (size_t i = 0; i < catalogue->count; i++) {
            if (fit_of(catalogue->entries[i].name, wanted) == fit) {
                picker->matches[picker->match_count++] = i;
            }
        }
    }
}

static void learn_kinds_in_view(picker_t *picker) {
    size_t first = picker->selected > MOST_PANEL_ROWS ? picker->selected - MOST_PANEL_ROWS : 0;
    for (size_t i = first; i < picker->selected + MOST_PANEL_ROWS && i < picker->match_count; i++) {
        learn_kind(picker_match(picker, i));
    }
}

/* ---- Moving from list to list ---- */

/* Takes the catalogue over. */
static void show(picker_t *picker, const catalogue_t *catalogue) {
    free_catalogue(&picker->catalogue);
    picker->catalogue = *catalogue;
    if (picker->purpose == PLAYER_CHANGE_DISK) {
        add_entry(&picker->catalogue, PICKED_BLANK_DISK, PICKED_BLANK_DISK, "unformatted disk");
        add_entry(&picker->catalogue, PICKED_NO_DISK, PICKED_NO_DISK, "take the disk out");
    }
}

static void forget_text(picker_t *picker) {
    memcpy(picker->base, picker->catalogue.path, sizeof picker->base);
    picker->base_is_zip = picker->catalogue.kind == CATALOGUE_ZIP;
    picker->text[0] = '\0';
    narrow(picker, "");
}

/* Whether to list it, rather than take it whole. */
static bool offers_choice(const picker_t *picker, const catalogue_t *catalogue) {
    switch (catalogue->kind) {
    case CATALOGUE_FOLDER:
        return true;
    case CATALOGUE_DISK:
        return catalogue->choices > 1 && picker->purpose != PLAYER_CHANGE_DISK;
    case CATALOGUE_TAPE:
        return catalogue->choices > 1 && picker->purpose == PLAYER_OPEN_FILE;
    default:
        return catalogue->choices > 1;
    }
}

/* Unless it `insists`, it enters only what offers a choice, and says nothing of a failure. */
static bool enter(picker_t *picker, const char *path, bool insists) {
    catalogue_t catalogue;
    nascom_error_t error;
    if (!read_catalogue(path, &catalogue, &error)) {
        if (insists) {
            picker_complain(picker, &error);
        }
        return false;
    }
    if (!insists && !offers_choice(picker, &catalogue)) {
        free_catalogue(&catalogue);
        return false;
    }
    show(picker, &catalogue);
    forget_text(picker);
    return true;
}

/* Lists the nearest thing that holds `path` and offers a choice, and selects the way back. */
static void leave(picker_t *picker, const char *path) {
    char inner[PATH_MAX], outer[PATH_MAX];
    snprintf(outer, sizeof outer, "%s", path);
    do {
        memcpy(inner, outer, sizeof inner);
        cut_last_part(outer);
    } while (strcmp(inner, outer) != 0 && !enter(picker, outer, false));
    for (size_t i = 0; i < picker->match_count; i++) {
        picker->selected = strcmp(picker_match(picker, i)->path, inner) == 0 ? i : picker->selected;
    }
}

void picker_open(picker_t *picker, player_action_t purpose, const char *path) {
    char whole[PATH_MAX];
    bool has_path = absolute_path(path, whole);
    picker_close(picker);
    picker->purpose = purpose;
    if (!enter(picker, has_path ? whole : "/", false) && has_path) {
        leave(picker, whole);
    }
    learn_kinds_in_view(picker);
}

void picker_close(picker_t *picker) {
    free_catalogue(&picker->catalogue);
    free(picker->matches);
    memset(picker, 0, sizeof *picker);
}

/* ---- Typing ---- */

/* Takes the first `size` bytes of the text as a path: from what is listed, or else from the current
   folder. Returns whether there is such a file. */
static bool find_typed_path(const picker_t *picker, size_t size, char path[PATH_MAX],
                            struct stat *status) {
    char typed[PATH_MAX];
    path[0] = '\0';
    if (!path_of_text(picker->text, size, typed)) {
        return false;
    }
    bool is_in_base = typed[0] != '/' &&
                      snprintf(path, PATH_MAX, "%s/%s", picker->base, typed) < PATH_MAX &&
                      find_host_file(path, status);
    return is_in_base || (absolute_path(typed, path) && find_host_file(path, status));
}

static void follow_text(picker_t *picker) {
    /* The names in a ZIP file have slashes of their own. */
    bool is_member = picker->base_is_zip && strchr("/~.", picker->text[0]) == NULL;
    const char *slash = is_member ? NULL : strrchr(picker->text, '/');
    char typed[PATH_MAX], folder[PATH_MAX];
    struct stat status;
    bool names_folder =
        slash != NULL &&
        find_typed_path(picker, (size_t)(slash + 1 - picker->text), typed, &status) &&
        S_ISDIR(status.st_mode) && realpath(typed, folder) != NULL;
    const char *path = names_folder ? folder : picker->base;
    catalogue_t catalogue;
    nascom_error_t error;
    if (strcmp(path, picker->catalogue.path) != 0) {
        if (!read_catalogue(path, &catalogue, &error)) {
            picker_complain(picker, &error);
        }
        show(picker, &catalogue);
    }
    narrow(picker, names_folder ? slash + 1 : picker->text);
}

/* For a disk, a digit and a space choose the drive. */
static void take_drive(picker_t *picker) {
    char *text = picker->text;
    if (picker->purpose == PLAYER_CHANGE_DISK && text[0] >= '0' && text[0] < '0' + NASCOM_DRIVES &&
        text[1] == ' ') {
        picker->drive = (unsigned)(text[0] - '0');
        memmove(text, text + 2, strlen(text + 2) + 1);
    }
}

void picker_type(picker_t *picker, const char *text, size_t size) {
    size_t length = strlen(picker->text);
    for (size_t i = 0; i < size && (uint8_t)text[i] >= ' ' && length + 1 < PATH_MAX; i++) {
        picker->text[length++] = text[i];
    }
    picker->text[length] = '\0';
    take_drive(picker);
    follow_text(picker);
    learn_kinds_in_view(picker);
}

static void erase_last(picker_t *picker) {
    size_t length = strlen(picker->text);
    while (length > 0 && utf8_is_continuation(picker->text[--length])) {
    }
    picker->text[length] = '\0';
    follow_text(picker);
}

static void complete(picker_t *picker, const entry_t *entry) {
    if (entry->is_folder) {
        enter(picker, entry->path, true);
    } else {
        forget_text(picker);
        picker_type(picker, entry->name, strlen(entry->name));
    }
}

/* ---- Keys ---- */

/* Text that fits no entry is taken as a path. */
static bool choose(picker_t *picker) {
    const entry_t *entry = picker_match(picker, picker->selected);
    struct stat status;
    if (entry != NULL) {
        snprintf(picker->choice, sizeof picker->choice, "%s", entry->path);
    } else if (picker->text[0] == '\0') {
        return false;
    } else if (!find_typed_path(picker, strlen(picker->text), picker->choice, &status)) {
        snprintf(picker->complaint, sizeof picker->complaint, "there is no file of that name");
        return false;
    }
    bool is_whole = picker->choice[0] != '/' || strcmp(picker->choice, picker->catalogue.path) == 0;
    return is_whole || !enter(picker, picker->choice, false);
}

/* Ctrl with a letter, as shells have it. */
static uint32_t meaning_of(const player_key_t *key) {
    static const uint8_t with_control[] = {['c'] = PLAYER_KEY_ESCAPE,
                                           ['h'] = PLAYER_KEY_BACKSPACE,
                                           ['n'] = PLAYER_KEY_DOWN,
                                           ['p'] = PLAYER_KEY_UP,
                                           ['u'] = PLAYER_KEY_DELETE};
    if (!key->control || key->character < ' ') {
        return key->character;
    }
    return key->character < sizeof with_control ? with_control[key->character] : 0;
}

/* The arrows go round from one end of the list to the other, and the rest stop there. */
static size_t place_after(const picker_t *picker, uint32_t meaning) {
    size_t place = picker->selected, last = picker->match_count - 1;
    switch (meaning) {
    case PLAYER_KEY_UP:
        return place > 0 ? place - 1 : last;
    case PLAYER_KEY_DOWN:
        return place < last ? place + 1 : 0;
    case PLAYER_KEY_PAGE_UP:
        return place > PAGE_ROWS ? place - PAGE_ROWS : 0;
    case PLAYER_KEY_PAGE_DOWN:
        return place + PAGE_ROWS < last ? place + PAGE_ROWS : last;
    case PLAYER_KEY_HOME:
        return 0;
    case PLAYER_KEY_END:
        return last;
    default:
        return place;
    }
}

static bool obey(picker_t *picker, uint32_t meaning) {
    const entry_t *entry = picker_match(picker, picker->selected);
    char bytes[UTF8_LONGEST];
    if (meaning == PLAYER_KEY_ENTER) {
        return choose(picker);
    }
    if (meaning >= ' ') {
        picker_type(picker, bytes, utf8_encode(meaning, bytes));
    } else if (meaning == PLAYER_KEY_ESCAPE) {
        picker_close(picker);
    } else if (meaning == PLAYER_KEY_BACKSPACE && picker->text[0] != '\0') {
        erase_last(picker);
    } else if (meaning == PLAYER_KEY_DELETE) {
        picker->text[0] = '\0';
        follow_text(picker);
    } else if (meaning == PLAYER_KEY_LEFT) {
        leave(picker, picker->catalogue.path);
    } else if (entry == NULL) {
        return false;
    } else if (meaning == PLAYER_KEY_RIGHT) {
        enter(picker, entry->path, true);
    } else if (meaning == PLAYER_KEY_TAB) {
        complete(picker, entry);
    } else {
        picker->selected = place_after(picker, meaning);
    }
    return false;
}

bool picker_key(picker_t *picker, const player_key_t *key) {
    uint32_t meaning = meaning_of(key);
    if (meaning <= PLAYER_KEY_ALT ||
        (meaning == PLAYER_KEY_ENTER && key->motion == PLAYER_REPEAT)) {
        return false;
    }
    picker->complaint[0] = '\0';
    bool has_chosen = obey(picker, meaning);
    learn_kinds_in_view(picker);
    return has_chosen;
}
