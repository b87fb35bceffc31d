/* catalogue.h: what a folder, a ZIP file, a disk or a tape holds, as one kind of list. */
#ifndef APPS_CATALOGUE_H
#define APPS_CATALOGUE_H

#include "nascom.h"

#include <limits.h>

enum {
    MOST_ENTRIES = 65535
};

typedef struct {
    char *name;       /* UTF-8 that is safe to show */
    char *path;       /* for open_file */
    const char *kind; /* "BASIC program"; in a folder it is NULL until learn_kind */
    bool is_folder;
} entry_t;

typedef enum {
    CATALOGUE_FOLDER,
    CATALOGUE_ZIP,
    CATALOGUE_DISK,
    CATALOGUE_TAPE,
} catalogue_kind_t;

typedef struct {
    char path[PATH_MAX]; /* absolute, if the one that was asked for is */
    catalogue_kind_t kind;
    entry_t *entries;
    size_t count;
    size_t choices;    /* how many different things in it could be started */
    bool needs_choice; /* if it cannot be started whole, one of its files may be */
} catalogue_t;

/* `path` is a folder's, or one that open_file takes. Fails for a file that holds no others. */
bool read_catalogue(const char *path, catalogue_t *catalogue, nascom_error_t *error);
void free_catalogue(catalogue_t *catalogue);

/* Copies the name and the path. Returns false if there is no memory. */
bool add_entry(catalogue_t *catalogue, const char *name, const char *path, const char *kind);

/* Looks into a folder's file. That is left until it is shown, since a folder may have thousands. */
void learn_kind(entry_t *entry);

/* How many different programs a tape holds. */
size_t count_programs(const nascom_file_t *file);

/* Cuts the last part off an absolute path: a file of a ZIP file or a disk, or else of a folder. */
void cut_last_part(char path[PATH_MAX]);

#endif
